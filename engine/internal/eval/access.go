package eval

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/types"
)

// Way is how the candidates for a variable are found, from the dearest to the cheapest.
type Way uint8

// The ways, each with the condition on x that allows it.
const (
	// Scan tries the whole extent.
	Scan Way = iota
	// Filtered keeps the instances that pass the conditions on x alone.
	Filtered
	// Reverse follows a reference list backward: `y in x.references`.
	Reverse
	// Keyed looks x up: `f(x) == y`.
	Keyed
	// Direct takes x from a value: `x == y`, `x in ys`.
	Direct
)

// Access is a plan for finding the instances of Class that may meet some conditions on Var.
// It finds all that do, and maybe others.
type Access struct {
	Way   Way
	Var   *ir.Var
	Class *meta.Class
	// From is Direct's value or list, or the target of Reverse's Feature.
	From    *ir.Expr
	Feature *meta.Feature
	// Keys are expressions of Var alone, which must equal Probes; Filters are conditions on Var alone.
	Keys, Probes, Filters []*ir.Expr
}

// Choose plans the search for x, given which other variables have values by then.
func Choose(x *ir.Var, class *meta.Class, conditions []*ir.Expr, bound func(*ir.Var) bool) Access {
	a := Access{Var: x, Class: class}
	known := func(e *ir.Expr) bool {
		return !slices.ContainsFunc(e.Free(), func(v *ir.Var) bool { return v == x || !bound(v) })
	}
	for _, condition := range unfold(conditions, unfoldingDepth) {
		if !a.use(condition, known) && a.indexable(condition) {
			a.Filters, a.Way = append(a.Filters, condition), max(a.Way, Filtered)
		}
	}
	return a
}

const unfoldingDepth = 3

// unfold replaces each call of a one-line function by the conjuncts of its body, so that `alike(a, b)` is looked
// up as its equalities would be.
func unfold(conditions []*ir.Expr, depth int) []*ir.Expr {
	var unfolded []*ir.Expr
	for _, condition := range conditions {
		if body := condition.Inlined(); body != nil && depth > 0 {
			unfolded = append(unfolded, unfold(body.Conjuncts(), depth-1)...)
		} else {
			unfolded = append(unfolded, condition)
		}
	}
	return unfolded
}

// use takes up a condition that ties the variable to known values.
func (a *Access) use(condition *ir.Expr, known func(*ir.Expr) bool) bool {
	if condition.Op != ir.Equal && condition.Op != ir.In {
		return false
	}
	left, right := condition.Args[0], condition.Args[1]
	if condition.Op == ir.Equal && known(left) {
		left, right = right, left
	}
	switch {
	case left.Loads() == a.Var && known(right) && right.Type.Kind != types.KindMap:
		if a.Way < Direct || a.From.Type.Kind == types.KindList && condition.Op == ir.Equal {
			a.Way, a.From = Direct, right
		}
	case condition.Op == ir.Equal && right.Op != ir.Const && known(right) && a.indexable(left):
		a.Keys, a.Probes, a.Way = append(a.Keys, left), append(a.Probes, right), max(a.Way, Keyed)
	case condition.Op == ir.In && isReferenceList(right) && right.Args[0].Loads() == a.Var && known(left):
		if a.Way < Reverse {
			a.Way, a.From, a.Feature = Reverse, left, right.Feature
		}
	default:
		return false
	}
	return true
}

// indexable reports whether e depends on the variable and on no other. It must search no extent,
// so that no index rests on another.
func (a *Access) indexable(e *ir.Expr) bool {
	if !slices.Equal(e.Free(), []*ir.Var{a.Var}) {
		return false
	}
	searches := false
	(&ir.Walker{Deep: true, Expr: func(part *ir.Expr) { searches = searches || part.Op == ir.All || part.Op == ir.Targets }}).WalkExpr(e)
	return !searches
}
