package outline

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/lenient"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

func acceptsNull(f *meta.Feature) bool {
	switch f.Type.Kind {
	case meta.Bool, meta.Int, meta.Float, meta.Enum, meta.Char:
		return f.Type.Nullable
	default:
		return true
	}
}

// ParseText reads one value of an attribute as people type it.
func ParseText(f *meta.Feature, text string) (store.Value, error) {
	return parseAttribute(f, Text(text))
}

func parseAttribute(f *meta.Feature, n *Node) (store.Value, error) {
	if n.Kind != Scalar {
		return store.Value{}, fmt.Errorf("expected %s, found %s", expectation(f), n.describe())
	}
	switch f.Type.Kind {
	case meta.String:
		return store.String(n.Text), nil
	case meta.Enum:
		return parseLiteral(f.Type, n.Text)
	}
	text, err := xmiSpelling(f, n.Text)
	if errors.Is(err, errWrongKind) || errors.Is(err, lenient.ErrNotNumber) {
		err = fmt.Errorf("expected %s, found %q", expectation(f), n.Text)
	}
	if err != nil {
		return store.Value{}, err
	}
	v, err := ecore.Parse(f.Type, text)
	if math.IsInf(v.Float(), 0) && !strings.HasSuffix(text, "Infinity") {
		return store.Value{}, fmt.Errorf("%q is too large a number", n.Text)
	}
	return v, err
}

var errWrongKind = errors.New("wrong kind of value")

// xmiSpelling respells what people write as the text that XMI would hold.
func xmiSpelling(f *meta.Feature, text string) (string, error) {
	kind := f.Type.Kind
	if special, ok := specialFloat(text, IsTime(f)); ok && kind == meta.Float {
		return special, nil
	}
	switch {
	case kind == meta.Bool:
		if value, ok := lenient.Bool(text); ok {
			return strconv.FormatBool(value), nil
		}
		return "", errWrongKind
	case kind == meta.Char:
		if c, size := utf8.DecodeRuneInString(text); size > 0 && size == len(text) {
			return strconv.Itoa(int(c)), nil
		}
		return "", errWrongKind
	case IsTime(f):
		seconds, err := lenient.Seconds(text, lenient.Point)
		if err != nil || kind != meta.Int {
			return seconds, err
		}
		return lenient.Whole(seconds)
	case text == "*" && f.Type.Syntax == meta.UnlimitedSyntax:
		return text, nil
	case kind == meta.Int || kind == meta.BigInteger:
		return lenient.Whole(text)
	case kind == meta.Float || kind == meta.BigDecimal:
		return lenient.Number(text, lenient.Point)
	}
	return text, nil
}

// specialFloat reads YAML's spellings and Java's. In a time, Java's are more likely a spreadsheet's failed formula.
func specialFloat(text string, isTime bool) (string, bool) {
	switch strings.ToLower(text) {
	case ".inf", "+.inf":
		return "Infinity", true
	case "-.inf":
		return "-Infinity", true
	case ".nan":
		return "NaN", true
	}
	return text, !isTime && (text == "Infinity" || text == "-Infinity" || text == "NaN")
}

func expectation(f *meta.Feature) string {
	switch kind := f.Type.Kind; {
	case IsTime(f) && kind == meta.Int:
		return "a time in whole seconds, such as 30, 2m or 1h30m"
	case IsTime(f):
		return "a time such as 30, 300ms or 1h30m"
	case kind == meta.Bool:
		return "true or false"
	case kind == meta.Int || kind == meta.BigInteger:
		return "a whole number"
	case kind == meta.Float || kind == meta.BigDecimal:
		return "a number"
	case kind == meta.Char:
		return "one character"
	}
	return "a single value"
}

// parseLiteral takes a literal's name, else its text in XMI, else either in any case if only one fits.
func parseLiteral(enum *meta.DataType, text string) (store.Value, error) {
	if l := enum.Literal(text); l != nil {
		return store.Literal(l), nil
	}
	var names []string
	var alike []*meta.Literal
	folded := lenient.Fold(text)
	for _, l := range enum.Literals {
		if l.Text == text {
			return store.Literal(l), nil
		}
		if folded != "" && !strings.ContainsAny(text, "!+#*?<>=") && (lenient.Fold(l.Name) == folded || strings.EqualFold(l.Text, text)) {
			alike = append(alike, l)
		}
		names = append(names, l.Name)
	}
	if len(alike) == 1 {
		return store.Literal(alike[0]), nil
	}
	return store.Value{}, fmt.Errorf("%s has no value %q%s", enum.Name, text, Suggest(text, names))
}

func renderAttribute(f *meta.Feature, v store.Value, was *Node) *Node {
	if was != nil {
		if old, err := parseAttribute(f, was); err == nil && (old.Same(v) || v.Kind() == store.KindString && store.Equal(old, v)) {
			return was
		}
	}
	n := Text(AttributeText(f.Type, v))
	switch f.Type.Kind {
	case meta.Bool, meta.Int, meta.Float, meta.BigInteger, meta.BigDecimal:
		n.Bare = n.Text != "*"
	}
	return n
}

// AttributeText spells a value of an attribute.
func AttributeText(t *meta.DataType, v store.Value) string {
	switch x := v.Float(); {
	case v.Kind() == store.KindLiteral:
		return v.Literal().Name
	case v.Kind() == store.KindString:
		return v.Text()
	case v.Kind() != store.KindFloat:
	case math.IsNaN(x):
		return ".nan"
	case math.IsInf(x, 1):
		return ".inf"
	case math.IsInf(x, -1):
		return "-.inf"
	case x == 0 && !math.Signbit(x) || math.Abs(x) >= 1e-6 && math.Abs(x) < 1e15:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return ecore.Format(t, v)
}
