package store

import (
	"iter"
	"slices"
	"strconv"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
)

// Object is an instance of a class.
type Object struct {
	class    *meta.Class
	slots    []Value
	parent   *Object
	via      *meta.Feature
	document *Document
	incoming *inbound
	rare     *rare
	// ID is the xmi:id, or "".
	ID string
	// Line is where the object starts in the file that it was read from, or 0.
	Line int32
	// place is the index among the siblings and rank that among the roots, holes included.
	// An object that another file contains has both.
	place, rank int32
	// serial never changes, for hashing; order is renewed by Reindex.
	serial, order uint32
	flags         flags
	// Form is the reader's to use, say as an index into its document's notes on how each object was written.
	Form uint32
}

type flags uint8

const (
	deleted flags = 1 << iota
	// made marks an object that no file held.
	made
	// placed marks an object that has been a root or a child.
	placed
	// parenting marks an object that has had a child.
	parenting
	root
	indexed
	faulty
	// thinned marks an object that has lost a child, and so may have holes among its children.
	thinned
)

// rare is what most objects do without.
type rare struct {
	proxy string
	// file is where the object was read, if it has moved to another document since.
	file  string
	lines []featureLine
}

type featureLine struct {
	feature *meta.Feature
	line    int32
}

func (o *Object) extras() *rare {
	if o.rare == nil {
		o.rare = &rare{}
	}
	return o.rare
}

// Class is the object's own class.
func (o *Object) Class() *meta.Class { return o.class }

// Container is the object that contains o, or nil.
func (o *Object) Container() *Object { return o.parent }

// ContainingFeature is the feature by which Container holds o.
func (o *Object) ContainingFeature() *meta.Feature { return o.via }

// Document is the file that o belongs to, or nil if it was never placed in one.
func (o *Object) Document() *Document { return o.document }

// IsRoot reports whether o is one of its document's roots.
func (o *Object) IsRoot() bool { return o.flags&root != 0 }

// Serial is a small number that no other object of its store has. Shared objects, which never change, have 0.
func (o *Object) Serial() int {
	if o.frozen() {
		return 0
	}
	return int(o.serial)
}

// HasHadChildren is a quick test that is false of most leaves.
func (o *Object) HasHadChildren() bool { return o.flags&parenting != 0 }

// Deleted reports whether o has been deleted.
func (o *Object) Deleted() bool { return o.flags&deleted != 0 }

// Made reports whether o was created and not read.
func (o *Object) Made() bool { return o.flags&made != 0 }

// Faulty reports whether the reader found a mistake in one of o's own features.
func (o *Object) Faulty() bool { return o.flags&faulty != 0 }

// Live reports whether o is in the extent of its class.
func (o *Object) Live() bool { return o.flags&(indexed|deleted) == indexed }

// Proxy is the URI that o stands for if it is an unresolved link, and "" otherwise.
func (o *Object) Proxy() string {
	if o.rare == nil {
		return ""
	}
	return o.rare.proxy
}

// Index is o's position among the values of its containing feature, or, if it is a root, among its document's.
func (o *Object) Index() int {
	switch {
	case o.IsRoot():
		o.document.roots.compact()
		return int(o.rank)
	case o.parent == nil || !o.via.Many:
		return 0
	case o.parent.flags&thinned != 0:
		if q := o.parent.raw(o.via).sequence(); q != nil {
			q.compact()
		}
	}
	return int(o.place)
}

func (o *Object) raw(f *meta.Feature) Value {
	if slot := o.class.Slot(f); slot >= 0 {
		return o.slots[slot]
	}
	return Value{}
}

// Get reads f: a list if it is many-valued, its default if it is unset, nil if o's class lacks it.
func (o *Object) Get(f *meta.Feature) Value {
	v := o.raw(f)
	switch {
	case f.Many:
		return List(v.sequence().view())
	case v.IsNil():
		return Default(f)
	case v.Same(null()):
		return Value{}
	}
	return v
}

// Default is what a single-valued feature reads as while it is unset.
func Default(f *meta.Feature) Value {
	if !f.Default.Present {
		return Value{}
	}
	switch f.Type.Kind {
	case meta.Bool:
		return Bool(f.Default.Bool)
	case meta.Int:
		return Int(f.Default.Int)
	case meta.Float:
		return Float(f.Default.Float)
	case meta.Enum:
		return Literal(f.Default.Literal)
	default:
		return String(f.Default.Text)
	}
}

