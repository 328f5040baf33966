package eval

import (
	"strings"
	"unicode/utf8"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
)

// maxDepth bounds the closures that are nested on the Go stack, well below where that would overflow.
const maxDepth = 1_000_000

// function is a declared function, compiled at its first call.
type function struct {
	*ir.Function
	body      machine.Eval
	depth     int
	overrides []*function
}

func (c *Compiler) function(declared *ir.Function) *function {
	f := c.functions[declared]
	if f == nil {
		f = &function{Function: declared}
		c.functions[declared] = f
		for _, override := range declared.Overrides {
			f.overrides = append(f.overrides, c.function(override))
		}
	}
	return f
}

func (c *Compiler) compileBody(f *function) {
	f.depth = 1 + stmtDepth(f.Stmts)
	if len(f.Stmts) == 1 && f.Stmts[0].Op == ir.Return && f.Stmts[0].Value != nil {
		f.body = c.Expr(f.Stmts[0].Value)
		return
	}
	block := c.Block(f.Stmts)
	f.body = func(m *machine.Machine) store.Value {
		if block(m) != returning {
			return store.Value{}
		}
		return c.returned
	}
}

func stmtDepth(stmts []*ir.Stmt) (deepest int) {
	for _, s := range stmts {
		deepest = max(deepest, 1+max(exprDepth(s.Target), exprDepth(s.Value), 1+stmtDepth(s.Body), 1+stmtDepth(s.Else)))
	}
	return deepest
}

func exprDepth(e *ir.Expr) (deepest int) {
	if e != nil {
		for _, arg := range e.Args {
			deepest = max(deepest, 1+exprDepth(arg))
		}
	}
	return deepest
}

// arguments borrows the variables whose values can't outlive the call, nor be changed during it.
func (c *Compiler) arguments(e *ir.Expr) []machine.Eval {
	args := make([]machine.Eval, len(e.Args))
	for i, arg := range e.Args {
		v := arg.Loads()
		if v != nil && v.Edited && !e.Type.Has(v.Type.Kind) && !setsGlobals(e) {
			args[i] = c.peek(v)
		} else {
			args[i] = c.Expr(arg)
		}
	}
	return args
}

// sets reports whether evaluating e may change v.
func sets(e *ir.Expr, v *ir.Var) (found bool) {
	if v.Global {
		(&ir.Walker{Deep: true, Stmt: func(s *ir.Stmt) {
			found = found || (s.Op == ir.Assign || s.Op == ir.Insert) && s.Variable() == v
		}}).WalkExpr(e)
	}
	return found
}

func setsGlobals(e *ir.Expr) (found bool) {
	(&ir.Walker{Deep: true, Stmt: func(s *ir.Stmt) {
		found = found || (s.Op == ir.Assign || s.Op == ir.Insert) && s.Variable() != nil && s.Variable().Global
	}}).WalkExpr(e)
	return found
}

func (c *Compiler) call(e *ir.Expr) machine.Eval {
	static, args, size := c.function(e.Function), c.arguments(e), e.Function.Frame
	for _, override := range static.overrides {
		size = max(size, override.Frame)
	}
	return func(m *machine.Machine) (result store.Value) {
		frame := m.Frame(size)
		for i, arg := range args {
			frame[i] = arg(m)
		}
		f := static
		for _, override := range static.overrides {
			if library.Conforms(frame[0], override.Params[0].Type.Class) {
				f = override
				break
			}
		}
		if f.body == nil {
			c.compileBody(f)
		}
		if c.depth += f.depth; c.depth > maxDepth {
			m.Fail(e.Pos, "%s calls itself too deep; a recursion that should end needs a loop or closure()", f.Name)
		}
		if m.Running() {
			caller := m.Vars
			m.Vars = frame
			if result = f.body(m); m.Fault != nil {
				noteCall(m, e, f)
			}
			m.Vars = caller
		}
		c.depth -= f.depth
		m.Release(frame)
		return result
	}
}

func noteCall(m *machine.Machine, e *ir.Expr, f *function) {
	const shownCalls = 8
	switch n := len(m.Fault.Notes); {
	case n < shownCalls:
		m.Note("in %s(%s), called at %v", f.Name, strings.Join(Bindings(f.Params, m.Vars), ", "), e.Pos)
	case n == shownCalls:
		m.Note("...")
	}
}

// Bindings shows each variable with its value in frame, an object with its place in its file.
func Bindings(vars []*ir.Var, frame []store.Value) []string {
	const longest = 100
	shown := make([]string, len(vars))
	for i, v := range vars {
		value := frame[v.Slot]
		text := types.ShowUpTo(value, v.Type, utf8.UTFMax*longest)
		if characters := []rune(text); len(characters) > longest {
			text = string(characters[:longest]) + "..."
		}
		if o := value.Object(); o != nil && o.Pos().File != "" {
			text += " (" + o.Pos().String() + ")"
		}
		shown[i] = v.Name + " = " + text
	}
	return shown
}

func (c *Compiler) builtin(e *ir.Expr) machine.Eval {
	name := e.Builtin.Name()
	if len(e.Args) == 1 && e.Args[0].Op == ir.Get && e.Args[0].Feature.Many && !e.Builtin.Own && (name == "len" || name == "isEmpty") {
		return c.featureLength(e.Args[0], name == "isEmpty")
	}
	if name == "len" && !e.Builtin.Own && e.Args[0].Op == ir.All {
		return c.extent(e.Args[0], true)
	}
	if search := c.search(e); search != nil {
		return search
	}
	site := &library.Call{Pos: e.Pos, Name: name, Args: c.arguments(e), Result: e.Type, Lambdas: make([]library.Lambda, len(e.Args))}
	for i, arg := range e.Args {
		if site.Types = append(site.Types, arg.Type); arg.Op == ir.Lambda {
			site.Lambdas[i] = library.Lambda{Element: arg.Vars[0].Slot, Index: arg.Vars[1].Slot, Accumulator: arg.Vars[2].Slot}
		}
	}
	run := e.Builtin.Run
	return func(m *machine.Machine) store.Value { return run(m, site) }
}

// featureLength spares the store a view of the list, which its next removal would have to copy.
func (c *Compiler) featureLength(list *ir.Expr, asEmptiness bool) machine.Eval {
	return c.reading(list, func(_ *machine.Machine, o *store.Object) store.Value {
		if asEmptiness {
			return store.Bool(o.Len(list.Feature) == 0)
		}
		return store.Int(int64(o.Len(list.Feature)))
	})
}
