package papyrustest

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
)

// An element is a node of an XML tree that tests can damage.
type element struct {
	tag      string
	attr     map[string]string
	text     string
	parent   *element
	children []*element
}

func readXML(t *testing.T, path ...string) *element {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(readFile(t, path...)))
	decoder.CharsetReader = func(_ string, ascii io.Reader) (io.Reader, error) { return ascii, nil }
	qualified := func(n xml.Name) string { return strings.TrimPrefix(n.Space+":"+n.Local, ":") }
	for open := new(element); ; {
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return open.children[0]
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			open = open.add(qualified(token.Name))
			for _, a := range token.Attr {
				open.attr[qualified(a.Name)] = a.Value
			}
		case xml.EndElement:
			open = open.parent
		case xml.CharData:
			if len(open.children) == 0 {
				open.text += string(token)
			}
		}
	}
}

// add appends a child with attributes given as names and values in turn.
func (e *element) add(tag string, attributes ...string) *element {
	child := &element{tag: tag, attr: map[string]string{}, parent: e}
	for pair := range slices.Chunk(attributes, 2) {
		child.attr[pair[0]] = pair[1]
	}
	e.children = append(e.children, child)
	return child
}

func (e *element) remove() {
	e.parent.children = slices.DeleteFunc(e.parent.children, func(c *element) bool { return c == e })
}

func (e *element) id() string   { return e.attr["xmi:id"] }
func (e *element) name() string { return e.attr["name"] }

// class is the element's type without its prefix.
func (e *element) class() string {
	_, name, _ := strings.Cut(cmp.Or(e.attr["xmi:type"], e.attr["xsi:type"], e.tag), ":")
	return name
}

func (e *element) all(tag string) []*element {
	return where(e.children, func(c *element) bool { return c.tag == tag })
}

// one is the first child with this tag, or an empty element.
func (e *element) one(tag string) *element {
	if found := e.all(tag); len(found) > 0 {
		return found[0]
	}
	return &element{}
}

// tree lists e and all below it.
func (e *element) tree() []*element {
	all := []*element{e}
	for _, c := range e.children {
		all = append(all, c.tree()...)
	}
	return all
}

func where(elements []*element, test func(*element) bool) []*element {
	return slices.DeleteFunc(slices.Clone(elements), func(e *element) bool { return !test(e) })
}

func ofClass(elements []*element, class string) []*element {
	return where(elements, func(e *element) bool { return e.class() == class })
}

// A model is a plan.uml with its links followed.
type model struct {
	root         *element
	elements     []*element
	byID         map[string]*element
	in, out      map[*element][]*element // the edges at a node
	applications map[*element][]*element // by their base element
}

func readModel(t *testing.T, dir string) *model {
	t.Helper()
	return index(readXML(t, dir, "plan.uml"))
}

func index(root *element) *model {
	m := &model{root: root, elements: root.tree(), byID: map[string]*element{},
		in: map[*element][]*element{}, out: map[*element][]*element{}, applications: map[*element][]*element{}}
	for _, e := range m.elements {
		if e.id() != "" {
			m.byID[e.id()] = e
		}
	}
	for _, e := range m.elements {
		if e.tag == "edge" {
			m.out[m.ref(e, "source")] = append(m.out[m.ref(e, "source")], e)
			m.in[m.ref(e, "target")] = append(m.in[m.ref(e, "target")], e)
		}
		for name := range e.attr {
			if strings.HasPrefix(name, "base_") {
				m.applications[m.ref(e, name)] = append(m.applications[m.ref(e, name)], e)
			}
		}
	}
	return m
}

// ref is the target of a reference, or an empty element.
func (m *model) ref(e *element, feature string) *element {
	return cmp.Or(m.byID[e.attr[feature]], &element{})
}

func (m *model) refs(e *element, feature string) []*element {
	var targets []*element
	for id := range strings.FieldsSeq(e.attr[feature]) {
		targets = append(targets, cmp.Or(m.byID[id], &element{}))
	}
	return targets
}

func (m *model) is(e *element, stereotypes ...string) bool {
	return slices.ContainsFunc(m.applications[e], func(a *element) bool { return slices.Contains(stereotypes, a.class()) })
}

func (m *model) with(stereotype string) []*element {
	return where(m.elements, func(e *element) bool { return m.is(e, stereotype) })
}

func (m *model) role(call *element) string {
	for _, a := range m.applications[call] {
		return a.attr["role"]
	}
	return ""
}

func calls(activity *element) []*element { return ofClass(activity.all("node"), "CallBehaviorAction") }

// anyOf reports whether one of the elements passes the test.
func anyOf(elements []*element, test func(*element) bool) bool {
	return slices.ContainsFunc(elements, test)
}