// Stated reports whether f's slot was filled at all, be it with the default.
func (o *Object) Stated(f *meta.Feature) bool { return !o.raw(f).IsNil() }

// IsSet is EMF's eIsSet: a value equal to the default counts only for an unsettable feature.
func (o *Object) IsSet(f *meta.Feature) bool {
	v := o.raw(f)
	switch {
	case v.IsNil() || f.Unsettable:
		return !v.IsNil()
	case f.Many:
		return v.sequence().len() > 0
	}
	return !identical(o.Get(f), Default(f))
}

// identical tells apart even the floats that Equal does not, as Java's Double.equals does.
func identical(a, b Value) bool {
	if a.Kind() == KindFloat && b.Kind() == KindFloat {
		return a.Same(b)
	}
	return Equal(a, b)
}

// Len is the number of values of a many-valued feature.
func (o *Object) Len(f *meta.Feature) int { return o.raw(f).sequence().len() }

// At is the object at index i of the many-valued reference f, or nil.
func (o *Object) At(f *meta.Feature, i int) *Object {
	q := o.raw(f).sequence()
	if uint(i) >= uint(q.len()) {
		return nil
	}
	q.compact()
	return q.items[i].Object()
}

// Refers reports whether target is the value, or among the values, of the reference f.
func (o *Object) Refers(f *meta.Feature, target *Object) bool {
	v := o.raw(f)
	if f.Many {
		return v.sequence().find(target) >= 0
	}
	return target != nil && v.Object() == target
}

// appendChildren appends the objects that o contains, in the order of its features.
func (o *Object) appendChildren(children []*Object) []*Object {
	if o.flags&parenting == 0 {
		return children
	}
	for _, slot := range o.class.Containments {
		items := o.slots[slot : slot+1]
		if q := items[0].sequence(); q != nil {
			items = q.items
		}
		for _, v := range items {
			if child := v.Object(); child != nil && child.parent == o && child.Proxy() == "" {
				children = append(children, child)
			}
		}
	}
	return children
}

// Children are the objects that o contains directly, proxies left out.
func (o *Object) Children() []*Object { return o.appendChildren(nil) }

// Tree yields o and all that it contains in document order, at any depth.
func (o *Object) Tree() iter.Seq[*Object] { return o.tree(true) }

// tree leaves out what is a root in its own right, unless withRoots.
func (o *Object) tree(withRoots bool) iter.Seq[*Object] {
	return func(yield func(*Object) bool) {
		for pending := []*Object{o}; len(pending) > 0; {
			rest := len(pending) - 1
			next := pending[rest]
			if !withRoots && next.IsRoot() && next != o {
				pending = pending[:rest]
				continue
			}
			if !yield(next) {
				return
			}
			pending = next.appendChildren(pending[:rest])
			slices.Reverse(pending[rest:])
		}
	}
}

// Pos is where o was read. An object that no file held has no place.
func (o *Object) Pos() diag.Pos {
	switch {
	case o.rare != nil && o.rare.file != "":
		return diag.Pos{File: o.rare.file, Line: int(o.Line)}
	case o.document == nil || o.Made():
		return diag.Pos{}
	}
	return diag.Pos{File: o.document.Path, Line: int(o.Line)}
}

// FeaturePos is where o's value of f was read or, if the reader did not say, where o was.
func (o *Object) FeaturePos(f *meta.Feature) diag.Pos {
	pos := o.Pos()
	if o.rare != nil {
		if i := slices.IndexFunc(o.rare.lines, func(l featureLine) bool { return l.feature == f }); i >= 0 {
			pos.Line = int(o.rare.lines[i].line)
		}
	}
	return pos
}

// Name is the value of o's textual name or ID attribute, or "".
func (o *Object) Name() string {
	for _, f := range [...]*meta.Feature{o.class.Feature("name"), o.class.ID} {
		if f != nil {
			if name := o.Get(f).Text(); name != "" {
				return name
			}
		}
	}
	return ""
}

// String names o for a person: its class, then its name or id.
func (o *Object) String() string {
	for _, label := range [...]string{o.Name(), o.ID, o.Proxy()} {
		if label != "" {
			return o.class.Name + " " + strconv.Quote(label)
		}
	}
	return o.class.Name
}
