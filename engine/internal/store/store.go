// Package store holds the objects of models: features by slot, instances by class, reverse references and
// change notices. Its edits keep opposites and containment consistent, and cost what they change.
// A store is for one goroutine at a time.
package store

import (
	"cmp"
	"slices"

	"github.com/utplan/utplan/engine/internal/meta"
)

// Store is a set of documents and the objects in them.
type Store struct {
	Documents []*Document
	// Observer, if not nil, hears of every edit just after it happened. It must not edit.
	Observer func(Change)
	// ProtectInputs refuses edits of objects that were read from a file.
	ProtectInputs bool

	serial       uint32
	spareObjects []Object
	spareSlots   []Value

	// byClass has the objects of each exact class in document order, deleted ones included.
	byClass map[*meta.Class][]*Object
	classes []*meta.Class
	extents []*extent
	live    int
	// loose are objects that were made or taken out of their container since the last Settle.
	loose    []*Object
	reversed reverseIndex
	// ordered is the serial at the last Reindex, or 0 if objects have moved since.
	ordered uint32
	edits   uint64
}

// ChangeKind is the kind of a Change.
type ChangeKind uint8

// The kinds of change. A single reference that is set gives Unlinked for the old target, then Linked for the new.
const (
	Created ChangeKind = iota
	Deleted
	// Assigned is a new value of an attribute, or a new order of a reference list.
	Assigned
	// Appended is a value added to a many-valued attribute.
	Appended
	Linked
	Unlinked
	// Moved is a new container, or none.
	Moved
)

// Change is one edit of one object. Value is what was assigned, appended, linked or unlinked.
type Change struct {
	Kind    ChangeKind
	Object  *Object
	Feature *meta.Feature
	Value   Value
}

func (s *Store) notify(kind ChangeKind, o *Object, f *meta.Feature, v Value) {
	s.edits++
	if o.document != nil && kind != Moved {
		o.document.Changed = true
	}
	if s.Observer != nil {
		s.Observer(Change{kind, o, f, v})
	}
}

// Edits counts the changes made so far.
func (s *Store) Edits() uint64 { return s.edits }

// Size is the number of live objects.
func (s *Store) Size() int { return s.live }

// NewDocument adds an empty document.
func (s *Store) NewDocument(path string) *Document {
	d := &Document{Path: path}
	s.Documents = append(s.Documents, d)
	return d
}

// Reindex puts all objects of the documents into their extents, and renews document order.
func (s *Store) Reindex() {
	if s.ordered == s.serial && s.byClass != nil {
		return
	}
	s.byClass, s.classes, s.extents, s.live = map[*meta.Class][]*Object{}, nil, nil, 0
	var order uint32
	for _, d := range s.Documents {
		if d.frozen {
			continue
		}
		for o := range d.Objects() {
			order++
			o.order = order
			if !d.Linked {
				s.register(o)
			}
		}
	}
	s.ordered = s.serial
}

func (s *Store) register(o *Object) {
	peers := s.byClass[o.class]
	if peers == nil {
		s.classes = append(s.classes, o.class)
	}
	s.byClass[o.class] = append(peers, o)
	o.flags |= indexed
	s.live++
	for _, e := range s.extents {
		if o.class.Is(e.class) {
			e.items = append(e.items, Ref(o))
		}
	}
}

// extent is the instances of a class and its subclasses, kept from the first time that they are asked for.
type extent struct {
	class *meta.Class
	items []Value
	// dead counts the deleted objects in items.
	dead int
}

// All is the instances of class and its subclasses in document order. The list stays as it is after later edits.
func (s *Store) All(class *meta.Class) []Value {
	e := s.extentOf(class)
	// Taking objects from the front, as from a queue, needs no copy.
	for ; e.dead > 0 && e.items[0].Object().Deleted(); e.dead-- {
		e.items = e.items[1:]
	}
	if e.dead > 0 {
		e.items, e.dead = slices.DeleteFunc(slices.Clone(e.items), func(v Value) bool { return v.Object().Deleted() }), 0
	}
	return slices.Clip(e.items)
}

// Count is len(s.All(class)), in constant time also between deletes.
func (s *Store) Count(class *meta.Class) int {
	e := s.extentOf(class)
	return len(e.items) - e.dead
}

func (s *Store) extentOf(class *meta.Class) *extent {
	for _, e := range s.extents {
		if e.class == class {
			return e
		}
	}
	e, merged := &extent{class: class}, 0
	for _, c := range s.classes {
		if !c.Is(class) {
			continue
		}
		merged++
		e.items = slices.Grow(e.items, len(s.byClass[c]))
		for _, o := range s.byClass[c] {
			if !o.Deleted() {
				e.items = append(e.items, Ref(o))
			}
		}
	}
	if merged > 1 {
		slices.SortFunc(e.items, func(a, b Value) int { return cmp.Compare(a.Object().order, b.Object().order) })
	}
	s.extents = append(s.extents, e)
	return e
}

// Create makes an object that belongs to no document yet.
func (s *Store) Create(class *meta.Class) *Object {
	if s.byClass == nil {
		s.Reindex()
	}
	o := s.Allocate(nil, class)
	o.flags |= made
	s.register(o)
	s.loose = append(s.loose, o)
	s.notify(Created, o, nil, Value{})
	return o
}

// Settle leaves no object outside a document: one that was taken out of its container is deleted, and one that
// was never placed becomes a root of home, or is deleted too if home is nil.
func (s *Store) Settle(home *Document) error {
	loose := s.loose
	s.loose = nil
	for _, o := range loose {
		if o.Deleted() || o.parent != nil || o.IsRoot() || o.Proxy() != "" {
			continue
		}
		settle := s.Delete
		if o.flags&placed == 0 && home != nil {
			settle = func(o *Object) error { return s.AddRoot(home, o) }
		}
		if err := settle(o); err != nil {
			return err
		}
	}
	return nil
}
