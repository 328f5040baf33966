package yamltext

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// Error is a mistake at a line of a file.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("%d: %s", e.Line, e.Message) }

// Document is one document of a file. It has a Root or an Err.
type Document struct {
	Text string
	Line int // of the start of Text
	Root *yaml.Node
	Err  *Error
}

// Documents parses each document on its own, so that a mistake in one doesn't hide the others.
func Documents(text string) iter.Seq[Document] {
	return func(yield func(Document) bool) {
		for line, part := range split(text) {
			roots, err := parse(part)
			if err != nil {
				err.Line += line - 1
				if !yield(Document{Text: part, Line: line, Err: err}) {
					return
				}
			}
			for _, root := range roots {
				Walk(root, func(n *yaml.Node) { n.Line += line - 1 })
				if !yield(Document{Text: part, Line: line, Root: root}) {
					return
				}
			}
		}
	}
}

// split yields the parts between document markers, each with the number of its first line.
func split(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		start, startLine, offset, number := 0, 1, 0, 1
		directive := false
		for line := range strings.Lines(text) {
			rest, marked := strings.CutPrefix(line, "---")
			marked = marked && (rest == "" || strings.ContainsAny(rest[:1], " \t\n"))
			opensDirective := strings.HasPrefix(line, "%YAML")
			if opensDirective || marked && !directive {
				if !yield(startLine, text[start:offset]) {
					return
				}
				start, startLine = offset, number
			}
			directive = opensDirective || directive && !marked
			offset += len(line)
			number++
		}
		yield(startLine, text[start:])
	}
}

func parse(text string) ([]*yaml.Node, *Error) {
	if roots, ok := parseJSON(text); ok {
		return roots, nil
	}
	var roots []*yaml.Node
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return roots, nil
		} else if err != nil {
			return nil, discreet(err.Error(), 1)
		}
		if root := document.Content[0]; root.ShortTag() != "!!null" {
			roots = append(roots, root)
		}
	}
}

// Decode fills value from node.
func Decode[T any](node *yaml.Node, value *T) *Error {
	err := node.Decode(value)
	if mismatch, ok := errors.AsType[*yaml.TypeError](err); ok {
		return discreet(mismatch.Errors[0], node.Line)
	} else if err != nil {
		return discreet(err.Error(), node.Line)
	}
	return nil
}

// SyntaxError restates an error of the YAML parser.
func SyntaxError(err error) *Error { return discreet(err.Error(), 1) }

// discreet restates a message of the YAML package without the value that it may quote.
func discreet(message string, line int) *Error {
	message = strings.TrimPrefix(message, "yaml: ")
	if rest, ok := strings.CutPrefix(message, "line "); ok {
		number, rest, _ := strings.Cut(rest, ": ")
		if n, err := strconv.Atoi(number); err == nil {
			line, message = n, rest
		}
	}
	switch {
	case strings.HasPrefix(message, "cannot unmarshal"):
		message = "expected " + describeType(message[strings.LastIndex(message, " into ")+len(" into "):])
	case strings.HasPrefix(message, "unknown anchor"):
		message = "a value that starts with * names no anchor; put it in quotes"
	case strings.HasPrefix(message, "found character that cannot start"):
		message = "YAML allows no tab in indentation, and no @ or ` at the start of an unquoted value"
	case strings.HasPrefix(message, "anchor "):
		message = "an anchor holds itself"
	case strings.HasPrefix(message, "cannot decode"):
		message = "a value doesn't fit its tag"
	case strings.HasPrefix(message, "invalid map key"):
		message = "a key is no plain text"
	}
	return &Error{Line: line, Message: message}
}

func describeType(goType string) string {
	switch {
	case strings.HasPrefix(goType, "[]"):
		return "a list"
	case strings.HasPrefix(goType, "int"):
		return "a whole number"
	case goType == "bool":
		return "true or false"
	case goType == "string":
		return "a single value"
	}
	return "keys with values"
}

// Walk visits node and all below it. It doesn't follow aliases.
func Walk(node *yaml.Node, visit func(*yaml.Node)) {
	visit(node)
	for _, child := range node.Content {
		Walk(child, visit)
	}
}
