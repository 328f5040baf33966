package eval

import (
	"strings"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
)

// Collections are values, so a change must not show through another variable. To keep a change constant in time
// all the same, a variable remembers the storage that it made itself. Appending there is always safe, since
// others see only a prefix. Setting an element is safe until the variable is read whole, which drops the room.

// room is what a variable made for its own value.
type room struct {
	items []store.Value
	table *store.Map
	text  strings.Builder
	// tails are the lists among its elements that have been appended to, by index.
	tails map[int][]store.Value
}

// cells are a variable's value and, for one from `let`, its room.
func cells(m *machine.Machine, v *ir.Var) []store.Value {
	if v.Global {
		return m.Globals[v.Slot:]
	}
	return m.Vars[v.Slot:]
}

func roomIn(cell []store.Value) *room {
	r, ok := cell[1].Foreign().(*room)
	if !ok {
		r = &room{}
		cell[1] = store.Foreign(r)
	}
	return r
}

// own is a copy of list with room to grow, or mine if that is the list already.
func own(mine []store.Value, list store.Value) []store.Value {
	if store.List(mine).Same(list) {
		return mine
	}
	const extra = 4
	return append(make([]store.Value, 0, len(list.List())+extra), list.List()...)
}

// asAppending respells `x = x + y` on a list or a text as `x += y`, which does not copy x.
func asAppending(s *ir.Stmt) *ir.Stmt {
	sum, v := s.Value, s.Target.Loads()
	joinsLists := sum.Op == ir.Builtin && !sum.Builtin.Own && sum.Builtin.Name() == "concat"
	if s.Op != ir.Assign || v == nil || sum.Op != ir.Concat && !joinsLists || sum.Args[0].Loads() != v || sets(sum, v) {
		return s
	}
	more := sum.Args[1]
	if !joinsLists {
		more = &ir.Expr{Op: ir.Concat, Pos: sum.Pos, Type: types.String, Args: sum.Args[1:]}
	}
	return &ir.Stmt{Op: ir.Insert, Pos: sum.Pos, Target: s.Target, Value: more}
}

func (c *Compiler) editVariable(s *ir.Stmt) Exec {
	s = asAppending(s)
	v, value := s.Variable(), c.Expr(s.Value)
	if s.Op == ir.Assign && s.Target.Op == ir.Load && !v.Global {
		slot := v.Slot
		return func(m *machine.Machine) Flow {
			result := value(m)
			m.Vars[slot] = result
			return onward
		}
	}
	change := c.variableChange(s)
	return func(m *machine.Machine) Flow {
		result := value(m)
		if change(m, cells(m, v), result); v.Global {
			m.Watches.Announce(variableFact(v), nil)
		}
		return onward
	}
}

func (c *Compiler) variableChange(s *ir.Stmt) func(m *machine.Machine, cell []store.Value, v store.Value) {
	switch {
	case s.Target.Op != ir.Load:
		return c.elementChange(s)
	case s.Op == ir.Assign:
		return func(_ *machine.Machine, cell []store.Value, v store.Value) { cell[0] = v }
	case s.Target.Type.Kind == types.KindString:
		return func(m *machine.Machine, cell []store.Value, v store.Value) {
			text, more := &roomIn(cell).text, types.Text(v, s.Value.Type)
			if !store.String(text.String()).Same(cell[0]) {
				text.Reset()
				text.WriteString(cell[0].Text())
			}
			if m.FitsText(s.Pos, int64(text.Len()+len(more))) {
				text.WriteString(more)
				cell[0] = store.String(text.String())
			}
		}
	}
	return func(m *machine.Machine, cell []store.Value, v store.Value) {
		r := roomIn(cell)
		r.items = extend(s, own(r.items, cell[0]), v)
		cell[0] = m.List(s.Pos, r.items)
	}
}

func extend(s *ir.Stmt, list []store.Value, v store.Value) []store.Value {
	if s.Single {
		return append(list, v)
	}
	return append(list, v.List()...)
}

func (c *Compiler) elementChange(s *ir.Stmt) func(m *machine.Machine, cell []store.Value, v store.Value) {
	key := c.Expr(s.Target.Args[1])
	return func(m *machine.Machine, cell []store.Value, v store.Value) {
		k := key(m)
		r := roomIn(cell)
		elements, i := r.locate(m, s.Target, cell, k)
		switch {
		case i < 0:
		case s.Op == ir.Assign:
			elements[i] = v
		default:
			if r.tails == nil {
				r.tails = map[int][]store.Value{}
			}
			r.tails[i] = extend(s, own(r.tails[i], elements[i]), v)
			elements[i] = m.List(s.Pos, r.tails[i])
		}
	}
}

// locate makes the variable's value its own, and finds the element of that key in it.
func (r *room) locate(m *machine.Machine, target *ir.Expr, cell []store.Value, key store.Value) (elements []store.Value, i int) {
	if target.Op == ir.Index {
		r.items = own(r.items, cell[0])
		cell[0] = store.List(r.items)
		return r.items, position(m, target, r.items, key)
	}
	if r.table == nil || r.table != cell[0].Map() {
		r.table = cell[0].Map().Clone()
		cell[0] = store.MapOf(r.table)
	}
	i, _ = r.table.Intern(key)
	return r.table.Values(), i
}
