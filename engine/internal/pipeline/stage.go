package pipeline

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/eval"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/match"
	"github.com/utplan/utplan/engine/internal/store"
)

// stageRun is one run of one stage.
type stageRun struct {
	*ir.Stage
	whole    *run
	step     *step
	m        *machine.Machine
	compiler *eval.Compiler
	limits   limits
	rules    []*ruleRun
	// unfilled are the rule applications whose bodies have yet to run.
	unfilled []application
	// acting is the firing that changes are now due to.
	acting     firing
	recording  bool
	firings    int
	violations diag.List
}

// firing is a body with the frame that it runs in.
type firing struct {
	stats *Stats
	body  *ir.Body
	vars  []*ir.Var
	frame []store.Value
}

func (f firing) String() string {
	if f.stats.Kind == blockKind {
		return fmt.Sprintf("%s (%s:%d)", f.body.Name, f.body.Pos.Place().File, f.body.Pos.Place().Line)
	}
	return match.Describe(f.stats.Kind, f.body, f.vars, f.frame)
}

// The kinds of things that have Stats.
const (
	blockKind      = "block"
	ruleKind       = "rule"
	patternKind    = "pattern"
	constraintKind = "constraint"
)

func newStageRun(ctx context.Context, whole *run, s *step) *stageRun {
	whole.store.Reindex()
	r := &stageRun{Stage: s.stage, whole: whole, step: s, m: machine.New(ctx, whole.store, whole.host)}
	r.m.Globals = make([]store.Value, r.Globals)
	r.limits = limitsFor(whole.MaxFirings, whole.store.Size())
	r.compiler = eval.NewCompiler(r.m, r.Writes)
	r.compiler.Tracer, r.compiler.MaxRounds = r, r.limits.firings
	return r
}

func (r *stageRun) run() error {
	s, home := r.whole.store, r.whole.host.Home()
	s.Observer, r.recording = r.observe, r.whole.Trace != nil || r.whole.Origins
	defer func() { s.Observer, s.ProtectInputs = nil, false }()
	for i, output := range r.Outputs {
		document := r.whole.host.Output(output.File.Text)
		if r.m.Globals[output.Var.Slot] = store.Foreign(document); i == 0 {
			home = document
		}
	}
	r.prepareRules()
	r.blocks(r.Pre, "pre")
	r.applyRules()
	r.fixpoint()
	r.checkConstraints()
	if r.violations == nil {
		r.blocks(r.Post, "post")
	}
	r.whole.result.Warnings = append(r.whole.result.Warnings, r.m.Warnings...)
	switch s.Observer = nil; {
	case r.m.Fault != nil && (r.violations == nil || r.m.Fault.Cause == machine.Interruption):
		return failureOf(r.m)
	case r.m.Fault != nil:
		return &Failure{r.m.Fault.Cause, append(r.violations.Sorted(), r.m.Fault.Diagnostic)}
	case r.violations != nil:
		return &Failure{machine.Violation, r.violations.Sorted()}
	}
	if err := s.Settle(home); err != nil {
		return &Failure{machine.Mistake, diag.List{diag.Errorf(diag.Pos{File: r.step.file.Source.Path}, "%v", err)}}
	}
	return nil
}

// timed adds the time of work to stats.
func timed(stats *Stats, work func()) {
	start := time.Now()
	work()
	stats.Time += time.Since(start)
}

// fire runs a body in its frame, and tells a fault, the trace and the origins whose doing it was.
func (r *stageRun) fire(f firing, exec eval.Exec) {
	if r.m.Fault != nil {
		return
	}
	edits := r.whole.store.Edits()
	r.acting, r.m.Vars = f, f.frame
	if r.whole.Trace != nil {
		r.tracef("%s: %v", r.step.name, f)
	}
	if exec(r.m); r.m.Fault != nil {
		r.m.Note("in %v", f)
	}
	if r.whole.repeating > 0 && r.whole.store.Edits() != edits && !slices.Contains(r.whole.changers, f.body.Name) {
		r.whole.changers = append(r.whole.changers, f.body.Name)
	}
	const progressEvery = 1 << 12
	if r.firings++; r.firings%progressEvery == 0 {
		r.whole.progress(r.step.name, r.firings)
	}
}

func (r *stageRun) blocks(bodies []*ir.Body, name string) {
	for _, body := range bodies {
		if i := slices.IndexFunc(r.Params, func(p *ir.Param) bool { return p.Default == body }); i >= 0 {
			if v, set := r.whole.valueOf(r.Params[i]); set {
				r.m.Globals[r.Params[i].Var.Slot] = v
				continue
			}
		}
		stats := r.whole.statsFor(r.step, blockKind, name)
		timed(stats, func() {
			r.fire(firing{stats: stats, body: body, frame: make([]store.Value, body.Frame)}, r.compiler.Block(body.Stmts))
		})
		r.fillTargets()
	}
}

func (r *stageRun) checkConstraints() {
	for _, constraint := range r.Constraints {
		stats, report := r.whole.statsFor(r.step, constraintKind, constraint.Name), r.compiler.Block(constraint.Stmts)
		said, vars := len(r.m.Warnings), constraint.Vars()
		timed(stats, func() {
			for matcher := match.Once(r.compiler, constraintKind, &constraint.Body, &constraint.Query); r.m.Running() && matcher.Next(); {
				r.fire(firing{stats, &constraint.Body, vars, r.m.Vars}, report)
				stats.Matches++
			}
		})
		if !constraint.Warning {
			for _, d := range r.m.Warnings[said:] {
				d.Warning, r.violations = false, append(r.violations, d)
			}
			r.m.Warnings = r.m.Warnings[:said]
		}
		r.explain(stats, &constraint.Body, &constraint.Query)
	}
}

// explain answers the caller's "why not", if it is about this query.
func (r *stageRun) explain(stats *Stats, body *ir.Body, query *ir.Query) {
	if body.Name != r.whole.WhyNot || r.m.Fault != nil {
		return
	}
	head := fmt.Sprintf("%s %s had %d matches in stage %s.\n", stats.Kind, body.Name, stats.Matches, r.step.name)
	if stats.Kind == patternKind {
		head = fmt.Sprintf("pattern %s fired %d times. At the end of stage %s:\n", body.Name, stats.Firings, r.step.name)
	}
	r.whole.result.WhyNot = head + match.Explain(r.compiler, stats.Kind, body, query)
}
