package check

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// value checks an expression that must give something.
func (c *checker) value(e *syntax.Expr) *ir.Expr {
	checked := c.expr(e)
	if checked.Type.Kind == types.KindVoid {
		return c.errorf(e.Pos, "%s gives no value; a function that has one declares its type after its parameters", e.Name)
	}
	if c.limited(e.Pos, checked.Type) != checked.Type {
		return invalid(e.Pos)
	}
	return checked
}

// typed checks an expression that must have a type; what names its place for the message.
func (c *checker) typed(e *syntax.Expr, want *types.Type, what string) *ir.Expr {
	return c.conform(e.Start(), c.value(e), want, what)
}

func (c *checker) conform(pos syntax.Pos, e *ir.Expr, want *types.Type, what string) *ir.Expr {
	if e = adapt(e, want); !e.Type.Fits(want) {
		return c.errorf(pos, "%s must be %v, not %v%s", what, want, e.Type, cmp.Or(conversionHint(e.Type, want), c.traceHint(e.Type, want)))
	}
	return e
}

// traceHint is for users of ATL, where a source stands for its target by itself.
func (c *checker) traceHint(have, want *types.Type) string {
	if c.source == nil || !have.Has(types.KindObject) || !want.Has(types.KindObject) {
		return ""
	}
	return `; for what rules made from it, assign with "::=" or call equivalent`
}

// mapHint is for users of expr, where every {a: 1} is a map.
func mapHint(t *types.Type) string {
	if t.Kind != types.KindRecord || t.Fields == nil {
		return ""
	}
	return "; this is a record, and a map is declared as in: let m : Map<String, " + t.Fields[0].Type.String() + "> = {...}"
}

func conversionHint(have, want *types.Type) string {
	switch {
	case have.String() == want.String():
		return "; two metamodels have a type of that name"
	case have.Kind == types.KindFloat && want.Kind == types.KindInt:
		return "; use round, floor, ceil or div"
	case have.Kind == types.KindObject && want.Fits(have):
		return "; narrow it with .as(" + want.String() + ")"
	case have.Kind == types.KindList && want.Fits(have) && want.Elem != nil && want.Elem.Kind == types.KindObject:
		return "; narrow it with .ofType(" + want.Elem.String() + ")"
	case have.Kind == types.KindString && want.Kind == types.KindEnum && len(want.Enum.Literals) > 0:
		return "; a literal is written " + want.Name + "." + want.Enum.Literals[0].Name
	case want.Kind == types.KindBool && have.Kind == types.KindObject:
		return "; compare it with nil"
	case want.Kind == types.KindString && have.Kind != types.KindList:
		return "; use string(...)"
	case want.Kind == types.KindList && have.Fits(want.Elem):
		return "; put it in brackets, or add it with +="
	}
	return ""
}

func (c *checker) condition(e *syntax.Expr) *ir.Expr { return c.typed(e, types.Bool, "a condition") }

func (c *checker) expr(e *syntax.Expr) *ir.Expr {
	switch e.Kind {
	case syntax.Nil:
		return null(e.Pos)
	case syntax.Bool:
		return constant(e.Pos, types.Bool, store.Bool(e.Int == 1))
	case syntax.Int:
		return constant(e.Pos, types.Int, store.Int(e.Int))
	case syntax.Float:
		return constant(e.Pos, types.Float, store.Float(e.Float))
	case syntax.String:
		return constant(e.Pos, types.String, store.String(e.Name))
	case syntax.Ident:
		return c.identifier(e)
	case syntax.Element:
		return c.element(e)
	case syntax.Member:
		return c.member(e)
	case syntax.Index:
		return c.optionally(e, c.value(e.Args[0]), func(base *ir.Expr) *ir.Expr { return c.index(e, base) })
	case syntax.Slice:
		return c.callBuiltin(&call{name: "slice", pos: e.Pos, written: e.Args}, standardFunctions()["slice"])
	case syntax.Call:
		return c.call(e)
	case syntax.Unary:
		return c.unary(e)
	case syntax.Binary:
		return c.binary(e)
	case syntax.Conditional:
		test, branches := c.condition(e.Args[0]), c.alike(e.Args[1:], "the two results")
		return node(ir.Conditional, e.Pos, branches.Type.Elem, test, branches.Args[0], branches.Args[1])
	case syntax.Let:
		return c.let(e)
	case syntax.List:
		list := c.alike(e.Args, "the elements of a list")
		list.Pos = e.Pos
		return list
	case syntax.Record:
		return c.record(e)
	case syntax.New:
		return c.creation(e)
	default:
		return c.errorf(e.Pos, "%s => ... can stand only where a function takes an expression per element", e.Name)
	}
}

func (c *checker) identifier(e *syntax.Expr) *ir.Expr {
	if v := c.scope.lookup(e.Name); v != nil {
		return load(e.Pos, v)
	}
	if e.Name == "infinity" {
		return constant(e.Pos, types.Float, store.Float(math.Inf(1)))
	}
	if t := c.typeOperand(e); t != nil {
		return c.typeAsValue(e, t)
	}
	hint := diag.DidYouMean(e.Name, slices.Concat(c.scope.names(), []string{"true", "false"}, c.typeNames(false)))
	if advice, ok := foreignNames[e.Name]; ok {
		hint = "; " + advice
	} else if l := c.innermost(true); l != nil && slices.Contains(memberNames(l.element.Type), e.Name) {
		hint = "; the element's feature is written ." + e.Name
	} else if c.callable(e.Name) {
		hint = "; " + e.Name + " is a function: call it"
	} else if enum := c.enumWith(e.Name); enum != nil {
		hint = "; the literal is written " + enum.Name + "." + e.Name
	}
	return c.errorf(e.Pos, "unknown name %q%s", e.Name, hint)
}

