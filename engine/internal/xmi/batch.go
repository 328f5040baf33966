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

// A step is the segment @name.index of a path.
type step struct {
	name  string
	index int
}

// findUsual finds the targets of the fragments that are an xmi:id, or a path of indexes, spelt as the writer
// would spell them. For all others it leaves nil, and find has to decide.
func (x *Finder) findUsual(targets []*store.Object, fragments []string) []*store.Object {
	const mostCores, leastShare = 4, 4 * batchSize
	targets = append(targets, make([]*store.Object, len(fragments))...)
	if x.byID == nil && slices.ContainsFunc(fragments, isSafeID) {
		x.index()
	}
	share := max(leastShare, len(fragments)/min(runtime.GOMAXPROCS(0), mostCores)+1)
	var helpers sync.WaitGroup
	for i, from := 0, share; from < len(fragments); i, from = i+1, from+share {
		// The model and the ids are only read, but each goroutine needs scratch space of its own.
		if i == len(x.helpers) {
			x.helpers = append(x.helpers, NewFinder(x.document))
		}
		helper, to := x.helpers[i], min(from+share, len(fragments))
		helper.byID = x.byID
		helpers.Go(func() { helper.findBatches(targets[from:to], fragments[from:to]) })
	}
	x.findBatches(targets, fragments[:min(share, len(fragments))])
	helpers.Wait()
	return targets
}

func (x *Finder) findBatches(targets []*store.Object, fragments []string) {
	for batch := range slices.Chunk(fragments, batchSize) {
		x.findUsualIDs(targets[:len(batch)], batch)
		x.findUsualPaths(targets[:len(batch)], batch)
		targets = targets[len(batch):]
	}
}

func (x *Finder) findUsualPaths(targets []*store.Object, fragments []string) {
	var walks [batchSize]struct{ next, end int }
	x.steps = x.steps[:0]
	longest := 0
	for i, fragment := range fragments {
		if path, ok := strings.CutPrefix(fragment, "/"); ok {
			walks[i].next = len(x.steps)
			targets[i] = x.parseUsualPath(path)
			walks[i].end = len(x.steps)
			longest = max(longest, walks[i].end-walks[i].next)
		}
	}
	const scatteredSteps = 2
	// The walks end together, since it is their last steps that reach the scattered parts of the model.
	for left := longest; left > 0; left-- {
		if left <= scatteredSteps {
			store.TouchLists(targets)
		}
		for i, o := range targets {
			if at := walks[i].end - left; o != nil && at >= walks[i].next {
				targets[i] = x.takeUsualStep(o, x.steps[at], at == walks[i].next)
			}
		}
	}
	if longest > 0 {
		store.Touch(targets)
	}
	for i, o := range targets {
		if walks[i].end > walks[i].next && o != nil && (o.IsRoot() || o.Document() != x.document) {
			targets[i] = nil
		}
	}
}

// parseUsualPath adds a path's steps to x.steps, and returns the root that it starts at.
func (x *Finder) parseUsualPath(path string) *store.Object {
	segment, path, more := strings.Cut(path, "/")
	root, regular := x.rootAt(segment)
	for more && regular {
		end, dot := 0, 0
		for ; end < len(path) && path[end] != '/'; end++ {
			if path[end] == '.' {
				dot = end
			}
		}
		index, exact := parseIndex(path[min(dot+1, end):end])
		if regular = exact && dot > 0 && path[0] == '@'; regular {
			x.steps = append(x.steps, step{path[1:dot], index})
		}
		more, path = end < len(path), path[min(end+1, len(path)):]
	}
	if !regular {
		return nil
	}
	return root
}

func (x *Finder) takeUsualStep(o *store.Object, s step, isFirst bool) *store.Object {
	f := x.featureOf(o, s.name)
	if f == nil || !f.Containment || f.Keys != nil || o.IsRoot() != isFirst || x.hasNames(o.Class()) {
		return nil
	}
	return o.At(f, s.index)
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
