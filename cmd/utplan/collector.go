package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// tuneCollector lets the heap grow by at least 64 MB between garbage collections. Small jobs then see none, and rules
// that make much garbage from a small model see few. Large heaps get the runtime's usual pacing, and a user's GOGC
// or GOMEMLIMIT is left alone.
func tuneCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		pace(0)
	}
}

// pace sets the pacing for a heap of that many live bytes, and arranges to do so again after the next collection.
func pace(live uint64) {
	const leastGrowth, leastHeap = 64 << 20, 4 << 20 // the runtime paces any smaller heap as one of leastHeap
	debug.SetGCPercent(int(max(100, 100*leastGrowth/max(live, leastHeap))))
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		pace(sample[0].Value.Uint64())
	}, struct{}{})
}
