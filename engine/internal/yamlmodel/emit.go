package yamlmodel

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/utplan/utplan/engine/internal/outline"
)

const (
	lineWidth = 120
	indent    = 2
)

// emitter writes outlines as tidy YAML. The library's own chooses no style by width, and quotes by YAML 1.2 alone.
type emitter struct {
	out []byte
}

func emit(tops []*outline.Node) string {
	var e emitter
	for i, top := range tops {
		if i > 0 {
			e.write("---\n")
		}
		if len(top.Items) == 0 {
			e.write("{}\n")
		}
		for j, key := range top.Keys {
			if j > 0 {
				e.write("\n")
			}
			e.entry(key.Name, top.Items[j], 0)
		}
	}
	return string(e.out)
}

// FormatValue spells a node on one line, in the form that ParseValue reads.
func FormatValue(n *outline.Node) string {
	var e emitter
	e.flow(n)
	return string(e.out)
}

func (e *emitter) write(text string) { e.out = append(e.out, text...) }

func (e *emitter) pad(column int) {
	for range column {
		e.out = append(e.out, ' ')
	}
}

// The methods below start at the current position, which is at column, and end their last line.

func (e *emitter) block(n *outline.Node, column int) {
	for i, item := range n.Items {
		if i > 0 {
			e.pad(column)
		}
		if n.Kind == outline.Map {
			e.entry(n.Keys[i].Name, item, column)
		} else {
			e.item(item, column)
		}
	}
}

func (e *emitter) entry(key string, value *outline.Node, column int) {
	e.write(quote(key, false))
	e.write(":")
	// A map under a key reads best as a block, even where it would fit on the line.
	if (value.Kind != outline.Map || value.Flow || len(value.Items) == 0) && e.inline(value, column, column+len(key)+2) {
		return
	}
	e.write("\n")
	e.pad(column + indent)
	e.block(value, column+indent)
}

func (e *emitter) item(value *outline.Node, column int) {
	e.write("-")
	if !e.inline(value, column, column+2) {
		e.write(" ")
		e.block(value, column+2)
	}
}

// inline writes a value after its key or dash, if that is where it belongs.
func (e *emitter) inline(n *outline.Node, column, used int) bool {
	start := len(e.out)
	switch {
	case n.Kind == outline.Blank:
	case n.Kind == outline.Scalar && isParagraphs(n.Text):
		e.paragraphs(n.Text, column+indent)
		return true
	case n.Kind == outline.Scalar:
		e.write(" ")
		e.write(quote(n.Text, n.Bare && isBlockSafe(n.Text)))
	case !n.Flow && len(n.Items) > 0 && (!isFlat(n) || n.Origin != nil && n.Origin.Kind == outline.Map):
		return false
	default:
		e.write(" ")
		e.flow(n)
		if !n.Flow && len(n.Items) > 0 && used+utf8.RuneCount(e.out[start:]) > lineWidth+1 {
			e.out = e.out[:start]
			return false
		}
	}
	e.write("\n")
	return true
}

// isFlat reports whether n holds no objects, and so may go in brackets.
func isFlat(n *outline.Node) bool {
	return !slices.ContainsFunc(n.Items, func(item *outline.Node) bool {
		return item.Kind == outline.Map && (n.Kind == outline.List || !item.Flow) || isParagraphs(item.Text) ||
			slices.ContainsFunc(item.Items, func(inner *outline.Node) bool {
				return inner.Kind == outline.Map || isParagraphs(inner.Text) || slices.ContainsFunc(inner.Items, hasItems)
			})
	})
}

func hasItems(n *outline.Node) bool { return len(n.Items) > 0 }

func (e *emitter) flow(n *outline.Node) {
	brackets := "[]"
	switch n.Kind {
	case outline.Blank:
		return
	case outline.Null:
		e.write("null")
		return
	case outline.Scalar:
		e.write(quoteInFlow(n.Text, n.Bare))
		return
	case outline.Map:
		brackets = "{}"
	}
	e.write(brackets[:1])
	for i, item := range n.Items {
		if i > 0 {
			e.write(", ")
		}
		if n.Kind == outline.Map {
			e.write(quoteInFlow(n.Keys[i].Name, false))
			e.write(": ")
		}
		e.flow(item)
	}
	e.write(brackets[1:])
}

// isParagraphs reports whether a text has several lines that a | block gives back exactly.
func isParagraphs(text string) bool {
	body := strings.TrimSuffix(text, "\n")
	return strings.Contains(body, "\n") && strings.TrimSpace(body) == body && !strings.Contains(body, " \n") &&
		!strings.ContainsFunc(body, func(r rune) bool { return r != '\n' && !unicode.IsPrint(r) })
}

func (e *emitter) paragraphs(text string, column int) {
	body, endsLine := strings.CutSuffix(text, "\n")
	if e.write(" |"); !endsLine {
		e.write("-")
	}
	for line := range strings.SplitSeq(body, "\n") {
		if e.write("\n"); line != "" {
			e.pad(column)
			e.write(line)
		}
	}
	e.write("\n")
}

// quote leaves a text plain only if every YAML reader, of version 1.1 too, takes it for that text.
func quote(text string, bare bool) string {
	if bare || isBlockSafe(text) && looksLikeText(text) {
		return text
	}
	return strconv.Quote(text)
}

func quoteInFlow(text string, bare bool) string {
	if strings.ContainsAny(text, ",;[]{}:?") {
		return strconv.Quote(text)
	}
	return quote(text, bare && isBlockSafe(text))
}

func isBlockSafe(text string) bool {
	return text != "" && text != "-" && strings.TrimSpace(text) == text && !strings.HasSuffix(text, ":") &&
		!strings.Contains(text, ": ") && !strings.Contains(text, " #") &&
		!strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) })
}

func looksLikeText(text string) bool {
	if first, _ := utf8.DecodeRuneInString(text); !unicode.IsLetter(first) && !strings.ContainsRune("_$/(", first) {
		return false
	}
	if len(text) > len("false") {
		return true
	}
	switch strings.ToLower(text) {
	case "true", "false", "yes", "no", "y", "n", "on", "off", "null":
		return false
	}
	return true
}
