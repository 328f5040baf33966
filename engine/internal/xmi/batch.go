package xmi

import (
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/utplan/utplan/engine/internal/store"
)

// In a large model each step of a look-up waits for main memory. Taking one step for a whole batch of links
// lets those waits overlap, which makes linking several times faster.
const batchSize = 64

// findUsual finds the targets of the fragments that are an xmi:id, or a path of indexes, spelt as the writer
// would spell them. For all others it leaves nil, and find has to decide.
func (x *Finder) findUsual(targets []*store.Object, fragments []string) []*store.Object {
	const mostCores, leastShare = 4, 4 * batchSize
	targets = append(targets, make([]*store.Object, len(fragments))...)
	if x.byID == nil && slices.ContainsFunc(fragments, isSafeID) {
		x.index()
	}
	if x.tree == nil && slices.ContainsFunc(fragments, func(fragment string) bool { return strings.HasPrefix(fragment, "/") }) {
		x.tree = x.newTreeIndex()
	}
	share := max(leastShare, len(fragments)/min(runtime.GOMAXPROCS(0), mostCores)+1)
	var helpers sync.WaitGroup
	for from := share; from < len(fragments); from += share {
		to := min(from+share, len(fragments))
		helpers.Go(func() { x.findBatches(targets[from:to], fragments[from:to]) })
	}
	x.findBatches(targets, fragments[:min(share, len(fragments))])
	helpers.Wait()
	return targets
}

// findBatches only reads the indexes, so several can run at once.
func (x *Finder) findBatches(targets []*store.Object, fragments []string) {
	for batch := range slices.Chunk(fragments, batchSize) {
		x.findUsualIDs(targets[:len(batch)], batch)
		if x.tree != nil {
			x.tree.findAll(targets[:len(batch)], batch)
		}
		targets = targets[len(batch):]
	}
}

func (x *Finder) findUsualIDs(targets []*store.Object, fragments []string) {
	var probes [batchSize]probe
	var which [batchSize]int
	n := 0
	for i, id := range fragments {
		if isSafeID(id) && !strings.Contains(id, "&") {
			probes[n], which[n] = x.byID.start(id), i
			n++
		}
	}
	if n == 0 {
		return
	}
	x.byID.touch(probes[:n])
	var found [batchSize]*store.Object
	for j := range n {
		found[j] = x.byID.objects[x.byID.advance(probes[j]).at]
	}
	store.Touch(found[:n])
	for j, o := range found[:n] {
		if o != nil && o.ID == fragments[which[j]] {
			targets[which[j]] = o
		}
	}
}
