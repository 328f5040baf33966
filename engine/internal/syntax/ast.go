package syntax

// Name is an identifier, or a quoted path, with its place.
type Name struct {
	Pos  Pos
	Text string
}

// File is a rule file.
type File struct {
	Source *Source
	Decls  []Decl
}

// Decl is a declaration: a pointer to one of the types that embed declared.
type Decl interface{ Named() Name }

type declared struct{ Name Name }

func (d declared) Named() Name { return d.Name }

type (
	// Import names another rule file.
	Import struct{ declared }

	// Metamodel names an Ecore file.
	Metamodel struct {
		declared
		Alias Name
	}

	// Output declares a new model file.
	Output struct {
		declared
		File Name
	}

	// Alias gives a type a name.
	Alias struct {
		declared
		Type *Type
	}

	// Variable is a stage's `let` or `param`.
	Variable struct {
		declared
		Param bool
		Type  *Type
		Value *Expr
	}

	// Function has statements as its body, also where it was written with `=`.
	Function struct {
		declared
		Params []Field
		Result *Type
		Body   []*Stmt
	}

	// Block is `pre` or `post`.
	Block struct {
		declared
		Post bool
		Body []*Stmt
	}

	// Pattern is roles and what to do with their matches.
	Pattern struct {
		declared
		Repeat bool
		Roles  []*Role
		Match  *Expr
		Order  []OrderKey
		Body   []*Stmt
	}

	// Rule builds targets from a source.
	Rule struct {
		declared
		Lazy    bool
		Source  *Role
		Targets []Field
		Body    []*Stmt
	}

	// Constraint is a `constraint` or, if Warning, a `critique`.
	Constraint struct {
		declared
		Warning                   bool
		Roles                     []*Role
		Guard, Check, Message, At *Expr
	}
)

// Role binds one name, or several to different objects. Absent clauses are nil.
type Role struct {
	Names    []Name
	Type     *Type
	Negative bool
	Count    *Cardinality
	// Static marks a From written as `in:`.
	Static                        bool
	From, Guard, Optional, Active *Expr
}

// Cardinality bounds a many-valued role. Upper is negative for `*`; Lone marks the form `[n]`.
type Cardinality struct {
	Pos          Pos
	Lower, Upper int
	Lone         bool
}

// OrderKey is one key of `order by`.
type OrderKey struct {
	Key        *Expr
	Descending bool
}

// Field is a typed name.
type Field struct {
	Name Name
	Type *Type
}

// Type is a type as written: a dotted name with arguments, a record, or (in a built-in's signature) a function.
type Type struct {
	Pos    Pos
	Path   []string
	Args   []*Type
	Fields []Field
	Result *Type
}

// StmtKind is the kind of a Stmt.
type StmtKind uint8

// The statements, with the fields that each uses.
const (
	LetStmt      StmtKind = iota // Names[0], Type, Value
	AssignStmt                   // Target, Op, Value
	ExprStmt                     // Value
	DeleteStmt                   // Value
	IfStmt                       // Value, Body, Else
	ForStmt                      // Names, Value, Body
	WhileStmt                    // Value, Body
	BreakStmt                    //
	ContinueStmt                 //
	ReturnStmt                   // Value or nil
	WarnStmt                     // Value, Target or nil
	FailStmt                     // Value, Target or nil
)

// Stmt is a statement.
type Stmt struct {
	Kind          StmtKind
	Pos           Pos
	Names         []Name
	Type          *Type
	Op            string
	Target, Value *Expr
	Body, Else    []*Stmt
}

// ExprKind is the kind of an Expr.
type ExprKind uint8

// The expressions, with the fields that each uses.
const (
	Nil         ExprKind = iota
	Bool                 // Int is 0 or 1
	Int                  // Int
	Float                // Float
	String               // Name
	Ident                // Name
	Element              // Name is "", "index" or "acc"
	Member               // Args[0].Name
	Index                // Args[0][Args[1]]
	Slice                // Args[0][Args[1]:Args[2]], a missing bound being Nil
	Call                 // Name(Args...)
	Unary                // Name Args[0]
	Binary               // Args[0] Name Args[1]
	Conditional          // Args[0] ? Args[1] : Args[2]
	Let                  // let Name = Args[0]; Args[1]
	List                 // Args
	Record               // Keys, Args
	Lambda               // Name => Args[0]
	New                  // new Args[0] Args[1], the second a Record
)

// Expr is an expression.
type Expr struct {
	Kind  ExprKind
	Pos   Pos
	Name  string
	Int   int64
	Float float64
	Args  []*Expr
	Keys  []Name
	// Optional marks a Member, Index or Call that gives nil where Args[0] is nil.
	Optional bool
}

// Start is the place of the expression's first operand, which Pos is not for an operator or a member.
func (e *Expr) Start() Pos {
	for len(e.Args) > 0 && e.Args[0].Pos.Offset <= e.Pos.Offset {
		e = e.Args[0]
	}
	return e.Pos
}
