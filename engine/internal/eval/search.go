package eval

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
)

// searchKind says how many hits settle a search, and what its answer is then.
type searchKind struct {
	enough int
	answer func(hits []store.Value) store.Value
}

var searchKinds = map[string]searchKind{
	"filter": {-1, store.List},
	"count":  {-1, func(hits []store.Value) store.Value { return store.Int(int64(len(hits))) }},
	"one":    {2, func(hits []store.Value) store.Value { return store.Bool(len(hits) == 1) }},
	"any":    {1, func(hits []store.Value) store.Value { return store.Bool(len(hits) > 0) }},
	"none":   {1, func(hits []store.Value) store.Value { return store.Bool(len(hits) == 0) }},
	"all":    {1, func(hits []store.Value) store.Value { return store.Bool(len(hits) == 0) }},
	"find": {1, func(hits []store.Value) store.Value {
		first, _ := library.At(hits, 0)
		return first
	}},
}

// search compiles a call such as filter(Node.all, test), and gives nil for any other.
func (c *Compiler) search(e *ir.Expr) machine.Eval {
	name := e.Builtin.Name()
	kind, ok := searchKinds[name]
	if !ok || c.Unindexed || e.Builtin.Own || len(e.Args) != 2 || e.Args[0].Op != ir.All {
		return nil
	}
	element, condition, class := e.Args[1].Vars[0], e.Args[1].Args[0], e.Args[0].Class
	if slices.Contains(condition.Free(), e.Args[1].Vars[1]) || condition.Find((*ir.Expr).Changes) != nil {
		return nil
	}
	if name == "all" {
		condition = negation(condition)
	}
	access := Choose(element, class, condition.Conjuncts(), func(*ir.Var) bool { return true })
	source, test, deletes := c.Source(access), c.Test(condition), c.Writes.Deletes
	witnessed := kind.enough == 1 && name != "find"
	return func(m *machine.Machine) store.Value {
		start := len(m.Reads)
		candidates, growth := source(m)
		if access.Way == Direct && len(candidates) > 1 {
			candidates = slices.CompactFunc(slices.SortedFunc(slices.Values(candidates), store.Compare), store.Value.Same)
		}
		for _, fact := range growth {
			if fact.Topic != 0 {
				m.Read(fact)
			}
		}
		var hits []store.Value
		for i := 0; i < len(candidates) && len(hits) != kind.enough && m.Running(); i++ {
			v, mark := candidates[i], len(m.Reads)
			if !library.Conforms(v, class) || !v.Object().Live() {
				continue
			}
			if m.Vars[element.Slot] = v; !test(m) {
				continue
			}
			if hits = append(hits, v); witnessed {
				// While this object passes, no other matters.
				m.Reads = slices.Delete(m.Reads, start, mark)
			}
			if deletes {
				m.ReadAlive(v.Object())
			}
		}
		return kind.answer(hits)
	}
}

// negation pushes "not" inward, so that `x.f != y || p` gives an equality to look up.
func negation(e *ir.Expr) *ir.Expr {
	switch e.Op {
	case ir.Not:
		return e.Args[0]
	case ir.Or:
		return &ir.Expr{Op: ir.And, Pos: e.Pos, Type: e.Type, Args: []*ir.Expr{negation(e.Args[0]), negation(e.Args[1])}}
	default:
		return &ir.Expr{Op: ir.Not, Pos: e.Pos, Type: e.Type, Args: []*ir.Expr{e}}
	}
}
