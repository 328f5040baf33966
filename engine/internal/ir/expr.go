// Package ir is a checked program: every name is resolved, every expression typed, and the forms of roles are
// reduced to domains and conditions. It is read-only, so concurrent runs share it.
package ir

import (
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// Var is a variable, parameter, role or element.
type Var struct {
	Name string
	Type *types.Type
	// Slot is its index in the frame or among the globals. A Mutable one also has the next, for its spare room.
	Slot    int
	Global  bool
	Mutable bool
	// Edited is true where some statement sets one of its elements.
	Edited   bool
	NeverNil bool
}

// Op is the kind of an Expr.
type Op uint8

// The operations, with the fields that each uses.
const (
	Const       Op = iota // Value
	Load                  // Vars[0]
	Get                   // Args[0].Feature
	IsSet                 // Args[0].Feature
	Unset                 // Args[0].Feature
	All                   // Class
	New                   // Class, Features, Args
	Index                 // Args[0][Args[1]] of a list, or of a record by a constant
	Lookup                // Args[0][Args[1]] of a map
	With                  // Args[0] with Args[2] at Args[1]
	List                  // Args, also of a record
	Map                   // Args: keys and values in turn
	Not                   // Args
	And                   //
	Or                    //
	Equal                 //
	Less                  //
	LessOrEqual           //
	In                    //
	Add                   //
	Subtract              //
	Multiply              //
	Divide                //
	Remainder             //
	Concat                // Args, as texts
	Coalesce              //
	Conditional           //
	Let                   // Vars[0] = Args[0]; Args[1]
	Lambda                // Vars: element, index, accumulator; Args[0]
	Call                  // Function, Args
	Builtin               // Builtin, Args
	Targets               // of the sources Args[0]: all or the first of Class or of Rule; Value is true if a lazy rule may run
)

// Expr is a typed expression.
type Expr struct {
	Op       Op
	Pos      syntax.Pos
	Type     *types.Type
	Args     []*Expr
	Value    store.Value
	Vars     []*Var
	Feature  *meta.Feature
	Features []*meta.Feature
	Class    *meta.Class
	Function *Function
	Builtin  *library.Function
	Rule     *Rule
}

// Loads is the variable that e reads and nothing more, or nil.
func (e *Expr) Loads() *Var {
	if e.Op != Load {
		return nil
	}
	return e.Vars[0]
}

// Conjuncts splits a condition at its outermost `&&`.
func (e *Expr) Conjuncts() []*Expr {
	if e.Op != And {
		return []*Expr{e}
	}
	return append(e.Args[0].Conjuncts(), e.Args[1].Conjuncts()...)
}

// StmtOp is the kind of a Stmt.
type StmtOp uint8

// The statements. The Target of the first three is a Load, a Get, or an Index or Lookup of a Load.
const (
	Assign   StmtOp = iota // Target, Value
	Insert                 // Target, Value: a list's new elements, or one if Single
	Withdraw               // the same, of a Get
	AddRoots               // Target: an output; Value, Single
	Do                     // Value
	Delete                 // Value, Single
	If                     // Value, Body, Else
	For                    // Vars: index or key, and element; Value, Body
	While                  // Value, Body
	Break                  //
	Continue               //
	Return                 // Value or nil
	Warn                   // Value, Target or nil
	Fail                   // Value, Target or nil
)

// Stmt is a checked statement.
type Stmt struct {
	Op            StmtOp
	Pos           syntax.Pos
	Target, Value *Expr
	Single        bool
	Vars          []*Var
	Body, Else    []*Stmt
}
