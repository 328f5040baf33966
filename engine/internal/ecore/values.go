package ecore

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

var primitives = map[string]meta.DataType{
	"boolean": {Kind: meta.Bool},
	"byte":    {Kind: meta.Int, Bits: 8},
	"short":   {Kind: meta.Int, Bits: 16},
	"int":     {Kind: meta.Int, Bits: 32},
	"long":    {Kind: meta.Int, Bits: 64},
	"float":   {Kind: meta.Float, Bits: 32},
	"double":  {Kind: meta.Float, Bits: 64},
	"char":    {Kind: meta.Char},
}

var boxes = map[string]string{
	"java.lang.Boolean": "boolean", "java.lang.Byte": "byte", "java.lang.Short": "short", "java.lang.Integer": "int",
	"java.lang.Long": "long", "java.lang.Float": "float", "java.lang.Double": "double", "java.lang.Character": "char",
}

var textual = map[string]meta.Kind{
	"java.lang.String": meta.String, "java.math.BigInteger": meta.BigInteger, "java.math.BigDecimal": meta.BigDecimal,
	"java.util.Date": meta.Date, "byte[]": meta.Bytes, featureMapEntry: meta.String,
}

// javaType is a data type with the given instance class.
func javaType(class string) meta.DataType {
	if t, ok := primitives[class]; ok {
		return t
	}
	t, boxed := primitives[boxes[class]]
	if kind, ok := textual[class]; ok {
		t.Kind = kind
	} else if !boxed {
		t.Kind = meta.Opaque
	}
	t.Nullable = true
	return t
}

// typeDefault is what an attribute that names no default has.
func typeDefault(t *meta.DataType) meta.Scalar {
	switch {
	case t.Kind == meta.Enum && len(t.Literals) > 0:
		return meta.Scalar{Present: true, Literal: t.Literals[0]}
	case t.Nullable || t.Kind == meta.Enum:
		return meta.Scalar{}
	case t.Kind == meta.Char:
		return meta.Scalar{Present: true, Text: "\x00"}
	}
	return meta.Scalar{Present: true}
}

// Parse reads a value as XMI spells it. A value that is held as text comes out in EMF's normal form.
func Parse(t *meta.DataType, text string) (store.Value, error) {
	if t.Syntax == meta.SchemaSyntax {
		text = fromSchema(t.Kind, text)
	}
	switch t.Kind {
	case meta.Bool:
		if isTrue := strings.EqualFold(text, "true"); isTrue || strings.EqualFold(text, "false") {
			return store.Bool(isTrue), nil
		}
		return mismatch(text, "true or false")
	case meta.Int:
		return parseInt(t, text)
	case meta.Float:
		return parseFloat(t, text)
	case meta.Enum:
		return parseLiteral(t, text)
	case meta.BigInteger:
		return parseBigInteger(text)
	case meta.BigDecimal:
		return parseBigDecimal(text, t.Syntax == meta.SchemaSyntax)
	case meta.Char:
		return parseChar(text)
	case meta.Date:
		return parseISODate(text)
	case meta.Bytes:
		return parseBytes(text)
	default:
		return store.String(text), nil
	}
}

// ParseAsEMF is Parse, but for the ends of dates that EMF passes over. It tells of those in a warning.
func ParseAsEMF(t *meta.DataType, text string) (v store.Value, warning string, err error) {
	if t.Kind == meta.Date {
		return parseEMFDate(text)
	}
	v, err = Parse(t, text)
	return v, "", err
}

func mismatch(text, wanted string) (store.Value, error) {
	return store.Value{}, fmt.Errorf("%.80q is not %s", text, wanted)
}

func isXMLSpace(r rune) bool { return r == ' ' || r == '\t' || r == '\n' || r == '\r' }

// fromSchema turns XML Schema's spelling into Java's.
func fromSchema(kind meta.Kind, text string) string {
	text = strings.Join(strings.FieldsFunc(text, isXMLSpace), " ")
	switch {
	case kind == meta.Bool && (text == "0" || text == "1"):
		return strconv.FormatBool(text == "1")
	case kind == meta.Float && strings.HasSuffix(text, "INF"):
		return strings.TrimSuffix(text, "INF") + "Infinity"
	}
	return text
}

func parseInt(t *meta.DataType, text string) (store.Value, error) {
	if text == "*" && t.Syntax == meta.UnlimitedSyntax {
		return store.Int(-1), nil
	}
	n, err := strconv.ParseInt(text, 10, t.Bits)
	switch {
	case err == nil:
		return store.Int(n), nil
	case errors.Is(err, strconv.ErrRange):
		return mismatch(text, "within the "+strconv.Itoa(t.Bits)+" bits of "+t.Name)
	}
	return mismatch(text, "a whole number")
}

