package types

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/utplan/utplan/engine/internal/store"
)

// JSON is v as indented JSON, with records and maps in their own order and collections of scalars on one line.
// JSON has no infinity, so that becomes null. An object becomes its class, name and place.
// A result longer than MaxTextLength is not whole.
func JSON(v store.Value, t *Type) []byte { return appendJSON(nil, typed{v, t}, 0) }

func appendJSON(b []byte, x typed, depth int) []byte {
	switch v := x.value; {
	case x.typ.Kind == KindList || x.typ.Kind == KindMap || isCollection(x):
		return appendCollection(b, x, depth)
	case v.IsNil() || math.IsInf(v.Float(), 0) || math.IsNaN(v.Float()):
		return append(b, "null"...)
	case v.Kind() == store.KindBool || v.Kind() == store.KindInt || v.Kind() == store.KindFloat:
		return append(b, Show(v, x.typ)...)
	case v.Kind() == store.KindObject:
		return appendJSON(b, describe(v.Object()), depth)
	default:
		return appendString(b, Text(v, x.typ))
	}
}

var objectSummary = &Type{Kind: KindRecord, Fields: []Field{{"class", String}, {"name", String}, {"file", String}, {"line", Int}}}

func describe(o *store.Object) typed {
	pos := o.Pos()
	fields := []store.Value{store.String(o.Class().Name), store.String(o.Name()), store.String(pos.File), store.Int(int64(pos.Line))}
	return typed{store.List(fields), objectSummary}
}

// lineWidth is how long a collection may be and still stand on one line with the collections in it.
const lineWidth = 120

func appendCollection(b []byte, x typed, depth int) []byte {
	brackets, named := bracketsOf(x.typ)
	broken := width(x, lineWidth) > lineWidth && (named || x.typ.Elem.Has(KindList, KindMap, KindRecord, KindObject))
	b = append(b, brackets[0])
	count := 0
	for name, part := range members(x.value, x.typ) {
		if len(b) > MaxTextLength {
			return b
		}
		if count++; count > 1 {
			b = append(b, ',')
		}
		if broken {
			b = appendLineBreak(b, depth+1)
		} else if count > 1 {
			b = append(b, ' ')
		}
		if named {
			b = append(appendString(b, name), ": "...)
		}
		b = appendJSON(b, part, depth+1)
	}
	if broken {
		b = appendLineBreak(b, depth)
	}
	return append(b, brackets[1])
}

// width estimates x's length on one line, and stops counting past limit.
func width(x typed, limit int) int {
	const punctuation, scalar, object = 4, 6, 60
	switch kind := x.value.Kind(); {
	case kind == store.KindString:
		return len(x.value.Text()) + punctuation
	case kind == store.KindObject:
		return object
	case isCollection(x):
		total := punctuation
		for name, part := range members(x.value, x.typ) {
			if total += len(name) + width(part, limit-total); total > limit {
				break
			}
		}
		return total
	default:
		return scalar
	}
}

func appendLineBreak(b []byte, depth int) []byte {
	return append(append(b, '\n'), strings.Repeat("  ", depth)...)
}

func appendString(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\' || r == '\n' || r == '\r' || r == '\t':
			escaped := strconv.Quote(string(r))
			b = append(b, escaped[1:len(escaped)-1]...)
		case r < ' ' || r == '\u2028' || r == '\u2029':
			b = fmt.Appendf(b, `\u%04x`, r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return append(b, '"')
}
