package xmi

import (
	"hash/maphash"
	"math/bits"
	"runtime"

	"github.com/utplan/utplan/engine/internal/store"
)

// An idTable is a hash table that takes its keys from the objects, in a fifth of a map's memory.
type idTable struct {
	objects []*store.Object
	// marks hold a byte of each key's hash, or 0 at a free place, so that a search seldom looks at a wrong object.
	marks    []byte
	key      func(*store.Object) string
	seed     maphash.Seed
	lastWins bool
	repeats  bool
}

// newIDTable makes a table for at most n keys.
func newIDTable(n int, key func(*store.Object) string, lastWins bool) *idTable {
	size := n + n/3 + 1
	return &idTable{objects: make([]*store.Object, size), marks: make([]byte, size), key: key, seed: maphash.MakeSeed(), lastWins: lastWins}
}

// A probe is a search under way.
type probe struct {
	at   int
	mark byte
}

func (t *idTable) start(id string) probe {
	hash := maphash.String(t.seed, id)
	at, _ := bits.Mul64(hash, uint64(len(t.marks)))
	return probe{int(at), max(byte(hash), 1)}
}

// advance moves to the next place that is free or has the probe's mark.
func (t *idTable) advance(p probe) probe {
	for ; ; p.at++ {
		if p.at == len(t.marks) {
			p.at = 0
		}
		if mark := t.marks[p.at]; mark == 0 || mark == p.mark {
			return p
		}
	}
}

// finish moves to where id is, or else to the free place where it would go.
func (t *idTable) finish(p probe, id string) probe {
	for p = t.advance(p); t.marks[p.at] != 0 && t.key(t.objects[p.at]) != id; p = t.advance(p) {
		p.at++
	}
	return p
}

func (t *idTable) find(id string) *store.Object { return t.objects[t.finish(t.start(id), id).at] }

// addAll adds at most batchSize objects.
func (t *idTable) addAll(objects []*store.Object) {
	if len(t.marks) == 1 {
		return
	}
	var ids [batchSize]string
	var probes [batchSize]probe
	for i, o := range objects {
		ids[i] = t.key(o)
		probes[i] = t.start(ids[i])
	}
	t.touch(probes[:len(objects)])
	for i, o := range objects {
		if ids[i] == "" {
			continue
		}
		p := t.finish(probes[i], ids[i])
		taken := t.marks[p.at] != 0
		if t.repeats = t.repeats || taken; t.lastWins || !taken {
			t.objects[p.at], t.marks[p.at] = o, p.mark
		}
	}
}

// touch fetches the first places of the probes from memory all at once.
func (t *idTable) touch(probes []probe) {
	taken := 0
	for _, p := range probes {
		if taken += int(t.marks[p.at]); t.objects[p.at] != nil {
			taken++
		}
	}
	runtime.KeepAlive(taken)
}
