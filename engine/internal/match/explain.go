package match

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/eval"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/syntax"
)

// Explain tells how many bindings are left after each role and each condition of a query, in their written
// order, and where they run out.
func Explain(c *eval.Compiler, kind string, body *ir.Body, q *ir.Query) string {
	const enough = 1000
	var b strings.Builder
	var prefix ir.Query
	var survivor string
	left := func(pos syntax.Pos, what string) bool {
		x := Once(c, kind, body, &ir.Query{Roles: prefix.Roles, Conditions: slices.Clone(prefix.Conditions)})
		x.limit = enough
		found := x.Next()
		count := strconv.Itoa(x.Found)
		if x.Found == enough {
			count += " or more"
		}
		if !found {
			d := pos.Errorf("the candidates run out at %s", what)
			if survivor != "" {
				d.Notes = []string{"the first that came this far: " + survivor}
			}
			b.WriteString(d.Error() + "\n")
			return false
		}
		survivor = strings.Join(eval.Bindings(prefix.Vars(), x.frame), ", ")
		fmt.Fprintf(&b, "%v: %s left after %s\n", pos, count, what)
		return true
	}
	for bound, next := 0, 0; bound < len(q.Roles) || next < len(q.Conditions); {
		if next < len(q.Conditions) && q.Conditions[next].After <= bound {
			next++
			if prefix.Conditions = q.Conditions[:next]; !left(q.Conditions[next-1].Pos, q.Conditions[next-1].Label) {
				return b.String()
			}
			continue
		}
		bound++
		if prefix.Roles = q.Roles[:bound]; !left(q.Roles[bound-1].Pos, "role "+q.Roles[bound-1].Var.Name) {
			return b.String()
		}
	}
	return b.String() + kind + " " + body.Name + " has matches\n"
}
