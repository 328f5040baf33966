package match_test

import (
	"context"
	"slices"

	"github.com/utplan/utplan/engine/internal/eval"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
)

// plainPattern is the definition of matching: nested loops in the written order, from scratch every time.
type plainPattern struct {
	*ir.Pattern
	compiler *eval.Compiler
	frame    []store.Value
	// fired are the matches that have fired and have held ever since.
	fired    *store.Map
	compiled map[*ir.Expr]machine.Eval
}

func (p *plainPattern) value(e *ir.Expr) store.Value {
	if p.compiled[e] == nil {
		p.compiled[e] = p.compiler.Expr(e)
	}
	return p.compiled[e](p.compiler.Machine)
}

type plainMatch struct{ keys, roles []store.Value }

func (p *plainPattern) matches(bound []store.Value) (found []plainMatch) {
	m := p.compiler.Machine
	m.Vars = p.frame
	for _, condition := range p.Conditions {
		if condition.After == len(bound) && !p.value(condition.Test).Bool() {
			return nil
		}
	}
	if len(bound) == len(p.Roles) {
		full := plainMatch{roles: slices.Clone(bound)}
		for _, order := range p.Order {
			full.keys = append(full.keys, p.value(order.Key))
		}
		return []plainMatch{full}
	}
	role := p.Roles[len(bound)]
	var domain []store.Value
	if role.From == nil {
		domain = m.Store.All(role.Class)
	} else {
		domain = p.value(role.From).List()
	}
	for _, v := range domain {
		p.frame[role.Var.Slot] = v
		found = append(found, p.matches(append(bound, v))...)
	}
	return found
}

func (p *plainPattern) compare(a, b plainMatch) int {
	for i, order := range p.Order {
		if c := store.Compare(a.keys[i], b.keys[i]); c != 0 && order.Descending {
			return -c
		} else if c != 0 {
			return c
		}
	}
	return slices.CompareFunc(a.roles, b.roles, store.Compare)
}

// waiting forgets the fired matches that no longer hold, and gives the others that do.
func (p *plainPattern) waiting() (waiting []plainMatch) {
	stillHolding := &store.Map{}
	for _, found := range p.matches(nil) {
		if p.fired.Find(store.List(found.roles)) >= 0 && !p.Repeat {
			stillHolding.Intern(store.List(found.roles))
		} else {
			waiting = append(waiting, found)
		}
	}
	p.fired = stillHolding
	return waiting
}

func (p *plainPattern) fire(first plainMatch) {
	p.fired.Intern(store.List(first.roles))
	for i, role := range p.Roles {
		p.frame[role.Var.Slot] = first.roles[i]
	}
	p.compiler.Machine.Vars = p.frame
	p.compiler.Block(p.Stmts)(p.compiler.Machine)
}

// runPlainly fires a stage's patterns at most so often.
func runPlainly(ctx context.Context, stage *ir.Stage, s *store.Store, host machine.Host, firings int) *machine.Fault {
	s.Reindex()
	m := machine.New(ctx, s, host)
	m.Globals = make([]store.Value, stage.Globals)
	compiler := eval.NewCompiler(m, stage.Writes)
	compiler.Unindexed = true
	for _, body := range stage.Pre {
		compiler.Run(body)
	}
	patterns := make([]*plainPattern, len(stage.Patterns))
	for i, p := range stage.Patterns {
		patterns[i] = &plainPattern{Pattern: p, compiler: compiler, frame: make([]store.Value, p.Frame), compiled: map[*ir.Expr]machine.Eval{}}
	}
	for ; firings > 0 && m.Fault == nil; firings-- {
		var next *plainPattern
		var first plainMatch
		for _, p := range patterns {
			if waiting := p.waiting(); next == nil && len(waiting) > 0 {
				next, first = p, slices.MinFunc(waiting, p.compare)
			}
		}
		if next == nil {
			break
		}
		next.fire(first)
	}
	return m.Fault
}
