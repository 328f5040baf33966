package check

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// call is a call being checked. An argument is checked once, however many overloads are tried.
type call struct {
	name    string
	pos     syntax.Pos
	written []*syntax.Expr
	checked []*ir.Expr
}

func (c *checker) argument(site *call, i int) *ir.Expr {
	if site.checked == nil {
		site.checked = make([]*ir.Expr, len(site.written))
	}
	if site.checked[i] == nil {
		site.checked[i] = c.value(site.written[i])
	}
	return site.checked[i]
}

func (c *checker) arguments(site *call) []*ir.Expr {
	for i := range site.written {
		c.argument(site, i)
	}
	return site.checked
}

func (c *checker) call(e *syntax.Expr) *ir.Expr {
	site := &call{name: e.Name, pos: e.Pos, written: e.Args}
	if len(e.Args) == 1 && (e.Name == "all" || e.Name == "allInstances") {
		if t := c.typeOperand(e.Args[0]); t != nil {
			return c.staticMember(t, syntax.Name{Pos: e.Pos, Text: e.Name})
		}
	}
	if !e.Optional {
		return c.resolveCall(site)
	}
	return c.optionally(e, c.argument(site, 0), func(receiver *ir.Expr) *ir.Expr {
		site.checked[0] = receiver
		return c.resolveCall(site)
	})
}

func (c *checker) resolveCall(site *call) *ir.Expr {
	if rule := c.rules[site.name]; rule != nil && len(site.written) == 1 {
		return c.callRule(site, rule)
	}
	own, builtins := c.functions[site.name], c.Library[site.name]
	if builtins == nil {
		builtins = standardFunctions()[operatorFunctions[site.name]]
	}
	if own != nil && (builtins == nil || !slices.ContainsFunc(site.written, c.isPerElement)) {
		if called := c.callOwn(site, own, builtins != nil); called != nil {
			return called
		}
	}
	if builtins != nil {
		return c.callBuiltin(site, builtins)
	}
	if len(site.written) > 0 && c.typeOperand(site.written[0]) == nil {
		c.argument(site, 0)
	}
	names := slices.Concat(slices.Sorted(maps.Keys(c.functions)), slices.Sorted(maps.Keys(c.rules)), slices.Sorted(maps.Keys(c.Library)))
	hint := diag.DidYouMean(site.name, names)
	if advice, ok := foreignFunctions[site.name]; ok {
		hint = "; " + advice
	} else if c.rules[site.name] != nil {
		return c.errorf(site.pos, "rule %s takes one source", site.name)
	}
	return c.errorf(site.pos, "unknown function %q%s", site.name, hint)
}

// callOwn gives nil if no declared function fits and a built-in one may. That may take an argument per element, so
// what was found wrong with the arguments after the first is then forgotten.
func (c *checker) callOwn(site *call, own []*ir.Function, orBuiltin bool) *ir.Expr {
	if len(site.written) > 0 {
		c.argument(site, 0)
	}
	faults := len(c.faults)
	if f := bestOverload(own, c.arguments(site)); f != nil || !orBuiltin {
		return c.callFunction(site, f, own)
	}
	if len(c.faults) > faults {
		c.faults = c.faults[:faults]
		clear(site.checked[1:])
	}
	return nil
}

// isPerElement reports whether an argument can only be meant for a built-in function.
func (c *checker) isPerElement(e *syntax.Expr) bool {
	return e.Kind == syntax.Lambda || c.typeOperand(e) != nil || c.innermost(true) == nil && mentionsElement(e)
}

func mentionsElement(e *syntax.Expr) bool {
	if e.Kind == syntax.Call && len(e.Args) > 0 {
		return mentionsElement(e.Args[0])
	}
	return e.Kind == syntax.Element || slices.ContainsFunc(e.Args, mentionsElement)
}

