package outline

import (
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
)

// IsTime reports whether the metamodel marks the attribute, or its type, as a number of seconds.
func IsTime(f *meta.Feature) bool {
	if f.Type == nil || f.Type.Kind != meta.Int && f.Type.Kind != meta.Float && f.Type.Kind != meta.BigDecimal {
		return false
	}
	unit, ok := f.Detail(meta.HintSource, "unit")
	if !ok {
		unit, _ = f.Type.Detail(meta.HintSource, "unit")
	}
	return unit == "seconds"
}

// Separators are what may stand between a feature's values in one text. The first is the one to write.
func Separators(f *meta.Feature) []string {
	hint, _ := f.Detail(meta.HintSource, "separator")
	return strings.Fields(hint)
}

// IsRequired reports whether a file has to state f, as nothing else could give it a value.
func IsRequired(f *meta.Feature) bool {
	hasDefault := !f.Many && f.Default.Present && !f.Unsettable
	return f.Lower > 0 && !f.Transient && !f.Derived && f.Opposite == nil && !hasDefault
}

// Shorthand is the one required feature of a class, whose value can stand for a whole object. It may be nil.
func Shorthand(class *meta.Class) *meta.Feature {
	var sole *meta.Feature
	for _, f := range class.Features {
		if f.Lower < 1 || f.Transient || f.Derived || f.IsContainer() {
			continue
		}
		if sole != nil {
			return nil
		}
		sole = f
	}
	if sole != nil && sole.Containment && !sole.Many {
		return nil // its value would be taken for the object's own keys
	}
	return sole
}

// valuesOf lists the values that n gives a feature: a single value stands for a list of one, unless a separator splits it.
func valuesOf(n *Node, f *meta.Feature) []*Node {
	switch {
	case n == nil || n.Kind == Blank || f.Many && n.Kind == Null:
		return nil
	case f.Many && n.Kind == List:
		return n.Items
	case !f.Many || n.Kind != Scalar:
		return []*Node{n}
	}
	parts := split(n.Text, f)
	if len(parts) == 1 {
		return []*Node{n}
	}
	values := make([]*Node, len(parts))
	for i, part := range parts {
		values[i] = &Node{Kind: Scalar, Place: n.Place, Text: strings.TrimSpace(part)}
	}
	return values
}

func split(text string, f *meta.Feature) []string {
	var parts []string
	separators, start := Separators(f), 0
	for i := 0; i < len(text) && len(separators) > 0; i++ {
		if k := slices.IndexFunc(separators, func(s string) bool { return strings.HasPrefix(text[i:], s) }); k >= 0 {
			parts, start = append(parts, text[start:i]), i+len(separators[k])
			i = start - 1
		}
	}
	return append(parts, text[start:])
}

// IsSeparated reports whether text holds one of f's separators.
func IsSeparated(text string, f *meta.Feature) bool { return len(split(text, f)) > 1 }
