package eval

import (
	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
)

// Flow tells how a statement ended.
type Flow uint8

const (
	onward Flow = iota
	continuing
	breaking
	// returning also follows a fault.
	returning
)

// Exec is a compiled statement.
type Exec func(*machine.Machine) Flow

// Block compiles statements.
func (c *Compiler) Block(stmts []*ir.Stmt) Exec {
	compiled := make([]Exec, len(stmts))
	for i, s := range stmts {
		compiled[i] = c.statement(s)
	}
	return func(m *machine.Machine) Flow {
		for _, exec := range compiled {
			if m.Fault != nil {
				return returning
			}
			if flow := exec(m); flow != onward {
				return flow
			}
		}
		return onward
	}
}

// action makes a statement of what cannot alter the flow.
func action(act func(*machine.Machine)) Exec {
	return func(m *machine.Machine) Flow {
		act(m)
		return onward
	}
}

func (c *Compiler) statement(s *ir.Stmt) Exec {
	switch s.Op {
	case ir.Assign, ir.Insert, ir.Withdraw:
		if s.Target.Op == ir.Get {
			return action(c.editFeature(s))
		}
		return c.editVariable(s)
	case ir.AddRoots:
		return action(c.addRoots(s))
	case ir.Do:
		value := c.Expr(s.Value)
		return action(func(m *machine.Machine) { value(m) })
	case ir.Delete:
		return action(c.eachObject(s, func(m *machine.Machine, o *store.Object) error { return m.Store.Delete(o) }))
	case ir.If:
		test, yes, no := c.Test(s.Value), c.Block(s.Body), c.Block(s.Else)
		return func(m *machine.Machine) Flow {
			if test(m) {
				return yes(m)
			}
			return no(m)
		}
	case ir.For:
		return c.forLoop(s)
	case ir.While:
		return c.whileLoop(s)
	case ir.Break:
		return func(*machine.Machine) Flow { return breaking }
	case ir.Continue:
		return func(*machine.Machine) Flow { return continuing }
	case ir.Return:
		return c.returns(s)
	default:
		return action(c.report(s))
	}
}

func (c *Compiler) returns(s *ir.Stmt) Exec {
	if s.Value == nil {
		return func(*machine.Machine) Flow { return returning }
	}
	value := c.Expr(s.Value)
	return func(m *machine.Machine) Flow {
		c.returned = value(m)
		return returning
	}
}

// eachElement applies f to a statement's value, or to each element of it.
func eachElement(m *machine.Machine, s *ir.Stmt, v store.Value, f func(store.Value) error) {
	if s.Single && m.Fault == nil {
		m.Check(s.Pos, f(v))
		return
	}
	for _, item := range v.List() {
		if !m.Running() {
			return
		}
		m.Check(s.Pos, f(item))
	}
}

func (c *Compiler) eachObject(s *ir.Stmt, f func(*machine.Machine, *store.Object) error) func(*machine.Machine) {
	value := c.Expr(s.Value)
	return func(m *machine.Machine) {
		eachElement(m, s, value(m), func(v store.Value) error {
			if v.IsNil() {
				return nil
			}
			return f(m, v.Object())
		})
	}
}

func (c *Compiler) addRoots(s *ir.Stmt) func(*machine.Machine) {
	output := c.Expr(s.Target)
	return c.eachObject(s, func(m *machine.Machine, o *store.Object) error {
		if d, ok := output(m).Foreign().(*store.Document); ok {
			return m.Store.AddRoot(d, o)
		}
		m.Fail(s.Pos, "%s is nil", describe(s.Target))
		return nil
	})
}

func (c *Compiler) editFeature(s *ir.Stmt) func(*machine.Machine) {
	f, owner, value := s.Target.Feature, c.owner(s.Target), c.valueFor(s.Target.Feature, s.Value)
	change := c.Machine.Store.Add
	if s.Op == ir.Withdraw {
		change = c.Machine.Store.Remove
	}
	return func(m *machine.Machine) {
		switch o, v := owner(m), value(m); {
		case m.Fault != nil:
		case s.Op == ir.Assign:
			m.Check(s.Pos, edit(m.Store.Set, o, f, v))
		default:
			eachElement(m, s, v, func(item store.Value) error {
				if item.IsNil() {
					return nil
				}
				return edit(change, o, f, item)
			})
		}
	}
}

func (c *Compiler) forLoop(s *ir.Stmt) Exec {
	keySlot, elementSlot, collection, body := s.Vars[0].Slot, s.Vars[1].Slot, c.Expr(s.Value), c.Block(s.Body)
	overMap := s.Value.Type.Kind == types.KindMap
	return func(m *machine.Machine) Flow {
		v := collection(m)
		elements := v.List()
		if overMap {
			elements = v.Map().Values()
		}
		for i := 0; i < len(elements) && m.Running(); i++ {
			if m.Vars[keySlot], m.Vars[elementSlot] = store.Int(int64(i)), elements[i]; overMap {
				m.Vars[keySlot] = v.Map().Keys()[i]
			}
			if flow := body(m); flow == breaking {
				break
			} else if flow == returning {
				return flow
			}
		}
		return onward
	}
}

func (c *Compiler) whileLoop(s *ir.Stmt) Exec {
	test, body := c.Test(s.Value), c.Block(s.Body)
	return func(m *machine.Machine) Flow {
		for rounds := 0; test(m) && m.Running(); rounds++ {
			if rounds == c.MaxRounds {
				m.Fail(s.Pos, "this loop has not ended after %d rounds; if it needs more, raise the limit of firings", rounds)
			}
			if flow := body(m); flow == breaking {
				break
			} else if flow == returning {
				return flow
			}
		}
		return onward
	}
}

func (c *Compiler) report(s *ir.Stmt) func(*machine.Machine) {
	message, place := c.Expr(s.Value), c.place(s.Target)
	return func(m *machine.Machine) {
		d := &diag.Diagnostic{Message: message(m).Text(), Pos: place(m), Warning: s.Op == ir.Warn}
		if d.Pos.File == "" {
			d.Pos = s.Pos.Place()
			d.Pos.Col = 0
		}
		switch {
		case m.Fault != nil:
		case d.Warning:
			m.Warnings = append(m.Warnings, d)
		default:
			m.Fault = &machine.Fault{Cause: machine.Refusal, Diagnostic: d}
		}
	}
}

// place compiles what follows `at`. An attribute stands for its own line, and so does a reference where its
// owner has one; a reference of an object that rules made stands for its target.
func (c *Compiler) place(at *ir.Expr) func(*machine.Machine) diag.Pos {
	if at == nil {
		return func(*machine.Machine) diag.Pos { return diag.Pos{} }
	}
	whole := c.Expr(at)
	owner := whole
	if at.Op == ir.Get {
		owner = c.Expr(at.Args[0])
	}
	return func(m *machine.Machine) diag.Pos {
		o := owner(m).Object()
		if o != nil && o.Made() {
			o = whole(m).Object()
		}
		if o == nil {
			return diag.Pos{}
		}
		return o.FeaturePos(at.Feature)
	}
}
