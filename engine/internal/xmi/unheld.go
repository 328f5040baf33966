package xmi

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// Unheld is XML that is kept as it is and that another format has no place for.
type Unheld struct {
	// What names the element or attribute, and Line is where it first occurs.
	What string
	Line int
	// OfModel is true of what EMF would load as part of the model, and false of a tool's own notes.
	OfModel bool
}

// UnheldIn lists the kinds of such XML in d, in the order of the file.
func UnheldIn(d *store.Document) []Unheld {
	if l, ok := d.Form.(*Layout); ok {
		return l.unheld
	}
	return nil
}

func (r *Reading) noteUnheld(what string, line int, ofModel bool) {
	const mostKinds = 20
	all := r.layout.unheld
	isKnown := func(u Unheld) bool {
		return u.OfModel == ofModel && (ofModel || u.What == what || len(all) >= mostKinds)
	}
	if !slices.ContainsFunc(all, isKnown) {
		r.layout.unheld = append(r.layout.unheld, Unheld{what, line, ofModel})
	}
}

// noteUnheldAttribute takes an attribute of an object that is of no feature.
func (r *Reading) noteUnheldAttribute(t *tag, a *attribute, line int) {
	prefix, _ := splitName(a.name)
	ofXMI := prefix != "" && (isXMINamespace(t.scope.uri(prefix)) || t.scope.uri(prefix) == xsiNamespace)
	r.noteUnheld("the attribute "+a.name, line, !ofXMI && t.class.XMLFeature(meta.XMLAnyAttribute) != nil)
}

// noteIfTransient takes a feature that the file states, or nil. Other formats leave transient ones out, as EMF does.
func (r *Reading) noteIfTransient(f *meta.Feature, line int) {
	if f != nil && f.Transient && (f.Opposite == nil || f.Opposite.Transient || f.Containment) {
		r.noteUnheld("the transient feature "+f.Name, line, false)
	}
}
