package store

import "iter"

// Document is the objects of one file.
type Document struct {
	// Path is the file as the user named it, for messages.
	Path string
	// URI is what links from other documents resolve against.
	URI string
	// Form is the reader's and writer's record of the file's ways: its encoding, prefixes, link style.
	Form any
	// Linked marks a document that was read only because a link led there. Its objects are in no extent.
	Linked bool
	// Changed is set by every edit of one of its objects.
	Changed bool

	roots  sequence
	frozen bool
}

// Roots are the objects at the top of the file.
func (d *Document) Roots() []*Object {
	roots := make([]*Object, 0, d.roots.len())
	for _, v := range d.roots.items {
		if o := v.Object(); o != nil {
			roots = append(roots, o)
		}
	}
	return roots
}

// Root is d.Roots()[i] without the copy, or nil.
func (d *Document) Root(i int) *Object {
	if d.roots.compact(); i < 0 || i >= len(d.roots.items) {
		return nil
	}
	return d.roots.items[i].Object()
}

// Frozen reports whether Freeze was called.
func (d *Document) Frozen() bool { return d.frozen }

// RootCount is len(d.Roots()) without the copy.
func (d *Document) RootCount() int { return d.roots.len() }

// Objects yields all objects of the file in document order.
func (d *Document) Objects() iter.Seq[*Object] {
	return func(yield func(*Object) bool) {
		for _, top := range d.Roots() {
			for o := range top.tree(false) {
				if o.document == d && !yield(o) {
					return
				}
			}
		}
	}
}

// Freeze makes the document read-only, so that stores in several goroutines can link to its objects.
func (d *Document) Freeze() {
	d.frozen = true
	d.roots.freeze()
	for o := range d.Objects() {
		o.flags &^= indexed
		for _, v := range o.slots {
			if q := v.sequence(); q != nil {
				q.freeze()
			}
		}
	}
}

func (q *sequence) freeze() {
	q.view()
	q.frozen = true
}

func (o *Object) frozen() bool { return o.document != nil && o.document.frozen }
