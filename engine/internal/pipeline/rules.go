package pipeline

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/eval"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/match"
	"github.com/utplan/utplan/engine/internal/store"
)

type ruleRun struct {
	*ir.Rule
	body  eval.Exec
	stats *Stats
	vars  []*ir.Var
	// applies tests one source of a lazy rule.
	applies machine.Test
}

type application struct {
	rule    *ruleRun
	source  *store.Object
	targets []store.Value
}

func (r *stageRun) prepareRules() {
	for _, rule := range r.Rules {
		made := &ruleRun{Rule: rule, body: r.compiler.Block(rule.Stmts), stats: r.whole.statsFor(r.step, ruleKind, rule.Name), vars: rule.Vars()}
		if rule.Lazy {
			made.applies = r.compiler.Test(rule.Applicability())
		}
		r.rules = append(r.rules, made)
	}
}

// applyRules finds all sources, then makes all targets, then runs the bodies: so no rule sees another's work
// as a source, and every body finds every target.
func (r *stageRun) applyRules() {
	sources := make([][]*store.Object, len(r.rules))
	for i, rule := range r.rules {
		timed(rule.stats, func() {
			for matcher := match.Once(r.compiler, ruleKind, &rule.Body, &rule.Query); !rule.Lazy && r.m.Running() && matcher.Next(); {
				sources[i] = append(sources[i], r.m.Vars[rule.vars[0].Slot].Object())
			}
		})
		rule.stats.Matches += len(sources[i])
		r.explain(rule.stats, &rule.Body, &rule.Query)
	}
	for i, rule := range r.rules {
		r.unfilled = slices.Grow(r.unfilled, len(sources[i]))
		timed(rule.stats, func() {
			for _, source := range sources[i] {
				if r.m.Running() && r.whole.trace.find(source, rule.Rule) == nil {
					r.apply(rule, source)
				}
			}
		})
	}
	r.fillTargets()
}

// apply makes and records the targets. The body waits, so a rule that meets its own source again finds them.
func (r *stageRun) apply(rule *ruleRun, source *store.Object) {
	s, l := r.whole.store, &link{rule: rule.Pos, targets: make([]store.Value, len(rule.Targets))}
	recording := r.recording
	r.recording = false
	for i, target := range rule.Targets {
		l.targets[i] = store.Ref(s.Create(target.Type.Class))
	}
	r.recording = recording
	r.whole.trace.add(source, l)
	r.unfilled = append(r.unfilled, application{rule, source, l.targets})
}

func (r *stageRun) fillTargets() {
	if len(r.unfilled) == 0 {
		return
	}
	clock, size := newStopwatch(), len(r.unfilled)
	r.whole.store.ProtectInputs = true
	for i := 0; i < len(r.unfilled) && r.m.Running(); i++ {
		next := r.unfilled[i]
		r.fill(next)
		if clock.charge(next.rule.stats); i-size > r.limits.growth {
			r.m.Fail(next.rule.Pos, "lazy rule %s does not end: it has been applied %d times", next.rule.Name, i)
		}
	}
	r.whole.store.ProtectInputs, r.unfilled = false, nil
}

func (r *stageRun) fill(a application) {
	frame := r.m.Frame(a.rule.Frame)
	defer r.m.Release(frame)
	frame[a.rule.vars[0].Slot] = store.Ref(a.source)
	for i, target := range a.rule.Targets {
		frame[target.Slot] = a.targets[i]
	}
	a.rule.stats.Firings++
	body := a.rule.body
	if r.recording {
		// The targets were made earlier, but the trace and the origins should show them under this firing.
		body = func(m *machine.Machine) eval.Flow {
			for _, target := range a.targets {
				r.record(store.Change{Kind: store.Created, Object: target.Object()})
			}
			return a.rule.body(m)
		}
	}
	r.fire(firing{a.rule.stats, &a.rule.Body, a.rule.vars, frame}, body)
}

// Targets looks up the trace, after applying the lazy rules that could add to the answer.
func (r *stageRun) Targets(found []store.Value, source *store.Object, wanted *ir.Expr) []store.Value {
	if wanted.Value.Bool() {
		r.applyLazily(source, wanted)
	}
	for l := r.whole.trace.first(source); l != nil; l = l.next {
		for i, target := range l.targets {
			asked := wanted.Rule == nil && library.Conforms(target, wanted.Class) || wanted.Rule != nil && wanted.Rule.Pos == l.rule && i == 0
			if asked && !target.Object().Deleted() {
				r.m.ReadAlive(target.Object())
				found = append(found, target)
			}
		}
	}
	return found
}

func (r *stageRun) applyLazily(source *store.Object, wanted *ir.Expr) {
	makesWanted := func(target *ir.Var) bool { return wanted.Rule == nil && target.Type.Class.Is(wanted.Class) }
	for _, rule := range r.rules {
		asked := rule.Rule == wanted.Rule || slices.ContainsFunc(rule.Targets, makesWanted)
		if !rule.Lazy || !asked || !library.Conforms(store.Ref(source), rule.vars[0].Type.Class) || r.whole.trace.find(source, rule.Rule) != nil {
			continue
		}
		caller, frame := r.m.Vars, r.m.Frame(rule.Frame)
		r.m.Vars, frame[rule.vars[0].Slot] = frame, store.Ref(source)
		if rule.applies(r.m) && r.m.Fault == nil {
			rule.stats.Matches++
			r.apply(rule, source)
		}
		r.m.Vars = caller
		r.m.Release(frame)
	}
}
