package engine

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/pipeline"
	"github.com/utplan/utplan/engine/internal/store"
)

// RunOption changes how [Program.Run] runs.
type RunOption func(*runOptions)

type runOptions struct {
	pipeline.Options
	printed io.Writer
	dir     string
}

// Set gives a parameter of the rules a value, as it is typed on a command line: a text without quotes, a list with commas.
func Set(name, value string) RunOption { return func(o *runOptions) { o.Values[name] = value } }

// Print takes what rules print. Without it, that is dropped.
func Print(w io.Writer) RunOption { return func(o *runOptions) { o.printed = w } }

// Dir sets the folder that relative paths given to xml() start from. Without it, that is the working directory.
func Dir(dir string) RunOption { return func(o *runOptions) { o.dir = dir } }

// Trace takes a line for each firing, and under it one for each change that it made.
func Trace(w io.Writer) RunOption { return func(o *runOptions) { o.Trace = w } }

// Progress is called when a stage starts, and now and then with its firings so far.
func Progress(f func(stage string, firings int)) RunOption {
	return func(o *runOptions) { o.Progress = f }
}

// AfterStage is called when a stage has ended, and may read or save the models. Its error ends the run.
func AfterStage(f func(stage string) error) RunOption {
	return func(o *runOptions) { o.AfterStage = f }
}

// StopAfter ends the run after the first stage of that name.
func StopAfter(stage string) RunOption { return func(o *runOptions) { o.StopAfter = stage } }

// MaxFirings sets how often patterns may fire in one stage, and how often a loop may go round, before the run
// ends with an error. 0 stands for the default limits.
func MaxFirings(n int) RunOption { return func(o *runOptions) { o.MaxFirings = n } }

// WhyNot asks for [Result.WhyNot] about the pattern, rule or constraint of that name.
func WhyNot(name string) RunOption { return func(o *runOptions) { o.WhyNot = name } }

// RecordOrigins makes [Result.Origin] work.
func RecordOrigins() RunOption { return func(o *runOptions) { o.Origins = true } }

// Result is what a run has to tell.
type Result struct {
	// Warnings are those of "warn" statements and critiques.
	Warnings []Diagnostic
	Stats    []PatternStats
	// WhyNot tells how many candidates each role and guard left, and where they ran out.
	WhyNot string

	origins map[*store.Object]string
}

// PatternStats is what one part of a stage did. Kind is "pattern", "rule", "constraint" or, for pre and post, "block".
type PatternStats struct {
	Stage, Kind, Name string
	Matches, Firings  int
	Time              time.Duration
}

// Origin tells which rule made an object from what, or where it was read.
func (r *Result) Origin(o Object) string {
	switch made, ok := r.origins[o.object]; {
	case o.object == nil:
		return ""
	case ok:
		return o.object.String() + " was made by " + made
	case o.object.Made():
		return o.object.String() + " was made by rules whose origins were not recorded"
	}
	return o.object.String() + " was read from " + o.object.Pos().String()
}

// Run transforms models in memory; [Models.Save] writes them. It returns the context's error if that ends first,
// and otherwise an [*Error]. After an error the models are half changed, and the result tells how far the run came.
func (p *Program) Run(ctx context.Context, models *Models, opts ...RunOption) (*Result, error) {
	o := runOptions{Options: pipeline.Options{Values: map[string]string{}}, printed: io.Discard}
	for _, apply := range opts {
		apply(&o)
	}
	if err := p.accepts(models); err != nil {
		return &Result{}, err
	}
	ran, err := p.checked.Run(ctx, models.store, &host{models: models, printed: o.printed, dir: o.dir}, o.Options)
	result := &Result{Warnings: diagnostics(ran.Warnings), WhyNot: ran.WhyNot, origins: ran.Origins}
	for _, stats := range ran.Stats {
		result.Stats = append(result.Stats, PatternStats(*stats))
	}
	return result, runError(err)
}

// accepts refuses models whose classes are twins of the program's, of which its rules would match none.
func (p *Program) accepts(models *Models) error {
	theirs := models.set.Packages()
	for _, ours := range p.metamodels.loaded.Packages() {
		twin := func(other *meta.Package) bool { return other.NsURI == ours.NsURI }
		if !slices.Contains(theirs, ours) && slices.ContainsFunc(theirs, twin) {
			message := "the models were loaded with another copy of " + ours.NsURI + "; load them with the program's Metamodels"
			return newError(BadInput, diag.List{{Message: message}})
		}
	}
	return nil
}

func runError(err error) error {
	kinds := map[machine.Cause]ErrorKind{machine.Mistake: Fault, machine.Refusal: Failed, machine.Violation: Violated}
	if failure, ok := errors.AsType[*pipeline.Failure](err); ok {
		return newError(kinds[failure.Cause], failure.List)
	}
	if mistakes, ok := errors.AsType[diag.List](err); ok {
		return newError(BadRules, mistakes)
	}
	return err
}
