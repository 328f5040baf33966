package ir

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/meta"
)

// Walker visits expressions and statements. With Deep, it also visits each function that they call, once.
type Walker struct {
	Expr func(*Expr)
	Stmt func(*Stmt)
	Deep bool
	seen map[*Function]bool
}

// WalkExpr visits e, which may be nil, and its parts.
func (w *Walker) WalkExpr(e *Expr) {
	if e == nil {
		return
	}
	if w.Expr != nil {
		w.Expr(e)
	}
	for _, arg := range e.Args {
		w.WalkExpr(arg)
	}
	if w.Deep && e.Op == Call {
		w.walkFunction(e.Function)
	}
}

func (w *Walker) walkFunction(f *Function) {
	if w.seen[f] {
		return
	}
	if w.seen == nil {
		w.seen = map[*Function]bool{}
	}
	w.seen[f] = true
	w.WalkStmts(f.Stmts)
	for _, override := range f.Overrides {
		w.walkFunction(override)
	}
}

// WalkStmts visits statements and their parts.
func (w *Walker) WalkStmts(stmts []*Stmt) {
	for _, s := range stmts {
		if w.Stmt != nil {
			w.Stmt(s)
		}
		w.WalkExpr(s.Target)
		w.WalkExpr(s.Value)
		w.WalkStmts(s.Body)
		w.WalkStmts(s.Else)
	}
}

// Find is the first part of e for which test holds, or nil.
func (e *Expr) Find(test func(*Expr) bool) *Expr {
	if test(e) {
		return e
	}
	for _, arg := range e.Args {
		if found := arg.Find(test); found != nil {
			return found
		}
	}
	return nil
}

// Free lists the local variables that e reads and does not itself bind.
func (e *Expr) Free() []*Var {
	var free, bound []*Var
	(&Walker{Expr: func(part *Expr) {
		if v := part.Loads(); v == nil {
			bound = append(bound, part.Vars...)
		} else if !v.Global && !slices.Contains(bound, v) && !slices.Contains(free, v) {
			free = append(free, v)
		}
	}}).WalkExpr(e)
	return free
}

// Changes reports whether e itself, not counting its operands, may change anything.
func (e *Expr) Changes() bool {
	return e.Op == New || e.Op == Unset || e.Op == Call && e.Function.Impure ||
		e.Op == Builtin && e.Builtin.Effect != library.Pure || e.Op == Targets && e.Value.Bool()
}

// Changes reports whether s itself changes anything that outlives its frame.
func (s *Stmt) Changes() bool {
	switch s.Op {
	case Assign, Insert, Withdraw:
		return s.Variable() == nil || s.Variable().Global
	case AddRoots, Delete, Warn:
		return true
	default:
		return false
	}
}

// Variable is the variable that an assignment changes, or nil if it changes a feature.
func (s *Stmt) Variable() *Var {
	if s.Target.Op == Index || s.Target.Op == Lookup {
		return s.Target.Args[0].Loads()
	}
	return s.Target.Loads()
}

// Safe reports whether e is sure to give a value without a mistake. It may be false of some that are.
func (e *Expr) Safe() bool {
	return e.Find(func(part *Expr) bool {
		switch part.Op {
		case Const, Load, All, List, Not, And, Or, Equal, Less, LessOrEqual, In, Coalesce, Conditional, Lookup:
			return false
		case Get:
			owner := part.Args[0].Loads()
			return owner == nil || !owner.NeverNil || !part.Feature.IsReference() && part.Feature.Type.Kind == meta.BigInteger
		default:
			return true
		}
	}) == nil
}

// Writes is what a stage may change. What it can't change needs no watching.
type Writes struct {
	features map[*meta.Feature]bool
	classes  []*meta.Class
	Globals  map[*Var]bool
	Deletes  bool
	// Proxies is true if the stage makes links to objects that are in no extent.
	Proxies    bool
	moves      bool
	everything bool
}

// WritesOf collects what the bodies and the rules may change.
func WritesOf(bodies []*Body, rules []*Rule) *Writes {
	w := &Writes{features: map[*meta.Feature]bool{}, Globals: map[*Var]bool{}}
	walker := Walker{Deep: true, Expr: w.noteExpr, Stmt: w.noteStmt}
	for _, body := range bodies {
		walker.WalkStmts(body.Stmts)
	}
	for _, rule := range rules {
		walker.WalkStmts(rule.Stmts)
		for _, target := range rule.Targets {
			w.classes = append(w.classes, target.Type.Class)
		}
	}
	return w
}

func (w *Writes) noteFeature(f *meta.Feature) {
	w.features[f], w.features[f.Opposite] = true, true
	w.moves = w.moves || f.Containment || f.IsContainer()
}

func (w *Writes) noteExpr(e *Expr) {
	switch e.Op {
	case New:
		w.classes = append(w.classes, e.Class)
		for _, f := range e.Features {
			w.noteFeature(f)
		}
	case Unset:
		w.noteFeature(e.Feature)
	case Builtin:
		w.everything = w.everything || e.Builtin.Effect == library.Copying
		w.Proxies = w.Proxies || e.Builtin.Name() == "proxy"
	default:
	}
}

func (w *Writes) noteStmt(s *Stmt) {
	switch {
	case !s.Changes() || s.Op == Warn:
	case s.Op == Delete:
		w.Deletes = true
	case s.Op == AddRoots:
		w.moves = true
	case s.Variable() != nil:
		w.Globals[s.Variable()] = true
	default:
		w.noteFeature(s.Target.Feature)
	}
}

// Feature reports whether some object's value of f may change.
func (w *Writes) Feature(f *meta.Feature) bool {
	return w.everything || w.features[f] || w.Deletes && f.IsReference() || w.moves && (f.Containment || f.IsContainer())
}

// Creates reports whether an instance of class may be made.
func (w *Writes) Creates(class *meta.Class) bool {
	return w.everything || slices.ContainsFunc(w.classes, func(made *meta.Class) bool { return made.Is(class) })
}
