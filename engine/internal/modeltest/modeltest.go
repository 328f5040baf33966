// Package modeltest gives tests models to work on: loaded from texts, or made at random.
package modeltest

import (
	_ "embed"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/diff"
	"github.com/utplan/utplan/engine/internal/files"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

//go:embed transit.ecore
var transitText string

var transit = sync.OnceValues(func() (*files.Metamodels, diag.List) { return metamodel(transitText) })

func metamodel(text string) (*files.Metamodels, diag.List) {
	m := files.NewMetamodels(nil)
	_, faults := m.Load(files.In(fstest.MapFS{"m.ecore": {Data: []byte(text)}}, "m.ecore")...)
	return m, faults
}

// Transit is a small metamodel of stops, lines and vehicles.
func Transit(t testing.TB) *files.Metamodels {
	t.Helper()
	m, faults := transit()
	Must(t, faults.Err())
	return m
}

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Model is some files that were loaded together.
type Model struct {
	t      testing.TB
	Store  *store.Store
	Set    *files.Set
	Faults diag.List
}

// Try loads files, given as a name and then a text each, and keeps their mistakes.
func Try(t testing.TB, m *files.Metamodels, namesAndTexts ...string) *Model {
	model := &Model{t: t, Store: &store.Store{}}
	model.Set = files.NewSet(m, model.Store)
	folder := fstest.MapFS{}
	var names []string
	for i := 0; i < len(namesAndTexts); i += 2 {
		folder[namesAndTexts[i]], names = &fstest.MapFile{Data: []byte(namesAndTexts[i+1])}, append(names, namesAndTexts[i])
	}
	model.Faults = model.Set.Load(files.In(folder, names...)...).Sorted()
	model.Store.Reindex()
	return model
}

// Load is Try for files without mistakes.
func Load(t testing.TB, m *files.Metamodels, namesAndTexts ...string) *Model {
	t.Helper()
	model := Try(t, m, namesAndTexts...)
	if err := model.Faults.Err(); err != nil {
		t.Fatalf("%v\nin\n%s", err, strings.Join(namesAndTexts, "\n"))
	}
	return model
}

// Render is the text of the i-th document, were it saved under name.
func (m *Model) Render(i int, name string) (string, error) {
	var text strings.Builder
	d := m.Set.Documents()[i]
	err := m.Set.Write(&text, d, files.Destinations{d: name})
	return text.String(), err
}

// Text is Render that must succeed.
func (m *Model) Text(i int, name string) string {
	m.t.Helper()
	text, err := m.Render(i, name)
	Must(m.t, err)
	return text
}

// Roots are those of all documents.
func (m *Model) Roots() []*store.Object {
	var roots []*store.Object
	for _, d := range m.Set.Documents() {
		roots = append(roots, d.Roots()...)
	}
	return roots
}

// Objects are those of all documents.
func (m *Model) Objects() []*store.Object {
	var objects []*store.Object
	for _, d := range m.Set.Documents() {
		for o := range d.Objects() {
			objects = append(objects, o)
		}
	}
	return objects
}

// Named is the first object of that name.
func (m *Model) Named(name string) *store.Object {
	m.t.Helper()
	for _, o := range m.Objects() {
		if o.Name() == name {
			return o
		}
	}
	m.t.Fatalf("no object is named %q", name)
	return nil
}

// Feature returns an object by its name, with one of its features.
func (m *Model) Feature(object, feature string) (*store.Object, *meta.Feature) {
	m.t.Helper()
	o := m.Named(object)
	return o, o.Class().Feature(feature)
}

// Assign sets a feature of a named object.
func (m *Model) Assign(object, feature string, v store.Value) {
	m.t.Helper()
	o, f := m.Feature(object, feature)
	Must(m.t, m.Store.Set(o, f, v))
}

// Changes has a line for each difference from m to other.
func (m *Model) Changes(other *Model) string {
	var lines strings.Builder
	for _, change := range diff.Compare(m.Roots(), other.Roots()) {
		lines.WriteString(change.String() + "\n")
	}
	return lines.String()
}

// Lines joins the first lines of diagnostics.
func Lines(faults diag.List) string {
	var lines strings.Builder
	for _, fault := range faults {
		first, _, _ := strings.Cut(fault.Error(), "\n")
		lines.WriteString(first + "\n")
	}
	return lines.String()
}

// Equal fails the test unless two texts are equal, but for the space around them.
func Equal(t testing.TB, got, want string) {
	t.Helper()
	if strings.TrimSpace(got) != strings.TrimSpace(want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
