package check

import (
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

func assign(target, value *ir.Expr) *ir.Stmt {
	return &ir.Stmt{Op: ir.Assign, Pos: target.Pos, Target: target, Value: value}
}

func (c *checker) assignment(s *syntax.Stmt) []*ir.Stmt {
	target := c.value(s.Target)
	if target.Type.Kind == types.KindOutput && s.Op == "+=" {
		value, single := c.oneOrMany(s.Value, types.Object, "a root")
		return []*ir.Stmt{{Op: ir.AddRoots, Pos: s.Pos, Target: target, Value: value, Single: single}}
	}
	if !c.assignable(s, target) {
		c.value(s.Value)
		return nil
	}
	var before []*ir.Stmt
	if s.Op != "=" || !inPlace(target) {
		target = c.pin(target, &before)
	}
	switch s.Op {
	case "=":
		return append(before, c.storeInto(target, c.typed(s.Value, target.Type, describeTarget(target))))
	case "::=":
		return append(before, c.storeInto(target, c.transformed(s, target)))
	}
	return append(before, c.compound(s, target))
}

func describeTarget(target *ir.Expr) string {
	switch target.Op {
	case ir.Get:
		return target.Feature.String()
	case ir.Load:
		return target.Loads().Name
	default:
		return "the element"
	}
}

// assignable checks that target is a variable, a feature, or a part of the value of one.
func (c *checker) assignable(s *syntax.Stmt, target *ir.Expr) bool {
	faults := len(c.faults)
	for target.Op == ir.Index || target.Op == ir.Lookup {
		target = target.Args[0]
	}
	switch v := target.Loads(); {
	case target.Type.Kind == types.KindInvalid:
		return false
	case v != nil && !v.Mutable:
		c.errorf(target.Pos, "%s can't be changed; only a variable from let can", v.Name)
	case v != nil:
	case target.Op != ir.Get:
		c.errorf(s.Target.Start(), "only a variable, a stored feature or an element of one can be changed")
	case c.source != nil && target.Args[0].Loads() == c.source:
		c.errorf(target.Pos, "a rule can't change its source; use a pattern for that")
	}
	return len(c.faults) == faults
}

// pin evaluates the owners and keys in a target beforehand, so that it can be both read and written.
func (c *checker) pin(target *ir.Expr, before *[]*ir.Stmt) *ir.Expr {
	if target.Op == ir.Load {
		return target
	}
	pinned := *target
	pinned.Args = nil
	for i, arg := range target.Args {
		switch {
		case i == 0 && target.Op != ir.Get:
			arg = c.pin(arg, before)
		case arg.Op != ir.Load && arg.Op != ir.Const:
			kept := load(arg.Pos, c.temporary(arg.Type))
			*before, arg = append(*before, assign(kept, arg)), kept
		}
		pinned.Args = append(pinned.Args, arg)
	}
	return &pinned
}

// inPlace reports whether a statement can change target directly, and if it is a variable's element, notes that.
func inPlace(target *ir.Expr) bool {
	if target.Op == ir.Load || target.Op == ir.Get {
		return true
	}
	v := target.Args[0].Loads()
	if v != nil {
		v.Edited = true
	}
	return v != nil
}

// storeInto sets target. A part of a part is set by replacing its owner with a changed copy.
func (c *checker) storeInto(target, value *ir.Expr) *ir.Stmt {
	for !inPlace(target) {
		owner := target.Args[0]
		target, value = owner, node(ir.With, target.Pos, owner.Type, owner, target.Args[1], value)
	}
	return assign(target, value)
}

func (c *checker) transformed(s *syntax.Stmt, target *ir.Expr) *ir.Expr {
	source, _ := c.oneOrMany(s.Value, types.Object, "a source")
	if !target.Type.Fits(types.Object) && !target.Type.Fits(types.ListOf(types.Object)) {
		return c.errorf(s.Pos, `"::=" gives objects, and %s is %v; use "="`, describeTarget(target), target.Type)
	}
	return c.equivalents(s.Pos, source, target.Type)
}

func (c *checker) compound(s *syntax.Stmt, target *ir.Expr) *ir.Stmt {
	switch t := target.Type; {
	case t.Kind == types.KindList:
		return c.editList(s, target)
	case t.Kind == types.KindMap && s.Op == "-=":
		keys, single := c.oneOrMany(s.Value, t.Key, "a key of "+describeTarget(target))
		if single {
			keys = singleton(keys)
		}
		rest := builtin("without", s.Pos, t, target, keys)
		rest.Builtin = standardFunctions()["without"][1]
		return c.storeInto(target, rest)
	case t.Kind == types.KindString && s.Op == "+=" && target.Op == ir.Load:
		return &ir.Stmt{Op: ir.Insert, Pos: s.Pos, Target: target, Value: c.value(s.Value)}
	case t.Kind == types.KindObject:
		c.errorf(s.Pos, `%s holds one object; set it with "="`, describeTarget(target))
		return assign(target, c.value(s.Value))
	}
	current := target
	if target.Op == ir.Lookup && target.Type.IsNumber() {
		current = node(ir.Coalesce, s.Pos, target.Type, target, integer(s.Pos, 0))
	}
	result := c.arithmetic(s.Pos, s.Op[:1], current, c.value(s.Value))
	if target.Op == ir.Load && target.Type.Kind == types.KindInt && result.Type.Kind == types.KindFloat {
		result = c.errorf(s.Pos, "%s is an Int; start it with 0.0 to make it a Float", describeTarget(target))
	}
	return c.storeInto(target, c.conform(s.Value.Start(), result, target.Type, describeTarget(target)))
}

func (c *checker) editList(s *syntax.Stmt, target *ir.Expr) *ir.Stmt {
	value, single := c.oneOrMany(s.Value, target.Type.Elem, "an element of "+describeTarget(target))
	switch {
	case s.Op == "+=" && inPlace(target):
		return &ir.Stmt{Op: ir.Insert, Pos: s.Pos, Target: target, Value: value, Single: single}
	case target.Op == ir.Get:
		return &ir.Stmt{Op: ir.Withdraw, Pos: s.Pos, Target: target, Value: value, Single: single}
	case single:
		value = singleton(value)
	}
	if s.Op == "+=" {
		return c.storeInto(target, builtin("concat", s.Pos, target.Type, target, value))
	}
	return c.storeInto(target, builtin("without", s.Pos, target.Type, target, value))
}
