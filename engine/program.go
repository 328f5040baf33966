package engine

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/check"
	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/files"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/pipeline"
)

// Program is a checked rule file or pipeline. Any number of goroutines may run it, each on its own [Models].
type Program struct {
	checked    *pipeline.Program
	metamodels *Metamodels
	warnings   diag.List
}

// Compile reads a .rules or .pipeline file with all that it names, and type-checks the whole against mm and the
// metamodels that its files declare. An [*Error] holds all the mistakes.
func Compile(mm *Metamodels, path string, opts ...Option) (*Program, error) {
	o := collect(opts)
	var own []library.Function
	for _, f := range o.functions {
		bound, err := library.Native{Name: f.name, Func: f.fn}.Bind()
		if err != nil {
			return nil, newError(BadRules, diag.List{{Message: err.Error()}})
		}
		own = append(own, bound)
	}
	loaded := mm.orEcore().loaded.Clone()
	sources := pipeline.Sources{FS: o.fsys, Metamodels: func(paths ...string) ([]*meta.Package, diag.List) {
		return loaded.Load(files.In(o.fsys, paths...)...)
	}}
	checked, found := pipeline.Compile(path, sources, environment(loaded.Packages(), own...))
	if err := newError(BadRules, found); err != nil {
		return nil, err
	}
	return &Program{checked: checked, metamodels: &Metamodels{loaded: loaded}, warnings: found}, nil
}

func environment(packages []*meta.Package, own ...library.Function) check.Environment {
	roots := slices.DeleteFunc(slices.Clone(packages), func(p *meta.Package) bool { return p.Parent != nil })
	return check.Environment{Packages: roots, Fallback: []*meta.Package{ecore.Package()}, Library: library.NewTable(own...)}
}

// Metamodels returns those that [Compile] was given and those that the rule files declare. Load the models with these.
func (p *Program) Metamodels() *Metamodels { return p.metamodels }

// Warnings returns what was odd, but not wrong, in the rules.
func (p *Program) Warnings() []Diagnostic { return diagnostics(p.warnings) }

// Stages returns the stages in their written order, each by its file's name without the extension.
func (p *Program) Stages() []string { return p.checked.Stages() }

// Parameters returns the names that [Set] accepts.
func (p *Program) Parameters() []string { return p.checked.Parameters() }
