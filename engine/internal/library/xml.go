package library

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/antchfx/xmlquery"
	"github.com/antchfx/xpath"

	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
)

// xmlFile numbers the nodes of a file in document order. An element's attributes have the numbers after its own.
type xmlFile struct {
	name  string
	ranks map[*xmlquery.Node]int
}

// xmlNode is a node or, with an attribute above 0, that attribute of it, counted from 1.
type xmlNode struct {
	file      *xmlFile
	node      *xmlquery.Node
	attribute int
}

// value puts the node's place first, so that Xml values sort in document order.
func (n xmlNode) value() store.Value {
	rank := n.file.ranks[n.node] + n.attribute
	return store.List([]store.Value{store.String(n.file.name), store.Int(int64(rank)), store.Foreign(n)})
}

func (n xmlNode) String() string {
	if n.node.Type == xmlquery.ElementNode && n.attribute == 0 {
		return "<" + n.node.Data + ">"
	}
	return n.text()
}

func (n xmlNode) text() string {
	if n.attribute > 0 {
		return n.node.Attr[n.attribute-1].Value
	}
	return n.node.InnerText()
}

func (n xmlNode) tagName() string {
	if n.attribute > 0 {
		return n.node.Attr[n.attribute-1].Name.Local
	}
	return n.node.Data
}

// ParseXML reads decoded XML, whatever encoding it declares, as a value of type Xml.
func ParseXML(name, text string) (store.Value, error) {
	decoded := func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	options := xmlquery.ParserOptions{Decoder: &xmlquery.DecoderOptions{Strict: true, CharsetReader: decoded}}
	document, err := xmlquery.ParseWithOptions(strings.NewReader(text), options)
	if err != nil {
		return store.Value{}, fmt.Errorf("%s: %w", name, err)
	}
	file, rank := &xmlFile{name, map[*xmlquery.Node]int{}}, 0
	for n := document; n != nil; n = following(n) {
		file.ranks[n], rank = rank, rank+1+len(n.Attr)
	}
	return xmlNode{file: file, node: document}.value(), nil
}

// following is the next node in document order, or nil.
func following(n *xmlquery.Node) *xmlquery.Node {
	if n.FirstChild != nil {
		return n.FirstChild
	}
	for ; n != nil; n = n.Parent {
		if n.NextSibling != nil {
			return n.NextSibling
		}
	}
	return nil
}

func readXML(m *machine.Machine, c *Call) store.Value {
	name := c.text(m, 0)
	if m.Fault != nil {
		return store.Value{}
	}
	document, err := m.Host.XML(name)
	m.Check(c.Pos, err)
	return document
}

// node is the first argument, unless that is nil.
func (c *Call) node(m *machine.Machine) (xmlNode, bool) {
	payload, _ := At(c.list(m, 0), -1)
	n, ok := payload.Foreign().(xmlNode)
	return n, ok
}

// navigator differs from xmlquery's in that "/" is the document wherever a path starts, and in that it tells at
// which attribute it stands.
type navigator struct {
	xmlquery.NodeNavigator
	attribute int
}

func (n *navigator) Copy() xpath.NodeNavigator { return new(*n) }

func (n *navigator) MoveTo(other xpath.NodeNavigator) bool {
	place, ok := other.(*navigator)
	if ok {
		*n = *place
	}
	return ok
}

func (n *navigator) MoveToRoot() {
	for n.MoveToParent() {
		continue
	}
}

func (n *navigator) MoveToParent() bool {
	n.attribute = 0
	return n.NodeNavigator.MoveToParent()
}

func (n *navigator) MoveToNextAttribute() bool {
	moved := n.NodeNavigator.MoveToNextAttribute()
	if moved {
		n.attribute++
	}
	return moved
}

func (n xmlNode) navigator() *navigator {
	start := &navigator{NodeNavigator: *xmlquery.CreateXPathNavigator(n.node)}
	for range n.attribute {
		start.MoveToNextAttribute()
	}
	return start
}

// CompileXPath refuses text after the end of a path, which the XPath library passes over.
func CompileXPath(text string) (*xpath.Expr, error) {
	path, err := xpath.Compile(text)
	if err != nil {
		return nil, err
	}
	if _, err := xpath.Compile("(" + text + ")"); err != nil {
		return nil, fmt.Errorf("XPath %s has text after its end", text)
	}
	return path, nil
}

func selectNodes(m *machine.Machine, c *Call) (result store.Value) {
	start, present := c.node(m)
	path, ok := compiled(m, c, c.text(m, 1), CompileXPath)
	if !present || !ok {
		return store.List(nil)
	}
	// The XPath library panics on an operand of the wrong type.
	defer func() {
		if cause := recover(); cause != nil {
			result = m.Fail(c.Pos, "XPath %s: %v", path, cause)
		}
	}()
	found, selects := path.Evaluate(start.navigator()).(*xpath.NodeIterator)
	if !selects {
		return m.Fail(c.Pos, "XPath %s gives a value, and must select nodes", path)
	}
	var list []store.Value
	for found.MoveNext() && m.Running() && m.Fits(c.Pos, int64(len(list))) {
		if at, ok := found.Current().(*navigator); ok {
			list = append(list, xmlNode{start.file, at.Current(), at.attribute}.value())
		}
	}
	// The library gives nodes as it meets them, and some more than once.
	slices.SortFunc(list, store.Compare)
	return store.List(slices.CompactFunc(list, store.Equal))
}

func quoteXPath(text string) string {
	if !strings.Contains(text, "'") {
		return "'" + text + "'"
	}
	return "concat('" + strings.ReplaceAll(text, "'", `', "'", '`) + "')"
}

func ofNode(f func(xmlNode) string) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value {
		if n, ok := c.node(m); ok {
			return store.String(f(n))
		}
		return store.Value{}
	}
}

func attribute(m *machine.Machine, c *Call) store.Value {
	n, ok := c.node(m)
	if name := c.text(m, 1); ok && n.attribute == 0 && n.node.HasAttr(name) {
		return store.String(n.node.SelectAttr(name))
	}
	return store.Value{}
}
