package types

import (
	"fmt"
	"math"
	"strconv"

	"github.com/utplan/utplan/engine/internal/store"
)

// MaxTextLength bounds a text. A list can hold one large value many times over, so showing it stops soon after this.
const MaxTextLength = 1 << 28

// Text is v as it is joined to a text: a string as it is, nil as nothing.
func Text(v store.Value, t *Type) string {
	switch v.Kind() {
	case store.KindString:
		return v.Text()
	case store.KindInt:
		return strconv.FormatInt(v.Int(), 10)
	case store.KindNil:
		return ""
	default:
		return Show(v, t)
	}
}

// Show is v as a person would type it. An object is shown by class and name only, so cycles do no harm.
func Show(v store.Value, t *Type) string { return ShowUpTo(v, t, MaxTextLength) }

// ShowUpTo is Show, but leaves out the elements that would start after limit bytes.
func ShowUpTo(v store.Value, t *Type, limit int) string {
	if !isCollection(typed{v, t}) {
		return showScalar(v)
	}
	return string(appendShown(nil, typed{v, t}, limit))
}

func isCollection(x typed) bool {
	return x.value.Kind() == store.KindMap || x.value.Kind() == store.KindList && x.typ.Kind != KindXML
}

func showScalar(v store.Value) string {
	switch v.Kind() {
	case store.KindNil:
		return "nil"
	case store.KindBool:
		return strconv.FormatBool(v.Bool())
	case store.KindInt:
		return strconv.FormatInt(v.Int(), 10)
	case store.KindFloat:
		return formatFloat(v.Float())
	case store.KindString:
		return strconv.Quote(v.Text())
	case store.KindLiteral:
		return v.Literal().Name
	case store.KindObject:
		return v.Object().String()
	case store.KindList: // an Xml node
		return showScalar(v.List()[len(v.List())-1])
	default:
		return fmt.Sprint(v.Foreign())
	}
}

func appendShown(b []byte, x typed, limit int) []byte {
	if !isCollection(x) {
		return append(b, showScalar(x.value)...)
	}
	brackets, named := bracketsOf(x.typ)
	b = append(b, brackets[0])
	separator := ""
	for name, part := range members(x.value, x.typ) {
		if b, separator = append(b, separator...), ", "; len(b) > limit {
			return append(b, "..."...)
		}
		if named {
			b = append(append(b, name...), ": "...)
		}
		b = appendShown(b, part, limit)
	}
	return append(b, brackets[1])
}

func bracketsOf(t *Type) (brackets string, named bool) {
	if t.Kind == KindRecord || t.Kind == KindMap {
		return "{}", true
	}
	return "[]", false
}

type typed struct {
	value store.Value
	typ   *Type
}

// members yields the parts of a record, a map or a list, the first two with their names.
func members(v store.Value, t *Type) func(yield func(string, typed) bool) {
	return func(yield func(string, typed) bool) {
		items := v.List()
		if t.Kind == KindMap {
			items = v.Map().Values()
		}
		for i, item := range items {
			name, part := "", typed{item, Invalid}
			switch t.Kind {
			case KindRecord:
				name, part.typ = t.Fields[i].Name, t.Fields[i].Type
			case KindMap:
				name, part.typ = Label(v.Map().Keys()[i], t.Key), t.Elem
			case KindList:
				part.typ = t.Elem
			default:
			}
			if !yield(name, part) {
				return
			}
		}
	}
}

// Label is Text, but for an object that has a name, which it gives alone.
func Label(key store.Value, t *Type) string {
	if o := key.Object(); o != nil && o.Name() != "" {
		return o.Name()
	}
	return Text(key, t)
}

// formatFloat uses the shortest digits that read back the same, and an exponent only for extremes.
func formatFloat(x float64) string {
	switch size := math.Abs(x); {
	case math.IsInf(x, 1):
		return "infinity"
	case math.IsInf(x, -1):
		return "-infinity"
	case x == 0:
		return "0"
	case size < 1e-6 || size >= 1e21:
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
