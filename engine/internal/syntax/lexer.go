package syntax

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/utplan/utplan/engine/internal/diag"
)

type tokenKind uint8

const (
	endOfFile tokenKind = iota
	word
	number
	quoted
	symbol
)

type token struct {
	kind   tokenKind
	text   string
	offset int
	// first is true of the first token on a line.
	first bool
}

func (t token) is(text string) bool { return t.text == text && t.kind != quoted }

func (t token) String() string {
	switch t.kind {
	case endOfFile:
		return "the end of the file"
	case quoted:
		return t.text
	default:
		return strconv.Quote(t.text)
	}
}

// symbols has each symbol before those that it starts with.
var symbols = strings.Fields(`::= :: := => -> == != <> <= >= += -= *= /= ++ && || ?? ?. .. ** ( ) [ ] { } , ; : . ? + - * / % ^ ! < > = | # @`)

var numberSyntax = regexp.MustCompile(`^(0[xXoObB]\w+|\d[\d_]*(\.\d[\d_]*)?([eE][+-]?\d+)?|\.\d+)`)

func isWordPart(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r)
}

// scan splits a source into tokens, the last of which is endOfFile. It stops at the first fault.
func scan(source *Source) ([]token, *diag.Diagnostic) {
	tokens := make([]token, 0, len(source.Text)/5)
	first := true
	for at := 0; at < len(source.Text); {
		rest := source.Text[at:]
		if n := blankLength(rest); n > 0 {
			first = first || strings.Contains(rest[:n], "\n")
			at += n
			continue
		}
		kind, n, fault := scanToken(rest)
		if fault != "" {
			return nil, Pos{source, at}.Errorf("%s", fault)
		}
		tokens = append(tokens, token{kind, rest[:n], at, first})
		at, first = at+n, false
	}
	return append(tokens, token{offset: len(strings.TrimRight(source.Text, " \t\n")), first: true}), nil
}

// blankLength is the length of the space or the whole comment that s starts with.
func blankLength(s string) int {
	if r, n := utf8.DecodeRuneInString(s); unicode.IsSpace(r) {
		return n
	}
	if strings.HasPrefix(s, "//") {
		line, _, _ := strings.Cut(s, "\n")
		return len(line)
	}
	if strings.HasPrefix(s, "/*") {
		if end := strings.Index(s[2:], "*/"); end >= 0 {
			return end + 4
		}
	}
	return 0
}

func scanToken(s string) (kind tokenKind, length int, fault string) {
	r, _ := utf8.DecodeRuneInString(s)
	switch {
	case isDigit(s[0]) || r == '.' && len(s) > 1 && isDigit(s[1]):
		return number, len(numberSyntax.FindString(s)), ""
	case isWordPart(r):
		return word, len(s) - len(strings.TrimLeftFunc(s, isWordPart)), ""
	case r == '"' || r == '\'' || r == '`':
		return scanQuoted(s)
	case strings.HasPrefix(s, "/*"):
		return 0, 0, "this comment has no closing */"
	case strings.ContainsRune("“”‘’„", r):
		return 0, 0, "a typographic quote can't start a text; use \" or '"
	}
	for _, text := range symbols {
		if strings.HasPrefix(s, text) {
			return symbol, len(text), ""
		}
	}
	return 0, 0, "unexpected character " + strconv.QuoteRune(r)
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func scanQuoted(s string) (kind tokenKind, length int, fault string) {
	raw := s[0] == '`'
	for i := 1; i < len(s) && (raw || s[i] != '\n'); i++ {
		switch {
		case s[i] == s[0]:
			return quoted, i + 1, ""
		case s[i] == '\\' && !raw:
			i++
		}
	}
	return 0, 0, "this text has no closing " + s[:1]
}
