package check

import (
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

var (
	// operatorFunctions are the operators that are another spelling of a built-in function.
	operatorFunctions = map[string]string{
		"contains": "contains", "startsWith": "hasPrefix", "endsWith": "hasSuffix", "matches": "matches", "..": "range", "**": "pow",
	}
	arithmeticOps = map[string]ir.Op{"+": ir.Add, "-": ir.Subtract, "*": ir.Multiply, "/": ir.Divide, "%": ir.Remainder}
)

func (c *checker) unary(e *syntax.Expr) *ir.Expr {
	if e.Name == "!" {
		operand := c.value(e.Args[0])
		if operand.Type.Kind == types.KindObject {
			return c.errorf(e.Pos, `"!" needs a Bool, not %v; it binds tighter than "in" and "==", so write !(...)`, operand.Type)
		}
		return node(ir.Not, e.Pos, types.Bool, c.conform(e.Args[0].Start(), operand, types.Bool, "a condition"))
	}
	operand := c.typed(e.Args[0], types.Float, "the operand of "+e.Name)
	return c.arithmetic(e.Pos, e.Name, integer(e.Pos, 0), operand)
}

func (c *checker) binary(e *syntax.Expr) *ir.Expr {
	if name, ok := operatorFunctions[e.Name]; ok {
		return c.callBuiltin(&call{name: name, pos: e.Pos, written: e.Args}, standardFunctions()[name])
	}
	switch e.Name {
	case "&&":
		return node(ir.And, e.Pos, types.Bool, c.condition(e.Args[0]), c.condition(e.Args[1]))
	case "||":
		return node(ir.Or, e.Pos, types.Bool, c.condition(e.Args[0]), c.condition(e.Args[1]))
	case "??":
		sides := c.alike(e.Args, `the two sides of "??"`)
		return node(ir.Coalesce, e.Pos, sides.Type.Elem, sides.Args...)
	}
	if e.Name == "in" {
		return c.membership(e.Pos, c.key(e.Args[0]), c.value(e.Args[1]))
	}
	left, right := c.value(e.Args[0]), c.value(e.Args[1])
	switch e.Name {
	case "==":
		return c.equality(e.Pos, left, right)
	case "!=":
		return not(c.equality(e.Pos, left, right))
	case "<", ">", "<=", ">=":
		return c.ordering(e, left, right)
	}
	return c.arithmetic(e.Pos, e.Name, left, right)
}

func (c *checker) equality(pos syntax.Pos, left, right *ir.Expr) *ir.Expr {
	right = adapt(right, left.Type)
	switch {
	case !c.overlap(left.Type, right.Type):
		hint := ""
		if left.Type.Kind == types.KindEnum {
			hint = conversionHint(right.Type, left.Type)
		}
		c.errorf(pos, "%v and %v are never equal%s", left.Type, right.Type, hint)
	case left.Op == ir.Get && left.Feature.Many && right.Type.Kind == types.KindNil:
		c.errorf(pos, "%v is a list and never nil; write isEmpty(...)", left.Feature)
	}
	return node(ir.Equal, pos, types.Bool, left, right)
}

func (c *checker) ordering(e *syntax.Expr, left, right *ir.Expr) *ir.Expr {
	if common := types.Join(left.Type, right.Type); common == nil || !common.Ordered() || common.Kind == types.KindBool {
		c.errorf(e.Pos, "can't compare %v with %v by %q", left.Type, right.Type, e.Name)
	}
	if e.Name[0] == '>' {
		left, right = right, left
	}
	if len(e.Name) == 1 {
		return node(ir.Less, e.Pos, types.Bool, left, right)
	}
	return node(ir.LessOrEqual, e.Pos, types.Bool, left, right)
}

func (c *checker) membership(pos syntax.Pos, item, collection *ir.Expr) *ir.Expr {
	switch t := collection.Type; {
	case t.Kind == types.KindString:
		c.errorf(pos, `"in" needs a list or a map; for a part of a text, write: text contains part`)
	case t.Kind == types.KindList && !c.overlap(item.Type, t.Elem), t.Kind == types.KindMap && !c.overlap(item.Type, t.Key):
		c.errorf(pos, "%v is never in %v", item.Type, t)
	case t.Kind != types.KindList && t.Kind != types.KindMap && t.Kind != types.KindInvalid && t.Kind != types.KindNil:
		c.errorf(pos, `"in" needs a list or a map, not %v%s`, t, mapHint(t))
	}
	return node(ir.In, pos, types.Bool, item, collection)
}

func (c *checker) arithmetic(pos syntax.Pos, op string, left, right *ir.Expr) *ir.Expr {
	a, b := left.Type, right.Type
	common := types.Join(a, b)
	switch {
	case a.Kind == types.KindInvalid || b.Kind == types.KindInvalid:
		return invalid(pos)
	case op == "+" && (a.Kind == types.KindString || b.Kind == types.KindString && a.Kind != types.KindList):
		if left.Op == ir.Concat {
			return node(ir.Concat, pos, types.String, append(left.Args, right)...)
		}
		return node(ir.Concat, pos, types.String, left, right)
	case op == "+" && common != nil && common.Kind == types.KindList:
		return builtin("concat", pos, common, left, right)
	case op == "-" && a.Kind == types.KindList:
		return c.errorf(pos, `can't apply "-" to %v; write without(xs, ys)`, a)
	case !a.IsNumber() || !b.IsNumber():
		return c.errorf(pos, "can't apply %q to %v and %v", op, a, b)
	case op == "%" && common.Kind != types.KindInt:
		return c.errorf(pos, `"%%" needs two Ints, not %v and %v`, a, b)
	case op == "/":
		common = types.Float
	}
	return node(arithmeticOps[op], pos, common, left, right)
}
