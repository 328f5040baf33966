// Package xmltree reads an XMI file with xmlquery into a small tree of elements that know their lines.
//
// xmlquery's own tree is several times larger, and its line numbers drift after blank lines and wrapped tags. So the
// file is first cut into pieces at start tags, which also finds the lines; xmlquery then parses a few pieces at a time.
package xmltree

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/antchfx/xmlquery"
	"golang.org/x/sync/errgroup"
)

// An Element is an XML element. Names have no prefix.
type Element struct {
	Tag      string
	Type     string // from xmi:type or xsi:type
	ID       string // xmi:id
	Text     string // of an element that has no children
	Line     int
	LastLine int
	Parent   *Element
	Children []*Element
	Attrs    []Attr // those without a namespace
}

// An Attr is an attribute.
type Attr struct{ Name, Value string }

// An Error says why a file is not XML.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("%d: %s", e.Line, e.Message) }

// Attr returns an attribute's value, or "".
func (e *Element) Attr(name string) string {
	for _, a := range e.Attrs {
		if a.Name == name {
			return a.Value
		}
	}
	return ""
}

// Tagged returns the children that have one of the tags.
func (e *Element) Tagged(tags ...string) []*Element {
	var found []*Element
	for _, child := range e.Children {
		if slices.Contains(tags, child.Tag) {
			found = append(found, child)
		}
	}
	return found
}

// Parse returns all elements in document order, so the root is the first. Its error is an *Error.
func Parse(data []byte) ([]*Element, error) { return parse(data, 256<<10) }

func parse(data []byte, pieceSize int) ([]*Element, error) {
	data, err := toUTF8(data)
	if err != nil {
		return nil, &Error{1, err.Error()}
	}
	elements, pieces, err := outline(data, pieceSize)
	if err != nil {
		return nil, err
	}
	errs := make([]error, len(pieces))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, p := range pieces {
		group.Go(func() error {
			errs[i] = p.fill(elements[p.first : p.first+p.count])
			return errs[i]
		})
	}
	if group.Wait() != nil { // the first in the file, not the first in time
		return nil, errs[slices.IndexFunc(errs, func(err error) bool { return err != nil })]
	}
	return elements, nil
}

// fill parses the piece and gives its elements their names, attributes and text.
func (p piece) fill(elements []*Element) error {
	document, err := xmlquery.Parse(io.MultiReader(bytes.NewReader(p.opening), bytes.NewReader(p.content), bytes.NewReader(p.closing)))
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return &Error{p.line + max(syntax.Line-1-bytes.Count(p.opening, newline), 0), syntax.Msg}
	} else if err != nil {
		return &Error{p.line, strings.TrimPrefix(err.Error(), "xmlquery: ")}
	}
	nodes := appendElements(make([]*xmlquery.Node, 0, p.depth+len(elements)), document)
	if len(nodes) != p.depth+len(elements) {
		return &Error{p.line, "the markup after this line is malformed"}
	}
	for i, node := range nodes[p.depth:] {
		if err := elements[i].take(node); err != nil {
			return err
		}
	}
	return nil
}

func appendElements(list []*xmlquery.Node, parent *xmlquery.Node) []*xmlquery.Node {
	for node := parent.FirstChild; node != nil; node = node.NextSibling {
		if node.Type == xmlquery.ElementNode {
			list = appendElements(append(list, node), node)
		}
	}
	return list
}

func (e *Element) take(node *xmlquery.Node) error {
	e.Tag = node.Data
	if len(e.Children) == 0 && node.FirstChild != nil {
		e.Text = node.InnerText()
	}
	if len(node.Attr) > maxAttributes {
		return &Error{e.Line, fmt.Sprintf("an element has more than %d attributes", maxAttributes)}
	}
	for i, a := range node.Attr {
		if slices.ContainsFunc(node.Attr[:i], func(b xmlquery.Attr) bool { return a.Name == b.Name }) {
			return &Error{e.Line, "the attribute " + a.Name.Local + " occurs twice"}
		}
		switch space := a.NamespaceURI; {
		case space == "":
			if e.Attrs == nil {
				e.Attrs = make([]Attr, 0, len(node.Attr)-i)
			}
			e.Attrs = append(e.Attrs, Attr{a.Name.Local, a.Value})
		case a.Name.Local == "id" && strings.Contains(space, "/XMI"):
			e.ID = a.Value
		case a.Name.Local == "type" && (strings.Contains(space, "/XMI") || strings.HasSuffix(space, "/XMLSchema-instance")):
			e.Type = a.Value[strings.LastIndexByte(a.Value, ':')+1:]
		}
	}
	return nil
}