func (c *checker) let(e *syntax.Expr) *ir.Expr {
	let := node(ir.Let, e.Pos, nil, c.value(e.Args[0]))
	c.within(func() {
		let.Vars = []*ir.Var{c.declare(syntax.Name{Pos: e.Pos, Text: e.Name}, let.Args[0].Type)}
		let.Args = append(let.Args, c.value(e.Args[1]))
	})
	let.Type = let.Args[1].Type
	return let
}

// alike checks expressions that must have a type in common, and gives them as a list.
func (c *checker) alike(exprs []*syntax.Expr, what string) *ir.Expr {
	list, common := node(ir.List, syntax.Pos{}, nil), types.Nil
	for _, e := range exprs {
		item := adapt(c.value(e), common)
		joined := types.Join(common, item.Type)
		if joined == nil {
			joined = c.errorf(e.Start(), "%s must have one type, but %v differs from %v", what, item.Type, common).Type
		}
		list.Args, common = append(list.Args, item), joined
	}
	list.Type = types.ListOf(common)
	return list
}

// key checks what something is sorted or looked up by. There a list may mix types: it is then a record whose fields are numbered.
func (c *checker) key(e *syntax.Expr) *ir.Expr {
	if e.Kind != syntax.List {
		return c.value(e)
	}
	tuple, common := node(ir.List, e.Pos, &types.Type{Kind: types.KindRecord}), types.Nil
	for i, arg := range e.Args {
		part := c.key(arg)
		tuple.Args, tuple.Type.Fields = append(tuple.Args, part), append(tuple.Type.Fields, types.Field{Name: strconv.Itoa(i), Type: part.Type})
		if common != nil {
			common = types.Join(common, part.Type)
		}
	}
	if common != nil {
		tuple.Type = types.ListOf(common)
	}
	return tuple
}

func (c *checker) record(e *syntax.Expr) *ir.Expr {
	record := node(ir.List, e.Pos, &types.Type{Kind: types.KindRecord})
	for i, key := range e.Keys {
		if record.Type.Field(key.Text) >= 0 {
			c.errorf(key.Pos, "the record has %q twice", key.Text)
		}
		record.Args = append(record.Args, c.value(e.Args[i]))
		record.Type.Fields = append(record.Type.Fields, types.Field{Name: key.Text, Type: record.Args[i].Type})
	}
	return record
}

func (c *checker) index(e *syntax.Expr, base *ir.Expr) *ir.Expr {
	switch t := base.Type; t.Kind {
	case types.KindList:
		return node(ir.Index, e.Pos, t.Elem, base, c.typed(e.Args[1], types.Int, "an index"))
	case types.KindMap:
		return node(ir.Lookup, e.Pos, t.Elem, base, c.conform(e.Args[1].Start(), c.key(e.Args[1]), t.Key, "the key"))
	case types.KindInvalid:
		c.value(e.Args[1])
		return base
	default:
		if key := e.Args[1]; key.Kind == syntax.String && memberNames(t) != nil {
			return c.memberOf(base, syntax.Name{Pos: key.Pos, Text: key.Name})
		}
		return c.errorf(e.Pos, "only a list or a map has elements, not %v%s", t, mapHint(t))
	}
}

// optionally applies use to base, or for `?.` only where base is not nil.
func (c *checker) optionally(e *syntax.Expr, base *ir.Expr, use func(*ir.Expr) *ir.Expr) *ir.Expr {
	if !e.Optional {
		return use(base)
	}
	return c.once(base, func(base *ir.Expr) *ir.Expr {
		result := use(base)
		absent := node(ir.Equal, e.Pos, types.Bool, base, null(e.Pos))
		return node(ir.Conditional, e.Pos, result.Type, absent, null(e.Pos), result)
	})
}

func (c *checker) creation(e *syntax.Expr) *ir.Expr {
	made := node(ir.New, e.Pos, c.instantiable(e.Args[0].Start(), c.typeArgument(e.Args[0])))
	made.Class = made.Type.Class
	for i, key := range e.Args[1].Keys {
		given := e.Args[1].Args[i]
		value := c.value(given)
		if made.Class == nil {
			continue
		}
		if f := c.feature(made.Class, key); f != nil {
			if slices.Contains(made.Features, f) {
				c.errorf(key.Pos, "%s is given twice", key.Text)
			}
			c.checkChangeable(key.Pos, f)
			made.Features = append(made.Features, f)
			made.Args = append(made.Args, c.conform(given.Start(), value, types.OfFeature(f), f.String()))
		}
	}
	if made.Class == nil {
		return invalid(e.Pos)
	}
	return made
}

func (c *checker) instantiable(pos syntax.Pos, t *types.Type) *types.Type {
	switch {
	case t.Kind == types.KindInvalid:
	case t.Kind != types.KindObject:
		return c.errorf(pos, "%v is no class", t).Type
	case classOf(t).Abstract:
		c.errorf(pos, "%v is abstract, so only its subclasses can be made", t)
	}
	return t
}
