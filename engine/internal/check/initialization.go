package check

import "github.com/utplan/utplan/engine/internal/ir"

// checkInitialization finds a function that runs before a variable of the stage which it uses has been set.
func (c *checker) checkInitialization() {
	set := map[*ir.Var]bool{}
	for _, output := range c.stage.Outputs {
		set[output.Var] = true
	}
	var running *ir.Stmt
	// The walker enters a function once, at its first call, which is the one that finds the fewest variables set.
	walker := ir.Walker{Deep: true, Expr: func(e *ir.Expr) {
		if v := e.Loads(); v != nil && v.Global && !set[v] {
			at := running.Pos.Place()
			c.errorf(e.Pos, "%s has no value yet when %s:%d runs; declare it before that", v.Name, at.File, at.Line)
			set[v] = true
		}
	}}
	for _, body := range c.stage.Pre {
		for _, running = range body.Stmts {
			if running.Op == ir.Assign && running.Target.Op == ir.Load {
				walker.WalkExpr(running.Value)
				set[running.Variable()] = true
			} else {
				walker.WalkStmts([]*ir.Stmt{running})
			}
		}
	}
}
