package xmi

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// lodges reports whether a child is a row of a table, which finds its container again at each load.
func lodges(child *store.Object) bool {
	return child != nil && child.Document() != nil && isTable(child.Document())
}

func isTable(d *store.Document) bool {
	_, ok := d.Form.(interface{ Lodges() })
	return ok
}

// Among tells the finder of the other documents. Rows that tables add to a list are not saved with it,
// so a path must not count them.
func (x *Finder) Among(documents []*store.Document) *Finder {
	if x.document.Changed && slices.ContainsFunc(documents, isTable) {
		x.withoutRows = map[end]*savedList{}
	}
	return x
}

// A savedList is the children of a containment that its own file lists.
type savedList struct {
	children []*store.Object
	index    map[*store.Object]int
}

func (x *Finder) saved(o *store.Object, f *meta.Feature) *savedList {
	list := x.withoutRows[end{o, f}]
	if list == nil {
		list = &savedList{index: map[*store.Object]int{}}
		for _, v := range o.Get(f).List() {
			if child := v.Object(); !lodges(child) {
				list.index[child], list.children = len(list.children), append(list.children, child)
			}
		}
		x.withoutRows[end{o, f}] = list
	}
	return list
}

func (x *Finder) childAt(o *store.Object, f *meta.Feature, index int) *store.Object {
	if x.withoutRows == nil || !o.IsRoot() || !f.Containment || !f.Many {
		return o.At(f, index)
	}
	if children := x.saved(o, f).children; index >= 0 && index < len(children) {
		return children[index]
	}
	return nil
}

func (x *Finder) indexOf(child *store.Object) int {
	if x.withoutRows == nil || !child.Container().IsRoot() {
		return child.Index()
	}
	return x.saved(child.Container(), child.ContainingFeature()).index[child]
}
