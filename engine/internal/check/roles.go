package check

import (
	"strings"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// roles reduces every form of role to variables with domains, and conditions.
func (c *checker) roles(q *ir.Query, roles []*syntax.Role) {
	for _, role := range roles {
		t := c.resolve(role.Type, false)
		special := role.Negative || role.Count != nil || role.Optional != nil || role.Active != nil
		switch {
		case !special:
			c.plainRole(q, role, t)
		case len(role.Names) > 1:
			c.errorf(role.Names[1].Pos, "a role with no, optional, active or a count has one name")
			c.plainRole(q, role, t)
		case role.Negative:
			c.negativeRole(q, role, t)
		default:
			c.flexibleRole(q, role, t)
		}
	}
}

func (c *checker) require(q *ir.Query, test *ir.Expr, pos syntax.Pos, label string) {
	q.Conditions = append(q.Conditions, &ir.Condition{Test: c.pure(test), After: len(q.Roles), Pos: pos, Label: label})
}

func (c *checker) requireAll(q *ir.Query, written *syntax.Expr, label string) {
	switch {
	case written == nil:
	case written.Kind == syntax.Binary && written.Name == "&&":
		c.requireAll(q, written.Args[0], label)
		c.requireAll(q, written.Args[1], label)
	default:
		c.require(q, c.condition(written), written.Start(), label)
	}
}

// domain is the list of values of type t that a role ranges over. If it is a reference of another role and
// nothing more, that is given too.
func (c *checker) domain(role *syntax.Role, t *types.Type) (list, reference *ir.Expr) {
	if role.From == nil {
		if !t.Fits(types.Object) {
			return c.errorf(role.Type.Pos, "%v is no class, so this role needs a from:", t), nil
		}
		return extent(role.Names[0].Pos, t), nil
	}
	outer := c.scope
	if role.Static {
		c.scope = &scope{outer: c.globals}
	}
	list = c.pure(c.value(role.From))
	c.scope = outer
	clean := list.Op == ir.All || list.Op == ir.Get && list.Feature.IsReference() && list.Feature.Many
	if list.Op == ir.Get && list.Feature.IsReference() && list.Safe() {
		reference = list
	}
	if list.Type.Kind != types.KindList {
		list = singleton(list)
	}
	switch elem := list.Type.Elem; {
	case list.Op == ir.All && t.Fits(elem):
		return extent(list.Pos, t), nil
	case elem.Fits(t) && clean:
		return list, reference
	case elem.Fits(t):
		return builtin("compact", list.Pos, types.ListOf(t), list), reference
	case t.Kind == types.KindObject && c.overlap(elem, t):
		return builtin("ofType", list.Pos, types.ListOf(t), list, typeName(list.Pos, t)), reference
	default:
		return c.errorf(role.From.Start(), "this gives %v, and role %s is %v", elem, role.Names[0].Text, t), nil
	}
}

func (c *checker) plainRole(q *ir.Query, role *syntax.Role, t *types.Type) {
	list, reference := c.domain(role, t)
	if len(role.Names) > 1 && !t.Ordered() {
		c.errorf(role.Names[1].Pos, "%v has no order, so each such role needs a from: of its own", t)
	}
	var names []string
	for i, name := range role.Names {
		made := &ir.Role{Var: c.declare(name, t), Pos: name.Pos, From: list}
		made.Var.NeverNil = true
		switch self := load(name.Pos, made.Var); {
		case list.Op == ir.All:
			made.Class, made.From = list.Class, nil
		case reference != nil && reference.Feature.Many:
			made.Class, made.Via = classOf(t), node(ir.In, list.Pos, types.Bool, self, reference)
		case reference != nil:
			made.Class, made.Via = classOf(t), node(ir.Equal, list.Pos, types.Bool, self, reference)
		}
		if q.Roles, names = append(q.Roles, made), append(names, name.Text); i > 0 {
			rising := node(ir.Less, name.Pos, types.Bool, load(name.Pos, q.Roles[len(q.Roles)-2].Var), load(name.Pos, made.Var))
			c.require(q, rising, name.Pos, "the need for different objects")
		}
	}
	c.requireAll(q, role.Guard, "the guard of "+strings.Join(names, ", "))
}

// candidates is a role's domain, and its guard as a test of one element.
func (c *checker) candidates(role *syntax.Role, t *types.Type) (list, test *ir.Expr) {
	list, _ = c.domain(role, t)
	c.within(func() {
		element := c.declare(role.Names[0], t)
		element.NeverNil = true
		guard := constant(list.Pos, types.Bool, store.Bool(true))
		if role.Guard != nil {
			guard = c.condition(role.Guard)
		}
		test = c.lambdaOver(element, guard)
	})
	return list, test
}

func (c *checker) withinBounds(list *ir.Expr, count *syntax.Cardinality) *ir.Expr {
	if count.Lone {
		c.warnf(count.Pos, "[%d] means 1 to %d, as in EPL; write [1..%[1]d] for that, or [%[1]d..%[1]d] for exactly so many", count.Upper, count.Upper)
	}
	return c.once(builtin("len", count.Pos, types.Int, list), func(n *ir.Expr) *ir.Expr {
		enough := node(ir.LessOrEqual, count.Pos, types.Bool, integer(count.Pos, count.Lower), n)
		if count.Upper < 0 {
			return enough
		}
		return node(ir.And, count.Pos, types.Bool, enough, node(ir.LessOrEqual, count.Pos, types.Bool, n, integer(count.Pos, count.Upper)))
	})
}

func (c *checker) negativeRole(q *ir.Query, role *syntax.Role, t *types.Type) {
	name := role.Names[0]
	if role.Optional != nil {
		c.errorf(name.Pos, "a role can't be both no and optional")
	}
	list, test := c.candidates(role, t)
	absent := builtin("none", name.Pos, types.Bool, list, test)
	if role.Count != nil {
		absent = not(c.withinBounds(builtin("filter", name.Pos, types.ListOf(t), list, test), role.Count))
	}
	if role.Active != nil {
		absent = node(ir.Or, name.Pos, types.Bool, not(c.condition(role.Active)), absent)
	}
	c.require(q, absent, name.Pos, "role no "+name.Text)
}

// flexibleRole handles a role that may bind nil or a whole list: its guard becomes part of its domain.
func (c *checker) flexibleRole(q *ir.Query, role *syntax.Role, t *types.Type) {
	name := role.Names[0]
	list, test := c.candidates(role, t)
	domain, unbound := builtin("filter", name.Pos, types.ListOf(t), list, test), singleton(null(name.Pos))
	if role.Count != nil {
		t = types.ListOf(t)
		domain = c.once(domain, func(found *ir.Expr) *ir.Expr {
			return choose(c.withinBounds(found, role.Count), singleton(found), node(ir.List, name.Pos, types.ListOf(t)))
		})
	}
	if role.Optional != nil {
		domain = c.once(domain, func(found *ir.Expr) *ir.Expr {
			empty := builtin("isEmpty", name.Pos, types.Bool, found)
			return choose(node(ir.And, name.Pos, types.Bool, empty, c.condition(role.Optional)), unbound, found)
		})
	}
	if role.Active != nil {
		domain = choose(c.condition(role.Active), domain, unbound)
	}
	q.Roles = append(q.Roles, &ir.Role{Var: c.declare(name, t), Pos: name.Pos, From: c.pure(domain)})
}
