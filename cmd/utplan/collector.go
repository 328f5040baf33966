package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// firstCollection is the heap size below which collecting garbage costs more time than the memory is worth.
const firstCollection = 64 << 20

// tuneCollector puts off the first garbage collection, so that small jobs see none. From then on the runtime's
// usual pacing holds. A user's GOGC or GOMEMLIMIT is left alone.
func tuneCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	const heapAt100Percent = 4 << 20
	usual := debug.SetGCPercent(100 * firstCollection / heapAt100Percent)
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
