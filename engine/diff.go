package engine

import (
	"github.com/utplan/utplan/engine/internal/diff"
	"github.com/utplan/utplan/engine/internal/store"
)

// Difference is one way in which two models differ.
type Difference struct {
	// Kind is "added", "removed", "moved" or "changed". What is added or removed takes its contents with it.
	Kind string `json:"kind"`
	// Object is a path such as Library/books[Emma], in the new model unless the object was removed.
	Object string `json:"object"`
	Class  string `json:"class"`
	// Feature is the one that was changed.
	Feature string `json:"feature,omitempty"`
	// Old and New are the values of the feature, or the places of an object that was moved.
	Old         string   `json:"old,omitempty"`
	New         string   `json:"new,omitempty"`
	OldPosition Position `json:"oldPosition,omitzero"`
	NewPosition Position `json:"newPosition,omitzero"`
}

// String returns the difference in one line.
func (d Difference) String() string {
	return diff.Change{
		Kind: diff.Kind(d.Kind), Object: d.Object, Class: d.Class, Feature: d.Feature,
		Old: d.Old, New: d.New, OldPos: d.OldPosition.internal(), NewPos: d.NewPosition.internal(),
	}.String()
}

// Diff lists what turns the models before into those after, by object and feature. How they are spelt, and how their
// roots are spread over files, makes no difference.
func Diff(before, after *Models) []Difference {
	var differences []Difference
	for _, c := range diff.Compare(before.roots(), after.roots()) {
		differences = append(differences, Difference{
			Kind: string(c.Kind), Object: c.Object, Class: c.Class, Feature: c.Feature,
			Old: c.Old, New: c.New, OldPosition: position(c.OldPos), NewPosition: position(c.NewPos),
		})
	}
	return differences
}

func (m *Models) roots() []*store.Object {
	var roots []*store.Object
	for _, document := range m.set.Documents() {
		roots = append(roots, document.Roots()...)
	}
	return roots
}
