package check

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

func (c *checker) block(stmts []*syntax.Stmt) (checked []*ir.Stmt) {
	c.within(func() {
		for _, s := range stmts {
			checked = append(checked, c.statement(s)...)
		}
	})
	return checked
}

func (c *checker) statement(s *syntax.Stmt) []*ir.Stmt {
	checked := &ir.Stmt{Pos: s.Pos}
	switch s.Kind {
	case syntax.LetStmt:
		value, t := c.initializer(s.Names[0], s.Type, s.Value)
		v := c.declare(s.Names[0], t)
		v.Mutable = true
		c.temporary(types.Nil) // the variable's spare room
		return []*ir.Stmt{assign(load(s.Pos, v), value)}
	case syntax.AssignStmt:
		return c.assignment(s)
	case syntax.ExprStmt:
		checked.Op, checked.Value = ir.Do, c.expr(s.Value)
		c.discarded = append(c.discarded, checked)
	case syntax.DeleteStmt:
		checked.Op = ir.Delete
		checked.Value, checked.Single = c.oneOrMany(s.Value, types.Object, "what is deleted")
	case syntax.IfStmt:
		checked.Op, checked.Value, checked.Body, checked.Else = ir.If, c.condition(s.Value), c.block(s.Body), c.block(s.Else)
	case syntax.ForStmt:
		c.forLoop(s, checked)
	case syntax.WhileStmt:
		checked.Op, checked.Value, checked.Body = ir.While, c.condition(s.Value), c.loopBody(s)
	case syntax.BreakStmt, syntax.ContinueStmt:
		if checked.Op = ir.Break; s.Kind == syntax.ContinueStmt {
			checked.Op = ir.Continue
		}
		if c.loops == 0 {
			c.errorf(s.Pos, "there is no loop here")
		}
	case syntax.ReturnStmt:
		checked.Op, checked.Value = ir.Return, c.returned(s)
	case syntax.WarnStmt:
		checked = c.report(ir.Warn, s.Pos, s.Value, s.Target)
	case syntax.FailStmt:
		checked = c.report(ir.Fail, s.Pos, s.Value, s.Target)
	}
	return []*ir.Stmt{checked}
}

// initializer checks a variable's first value, and gives the variable's type.
func (c *checker) initializer(name syntax.Name, declared *syntax.Type, e *syntax.Expr) (*ir.Expr, *types.Type) {
	if declared != nil {
		t := c.resolve(declared, false)
		return c.typed(e, t, name.Text), t
	}
	value := c.value(e)
	var example string
	switch t := value.Type; {
	case t.Kind == types.KindNil:
		example = "Node = nil"
	case t.Kind == types.KindList && t.Elem.Kind == types.KindNil:
		example = "List<Int> = []"
	case t.Kind == types.KindRecord && t.Fields == nil:
		example = "Map<String, Int> = {}"
	default:
		return value, t
	}
	return value, c.errorf(name.Pos, "%s needs a type, as in: let %s : %s", name.Text, name.Text, example).Type
}

// checkUseful catches `sort(xs)` or `a == b` on a line of its own.
func (c *checker) checkUseful() {
	// A function with a mistake has lost the statement that it is in, and may only seem to do nothing.
	faulty := c.faults.Err() != nil
	for _, s := range c.discarded {
		acts := s.Value.Type.Kind == types.KindVoid || s.Value.Find(func(part *ir.Expr) bool {
			return part.Changes() || part.Type.Kind == types.KindInvalid || faulty && part.Op == ir.Call
		}) != nil
		if !acts {
			(&ir.Walker{Deep: true, Stmt: func(inner *ir.Stmt) { acts = acts || inner.Op == ir.Fail }}).WalkExpr(s.Value)
		}
		if !acts {
			c.errorf(s.Pos, "this gives a value that nothing uses; assign it or print it")
		}
	}
}

// oneOrMany checks an expression that is an element or a list of them.
func (c *checker) oneOrMany(written *syntax.Expr, element *types.Type, what string) (e *ir.Expr, single bool) {
	e = adapt(c.value(written), element)
	if e.Type.Kind == types.KindList && !e.Type.Fits(element) {
		return c.conform(written.Start(), e, types.ListOf(element), what), false
	}
	return c.conform(written.Start(), e, element, what), true
}

func (c *checker) loopBody(s *syntax.Stmt) []*ir.Stmt {
	c.loops++
	defer func() { c.loops-- }()
	return c.block(s.Body)
}

func (c *checker) forLoop(s *syntax.Stmt, loop *ir.Stmt) {
	loop.Op, loop.Value = ir.For, c.value(s.Value)
	key, element := types.Int, types.Invalid
	switch t := loop.Value.Type; {
	case t.Kind == types.KindList:
		element = t.Elem
	case t.Kind == types.KindMap && len(s.Names) == 2:
		key, element = t.Key, t.Elem
	case t.Kind == types.KindMap:
		c.errorf(s.Names[0].Pos, "a loop over a map has two variables: for key, value in m")
	case t.Kind == types.KindInvalid:
		key = t
	default:
		c.errorf(s.Value.Start(), "a loop runs over a list or a map, not %v", t)
	}
	c.within(func() {
		if len(s.Names) == 2 {
			loop.Vars = []*ir.Var{c.declare(s.Names[0], key), c.declare(s.Names[1], element)}
		} else {
			loop.Vars = []*ir.Var{c.temporary(key), c.declare(s.Names[0], element)}
		}
		loop.Body = c.loopBody(s)
	})
}

func (c *checker) returned(s *syntax.Stmt) *ir.Expr {
	wanted := c.result != nil && c.result.Kind != types.KindVoid
	switch {
	case wanted && s.Value != nil:
		return c.typed(s.Value, c.result, "the result of "+c.body.Name)
	case wanted:
		c.errorf(s.Pos, "%s must return %v", c.body.Name, c.result)
	case s.Value != nil:
		c.errorf(s.Value.Start(), "%s has no result type, so it returns no value", c.body.Name)
	}
	return nil
}

func (c *checker) report(op ir.StmtOp, pos syntax.Pos, message, at *syntax.Expr) *ir.Stmt {
	s := &ir.Stmt{Op: op, Pos: pos, Value: c.typed(message, types.String, "a message")}
	if at != nil {
		s.Target = c.place(at)
	}
	return s
}

func (c *checker) place(at *syntax.Expr) *ir.Expr {
	e := c.value(at)
	if e.Op != ir.Get && !e.Type.Fits(types.Object) {
		c.errorf(at.Start(), "a place is an object or a feature of one, not %v", e.Type)
	}
	return e
}

// returns reports whether no path leads past the end of the statements.
func returns(stmts []*ir.Stmt) bool {
	return slices.ContainsFunc(stmts, func(s *ir.Stmt) bool {
		endless := s.Op == ir.While && s.Value.Op == ir.Const && s.Value.Value.Bool() && !breaks(s.Body)
		return endless || s.Op == ir.Return || s.Op == ir.Fail || s.Op == ir.If && returns(s.Body) && returns(s.Else)
	})
}

func breaks(stmts []*ir.Stmt) bool {
	return slices.ContainsFunc(stmts, func(s *ir.Stmt) bool {
		return s.Op == ir.Break || s.Op == ir.If && (breaks(s.Body) || breaks(s.Else))
	})
}
