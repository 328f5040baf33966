package ir

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// Stage is a rule file with all that it imports.
type Stage struct {
	// Globals is the number of slots for the stage's variables.
	Globals int
	Params  []*Param
	Outputs []*Output
	// Pre starts with the blocks that set the stage's variables.
	Pre, Post   []*Body
	Rules       []*Rule
	Patterns    []*Pattern
	Constraints []*Constraint
	Writes      *Writes
}

// Param is a constant that the caller may set. Its default is computed only if the caller does not.
type Param struct {
	Var     *Var
	Default *Body
}

// Output is a model file that the stage declares.
type Output struct {
	Var  *Var
	File syntax.Name
}

// Body is statements, and the size of the frame that they and the expressions around them need.
type Body struct {
	Name  string
	Pos   syntax.Pos
	Frame int
	Stmts []*Stmt
}

// Function is a declared function.
type Function struct {
	Body
	Params []*Var
	Result *types.Type
	// Overrides are the functions that stand in for this one on subclasses of its first parameter, narrowest first.
	Overrides []*Function
	// Impure is true if a call may change anything.
	Impure bool
}

// Query is roles, and the conditions on them in the order written.
type Query struct {
	Roles      []*Role
	Conditions []*Condition
}

// Role is a variable that ranges over From, which gives a list, or with no From over the instances of Class.
type Role struct {
	Var   *Var
	Pos   syntax.Pos
	Class *meta.Class
	From  *Expr
	// Via, if not nil, is a condition that holds exactly for the values of From, which then can't fail.
	Via *Expr
}

// Condition is a conjunct of a guard or of `match:`, or a whole `no` role.
type Condition struct {
	Test *Expr
	// After is the number of roles written before it.
	After int
	Pos   syntax.Pos
	Label string
}

// Pattern is a query and what to do with its matches.
type Pattern struct {
	Body
	Query
	Repeat bool
	Order  []OrderKey
}

// OrderKey is one key of `order by`.
type OrderKey struct {
	Key        *Expr
	Descending bool
}

// Rule makes Targets for each match of a query with one role.
type Rule struct {
	Body
	Query
	Lazy    bool
	Targets []*Var
}

// Constraint is a query for the violations, and a body that reports one.
type Constraint struct {
	Body
	Query
	Warning bool
}

// Bodies are the blocks and the patterns' actions.
func (s *Stage) Bodies() []*Body {
	bodies := slices.Concat(s.Pre, s.Post)
	for _, p := range s.Patterns {
		bodies = append(bodies, &p.Body)
	}
	return bodies
}

// Vars are the variables of the roles.
func (q *Query) Vars() []*Var {
	vars := make([]*Var, len(q.Roles))
	for i, role := range q.Roles {
		vars[i] = role.Var
	}
	return vars
}

// Applicability is the condition under which the rule transforms a source of its class.
func (r *Rule) Applicability() *Expr {
	source := r.Roles[0]
	test := &Expr{Type: types.Bool, Value: store.Bool(true)}
	if source.From != nil {
		test = &Expr{Op: In, Type: types.Bool, Args: []*Expr{{Op: Load, Type: source.Var.Type, Vars: []*Var{source.Var}}, source.From}}
	}
	for _, condition := range r.Conditions {
		test = &Expr{Op: And, Type: types.Bool, Args: []*Expr{test, condition.Test}}
	}
	return test
}
