package check

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// each visits the declarations of one kind, and gives what visit makes of them.
func each[D syntax.Decl, R any](decls []syntax.Decl, visit func(D) R) []R {
	var results []R
	for _, decl := range decls {
		if d, ok := decl.(D); ok {
			results = append(results, visit(d))
		}
	}
	return results
}

// declarations checks heads before bodies, so that functions and rules may stand in any order.
func (c *checker) declarations(decls []syntax.Decl) {
	c.checkNamesDiffer(decls)
	each(decls, c.alias)
	functions, stage := each(decls, c.functionHead), c.stage
	c.linkOverrides(functions)
	stage.Rules = each(decls, c.ruleHead)
	stage.Outputs = each(decls, func(d *syntax.Output) *ir.Output {
		return &ir.Output{Var: c.declareGlobal(d.Name, types.Output, false), File: d.File}
	})
	each(decls, c.stageVariable)
	for _, post := range []bool{false, true} {
		for _, d := range each(decls, func(d *syntax.Block) *syntax.Block { return d }) {
			if d.Post == post {
				c.stageBlock(d)
			}
		}
	}
	for i, d := range each(decls, func(d *syntax.Function) *syntax.Function { return d }) {
		c.functionBody(d, functions[i])
	}
	for i, d := range each(decls, func(d *syntax.Rule) *syntax.Rule { return d }) {
		c.ruleBody(d, stage.Rules[i])
	}
	stage.Patterns, stage.Constraints = each(decls, c.pattern), each(decls, c.constraint)
	c.checkPurity(functions)
	c.checkInitialization()
	c.checkUseful()
	stage.Writes = ir.WritesOf(stage.Bodies(), stage.Rules)
}

func (c *checker) checkNamesDiffer(decls []syntax.Decl) {
	first := map[string]syntax.Pos{}
	for _, decl := range decls {
		switch decl.(type) {
		case *syntax.Pattern, *syntax.Rule, *syntax.Constraint:
			name := decl.Named()
			if earlier, ok := first[name.Text]; ok {
				c.errorf(name.Pos, "%s is declared twice; the first is at %v", name.Text, earlier)
			}
			first[name.Text] = name.Pos
		}
	}
}

func bodyOf(name syntax.Name) ir.Body { return ir.Body{Name: name.Text, Pos: name.Pos} }

func (c *checker) alias(d *syntax.Alias) *types.Type {
	if c.aliases[d.Name.Text] != nil {
		c.errorf(d.Name.Pos, "type %s is declared twice", d.Name.Text)
	}
	c.aliases[d.Name.Text] = c.limited(d.Name.Pos, c.resolve(d.Type, false))
	return c.aliases[d.Name.Text]
}

func (c *checker) stageVariable(d *syntax.Variable) *ir.Var {
	body := new(bodyOf(d.Name))
	c.enter(body)
	value, t := c.initializer(d.Name, d.Type, d.Value)
	v := c.declareGlobal(d.Name, t, !d.Param)
	body.Stmts = []*ir.Stmt{assign(load(d.Name.Pos, v), value)}
	if c.stage.Pre = append(c.stage.Pre, body); d.Param {
		c.stage.Params = append(c.stage.Params, &ir.Param{Var: v, Default: body})
	}
	return v
}

func (c *checker) stageBlock(d *syntax.Block) {
	body := new(bodyOf(d.Name))
	c.enter(body)
	if d.Post {
		body.Stmts, c.stage.Post = c.block(d.Body), append(c.stage.Post, body)
		return
	}
	for _, s := range d.Body {
		if s.Kind != syntax.LetStmt {
			body.Stmts = append(body.Stmts, c.statement(s)...)
			continue
		}
		value, t := c.initializer(s.Names[0], s.Type, s.Value)
		body.Stmts = append(body.Stmts, assign(load(s.Pos, c.declareGlobal(s.Names[0], t, true)), value))
	}
	c.stage.Pre = append(c.stage.Pre, body)
}

func (c *checker) functionHead(d *syntax.Function) *ir.Function {
	f := &ir.Function{Body: bodyOf(d.Name), Result: types.Void}
	c.enter(&f.Body)
	for _, p := range d.Params {
		f.Params = append(f.Params, c.declare(p.Name, c.resolve(p.Type, false)))
	}
	if d.Result != nil {
		f.Result = c.resolve(d.Result, false)
	}
	for _, other := range c.functions[f.Name] {
		if narrower(f, other) && narrower(other, f) {
			c.errorf(f.Pos, "%s is declared twice; the first is at %v", signatureOf(f), other.Pos)
		}
	}
	c.functions[f.Name] = append(c.functions[f.Name], f)
	return f
}

