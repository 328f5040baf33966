package engine

import (
	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/files"
	"github.com/utplan/utplan/engine/internal/schema"
)

// Metamodels is a set of Ecore packages. It always holds Ecore itself, and a nil *Metamodels holds nothing else.
type Metamodels struct {
	loaded   *files.Metamodels
	warnings diag.List
}

// LoadMetamodels reads .ecore files, UML profiles with an Ecore definition, and folders of them.
func LoadMetamodels(paths []string, opts ...Option) (*Metamodels, error) {
	o := collect(opts)
	loaded := files.NewMetamodels(o.uriMap)
	_, found := loaded.Load(files.In(o.fsys, paths...)...)
	if err := newError(Unreadable, found.Sorted()); err != nil {
		return nil, err
	}
	return &Metamodels{loaded: loaded, warnings: found}, nil
}

// orEcore gives the nil *Metamodels its meaning.
func (mm *Metamodels) orEcore() *Metamodels {
	if mm == nil || mm.loaded == nil {
		return &Metamodels{loaded: files.NewMetamodels(nil)}
	}
	return mm
}

// Warnings returns what was odd, but not wrong, in the files.
func (mm *Metamodels) Warnings() []Diagnostic { return diagnostics(mm.orEcore().warnings) }

// Schema returns a JSON Schema of the YAML spelling of models, with which editors complete and check them.
func (mm *Metamodels) Schema() ([]byte, error) {
	return schema.Generate(mm.orEcore().loaded.Packages())
}
