package outline

import (
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// Lodger is the Form of a document whose roots find their container again at each load,
// so that the container's file need not mention them.
type Lodger interface{ Lodges() }

// rows are objects that wait for an owner.
type rows struct {
	file    *File
	owner   *meta.Class
	feature *meta.Feature
	objects []*store.Object
}

// Rows has Link add objects to a containment of the one root of class owner among all files.
// They stay in their own document. Where there is no such root, or more than one, the document gets its own.
func (r *File) Rows(owner *meta.Class, f *meta.Feature, objects []*store.Object) {
	r.rows = append(r.rows, rows{r, owner, f, objects})
}

func (t rows) rootsOf(class *meta.Class) (roots []*store.Object) {
	for _, d := range t.file.Store.Documents {
		for _, root := range d.Roots() {
			if !d.Linked && root.Class().Is(class) && root.Container() == nil {
				roots = append(roots, root)
			}
		}
	}
	return roots
}

func (t rows) place() {
	hosts := t.rootsOf(t.owner)
	if hosts == nil {
		hosts = t.rootsOf(t.feature.Owner) // a list that is inherited has other owners too
	}
	d := t.file.Document
	if len(hosts) != 1 {
		own := t.file.Store.Allocate(d, t.owner)
		own.Line = 1
		d.InitRoot(own)
		hosts = []*store.Object{own}
	}
	for _, o := range t.objects {
		if hosts[0].Document() != d {
			d.InitRoot(o)
		}
		hosts[0].Init(t.feature, store.Ref(o))
	}
}
