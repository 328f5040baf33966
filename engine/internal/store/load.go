package store

import "github.com/utplan/utplan/engine/internal/meta"

// What readers use to build documents. These calls check nothing, tell no observer and leave opposites
// alone, because files may hold what edits may not. Reindex must follow before the store is edited or queried.

// Allocate makes an object of class for document d, which may be nil.
func (s *Store) Allocate(d *Document, class *meta.Class) *Object {
	if len(s.spareObjects) == 0 {
		s.spareObjects = newSlab[Object](s.batch())
	}
	n := len(class.Features)
	if len(s.spareSlots) < n {
		s.spareSlots = newSlab[Value](max(n, 8*s.batch()))
	}
	o := &s.spareObjects[0]
	s.serial++
	o.class, o.document, o.serial, o.order = class, d, s.serial, s.serial
	o.slots, s.spareSlots, s.spareObjects = s.spareSlots[:n:n], s.spareSlots[n:], s.spareObjects[1:]
	return o
}

// NewProxy makes a stand-in for the object at uri. It belongs to no document and no extent.
func (s *Store) NewProxy(class *meta.Class, uri string) *Object {
	o := s.Allocate(nil, class)
	o.extras().proxy = uri
	return o
}

// InitRoot appends o to d's roots.
func (d *Document) InitRoot(o *Object) {
	o.flags |= root | placed
	o.document, d.roots.owns, d.roots.top = d, true, true
	d.roots.append(Ref(o))
}

// Init sets a single-valued feature or appends to a many-valued one. Nil is kept as an explicit null.
// The value of a containment gets o as its container.
func (o *Object) Init(f *meta.Feature, v Value) {
	slot := o.class.Slot(f)
	if slot < 0 {
		return
	}
	switch {
	case f.Many:
		o.sequenceAt(slot).append(v)
	case v.IsNil():
		o.slots[slot] = null()
	default:
		o.slots[slot] = v
	}
	if child := v.Object(); child != nil && f.Containment {
		o.adopt(f, child)
		if f.Opposite != nil {
			child.Init(f.Opposite, Ref(o))
		}
	}
}

// InitList replaces the values of a many-valued feature with items, which it takes over. An empty list counts as stated.
func (o *Object) InitList(f *meta.Feature, items []Value) {
	slot := o.class.Slot(f)
	if slot < 0 {
		return
	}
	o.sequenceAt(slot).replace(items[:0])
	for _, v := range items {
		o.Init(f, v)
	}
}

// InitInstead puts child in the place of the proxy o, which a containment holds.
func (o *Object) InitInstead(child *Object) {
	parent, f := o.parent, o.via
	if f.Many {
		parent.raw(f).sequence().items[o.place] = Ref(child)
	} else {
		parent.slots[parent.class.Slot(f)] = Ref(child)
	}
	child.place = o.place
	parent.adopt(f, child)
	if f.Opposite != nil {
		child.Init(f.Opposite, Ref(parent))
	}
}

// InitLine records the line of o's value of f, where that differs from o's own.
func (o *Object) InitLine(f *meta.Feature, line int) {
	if int32(line) != o.Line {
		o.extras().lines = append(o.extras().lines, featureLine{f, int32(line)})
	}
}

// InitFaulty records that the reader reported a mistake in one of o's own features, which rules can ask about.
func (o *Object) InitFaulty() { o.flags |= faulty }

// InitFile records that o was read from another file than its document's.
func (o *Object) InitFile(path string) { o.extras().file = path }

func (o *Object) sequenceAt(slot int) *sequence {
	q := o.slots[slot].sequence()
	if q == nil {
		q = &sequence{owns: o.class.Features[slot].Containment}
		o.slots[slot] = sequenceOf(q)
	}
	return q
}

func (o *Object) adopt(f *meta.Feature, child *Object) {
	child.parent, child.via = o, f
	child.flags |= placed
	o.flags |= parenting
}
