package xmi

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

// An escaper keeps text as text in XML, with EMF's choice of references.
type escaper struct {
	// encodable is nil where the encoding has all characters.
	encodable func(rune) bool
	xml11     bool
}

var isPlain = func() (table [256]bool) {
	for c := byte(' '); c < 0x7f; c++ {
		table[c] = !strings.ContainsRune(`&<>"'`, rune(c))
	}
	return table
}()

// appendValue escapes a value for an attribute in those quotes or, if quote is 0, for the text of an element.
func (e escaper) appendValue(dst []byte, t *meta.DataType, v store.Value, quote byte) ([]byte, error) {
	return e.escapeFrom(ecore.Append(dst, t, v), len(dst), quote)
}

// escapeFrom escapes what buf holds from start on.
func (e escaper) escapeFrom(buf []byte, start int, quote byte) ([]byte, error) {
	for start < len(buf) && isPlain[buf[start]] {
		start++
	}
	if start == len(buf) {
		return buf, nil
	}
	text, buf := string(buf[start:]), buf[:start]
	for i, r := range text {
		switch {
		case r == '&':
			buf = append(buf, "&amp;"...)
		case r == '<':
			buf = append(buf, "&lt;"...)
		case r == '"' && quote != '\'':
			buf = append(buf, "&quot;"...)
		case r == '\'' && quote == '\'':
			buf = append(buf, "&apos;"...)
		case r == '>' && quote == 0 && bytes.HasSuffix(buf, []byte("]]")):
			buf = append(buf, "&gt;"...)
		case r == '\r', (r == '\n' || r == '\t') && quote != 0:
			buf = fmt.Appendf(buf, "&#x%X;", r)
		case r == utf8.RuneError && !strings.HasPrefix(text[i:], string(utf8.RuneError)):
			return buf, fmt.Errorf("the text %.40q is not valid Unicode", text)
		case !xmlscan.IsChar(r) && (!e.xml11 || r == 0 || r > ' '):
			return buf, fmt.Errorf("XML can't hold the character %U", r)
		case !xmlscan.IsChar(r), e.xml11 && (r >= 0x7f && r <= 0x9f || r == 0x2028), r >= utf8.RuneSelf && e.encodable != nil && !e.encodable(r):
			buf = fmt.Appendf(buf, "&#x%x;", r)
		default:
			buf = utf8.AppendRune(buf, r)
		}
	}
	return buf, nil
}

// Escape writes control characters, spaces and the given ones as %XX, for a part of a URI.
func Escape(text, special string) string {
	needs := func(r rune) bool { return r <= ' ' || strings.ContainsRune(special, r) }
	if !strings.ContainsFunc(text, needs) {
		return text
	}
	var escaped []byte
	for _, c := range []byte(text) {
		if c < utf8.RuneSelf && needs(rune(c)) {
			escaped = fmt.Appendf(escaped, "%%%02X", c)
		} else {
			escaped = append(escaped, c)
		}
	}
	return string(escaped)
}

// Unescape undoes Escape. A % that begins no code stays as it is.
func Unescape(text string) string {
	if !strings.Contains(text, "%") {
		return text
	}
	var plain []byte
	for i := 0; i < len(text); i++ {
		if text[i] == '%' && i+2 < len(text) {
			if code, err := strconv.ParseUint(text[i+1:i+3], 16, 8); err == nil {
				plain, i = append(plain, byte(code)), i+2
				continue
			}
		}
		plain = append(plain, text[i])
	}
	return string(plain)
}

func escapeName(name string) string { return Escape(name, `"#%&',/:<>`) }

func escapeSource(source string) string { return Escape(source, "\"#%/<>?[\\]^`{|}\x7f") }