// linkOverrides lets a call choose among functions by the class that its first argument has when it runs.
func (c *checker) linkOverrides(functions []*ir.Function) {
	for _, f := range functions {
		for _, other := range c.functions[f.Name] {
			if other == f || !overrides(other, f) {
				continue
			}
			if !other.Result.Fits(f.Result) && other.Result != f.Result {
				c.errorf(other.Pos, "%s stands in for %s, so its result must be %v", signatureOf(other), signatureOf(f), f.Result)
			}
			at := slices.IndexFunc(f.Overrides, func(wider *ir.Function) bool { return narrower(other, wider) })
			if at < 0 {
				at = len(f.Overrides)
			}
			f.Overrides = slices.Insert(f.Overrides, at, other)
		}
	}
}

func overrides(f, base *ir.Function) bool {
	return len(f.Params) > 0 && f.Params[0].Type.Class != nil && narrower(f, base) &&
		slices.EqualFunc(base.Params[1:], f.Params[1:], func(a, b *ir.Var) bool { return a.Type.Fits(b.Type) })
}

func (c *checker) functionBody(d *syntax.Function, f *ir.Function) {
	c.enter(&f.Body)
	c.scope.vars, c.result = slices.Clone(f.Params), f.Result
	if f.Stmts = c.block(d.Body); f.Result.Kind != types.KindVoid && !returns(f.Stmts) {
		c.errorf(f.Pos, "%s can end without returning %v", f.Name, f.Result)
	}
}

func (c *checker) pattern(d *syntax.Pattern) *ir.Pattern {
	p := &ir.Pattern{Body: bodyOf(d.Name), Repeat: d.Repeat}
	c.enter(&p.Body)
	c.roles(&p.Query, d.Roles)
	c.requireAll(&p.Query, d.Match, "match:")
	for _, order := range d.Order {
		key := c.pure(c.key(order.Key))
		if !key.Type.Ordered() {
			c.errorf(order.Key.Start(), "%v has no order", key.Type)
		}
		p.Order = append(p.Order, ir.OrderKey{Key: key, Descending: order.Descending})
	}
	p.Stmts = c.block(d.Body)
	return p
}

func (c *checker) ruleHead(d *syntax.Rule) *ir.Rule {
	rule := &ir.Rule{Body: bodyOf(d.Name), Lazy: d.Lazy}
	c.enter(&rule.Body)
	// Calls need the source's type before its guard can be checked; ruleBody replaces this role.
	rule.Roles = []*ir.Role{{Var: &ir.Var{Type: c.resolve(d.Source.Type, false)}}}
	for _, target := range d.Targets {
		rule.Targets = append(rule.Targets, c.declare(target.Name, c.instantiable(target.Type.Pos, c.resolve(target.Type, false))))
	}
	for _, f := range c.functions[rule.Name] {
		if len(f.Params) == 1 {
			c.errorf(rule.Pos, "%s is declared twice; the function is at %v", rule.Name, f.Pos)
		}
	}
	c.rules[rule.Name] = rule
	return rule
}

func (c *checker) ruleBody(d *syntax.Rule, rule *ir.Rule) {
	c.enter(&rule.Body)
	source, t := d.Source, rule.Roles[0].Var.Type
	if t.Kind == types.KindXML {
		c.errorf(source.Names[0].Pos, "a rule transforms an object; a pattern can range over XML nodes and make objects with new")
	} else if len(source.Names) > 1 || source.Negative || source.Count != nil || source.Optional != nil || source.Active != nil || !t.Fits(types.Object) {
		c.errorf(source.Names[0].Pos, "a rule transforms one object, and its role has only from: and guard:")
	}
	var query ir.Query
	c.plainRole(&query, source, t)
	rule.Query, c.source = query, query.Roles[0].Var
	for i, target := range rule.Targets {
		c.declareIn(c.scope, d.Targets[i].Name, target)
	}
	rule.Stmts = c.block(d.Body)
}

func (c *checker) constraint(d *syntax.Constraint) *ir.Constraint {
	made := &ir.Constraint{Body: bodyOf(d.Name), Warning: d.Warning}
	c.enter(&made.Body)
	c.roles(&made.Query, d.Roles)
	c.requireAll(&made.Query, d.Guard, "guard:")
	c.require(&made.Query, not(c.condition(d.Check)), d.Check.Start(), "check:")
	report := &ir.Stmt{Op: ir.Warn, Pos: made.Pos, Value: constant(made.Pos, types.String, store.String(made.Name+" does not hold"))}
	if len(made.Roles) > 0 && made.Roles[0].Var.Type.Kind == types.KindObject {
		report.Target = load(made.Pos, made.Roles[0].Var)
		report.Value = node(ir.Concat, made.Pos, types.String, report.Value, constant(made.Pos, types.String, store.String(" for ")), report.Target)
	}
	if d.Message != nil {
		report.Value = c.pure(c.typed(d.Message, types.String, "a message"))
	}
	if d.At != nil {
		report.Target = c.pure(c.place(d.At))
	}
	made.Stmts = []*ir.Stmt{report}
	return made
}
