package pipeline

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
)

// Host is the files around a store.
type Host interface {
	machine.Host
	// Output is the new model file of that name, the same one each time.
	Output(name string) *store.Document
	// Home is the first model, or nil.
	Home() *store.Document
}

// Options are a run's settings. The zero value serves.
type Options struct {
	// Values are parameters' values as a user typed them.
	Values     map[string]string
	Trace      io.Writer
	Progress   func(stage string, firings int)
	AfterStage func(stage string) error
	StopAfter  string
	// MaxFirings replaces all default limits on one stage's firings and one loop's rounds.
	MaxFirings int
	// WhyNot names a pattern, rule or constraint whose matching is to be explained.
	WhyNot  string
	Origins bool
}

// Stats is what one pattern, rule, constraint or block did.
type Stats struct {
	Stage, Kind, Name string
	Matches, Firings  int
	Time              time.Duration
}

// Result is what a run has to tell, also if it ended early.
type Result struct {
	Warnings diag.List
	Stats    []*Stats
	WhyNot   string
	// Origins tells what made each object from what.
	Origins map[*store.Object]string
}

// Failure is a run that ended early.
type Failure struct {
	Cause machine.Cause
	diag.List
}

func (f *Failure) Unwrap() error { return f.List }

// run is the state that outlives a stage.
type run struct {
	Options
	program *Program
	store   *store.Store
	host    Host
	result  *Result
	trace   trace
	stats   map[statsKey]*Stats
	stopped bool
	// changers are what has changed the models in the current round of a repeat.
	changers  []string
	repeating int
}

type statsKey struct {
	step *step
	name string
}

// Run runs the program on a store. Its error is a *Failure, a diag.List about the options, the context's, or AfterStage's.
func (p *Program) Run(ctx context.Context, s *store.Store, host Host, options Options) (*Result, error) {
	r := &run{Options: options, program: p, store: s, host: host, result: &Result{}, stats: map[statsKey]*Stats{}}
	if options.Origins {
		r.result.Origins = map[*store.Object]string{}
	}
	if err := p.checkOptions(options); err != nil {
		return r.result, err
	}
	err := r.steps(ctx, p.steps)
	r.result.Warnings = r.result.Warnings.Distinct()
	return r.result, err
}

func (p *Program) checkOptions(options Options) error {
	faults := p.checkValues(options.Values)
	if name := options.StopAfter; name != "" && !slices.Contains(p.Stages(), name) {
		faults.Errorf(diag.Pos{}, "there is no stage %q; the stages are %s", name, strings.Join(p.Stages(), ", "))
	}
	if name := options.WhyNot; name != "" && !slices.Contains(p.named(), name) {
		faults.Errorf(diag.Pos{}, "there is no pattern, rule or constraint %q%s", name, diag.DidYouMean(name, p.named()))
	}
	return faults.Err()
}

func (r *run) steps(ctx context.Context, steps []*step) error {
	for _, s := range steps {
		var err error
		switch {
		case r.stopped:
		case s.stage == nil:
			err = r.repeat(ctx, s)
		default:
			err = r.stage(ctx, s)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *run) repeat(ctx context.Context, s *step) error {
	const leastRounds = 1000
	r.store.Reindex()
	limit := leastRounds + r.store.Size()
	if r.MaxFirings > 0 {
		limit = r.MaxFirings
	}
	r.repeating++
	defer func() { r.repeating-- }()
	for range limit {
		edits := r.store.Edits()
		r.changers = nil
		if err := r.steps(ctx, s.repeat); err != nil || r.stopped || r.store.Edits() == edits {
			return err
		}
	}
	d := s.named.Pos.Errorf("these stages have not settled after %d rounds; still changing the models: %s", limit, strings.Join(r.changers, ", "))
	return &Failure{machine.Mistake, diag.List{d}}
}

func (r *run) stage(ctx context.Context, s *step) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	r.progress(s.name, 0)
	if err := newStageRun(ctx, r, s).run(); err != nil {
		return err
	}
	if r.stopped = s.name == r.StopAfter; r.AfterStage != nil {
		if err := r.AfterStage(s.name); err != nil {
			return fmt.Errorf("after stage %s: %w", s.name, err)
		}
	}
	return nil
}

func (r *run) progress(stage string, firings int) {
	if r.Progress != nil {
		r.Progress(stage, firings)
	}
}

// statsFor adds up over the rounds of a repeat.
func (r *run) statsFor(s *step, kind, name string) *Stats {
	key := statsKey{s, kind + " " + name}
	if r.stats[key] == nil {
		r.stats[key] = &Stats{Stage: s.name, Kind: kind, Name: name}
		r.result.Stats = append(r.result.Stats, r.stats[key])
	}
	return r.stats[key]
}
