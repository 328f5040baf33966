package schema

import (
	"math"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
)

// anyScalar is the type of a text, since an editor takes the name 007 for a number and the name true for a Boolean.
var anyScalar = []string{"string", "number", "boolean"}

// The patterns are for texts that the reader takes for numbers. They leave its rarest spellings out.
const (
	numberText    = `[+-]?(\d+([.,]\d*)?|\.\d+)([eE][+-]?\d+)?`
	wholePattern  = `^[+-]?\d+$`
	numberPattern = `^(` + numberText + `|-?Infinity|NaN)$`
	timePattern   = `^(` + numberText + `|-?(\d+([.,]\d+)? ?(ns|us|µs|ms|s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?) ?)+|\d+:\d\d:\d\d)$`
)

func attribute(f *meta.Feature) *node {
	switch t := f.Type; {
	case outline.IsTime(f):
		return &node{Type: []string{"number", "string"}, Pattern: timePattern}
	case t.Kind == meta.Bool:
		// Editors offer the values of an enum, so the rarer spellings hide in a pattern.
		return &node{AnyOf: []*node{
			ofType("boolean"),
			{Type: []string{"string", "integer"}, Minimum: new(int64(0)), Maximum: new(int64(1)), Pattern: `^([Tt]rue|TRUE|[Ff]alse|FALSE|[Yy](es)?|YES|[Nn]o?|NO|[Oo]n|ON|[Oo]ff|OFF|0|1)$`},
		}}
	case t.Kind == meta.Int || t.Kind == meta.BigInteger:
		n := &node{Type: []string{"integer", "string"}, Pattern: wholePattern}
		if t.Syntax == meta.UnlimitedSyntax {
			n.Pattern += `|^\*$`
		}
		if t.Kind == meta.Int && t.Bits < 64 {
			n.Minimum, n.Maximum = new(int64(-1)<<(t.Bits-1)), new(int64(1)<<(t.Bits-1)-1)
		}
		return n
	case t.Kind == meta.Float || t.Kind == meta.BigDecimal:
		return &node{Type: []string{"number", "string"}, Pattern: numberPattern}
	case t.Kind == meta.Enum && len(t.Literals) > 0:
		n := &node{}
		for _, l := range t.Literals {
			if n.Enum = append(n.Enum, l.Name); l.Text != l.Name && t.Literal(l.Text) == nil {
				n.Enum = append(n.Enum, l.Text)
			}
		}
		return n
	}
	return ofType(anyScalar...)
}

// defaultOf is a JSON value, or nil where leaving the feature out means more than a value.
func defaultOf(f *meta.Feature) any {
	d := f.Default
	switch {
	case !d.Present || f.Many || f.Unsettable || math.IsNaN(d.Float) || math.IsInf(d.Float, 0):
		return nil
	case f.Type.Kind == meta.Bool:
		return d.Bool
	case f.Type.Kind == meta.Int:
		return d.Int
	case f.Type.Kind == meta.Float:
		return d.Float
	case d.Literal != nil:
		return d.Literal.Name
	}
	return d.Text
}
