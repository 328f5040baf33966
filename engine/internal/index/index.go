// Package index keeps the instances of a class by the hash of a computed key, and follows the store's changes.
// An index only narrows a search: it may give objects that no longer belong, and its user tests each one.
package index

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/watch"
)

// Key computes an object's hash, or reports that the object is left out. It may fail.
type Key func(m *machine.Machine, o *store.Object) (hash uint64, belongs bool)

// Set is the indexes of one stage.
type Set struct {
	m *machine.Machine
	// deletes is true if the stage may delete objects.
	deletes bool
	count   int
	pending []*entry
}

// NewSet makes an empty set.
func NewSet(m *machine.Machine, deletes bool) *Set { return &Set{m: m, deletes: deletes} }

// Index is one index. It is built at its first look-up.
type Index struct {
	set   *Set
	class *meta.Class
	key   Key
	topic watch.Topic

	buckets map[uint64]*bucket
	spare   []bucket
	// wild has the objects whose key could not be computed. Every look-up gives them.
	wild bucket
	// entries has the objects whose bucket may change.
	entries map[*store.Object]*entry
}

type bucket struct {
	items []store.Value
	// left counts the items that have gone elsewhere.
	left     int32
	unsorted bool
	inline   [2]store.Value
}

// entry watches what one object's key was computed from.
type entry struct {
	index      *Index
	object     *store.Object
	bucket     *bucket
	generation uint32
}

func (e *entry) Generation() uint32 { return e.generation }

func (e *entry) Wake() {
	e.generation++
	e.index.set.pending = append(e.index.set.pending, e)
}

// New adds an index.
func (s *Set) New(class *meta.Class, key Key) *Index {
	s.count++
	return &Index{set: s, class: class, key: key, topic: watch.Bucket.About(s.count)}
}

// Generation never changes: an index watches its extent for the whole stage.
func (*Index) Generation() uint32 { return 0 }

// Wake is never called, since an index only collects.
func (*Index) Wake() {}

// Offer notes a new instance.
func (x *Index) Offer(o *store.Object) {
	x.set.pending = append(x.set.pending, &entry{index: x, object: o})
}

// Refresh brings all indexes up to date, which wakes those who watch their buckets.
func (s *Set) Refresh() {
	for i := 0; i < len(s.pending) && s.m.Running(); i++ {
		e := s.pending[i]
		e.index.place(e.object, e)
	}
	if s.m.Fault == nil {
		s.pending = s.pending[:0]
	}
}

// Built reports whether a look-up is cheap.
func (x *Index) Built() bool { return x.buckets != nil }

func (x *Index) build() {
	m := x.set.m
	all := m.Store.All(x.class)
	x.buckets, x.entries = make(map[uint64]*bucket), map[*store.Object]*entry{}
	m.Watches.Collect(x, watch.Fact{Topic: m.Watches.Class(x.class)})
	for i := 0; i < len(all) && m.Running(); i++ {
		x.place(all[i].Object(), nil)
	}
}

// place puts o into the bucket of its key. e is nil while the index is being built.
func (x *Index) place(o *store.Object, e *entry) {
	m := x.set.m
	mark, tracking := len(m.Reads), m.Tracking
	m.Tracking = true
	target, joined := x.bucketFor(o)
	if x.set.deletes && !o.Deleted() {
		m.ReadAlive(o)
	}
	if reads := m.Reads[mark:]; len(reads) > 0 {
		if e == nil {
			e = &entry{index: x, object: o}
		}
		x.entries[o] = e
		m.Watches.Watch(e, reads, m.Store.Size())
	}
	m.Reads, m.Tracking = m.Reads[:mark], tracking
	if e != nil {
		if e.bucket == target {
			return
		}
		if e.bucket != nil {
			e.bucket.left++
		}
		e.bucket = target
	}
	if target != nil {
		target.add(store.Ref(o))
		m.Watches.Announce(joined, o)
	}
}

// bucketFor also gives the fact that stands for joining that bucket.
func (x *Index) bucketFor(o *store.Object) (*bucket, watch.Fact) {
	if o.Deleted() {
		return nil, watch.Fact{}
	}
	hash, belongs := x.key(x.set.m, o)
	switch {
	case x.set.m.Forgive():
		return &x.wild, x.WildFact()
	case !belongs:
		return nil, watch.Fact{}
	}
	b := x.buckets[hash]
	if b == nil {
		const largest = 1024
		if len(x.spare) == 0 {
			x.spare = make([]bucket, min(len(x.buckets)+1, largest))
		}
		b, x.spare = &x.spare[0], x.spare[1:]
		b.items, x.buckets[hash] = b.inline[:0], b
	}
	return b, x.Fact(hash)
}

// Fact changes when an object joins those of the hash.
func (x *Index) Fact(hash uint64) watch.Fact {
	return watch.Fact{Topic: x.topic, Key: uint32(hash) | 1}
}

// WildFact changes when the key of an object can't be computed.
func (x *Index) WildFact() watch.Fact { return watch.Fact{Topic: x.topic} }

func (b *bucket) add(v store.Value) {
	if n := len(b.items); n > 0 && store.Compare(b.items[n-1], v) >= 0 {
		b.unsorted = true
	}
	b.items = append(b.items, v)
}

// Lookup gives, in document order, at least the objects whose key has the hash. The list is good until the next edit.
func (x *Index) Lookup(hash uint64) []store.Value {
	if x.set.Refresh(); !x.Built() {
		x.build()
	}
	found := x.tidy(x.buckets[hash])
	if wild := x.tidy(&x.wild); len(wild) > 0 {
		found = slices.Concat(found, wild)
		slices.SortFunc(found, store.Compare)
		return slices.CompactFunc(found, store.Value.Same)
	}
	return found
}

// tidy drops the items that have left: those at the front at once, so that taking the first of a shrinking bucket
// is cheap, and the others when they are the greater part.
func (x *Index) tidy(b *bucket) []store.Value {
	if b == nil {
		return nil
	}
	gone := func(v store.Value) bool {
		e := x.entries[v.Object()]
		return e != nil && e.bucket != b
	}
	for b.left > 0 && len(b.items) > 0 && gone(b.items[0]) {
		b.items, b.left = b.items[1:], b.left-1
	}
	if b.unsorted || 2*int(b.left) > len(b.items) {
		b.items = slices.DeleteFunc(b.items, gone)
		slices.SortFunc(b.items, store.Compare)
		b.items, b.left, b.unsorted = slices.CompactFunc(b.items, store.Value.Same), 0, false
	}
	return b.items
}
