package eval

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
	"github.com/utplan/utplan/engine/internal/watch"
)

// Expr compiles an expression.
func (c *Compiler) Expr(e *ir.Expr) machine.Eval {
	switch e.Op {
	case ir.Const:
		v := e.Value
		return func(*machine.Machine) store.Value { return v }
	case ir.Load:
		return c.load(e.Loads())
	case ir.Get:
		return c.get(e)
	case ir.IsSet, ir.Unset:
		return c.setness(e)
	case ir.All:
		return c.extent(e, false)
	case ir.New:
		return c.creation(e)
	case ir.Index:
		return c.index(e)
	case ir.Lookup:
		table, key := c.borrow(e.Args[0], e), c.Expr(e.Args[1])
		return func(m *machine.Machine) store.Value { return table(m).Map().Get(key(m)) }
	case ir.With:
		return c.with(e)
	case ir.List, ir.Map:
		return c.collection(e)
	case ir.Add, ir.Subtract, ir.Multiply, ir.Divide, ir.Remainder:
		return c.arithmetic(e)
	case ir.Concat:
		return c.concat(e)
	case ir.Coalesce:
		first, second := c.Expr(e.Args[0]), c.Expr(e.Args[1])
		return func(m *machine.Machine) store.Value {
			if v := first(m); !v.IsNil() {
				return v
			}
			return second(m)
		}
	case ir.Conditional:
		test, yes, no := c.Test(e.Args[0]), c.Expr(e.Args[1]), c.Expr(e.Args[2])
		return func(m *machine.Machine) store.Value {
			if test(m) {
				return yes(m)
			}
			return no(m)
		}
	case ir.Let:
		slot, value, body := e.Vars[0].Slot, c.Expr(e.Args[0]), c.Expr(e.Args[1])
		return func(m *machine.Machine) store.Value {
			v := value(m)
			m.Vars[slot] = v
			return body(m)
		}
	case ir.Lambda:
		return c.Expr(e.Args[0])
	case ir.Call:
		return c.call(e)
	case ir.Builtin:
		return c.builtin(e)
	case ir.Targets:
		return c.targets(e)
	default:
		test := c.Test(e)
		return func(m *machine.Machine) store.Value { return store.Bool(test(m)) }
	}
}

// load reads a variable whose value may be kept, so the variable must copy it before it next changes an element.
func (c *Compiler) load(v *ir.Var) machine.Eval {
	read := c.peek(v)
	if !v.Edited {
		return read
	}
	return func(m *machine.Machine) store.Value {
		cells(m, v)[1] = store.Value{}
		return read(m)
	}
}

func (c *Compiler) peek(v *ir.Var) machine.Eval {
	slot := v.Slot
	if !v.Global {
		return func(m *machine.Machine) store.Value { return m.Vars[slot] }
	}
	watched := c.Writes.Globals[v] && v.Mutable
	return func(m *machine.Machine) store.Value {
		if watched {
			m.Read(variableFact(v))
		}
		return m.Globals[slot]
	}
}

func variableFact(v *ir.Var) watch.Fact { return watch.Fact{Topic: watch.Variable.About(v.Slot)} }

// borrow compiles an operand that whole looks at and does not keep, unless another operand may change it meanwhile.
func (c *Compiler) borrow(e, whole *ir.Expr) machine.Eval {
	if v := e.Loads(); v != nil && (!v.Edited || !sets(whole, v)) {
		return c.peek(v)
	}
	return c.Expr(e)
}

func (c *Compiler) index(e *ir.Expr) machine.Eval {
	base, at := c.borrow(e.Args[0], e), c.Expr(e.Args[1])
	return func(m *machine.Machine) store.Value {
		list := base(m).List()
		if i := position(m, e, list, at(m)); i >= 0 {
			return list[i]
		}
		return store.Value{}
	}
}

// position is the place in list that the index of e stands for, or -1 after a fault.
func position(m *machine.Machine, e *ir.Expr, list []store.Value, index store.Value) int {
	i, n := index.Int(), int64(len(list))
	switch owner := e.Args[0].Type; {
	case index.IsInt() && 0 <= i && i < n:
		return int(i)
	case index.IsInt() && -n <= i && i < 0:
		return int(i + n)
	case owner.Kind == types.KindRecord:
		m.Fail(e.Pos, "can't reach %s: %s is nil", owner.Fields[i].Name, describe(e.Args[0]))
	default:
		m.Fail(e.Pos, "index %s is outside a list of %d; get(xs, i) gives nil there", types.Show(index, types.Int), n)
	}
	return -1
}

// describe names an expression in a message.
func describe(e *ir.Expr) string {
	switch {
	case e.Op == ir.Load && e.Loads().Name != "":
		return e.Loads().Name
	case e.Op == ir.Get && e.Args[0].Op == ir.Load:
		return e.Args[0].Loads().Name + "." + e.Feature.Name
	case e.Op == ir.Get:
		return describe(e.Args[0]) + "." + e.Feature.Name
	case e.Op == ir.Call:
		return e.Function.Name + "(...)"
	case e.Op == ir.Builtin:
		return e.Builtin.Name() + "(...)"
	}
	return "(...)"
}

func (c *Compiler) with(e *ir.Expr) machine.Eval {
	args := c.all(e.Args)
	return func(m *machine.Machine) store.Value {
		owner, key, v := args[0](m), args[1](m), args[2](m)
		if e.Type.Kind == types.KindMap {
			changed := owner.Map().Clone()
			changed.Put(key, v)
			return store.MapOf(changed)
		}
		changed := slices.Clone(owner.List())
		if i := position(m, e, changed, key); i >= 0 {
			changed[i] = v
		}
		return store.List(changed)
	}
}

func (c *Compiler) collection(e *ir.Expr) machine.Eval {
	args := c.all(e.Args)
	if e.Op == ir.Map {
		return func(m *machine.Machine) store.Value {
			made := &store.Map{}
			for pair := range slices.Chunk(args, 2) {
				made.Put(pair[0](m), pair[1](m))
			}
			return store.MapOf(made)
		}
	}
	return func(m *machine.Machine) store.Value {
		items := make([]store.Value, len(args))
		for i, arg := range args {
			items[i] = arg(m)
		}
		return store.List(items)
	}
}

func (c *Compiler) targets(e *ir.Expr) machine.Eval {
	sources := c.Expr(e.Args[0])
	return func(m *machine.Machine) store.Value {
		var found []store.Value
		v := sources(m)
		if v.Object() != nil && c.Tracer != nil {
			found = c.Tracer.Targets(nil, v.Object(), e)
		}
		for _, source := range v.List() {
			if source.Object() != nil && c.Tracer != nil && m.Running() {
				found = c.Tracer.Targets(found, source.Object(), e)
			}
		}
		if e.Type.Kind == types.KindList {
			return store.List(found)
		}
		first, _ := library.At(found, 0)
		return first
	}
}
