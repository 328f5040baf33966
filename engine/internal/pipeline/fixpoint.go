package pipeline

import (
	"fmt"
	"strings"
	"time"

	"github.com/utplan/utplan/engine/internal/eval"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/match"
	"github.com/utplan/utplan/engine/internal/store"
)

// limits end a stage that would not. Two are lower than the first, to stop the usual runaways within a second.
type limits struct {
	firings int
	// growth bounds the firings that add objects, and repeats those of one match.
	growth, repeats int
}

func limitsFor(given, objects int) limits {
	const firings, growth, repeats, perObject = 10_000_000, 1_000_000, 100_000, 20
	if given > 0 {
		return limits{given, given, given}
	}
	return limits{firings + perObject*objects, growth + perObject*objects, repeats + perObject*objects}
}

type patternRun struct {
	*ir.Pattern
	matcher *match.Matcher
	action  eval.Exec
	vars    []*ir.Var
	stats   *Stats
	// lastFired is the number of the pattern's latest firing in the stage.
	lastFired int
}

// runaway counts firings against the limits.
type runaway struct {
	firings, growth int
	// recent counts the firings of the matches last seen, by their hash.
	recent [1 << 10]struct {
		hash  uint64
		count int
	}
}

// exceeds counts a firing, and says which limit it passes, if any.
func (w *runaway) exceeds(l limits, p *patternRun, frame []store.Value, grew bool) string {
	hash := uint64(p.Pos.Offset)
	for _, v := range p.vars {
		hash = hash*31 + store.Hash(frame[v.Slot])
	}
	seen := &w.recent[hash%uint64(len(w.recent))]
	if seen.hash != hash {
		seen.hash, seen.count = hash, 0
	}
	if seen.count, w.firings = seen.count+1, w.firings+1; grew {
		w.growth++
	}
	switch p.lastFired = w.firings; {
	case w.firings > l.firings:
		return fmt.Sprintf("%d firings", l.firings)
	case w.growth > l.growth:
		return fmt.Sprintf("%d firings that made objects", l.growth)
	case seen.count > l.repeats:
		return fmt.Sprintf("%d firings of one match", l.repeats)
	}
	return ""
}

// fixpoint fires the first match of the first pattern that has one, until none has.
func (r *stageRun) fixpoint() {
	patterns := make([]*patternRun, len(r.Patterns))
	for i, p := range r.Patterns {
		stats := r.whole.statsFor(r.step, patternKind, p.Name)
		patterns[i] = &patternRun{Pattern: p, matcher: match.New(r.compiler, p), action: r.compiler.Block(p.Stmts), vars: p.Vars(), stats: stats}
	}
	var count runaway
	clock := newStopwatch()
	for p := r.nextMatch(patterns, &clock); p != nil; p = r.nextMatch(patterns, &clock) {
		f, size := firing{p.stats, &p.Body, p.vars, r.m.Vars}, r.whole.store.Size()
		r.fire(f, p.action)
		p.stats.Firings++
		clock.charge(p.stats)
		r.fillTargets()
		if limit := count.exceeds(r.limits, p, f.frame, r.whole.store.Size() > size); limit != "" {
			r.failToEnd(patterns, f, limit, count.firings)
		}
	}
	for _, p := range patterns {
		p.stats.Matches += p.matcher.Found
		r.explain(p.stats, &p.Body, &p.Query)
	}
}

// nextMatch brings all patterns up to date, even those with no turn now: a match that ceases to hold must be seen
// to, if it is to fire when it holds anew.
func (r *stageRun) nextMatch(patterns []*patternRun, clock *stopwatch) *patternRun {
	r.compiler.Indexes.Refresh()
	for _, p := range patterns {
		if p.matcher.Stale() && r.m.Fault == nil {
			p.matcher.Update()
			clock.charge(p.stats)
		}
	}
	for _, p := range patterns {
		started := p.matcher.Started()
		if r.m.Running() && p.matcher.Next() {
			return p
		}
		if !started {
			clock.charge(p.stats)
		}
	}
	return nil
}

// stopwatch splits time among patterns with one reading of the clock for each share.
type stopwatch struct {
	start   time.Time
	charged time.Duration
}

func newStopwatch() stopwatch { return stopwatch{start: time.Now()} }

func (w *stopwatch) charge(stats *Stats) {
	now := time.Since(w.start)
	stats.Time, w.charged = stats.Time+now-w.charged, now
}

func (r *stageRun) failToEnd(patterns []*patternRun, last firing, limit string, firings int) {
	const recently = 1000
	var names []string
	for _, p := range patterns {
		if p.lastFired > max(firings-recently, firings/2) {
			names = append(names, p.Name)
		}
	}
	r.m.Fail(last.body.Pos, "stage %s does not end: after %s, still firing: %s", r.step.name, limit, strings.Join(names, ", "))
	r.m.Note("last fired: %v", last)
	r.m.Note("a firing should make its own guard false, and no other should undo that; if the stage does need more, raise the limit of firings")
}