// bestOverload is the function with the narrowest parameters that the arguments fit, or nil.
func bestOverload(functions []*ir.Function, args []*ir.Expr) *ir.Function {
	var best *ir.Function
	for _, f := range functions {
		fits := slices.EqualFunc(args, f.Params, func(arg *ir.Expr, p *ir.Var) bool { return adapt(arg, p.Type).Type.Fits(p.Type) })
		if fits && (best == nil || narrower(f, best)) {
			best = f
		}
	}
	return best
}

func narrower(f, g *ir.Function) bool {
	return slices.EqualFunc(f.Params, g.Params, func(a, b *ir.Var) bool { return a.Type.Fits(b.Type) })
}

func signatureOf(f *ir.Function) string {
	params := make([]string, len(f.Params))
	for i, p := range f.Params {
		params[i] = p.Name + " : " + p.Type.String()
	}
	return f.Name + "(" + strings.Join(params, ", ") + ")"
}

// callFunction calls f or, if that is nil, says why none of the overloads will do.
func (c *checker) callFunction(site *call, f *ir.Function, overloads []*ir.Function) *ir.Expr {
	if f == nil && len(overloads) == 1 && len(overloads[0].Params) == len(site.written) {
		f = overloads[0]
	}
	if f == nil {
		var signatures []string
		for _, overload := range overloads {
			signatures = append(signatures, signatureOf(overload))
		}
		return c.mismatch(site, signatures)
	}
	e := &ir.Expr{Op: ir.Call, Pos: site.pos, Type: f.Result, Function: f}
	for i, p := range f.Params {
		what := fmt.Sprintf("argument %s of %s", p.Name, f.Name)
		e.Args = append(e.Args, c.conform(site.written[i].Start(), site.checked[i], p.Type, what))
	}
	return e
}

func (c *checker) mismatch(site *call, signatures []string) *ir.Expr {
	given := make([]string, len(site.written))
	for i := range given {
		given[i] = "..."
		if site.checked != nil && site.checked[i] != nil {
			if site.checked[i].Type.Has(types.KindInvalid) {
				return invalid(site.pos)
			}
			given[i] = site.checked[i].Type.String()
		}
	}
	return c.errorf(site.pos, "can't call %s(%s); there is %s%s",
		site.name, strings.Join(given, ", "), strings.Join(signatures, ", and "), mismatchHint(site))
}

func mismatchHint(site *call) string {
	if site.checked == nil || site.checked[0] == nil {
		return ""
	}
	switch t := site.checked[0].Type; {
	case site.name == "contains" && t.Kind == types.KindList:
		return "; for an element of a list, write: x in xs"
	case t.Kind == types.KindRecord && slices.Contains([]string{"keys", "values", "get", "len", "isEmpty"}, site.name):
		return mapHint(t)
	}
	return ""
}

func (c *checker) callRule(site *call, rule *ir.Rule) *ir.Expr {
	source, result := c.argument(site, 0), rule.Targets[0].Type
	sourceType := source.Type
	if sourceType.Kind == types.KindList {
		sourceType, result = sourceType.Elem, types.ListOf(result)
	}
	if want := rule.Roles[0].Var.Type; !c.overlap(sourceType, want) {
		c.errorf(site.written[0].Start(), "rule %s transforms %v, not %v", rule.Name, want, sourceType)
	}
	return &ir.Expr{Op: ir.Targets, Pos: site.pos, Type: result, Rule: rule, Args: []*ir.Expr{source}, Value: store.Bool(rule.Lazy)}
}

// equivalents looks up what any rule made from source: all of it if result is a list.
func (c *checker) equivalents(pos syntax.Pos, source *ir.Expr, result *types.Type) *ir.Expr {
	e := &ir.Expr{Op: ir.Targets, Pos: pos, Type: result, Args: []*ir.Expr{source}}
	if result.Kind == types.KindList {
		result = result.Elem
	}
	e.Class = classOf(result)
	for _, rule := range c.rules {
		if rule.Lazy && slices.ContainsFunc(rule.Targets, func(v *ir.Var) bool { return v.Type.Fits(result) }) {
			e.Value = store.Bool(true)
		}
	}
	return e
}
