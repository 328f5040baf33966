package engine

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/files"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/validate"
)

// Models is a set of model files that were loaded together, and the files that rules have added to it.
type Models struct {
	metamodels *Metamodels
	store      *store.Store
	set        *files.Set
	// found is what loading reported.
	found diag.List
	// outputs are the model files that rules made, by name.
	outputs map[string]*store.Document
	texts   []*textOutput
}

type textOutput struct{ name, text string }

// Load reads model files: XMI, YAML or CSV, by their extension. A folder stands for the models in it. Links are
// followed to other files on the disk, but never to a network.
//
// With an [*Error], Load also returns as much as could be read, so that checks can find the other mistakes too.
func Load(mm *Metamodels, paths []string, opts ...Option) (*Models, error) {
	m := &Models{metamodels: mm.orEcore(), store: &store.Store{}, outputs: map[string]*store.Document{}}
	m.set = files.NewSet(m.metamodels.loaded, m.store)
	m.found = m.set.Load(files.In(collect(opts).fsys, paths...)...).Sorted()
	if m.set.Unreadable() {
		return m, newError(Unreadable, m.found)
	}
	return m, newError(BadInput, m.found)
}

// Warnings returns what was odd, but not wrong, in the files.
func (m *Models) Warnings() []Diagnostic {
	return slices.DeleteFunc(diagnostics(m.found), func(d Diagnostic) bool { return !d.Warning })
}

// Validate reports broken multiplicities, values of the wrong type, dangling links, and repeated ids and keys.
// Loading lets these pass, as EMF does.
func (m *Models) Validate() []Diagnostic {
	return diagnostics(validate.Check(m.set.Documents()).Sorted())
}

// Roots returns the objects at the top of each file.
func (m *Models) Roots() []Object {
	var roots []Object
	for _, root := range m.roots() {
		roots = append(roots, Object{root})
	}
	return roots
}

// All returns, in document order, the instances of the classes with that name and of their subclasses.
// Every object is an "EObject".
func (m *Models) All(class string) []Object {
	var all []Object
	conforms := map[*meta.Class]bool{}
	for _, document := range m.set.Documents() {
		for object := range document.Objects() {
			is, known := conforms[object.Class()]
			if !known {
				is = class == "EObject" || inheritsFrom(object.Class(), class)
				conforms[object.Class()] = is
			}
			if is {
				all = append(all, Object{object})
			}
		}
	}
	return all
}

func inheritsFrom(class *meta.Class, name string) bool {
	seen := map[*meta.Class]bool{}
	for todo := []*meta.Class{class}; len(todo) > 0; todo = todo[1:] {
		if todo[0].Name == name {
			return true
		}
		if !seen[todo[0]] {
			seen[todo[0]] = true
			todo = append(todo, todo[0].Supers...)
		}
	}
	return false
}

// output returns the new model file of that name, which the first call makes.
func (m *Models) output(name string) *store.Document {
	if m.outputs[name] == nil {
		m.outputs[name] = m.set.Create(name)
	}
	return m.outputs[name]
}

// writeText adds a text file, or replaces the one of that name.
func (m *Models) writeText(name, text string) {
	for _, output := range m.texts {
		if output.name == name {
			output.text = text
			return
		}
	}
	m.texts = append(m.texts, &textOutput{name, text})
}
