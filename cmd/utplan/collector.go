package main

import (
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"strings"
)

// tuneCollector lets the heap grow by at least 64 MB between garbage collections. Small jobs then see none, and rules
// that make much garbage from a small model see few. Large heaps get the runtime's usual pacing, and a user's GOGC
// or GOMEMLIMIT is left alone.
func tuneCollector(args []string) {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		pace(0, expectedHeap(args))
	}
}

// expectedHeap is about what the XMI files among args take as objects. Reading them makes next to no garbage, so a
// collection before the heap is that large would find nothing. The readers of YAML and CSV do make garbage.
func expectedHeap(args []string) (bytes uint64) {
	const heapPerFileByte = 3
	for i, arg := range args {
		isText := slices.Contains([]string{".yaml", ".yml", ".json", ".csv", ".tsv"}, strings.ToLower(filepath.Ext(arg)))
		isOption := i > 0 && (args[i-1] == "-o" || args[i-1] == "--output" || args[i-1] == "--plan")
		if arg == "--batch" {
			return 0
		}
		if info, err := os.Stat(arg); err == nil && info.Mode().IsRegular() && !isText && !isOption {
			bytes += heapPerFileByte * uint64(info.Size())
		}
	}
	return bytes
}

// pace sets the pacing for a heap of that many live bytes and so many more to come, and
// arranges to do so again after the next collection.
func pace(live, expected uint64) {
	const leastGrowth, leastHeap = 64 << 20, 4 << 20 // the runtime paces any smaller heap as one of leastHeap
	debug.SetGCPercent(int(max(100, 100*(leastGrowth+expected)/max(live, leastHeap))))
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(sample)
		pace(sample[0].Value.Uint64(), 0)
	}, struct{}{})
}
