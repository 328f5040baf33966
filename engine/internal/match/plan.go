// Package match finds the matches of a pattern and keeps them current. It plans in which order to bind roles and
// how to find each, keeps the partial matches as a tree, and after a change looks again only at the nodes that
// read what changed. None of that shows in which matches there are, or in their order.
package match

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/eval"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
)

// step binds one role and tests what can be tested then. The first step binds nothing.
type step struct {
	role   *ir.Role
	source eval.Source
	way    eval.Way
	tests  []machine.Test
	// repeats is true if the source may give a value twice.
	repeats bool
}

// admits tests what a source leaves to its user, but for the conditions.
func (s *step) admits(v store.Value) bool {
	if s.role.Class == nil {
		return true
	}
	o := v.Object()
	return o != nil && o.Class().Is(s.role.Class) && (o.Live() || s.role.Via != nil && !o.Deleted())
}

type planner struct {
	compiler *eval.Compiler
	query    *ir.Query
	bound    map[*ir.Var]bool
	// waiting are the conditions that have not had their own turn, and tried those tested ahead of it.
	waiting []*ir.Condition
	tried   map[*ir.Condition]bool
	// links are the roles whose Via has not been tested.
	links []*ir.Role
}

func plan(c *eval.Compiler, q *ir.Query) []step {
	p := &planner{compiler: c, query: q, bound: map[*ir.Var]bool{}, waiting: slices.Clone(q.Conditions), tried: map[*ir.Condition]bool{}}
	for _, role := range q.Roles {
		if role.Via != nil {
			p.links = append(p.links, role)
		}
	}
	steps := []step{{tests: p.tests()}}
	for range q.Roles {
		s := p.next()
		p.bound[s.role.Var] = true
		s.tests = p.tests()
		steps = append(steps, s)
	}
	return steps
}

// settled is how many roles from the first on are bound.
func (p *planner) settled() int {
	if i := slices.IndexFunc(p.query.Roles, func(r *ir.Role) bool { return !p.bound[r.Var] }); i >= 0 {
		return i
	}
	return len(p.query.Roles)
}

func (p *planner) ready(e *ir.Expr) bool {
	return !slices.ContainsFunc(e.Free(), func(v *ir.Var) bool { return !p.bound[v] })
}

// next takes the first unbound role, unless that means trying all instances while a later one can be looked up.
func (p *planner) next() step {
	roles := p.query.Roles[p.settled():]
	role := roles[0]
	if role.Class == nil {
		from := p.compiler.Expr(role.From)
		source := func(m *machine.Machine) ([]store.Value, eval.Growth) { return from(m).List(), eval.Growth{} }
		return step{role: role, way: eval.Direct, source: source, repeats: true}
	}
	access := p.access(role)
	for _, later := range roles[1:] {
		if access.Way > eval.Filtered || len(p.bound) == 0 {
			break
		}
		if later.Class != nil && !p.bound[later.Var] {
			if other := p.access(later); other.Way > eval.Filtered {
				role, access = later, other
			}
		}
	}
	if access.Way == eval.Filtered && len(p.bound) == 0 {
		access.Way = eval.Scan
	}
	if role.Via != nil && access.From == role.Via.Args[1] && (!access.From.Feature.Many || !p.compiler.Writes.Feature(access.From.Feature)) {
		// The source is exact, and only a list that shrinks would need the link tested.
		p.links = slices.DeleteFunc(p.links, func(r *ir.Role) bool { return r == role })
	}
	repeats := access.Way == eval.Direct && access.From.Type.Kind == types.KindList
	return step{role: role, way: access.Way, source: p.compiler.Source(access), repeats: repeats}
}

func (p *planner) access(role *ir.Role) eval.Access {
	if role.Via != nil && p.bound[role.Via.Args[1].Args[0].Loads()] {
		return eval.Access{Way: eval.Direct, Var: role.Var, Class: role.Class, From: role.Via.Args[1]}
	}
	if role.Via != nil && !p.allInExtent(role.Class) {
		return eval.Access{Var: role.Var, Class: role.Class}
	}
	var conditions []*ir.Expr
	for _, linked := range p.links {
		conditions = append(conditions, linked.Via)
	}
	for _, condition := range p.query.Conditions {
		conditions = append(conditions, condition.Test)
	}
	return eval.Choose(role.Var, role.Class, conditions, func(v *ir.Var) bool { return p.bound[v] })
}

// allInExtent reports whether every object of the class that a reference can lead to is in its extent.
func (p *planner) allInExtent(class *meta.Class) bool {
	return !p.compiler.Writes.Proxies && !p.compiler.Machine.Store.LeadsOutside(class)
}

// tests compiles what can be tested with the roles bound so far. A condition ahead of its turn may only
// discard: if it fails there, it is left to its turn, where the conditions before it have had their say.
func (p *planner) tests() (tests []machine.Test) {
	p.links = slices.DeleteFunc(p.links, func(role *ir.Role) bool {
		if !p.ready(role.Via) {
			return false
		}
		tests = append(tests, p.compiler.Test(role.Via))
		return true
	})
	settled := p.settled()
	p.waiting = slices.DeleteFunc(p.waiting, func(condition *ir.Condition) bool {
		switch {
		case !p.ready(condition.Test):
		case condition.After <= settled || condition.Test.Safe():
			tests = append(tests, p.compiler.Test(condition.Test))
			return true
		case !p.tried[condition]:
			p.tried[condition] = true
			test := p.compiler.Test(condition.Test)
			tests = append(tests, func(m *machine.Machine) bool {
				passes := test(m)
				return m.Forgive() || passes
			})
		}
		return false
	})
	return tests
}
