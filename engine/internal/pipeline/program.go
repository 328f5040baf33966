// Package pipeline reads rule files and pipeline files into a checked program, and runs its stages on a store.
package pipeline

import (
	"context"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/check"
	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
)

// Program is a checked pipeline. It is read-only, so any number of runs can share it.
type Program struct {
	steps  []*step
	stages []*step
	// defaults are the values that pipeline files give to parameters.
	defaults map[string]store.Value
}

// step is a stage, or steps to repeat.
type step struct {
	name   string
	named  syntax.Name
	file   *syntax.File
	stage  *ir.Stage
	repeat []*step
}

// Compile reads and checks a rule file or a pipeline with all that it names. The program is nil if the
// diagnostics hold an error.
func Compile(file string, sources Sources, env check.Environment) (*Program, diag.List) {
	r := newReader(sources)
	p := &Program{steps: r.steps(syntax.Name{Text: file}), defaults: map[string]store.Value{}}
	r.parseRules()
	if r.loadMetamodels(); r.faults.Err() != nil {
		return nil, r.faults.Sorted()
	}
	env.Loader, p.stages = r, r.stages
	found := make([]diag.List, len(p.stages))
	inParallel(len(p.stages), func(i int) {
		s := p.stages[i]
		s.file = r.Rules(s.named)
		s.stage, found[i] = check.Stage(s.file, env)
	})
	r.faults = append(r.faults, slices.Concat(found...)...)
	for _, setting := range r.settings {
		r.faults.Add(p.setDefault(setting, env))
	}
	if r.faults.Err() != nil {
		return nil, r.faults.Sorted()
	}
	return p, r.faults.Sorted()
}

// setDefault lets the first setting win, so that a pipeline can overrule one that it includes.
func (p *Program) setDefault(setting *syntax.Step, env check.Environment) error {
	name := setting.Name.Text
	params := p.params()[name]
	if params == nil {
		return setting.Name.Pos.Errorf("no stage has a parameter %q%s", name, diag.DidYouMean(name, p.Parameters()))
	}
	v, t, err := Evaluate(context.Background(), setting.Value, env, &store.Store{}, nil)
	if err != nil {
		return err
	}
	for _, param := range params {
		if !t.Fits(param.Var.Type) {
			return setting.Value.Start().Errorf("%s must be %v, not %v", name, param.Var.Type, t)
		}
	}
	if _, ok := p.defaults[name]; !ok {
		p.defaults[name] = v
	}
	return nil
}

func (p *Program) params() map[string][]*ir.Param {
	params := map[string][]*ir.Param{}
	for _, s := range p.stages {
		for _, param := range s.stage.Params {
			params[param.Var.Name] = append(params[param.Var.Name], param)
		}
	}
	return params
}

// Parameters names what a caller may set.
func (p *Program) Parameters() []string { return slices.Sorted(maps.Keys(p.params())) }

// Stages names the stages in their written order.
func (p *Program) Stages() []string {
	names := make([]string, len(p.stages))
	for i, s := range p.stages {
		names[i] = s.name
	}
	return names
}

func stageName(file string) string {
	base := path.Base(strings.ReplaceAll(file, `\`, "/"))
	return strings.TrimSuffix(base, path.Ext(base))
}

// named lists the patterns, rules and constraints of all stages.
func (p *Program) named() []string {
	var names []string
	for _, s := range p.stages {
		for _, rule := range s.stage.Rules {
			names = append(names, rule.Name)
		}
		for _, pattern := range s.stage.Patterns {
			names = append(names, pattern.Name)
		}
		for _, constraint := range s.stage.Constraints {
			names = append(names, constraint.Name)
		}
	}
	return names
}
