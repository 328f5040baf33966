package ir

import "slices"

// Inlined is the body of the function that e calls, with e's arguments in place of its parameters. It is nil unless
// the function is one expression that binds no variable, since that would need a slot in the function's own frame.
func (e *Expr) Inlined() *Expr {
	if e.Op != Call {
		return nil
	}
	f := e.Function
	if f.Overrides != nil || len(f.Stmts) != 1 || f.Stmts[0].Op != Return || f.Stmts[0].Value == nil {
		return nil
	}
	body := f.Stmts[0].Value
	if body.Find(func(part *Expr) bool { return part.Op == Let || part.Op == Lambda }) != nil {
		return nil
	}
	return body.substitute(f.Params, e.Args)
}

func (e *Expr) substitute(params []*Var, args []*Expr) *Expr {
	if i := slices.Index(params, e.Loads()); i >= 0 {
		return args[i]
	}
	copied := *e
	copied.Args = make([]*Expr, len(e.Args))
	for i, arg := range e.Args {
		copied.Args[i] = arg.substitute(params, args)
	}
	return &copied
}