func parseFloat(t *meta.DataType, text string) (store.Value, error) {
	number := strings.TrimFunc(text, isXMLSpace)
	switch number {
	case "NaN", "+NaN", "-NaN":
		return store.Float(math.NaN()), nil
	case "Infinity", "+Infinity":
		return store.Float(math.Inf(1)), nil
	case "-Infinity":
		return store.Float(math.Inf(-1)), nil
	}
	if n := len(number) - 1; n > 0 && strings.IndexByte("dDfF", number[n]) >= 0 {
		number = number[:n]
	}
	x, err := strconv.ParseFloat(number, t.Bits)
	if err != nil && !errors.Is(err, strconv.ErrRange) || strings.ContainsAny(number, "nN_") {
		return mismatch(text, "a number")
	}
	if t.Bits == 32 {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', -1, 32), 64)
	}
	return store.Float(x), nil
}

func parseLiteral(t *meta.DataType, text string) (store.Value, error) {
	const listed = 12
	for _, l := range t.Literals {
		if l.Text == text {
			return store.Literal(l), nil
		}
	}
	texts := make([]string, len(t.Literals))
	for i, l := range t.Literals {
		texts[i] = l.Text
	}
	hint := diag.DidYouMean(text, texts)
	if named := t.Literal(text); named != nil {
		hint = "; files spell it " + strconv.Quote(named.Text)
	} else if hint == "" && len(texts) <= listed {
		hint = ", which has " + strings.Join(texts, ", ")
	}
	return mismatch(text, "a literal of "+t.Name+hint)
}

func parseChar(text string) (store.Value, error) {
	if code, err := strconv.ParseInt(text, 10, 32); err == nil {
		if r := rune(uint16(code)); utf8.ValidRune(r) {
			return store.String(string(r)), nil
		}
	} else if r, size := utf8.DecodeRuneInString(text); size > 0 && r <= math.MaxUint16 {
		return store.String(string(r)), nil
	}
	return mismatch(text, "a character or its code")
}

func parseBytes(text string) (store.Value, error) {
	digits := strings.ToUpper(text)
	if last := len(digits) - 1; len(digits)%2 == 1 {
		digits = digits[:last] + "0" + digits[last:]
	}
	if _, err := hex.DecodeString(digits); err != nil {
		return mismatch(text, "hexadecimal")
	}
	return store.String(digits), nil
}

// Format spells a value that is not nil as EMF saves it.
func Format(t *meta.DataType, v store.Value) string {
	if t.Kind == meta.String {
		return v.Text()
	}
	return string(Append(nil, t, v))
}

// Append is Format into a buffer.
func Append(dst []byte, t *meta.DataType, v store.Value) []byte {
	switch t.Kind {
	case meta.Bool:
		return strconv.AppendBool(dst, v.Bool())
	case meta.Int:
		if v.Int() == -1 && t.Syntax == meta.UnlimitedSyntax {
			return append(dst, '*')
		}
		return strconv.AppendInt(dst, v.Int(), 10)
	case meta.Float:
		return appendFloat(dst, t, v.Float())
	case meta.Enum:
		if l := v.Literal(); l != nil {
			return append(dst, l.Text...)
		}
	case meta.Char:
		r, _ := utf8.DecodeRuneInString(v.Text())
		return strconv.AppendInt(dst, int64(r), 10)
	default:
	}
	return append(dst, v.Text()...)
}

// appendFloat writes as Java's Double.toString does.
func appendFloat(dst []byte, t *meta.DataType, x float64) []byte {
	if t.Bits == 32 {
		x = float64(float32(x))
	}
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return append(dst, "NaN"...)
	case math.IsInf(x, 0):
		if x < 0 {
			dst = append(dst, '-')
		}
		if t.Syntax == meta.SchemaSyntax {
			return append(dst, "INF"...)
		}
		return append(dst, "Infinity"...)
	case x == math.Trunc(x) && size < 1e7:
		return strconv.AppendFloat(dst, x, 'f', 1, 64)
	case size >= 1e-3 && size < 1e7:
		return strconv.AppendFloat(dst, x, 'f', -1, t.Bits)
	}
	digits, power, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, t.Bits), "e")
	if dst = append(dst, digits...); !strings.Contains(digits, ".") {
		dst = append(dst, ".0"...)
	}
	exponent, _ := strconv.ParseInt(power, 10, 64)
	return strconv.AppendInt(append(dst, 'E'), exponent, 10)
}
