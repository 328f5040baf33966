package library

import (
	"fmt"
	"io"
	"strings"

	"github.com/antchfx/xmlquery"
	"github.com/antchfx/xpath"

	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
)

var fileFunctions = []Function{
	{Signature: "print(x : T)", Doc: "Writes a line to standard output.", Run: printLine, Effect: Outward},
	{Signature: "write(name : String, text : String)", Doc: "Makes a text file among the outputs.", Run: write, Effect: Outward},
	{Signature: "schemaLocation(file : Output, nsURI : String, location : String)", Doc: "Adds to an output's xsi:schemaLocation.", Run: schemaLocation, Effect: Outward},
	{Signature: "xmiVersion(file : Output, version : String)", Doc: `Sets an output's XMI version: "2.0", or "20131001" as in UML files.`, Run: xmiVersion, Effect: Outward},
	{Signature: "xml(path : String) : Xml", Doc: "The document in a plain XML file. A relative path starts at the working folder.", Run: readXML},
	{Signature: "xpath(node : Xml, path : String) : List<Xml>", Doc: "The nodes that an XPath selects.", Run: selectNodes},
	{Signature: "xpathQuote(text : String) : String", Doc: "The text as a literal to put into an XPath, whatever quotes it holds.", Run: ofText(quoteXPath)},
	{Signature: "text(node : Xml) : String", Doc: "The text inside a node.", Run: ofNode(innerText)},
	{Signature: "tagName(node : Xml) : String", Doc: "The name of an element or attribute.", Run: ofNode(tagName)},
	{Signature: "attribute(node : Xml, name : String) : String", Doc: "An attribute's value, or nil.", Run: attribute},
}

func printLine(m *machine.Machine, c *Call) store.Value {
	v := c.Args[0](m)
	line := v.Text()
	if v.Kind() != store.KindString {
		line = types.Show(v, c.Types[0])
	}
	if m.Fault == nil {
		m.Check(c.Pos, m.Host.Print(line))
	}
	return store.Value{}
}

func write(m *machine.Machine, c *Call) store.Value {
	if name, text := c.text(m, 0), c.text(m, 1); m.Fault == nil {
		m.Check(c.Pos, m.Host.WriteFile(name, text))
	}
	return store.Value{}
}

func (c *Call) output(m *machine.Machine) *store.Document {
	d, ok := c.Args[0](m).Foreign().(*store.Document)
	if !ok {
		m.Fail(c.Pos, "argument 1 of %s is nil, and must be an output", c.Name)
	}
	return d
}

func schemaLocation(m *machine.Machine, c *Call) store.Value {
	if d, nsURI, location := c.output(m), c.text(m, 1), c.text(m, 2); m.Fault == nil {
		m.Host.SetSchemaLocation(d, nsURI, location)
	}
	return store.Value{}
}

func xmiVersion(m *machine.Machine, c *Call) store.Value {
	if d, version := c.output(m), c.text(m, 1); m.Fault == nil {
		m.Check(c.Pos, m.Host.SetXMIVersion(d, version))
	}
	return store.Value{}
}

// xmlNode is a node as a rule's value.
type xmlNode struct{ *xmlquery.Node }

func (n xmlNode) String() string {
	if n.Type == xmlquery.ElementNode {
		return "<" + n.Data + ">"
	}
	return n.InnerText()
}

// ParseXML reads decoded XML, whatever encoding it declares, as a value of type Xml.
func ParseXML(name, text string) (store.Value, error) {
	decoded := func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	options := xmlquery.ParserOptions{Decoder: &xmlquery.DecoderOptions{Strict: true, CharsetReader: decoded}}
	document, err := xmlquery.ParseWithOptions(strings.NewReader(text), options)
	if err != nil {
		return store.Value{}, fmt.Errorf("%s: %w", name, err)
	}
	return store.Foreign(xmlNode{document}), nil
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

func (c *Call) node(m *machine.Machine) *xmlquery.Node {
	n, _ := c.Args[0](m).Foreign().(xmlNode)
	return n.Node
}

func selectNodes(m *machine.Machine, c *Call) (result store.Value) {
	node := c.node(m)
	path, ok := compiled(m, c, c.text(m, 1), xpath.Compile)
	if node == nil || !ok {
		return store.List(nil)
	}
	// The XPath library panics on an operand of the wrong type.
	defer func() {
		if cause := recover(); cause != nil {
			result = m.Fail(c.Pos, "XPath %s: %v", path, cause)
		}
	}()
	if _, selects := path.Evaluate(xmlquery.CreateXPathNavigator(node)).(*xpath.NodeIterator); !selects {
		return m.Fail(c.Pos, "XPath %s gives a value, and must select nodes", path)
	}
	var list []store.Value
	for _, found := range xmlquery.QuerySelectorAll(node, path) {
		list = append(list, store.Foreign(xmlNode{found}))
	}
	return store.List(list)
}

func quoteXPath(text string) string {
	if !strings.Contains(text, "'") {
		return "'" + text + "'"
	}
	return "concat('" + strings.ReplaceAll(text, "'", `', "'", '`) + "')"
}

func innerText(n *xmlquery.Node) string { return n.InnerText() }

func tagName(n *xmlquery.Node) string { return n.Data }

func ofNode(f func(*xmlquery.Node) string) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value {
		if node := c.node(m); node != nil {
			return store.String(f(node))
		}
		return store.Value{}
	}
}

func attribute(m *machine.Machine, c *Call) store.Value {
	if node, name := c.node(m), c.text(m, 1); node != nil && node.HasAttr(name) {
		return store.String(node.SelectAttr(name))
	}
	return store.Value{}
}
