package eval

import (
	"math"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
)

// Test compiles a condition.
func (c *Compiler) Test(e *ir.Expr) machine.Test {
	switch e.Op {
	case ir.Not:
		operand := c.Test(e.Args[0])
		return func(m *machine.Machine) bool { return !operand(m) }
	case ir.And:
		left, right := c.Test(e.Args[0]), c.Test(e.Args[1])
		return func(m *machine.Machine) bool { return left(m) && right(m) }
	case ir.Or:
		left, right := c.Test(e.Args[0]), c.Test(e.Args[1])
		return func(m *machine.Machine) bool { return left(m) || right(m) }
	case ir.Equal:
		return c.equal(e)
	case ir.Less, ir.LessOrEqual:
		return c.less(e)
	case ir.In:
		return c.in(e)
	default:
		value := c.Expr(e)
		return func(m *machine.Machine) bool { return value(m).Bool() }
	}
}

func (c *Compiler) equal(e *ir.Expr) machine.Test {
	left, right := c.borrow(e.Args[0], e), c.borrow(e.Args[1], e)
	switch a, b := e.Args[0].Type.Kind, e.Args[1].Type.Kind; {
	case b == types.KindNil, a == b && (a == types.KindObject || a == types.KindInt || a == types.KindEnum || a == types.KindBool):
		return func(m *machine.Machine) bool { return left(m).Same(right(m)) }
	default:
		return func(m *machine.Machine) bool { return store.Equal(left(m), right(m)) }
	}
}

func (c *Compiler) less(e *ir.Expr) machine.Test {
	left, right, orEqual := c.borrow(e.Args[0], e), c.borrow(e.Args[1], e), e.Op == ir.LessOrEqual
	return func(m *machine.Machine) bool {
		a, b := left(m), right(m)
		if a.IsInt() && b.IsInt() {
			return a.Int() < b.Int() || orEqual && a.Int() == b.Int()
		}
		if a.IsNil() || b.IsNil() || math.IsNaN(a.Float()) || math.IsNaN(b.Float()) {
			return false
		}
		order := store.Compare(a, b)
		return order < 0 || orEqual && order == 0
	}
}

func (c *Compiler) in(e *ir.Expr) machine.Test {
	if isReferenceList(e.Args[1]) {
		return c.holds(e.Args[1], e.Args[0])
	}
	item, collection := c.borrow(e.Args[0], e), c.borrow(e.Args[1], e)
	if e.Args[1].Type.Kind == types.KindMap {
		return func(m *machine.Machine) bool { return collection(m).Map().Find(item(m)) >= 0 }
	}
	return func(m *machine.Machine) bool { return library.IndexOf(collection(m).List(), item(m)) >= 0 }
}

func (c *Compiler) concat(e *ir.Expr) machine.Eval {
	parts := c.all(e.Args)
	return func(m *machine.Machine) store.Value {
		var room [128]byte
		text := room[:0]
		for i, part := range parts {
			next := types.Text(part(m), e.Args[i].Type)
			if !m.FitsText(e.Pos, int64(len(text)+len(next))) {
				return store.Value{}
			}
			text = append(text, next...)
		}
		return store.String(string(text))
	}
}

func (c *Compiler) arithmetic(e *ir.Expr) machine.Eval {
	left, right, op := c.Expr(e.Args[0]), c.Expr(e.Args[1]), e.Op
	if e.Type.Kind == types.KindInt {
		return func(m *machine.Machine) store.Value {
			a, b := left(m), right(m)
			if n, ok := integerResult(op, a.Int(), b.Int()); ok && a.IsInt() && b.IsInt() {
				return store.Int(n)
			}
			return failArithmetic(m, e, a, b)
		}
	}
	return func(m *machine.Machine) store.Value {
		a, b := left(m), right(m)
		if x := floatResult(op, a.Float(), b.Float()); !math.IsNaN(x) && !a.IsNil() && !b.IsNil() {
			return store.Float(x)
		}
		return failArithmetic(m, e, a, b)
	}
}

func integerResult(op ir.Op, a, b int64) (result int64, ok bool) {
	switch op {
	case ir.Add:
		return library.Add(a, b)
	case ir.Subtract:
		return a - b, (a-b < a) == (b > 0)
	case ir.Multiply:
		return a * b, a == 0 || a*b/a == b && (a != -1 || b != math.MinInt64)
	default:
		if b == 0 {
			return 0, false
		}
		return a % b, true
	}
}

// floatResult is NaN where there is no result.
func floatResult(op ir.Op, a, b float64) float64 {
	switch {
	case op == ir.Add:
		return a + b
	case op == ir.Subtract:
		return a - b
	case op == ir.Multiply:
		return a * b
	case b == 0:
		return math.NaN()
	}
	return a / b
}

func failArithmetic(m *machine.Machine, e *ir.Expr, a, b store.Value) store.Value {
	switch {
	case a.IsNil():
		return m.Fail(e.Pos, "can't calculate with %s, which is nil; give it a value with ??", describe(e.Args[0]))
	case b.IsNil():
		return m.Fail(e.Pos, "can't calculate with %s, which is nil; give it a value with ??", describe(e.Args[1]))
	case b.Float() == 0 && (e.Op == ir.Divide || e.Op == ir.Remainder):
		return m.Fail(e.Pos, "division by zero")
	case e.Type.Kind == types.KindInt:
		return m.Fail(e.Pos, library.Overflow)
	}
	return m.Fail(e.Pos, "this has no result for %s and %s", types.Show(a, types.Float), types.Show(b, types.Float))
}
