package check

import (
	"regexp"
	"slices"
	"sync"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// signature is a built-in function's parameters and result, with type variables.
type signature struct {
	params []*types.Type
	result *types.Type
}

// signatures keeps each signature, by its text, from its first use: parsing them all would slow every start.
var signatures sync.Map

func parseSignature(text string) signature {
	if cached, ok := signatures.Load(text); ok {
		return cached.(signature) //nolint:forcetypeassert // nothing else is stored
	}
	c, s := newChecker(Environment{}), signature{result: types.Void}
	head, _ := syntax.ParseSignature(text) // a test parses the built-in ones, and Native.Bind the others
	for _, p := range head.Params {
		s.params = append(s.params, c.resolve(p.Type, true))
	}
	if head.Result != nil {
		s.result = c.resolve(head.Result, true)
	}
	signatures.Store(text, s)
	return s
}

func (c *checker) callBuiltin(site *call, overloads []*library.Function) *ir.Expr {
	if n := len(site.written); n > 2 && slices.Contains([]string{"min", "max", "concat"}, site.name) {
		args := c.arguments(site)
		rest := c.callBuiltin(&call{site.name, site.pos, site.written[:n-1], args[:n-1]}, overloads)
		return c.callBuiltin(&call{site.name, site.pos, site.written[n-2:], []*ir.Expr{rest, args[n-1]}}, overloads)
	}
	var texts []string
	for _, own := range c.functions[site.name] {
		texts = append(texts, signatureOf(own))
	}
	for _, f := range overloads {
		texts = append(texts, f.Signature)
		s := parseSignature(f.Signature)
		if bound, args := c.match(site, s); args != nil {
			c.checkLambdas(site, s, bound, args)
			e := &ir.Expr{Op: ir.Builtin, Pos: site.pos, Type: bound.apply(s.result), Builtin: f, Args: args}
			return c.specialize(e)
		}
	}
	if len(site.written) > 0 && c.typeOperand(site.written[0]) == nil {
		c.argument(site, 0)
	}
	return c.mismatch(site, texts)
}

// match checks all arguments but those per element against one overload. It gives no arguments if they don't fit.
func (c *checker) match(site *call, s signature) (bindings, []*ir.Expr) {
	if len(s.params) != len(site.written) {
		return nil, nil
	}
	bound, args := bindings{}, make([]*ir.Expr, len(s.params))
	for i, param := range s.params {
		switch param.Kind {
		case types.KindLambda:
			continue
		case types.KindTypeName:
			args[i] = typeName(site.pos, c.typeArgument(site.written[i]))
		default:
			args[i] = adapt(c.argument(site, i), param)
		}
		if !bound.unify(param, args[i].Type) {
			return nil, nil
		}
	}
	return bound, args
}

// lambda is an expression per element that is being checked.
type lambda struct {
	element, index, accumulator *ir.Var
	named                       bool
}

func (c *checker) innermost(unnamed bool) *lambda {
	for i := len(c.lambdas) - 1; i >= 0; i-- {
		if !unnamed || !c.lambdas[i].named {
			return &c.lambdas[i]
		}
	}
	return nil
}

func (c *checker) element(e *syntax.Expr) *ir.Expr {
	switch l := c.innermost(e.Name == ""); {
	case l == nil:
		return c.errorf(e.Pos, "there is no element here; .name and # stand in an argument of filter, map and the like")
	case e.Name == "":
		return load(e.Pos, l.element)
	case e.Name == "index":
		return load(e.Pos, l.index)
	case e.Name == "acc" && l.accumulator.Type != nil:
		return load(e.Pos, l.accumulator)
	}
	return c.errorf(e.Pos, "unknown name #%s; there is #index and, in reduce, #acc", e.Name)
}

const maxWidenings = 3

func (c *checker) checkLambdas(site *call, s signature, bound bindings, args []*ir.Expr) {
	for i, param := range s.params {
		if param.Kind != types.KindLambda {
			continue
		}
		var accumulator *types.Type
		if site.name == "reduce" {
			accumulator = bound.apply(param.Elem)
		}
		faults, body := len(c.faults), c.value
		if param.Elem.Name == "S" || param.Elem.Name == "K" {
			body = c.key
		}
		args[i] = c.lambda(site.written[i], bound.apply(param.Key), accumulator, body)
		result := args[i].Type.Elem
		// A wider accumulator may widen the result again. One that keeps doing so would give values of no type at all.
		for tries := 0; accumulator != nil && !result.Fits(accumulator) && len(c.faults) == faults; tries++ {
			if accumulator = types.Join(result, accumulator); accumulator == nil {
				break
			}
			if tries == maxWidenings {
				result = c.errorf(site.written[i].Start(), "the type of #acc grows at every step; start from a variable with a declared type").Type
				break
			}
			args[i] = c.lambda(site.written[i], bound.apply(param.Key), accumulator, body)
			result = args[i].Type.Elem
		}
		if accumulator != nil {
			bound.unify(param.Elem, accumulator)
		}
		if !bound.unify(param.Elem, result) {
			hint := ""
			if param.Elem.Kind == types.KindList && result.Kind != types.KindList {
				hint = "; put it in brackets"
			}
			c.errorf(site.written[i].Start(), "for each element, %s needs %s, not %v%s", site.name, bound.describe(param.Elem), result, hint)
			bound.unify(param.Elem, types.Invalid)
		}
	}
}

func (c *checker) lambda(e *syntax.Expr, element, accumulator *types.Type, check func(*syntax.Expr) *ir.Expr) *ir.Expr {
	l := lambda{c.temporary(element), c.temporary(types.Int), c.temporary(accumulator), e.Kind == syntax.Lambda}
	var body *ir.Expr
	c.within(func() {
		if l.named {
			c.declareIn(c.scope, syntax.Name{Pos: e.Pos, Text: e.Name}, l.element)
			e = e.Args[0]
		} else if e.Kind == syntax.Ident && c.scope.lookup(e.Name) == nil && c.callable(e.Name) {
			e = &syntax.Expr{Kind: syntax.Call, Pos: e.Pos, Name: e.Name, Args: []*syntax.Expr{{Kind: syntax.Element, Pos: e.Pos}}}
		}
		c.lambdas = append(c.lambdas, l)
		body = check(e)
		c.lambdas = c.lambdas[:len(c.lambdas)-1]
	})
	made := node(ir.Lambda, e.Pos, &types.Type{Kind: types.KindLambda, Key: element, Elem: body.Type}, body)
	made.Vars = []*ir.Var{l.element, l.index, l.accumulator}
	return made
}

func (c *checker) callable(name string) bool {
	return c.functions[name] != nil || c.rules[name] != nil || c.Library[name] != nil
}

// specialize handles the functions that have no body, and finds what mistakes it can in constant arguments.
func (c *checker) specialize(e *ir.Expr) *ir.Expr {
	name := e.Builtin.Name()
	switch {
	case e.Builtin.Run != nil:
		c.checkConstants(name, e)
		return e
	case name == "equivalent" || name == "equivalents":
		return c.equivalents(e.Pos, e.Args[0], e.Type)
	case e.Args[0].Op == ir.Get:
		special := *e.Args[0]
		if special.Op, special.Type = ir.IsSet, e.Type; name == "unset" {
			special.Op = ir.Unset
		}
		return &special
	case e.Args[0].Type.Kind == types.KindInvalid:
		return e.Args[0]
	}
	return c.errorf(e.Pos, "%s takes a feature of an object, as in %s(x.name)", name, name)
}

func (c *checker) checkConstants(name string, e *ir.Expr) {
	if name == "literals" && !e.Builtin.Own {
		if t := e.Args[0].Type.Elem; t.Kind != types.KindEnum && t.Kind != types.KindInvalid {
			c.errorf(e.Pos, "%v is no enum", t)
		}
	}
	if len(e.Args) < 2 || e.Builtin.Own {
		return
	}
	var err error
	switch second := e.Args[1]; {
	case name == "is" || name == "as":
		if !c.overlap(e.Args[0].Type, second.Type.Elem) {
			c.warnf(e.Pos, "%v is never %v", e.Args[0].Type, second.Type.Elem)
		}
	case second.Op != ir.Const || second.Value.Kind() != store.KindString:
	case name == "matches" || name == "replaceAll":
		_, err = regexp.Compile(second.Value.Text())
	case name == "xpath":
		_, err = library.CompileXPath(second.Value.Text())
	}
	if err != nil {
		c.errorf(e.Args[1].Pos, "%v", err)
	}
}
