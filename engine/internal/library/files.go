package library

import (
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
	{Signature: "xpath(node : Xml, path : String) : List<Xml>", Doc: "The nodes that an XPath selects, each once and in document order.", Run: selectNodes},
	{Signature: "xpathQuote(text : String) : String", Doc: "The text as a literal to put into an XPath, whatever quotes it holds.", Run: ofText(quoteXPath)},
	{Signature: "text(node : Xml) : String", Doc: "The text inside a node.", Run: ofNode(xmlNode.text)},
	{Signature: "tagName(node : Xml) : String", Doc: "The name of an element or attribute.", Run: ofNode(xmlNode.tagName)},
	{Signature: "attribute(node : Xml, name : String) : String", Doc: "An attribute's value, or nil.", Run: attribute},
}

func printLine(m *machine.Machine, c *Call) store.Value {
	v := c.Args[0](m)
	line := v.Text()
	if v.Kind() != store.KindString {
		line = types.Show(v, c.Types[0])
	}
	if m.FitsText(c.Pos, int64(len(line))) {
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
