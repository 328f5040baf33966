// Package check resolves the names in a rule file and types it against its metamodels. It reports all faults in
// one go, and gives the checked form that the compiler and the matcher work from.
package check

import (
	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// Loader has ready what a rule file names, relative to the file in which the name stands.
type Loader interface {
	// Rules gives the same File each time for one file.
	Rules(name syntax.Name) *syntax.File
	Metamodel(name syntax.Name) []*meta.Package
}

// Environment is what a stage can use without declaring it.
type Environment struct {
	Packages []*meta.Package
	// Fallback are searched only for a name that no other package has.
	Fallback []*meta.Package
	Library  library.Table
	Loader   Loader
}

type checker struct {
	Environment
	faults diag.List
	stage  *ir.Stage

	packages  []namedPackage
	aliases   map[string]*types.Type
	functions map[string][]*ir.Function
	rules     map[string]*ir.Rule
	globals   *scope
	// conditions are the expressions that may change nothing, which is known only when all functions are checked.
	conditions []*ir.Expr
	// discarded are the expressions that stand as statements, and so must do something.
	discarded []*ir.Stmt

	// The rest is about the body being checked.
	scope   *scope
	body    *ir.Body
	result  *types.Type
	source  *ir.Var
	loops   int
	lambdas []lambda
}

func newChecker(env Environment) *checker {
	c := &checker{
		Environment: env, stage: &ir.Stage{}, globals: &scope{},
		aliases: map[string]*types.Type{}, functions: map[string][]*ir.Function{}, rules: map[string]*ir.Rule{},
	}
	c.addPackages(env.Packages, "")
	return c
}

// Stage checks a rule file. The stage is usable if the diagnostics are all warnings.
func Stage(file *syntax.File, env Environment) (*ir.Stage, diag.List) {
	c := newChecker(env)
	c.declarations(c.gather(file, map[*syntax.File]bool{}))
	return c.stage, c.faults.Sorted()
}

// Expression checks an expression that stands alone and changes nothing. The body returns its value.
func Expression(e *syntax.Expr, env Environment) (*ir.Body, *types.Type, diag.List) {
	c, body := newChecker(env), &ir.Body{Pos: e.Pos}
	c.enter(body)
	value := c.pure(c.value(e))
	body.Stmts = []*ir.Stmt{{Op: ir.Return, Pos: e.Pos, Value: value}}
	c.checkPurity(nil)
	return body, value.Type, c.faults.Sorted()
}

// gather lists a file's declarations with those of its imports in their place, and makes its metamodels visible.
func (c *checker) gather(file *syntax.File, seen map[*syntax.File]bool) []syntax.Decl {
	if seen[file] {
		return nil
	}
	seen[file] = true
	var decls []syntax.Decl
	for _, decl := range file.Decls {
		switch d := decl.(type) {
		case *syntax.Import:
			decls = append(decls, c.gather(c.Loader.Rules(d.Name), seen)...)
		case *syntax.Metamodel:
			c.addPackages(c.Loader.Metamodel(d.Name), d.Alias.Text)
		default:
			decls = append(decls, decl)
		}
	}
	return decls
}

func (c *checker) errorf(pos syntax.Pos, format string, args ...any) *ir.Expr {
	c.faults = append(c.faults, pos.Errorf(format, args...))
	return invalid(pos)
}

func (c *checker) warnf(pos syntax.Pos, format string, args ...any) {
	warning := pos.Errorf(format, args...)
	warning.Warning = true
	c.faults = append(c.faults, warning)
}

func invalid(pos syntax.Pos) *ir.Expr { return &ir.Expr{Pos: pos, Type: types.Invalid} }

// pure notes that e is evaluated whenever the engine likes, and so must change nothing.
func (c *checker) pure(e *ir.Expr) *ir.Expr {
	c.conditions = append(c.conditions, e)
	return e
}

func (c *checker) checkPurity(functions []*ir.Function) {
	for spreading := true; spreading; {
		spreading = false
		for _, f := range functions {
			if !f.Impure && changesAnything(f) {
				f.Impure, spreading = true, true
			}
		}
	}
	for _, e := range c.conditions {
		if culprit := e.Find((*ir.Expr).Changes); culprit != nil {
			c.errorf(culprit.Pos, "%s changes something, which a guard, a domain, an order or a query may not", describeEffect(culprit))
		}
	}
}

func changesAnything(f *ir.Function) (changes bool) {
	for _, override := range f.Overrides {
		changes = changes || override.Impure
	}
	(&ir.Walker{
		Expr: func(e *ir.Expr) { changes = changes || e.Changes() },
		Stmt: func(s *ir.Stmt) { changes = changes || s.Changes() },
	}).WalkStmts(f.Stmts)
	return changes
}

func describeEffect(e *ir.Expr) string {
	switch e.Op {
	case ir.Call:
		return "function " + e.Function.Name
	case ir.Builtin:
		return e.Builtin.Name()
	case ir.Targets:
		return "a lazy rule"
	default:
		return "this"
	}
}
