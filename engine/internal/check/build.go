package check

import (
	"slices"
	"sync"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// Shorthands for the expressions that larger forms are reduced to.

func node(op ir.Op, pos syntax.Pos, t *types.Type, args ...*ir.Expr) *ir.Expr {
	return &ir.Expr{Op: op, Pos: pos, Type: t, Args: args}
}

func constant(pos syntax.Pos, t *types.Type, v store.Value) *ir.Expr {
	return &ir.Expr{Pos: pos, Type: t, Value: v}
}

func integer(pos syntax.Pos, n int) *ir.Expr { return constant(pos, types.Int, store.Int(int64(n))) }

func null(pos syntax.Pos) *ir.Expr { return constant(pos, types.Nil, store.Value{}) }

func load(pos syntax.Pos, v *ir.Var) *ir.Expr {
	return &ir.Expr{Op: ir.Load, Pos: pos, Type: v.Type, Vars: []*ir.Var{v}}
}

func not(e *ir.Expr) *ir.Expr { return node(ir.Not, e.Pos, types.Bool, e) }

func singleton(e *ir.Expr) *ir.Expr { return node(ir.List, e.Pos, types.ListOf(e.Type), e) }

func choose(test, yes, no *ir.Expr) *ir.Expr {
	return node(ir.Conditional, test.Pos, types.Join(yes.Type, no.Type), test, yes, no)
}

// once gives use a way to read e more than once while e is evaluated once.
func (c *checker) once(e *ir.Expr, use func(*ir.Expr) *ir.Expr) *ir.Expr {
	if e.Op == ir.Load {
		return use(e)
	}
	v := c.temporary(e.Type)
	body := use(load(e.Pos, v))
	return &ir.Expr{Op: ir.Let, Pos: e.Pos, Type: body.Type, Vars: []*ir.Var{v}, Args: []*ir.Expr{e, body}}
}

// standardFunctions are the built-in ones, whatever a caller or a stage has hidden.
var standardFunctions = sync.OnceValue(func() library.Table { return library.NewTable() })

// builtin calls the first built-in function of that name.
func builtin(name string, pos syntax.Pos, result *types.Type, args ...*ir.Expr) *ir.Expr {
	e := node(ir.Builtin, pos, result, args...)
	e.Builtin = standardFunctions()[name][0]
	return e
}

func (c *checker) lambdaOver(element *ir.Var, body *ir.Expr) *ir.Expr {
	e := node(ir.Lambda, body.Pos, &types.Type{Kind: types.KindLambda, Key: element.Type, Elem: body.Type}, body)
	e.Vars = []*ir.Var{element, c.temporary(types.Int), c.temporary(types.Nil)}
	return e
}

func typeName(pos syntax.Pos, t *types.Type) *ir.Expr {
	return constant(pos, &types.Type{Kind: types.KindTypeName, Elem: t}, store.Value{})
}

// adapt respells a literal for the type that is wanted: `{}` as a map, a record with its fields in that type's order.
func adapt(e *ir.Expr, want *types.Type) *ir.Expr {
	if e.Type.Fits(want) {
		return e
	}
	adapted := *e
	adapted.Args = slices.Clone(e.Args)
	fits := true
	part := func(arg *ir.Expr, t *types.Type) *ir.Expr {
		arg = adapt(arg, t)
		fits = fits && arg.Type.Fits(t)
		return arg
	}
	isRecord := e.Op == ir.List && e.Type.Kind == types.KindRecord
	switch {
	case e.Op == ir.Let || e.Op == ir.Conditional:
		for i, arg := range e.Args[1:] {
			adapted.Args[i+1] = part(arg, want)
		}
	case e.Op == ir.List && e.Type.Kind == types.KindList && want.Kind == types.KindList:
		for i, arg := range e.Args {
			adapted.Args[i] = part(arg, want.Elem)
		}
	case isRecord && want.Kind == types.KindMap && !want.Has(types.KindVariable):
		adapted.Op, adapted.Args = ir.Map, nil
		for i, f := range e.Type.Fields {
			key := constant(e.Pos, types.String, store.String(f.Name))
			adapted.Args = append(adapted.Args, part(key, want.Key), part(e.Args[i], want.Elem))
		}
	case isRecord && want.Kind == types.KindRecord && len(want.Fields) == len(e.Args):
		for i, f := range want.Fields {
			at := e.Type.Field(f.Name)
			if at < 0 {
				return e
			}
			adapted.Args[i] = part(e.Args[at], f.Type)
		}
	default:
		return e
	}
	if !fits {
		return e
	}
	adapted.Type = want
	return &adapted
}
