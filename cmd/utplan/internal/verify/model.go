package verify

import (
	"cmp"
	"slices"
	"strings"

	"github.com/utplan/utplan/cmd/utplan/internal/verify/xmltree"
)

type element = xmltree.Element

// language marks the bodies that hold statements.
const language = "utplan"

// A model is a UML file: its elements by id, and their stereotypes.
type model struct {
	*findings
	// lost is set once something could not be understood. The rest of the plan then proves nothing.
	lost        bool
	elements    []*element
	byID        map[string]*element
	stereotypes map[application]*element
}

type application struct {
	base       *element
	stereotype string
}

func indexModel(elements []*element, found *findings) *model {
	m := &model{
		findings: found, elements: elements, byID: make(map[string]*element, len(elements)),
		stereotypes: make(map[application]*element, len(elements[0].Children)),
	}
	for _, e := range elements {
		if other := m.byID[e.ID]; other != nil {
			m.refuse(badModel, placeOf(e), "its id %q is also that of %s", e.ID, placeOf(other))
		} else if e.ID != "" {
			m.byID[e.ID] = e
		}
	}
	// A stereotype is known by its name alone, since the plan may be bound to anybody's UTP profile.
	for _, e := range elements[0].Children {
		for _, feature := range baseFeatures(e) {
			for _, id := range ids(e, feature) {
				if base := m.byID[id]; base != nil {
					m.stereotypes[application{base, e.Tag}] = e
				}
			}
		}
	}
	return m
}

func baseFeatures(e *element) []string {
	var names []string
	for _, a := range e.Attrs {
		names = append(names, a.Name)
	}
	for _, child := range e.Children {
		names = append(names, child.Tag)
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return !strings.HasPrefix(name, "base_") })
}

// refuse reports something that can't be understood.
func (m *model) refuse(r rule, at place, format string, args ...any) {
	m.lost = true
	m.fault(r, at, format, args...)
}

func (m *model) is(e *element, stereotype string) bool {
	return m.stereotypes[application{e, stereotype}] != nil
}

// nameOf leaves out the description that follows ": " in the names of blocks and cases.
func nameOf(e *element) string {
	name := e.Attr("name")
	if e.Type == "Activity" || e.Type == callNode {
		name, _, _ = strings.Cut(name, ": ")
	}
	return cmp.Or(name, e.ID, e.Type, e.Tag)
}

func placeOf(e *element) place { return place{nameOf(e), e.Line} }

// ids returns a reference's targets in any of XMI's spellings. One in another file keeps its file's name.
func ids(e *element, feature string) []string {
	list := strings.Fields(e.Attr(feature))
	for _, child := range e.Tagged(feature) {
		list = append(list, child.Attr("href"))
	}
	for i, id := range list {
		list[i] = strings.TrimPrefix(id, "#")
	}
	return list
}

func (m *model) references(e *element, feature string, at place) []*element {
	var targets []*element
	for _, id := range ids(e, feature) {
		if target := m.byID[id]; target != nil {
			targets = append(targets, target)
		} else {
			m.refuse(badModel, at, "%s refers to %q, which is not in this file", feature, id)
		}
	}
	return targets
}

// texts returns the values of a many-valued text feature, which XMI writes as children or as one attribute.
func texts(e *element, feature string) []*element {
	values := e.Tagged(feature)
	if text := e.Attr(feature); text != "" {
		values = append(values, &element{Text: text, Line: e.Line, LastLine: e.Line})
	}
	return values
}

func speaksOurs(e *element) bool {
	return slices.ContainsFunc(texts(e, "language"), func(l *element) bool { return strings.EqualFold(strings.TrimSpace(l.Text), language) })
}

// statements parses the body of an opaque behaviour or expression, which stands for owner in messages.
func (m *model) statements(e *element, owner string) []statement {
	bodies := texts(e, "body")
	if len(bodies) != 1 || len(texts(e, "language")) != 1 || !speaksOurs(e) {
		m.refuse(badStatement, place{owner, e.Line}, "%s needs exactly one body, in the language %s", nameOf(e), language)
		return nil
	}
	var list []statement
	for i, line := range strings.Split(bodies[0].Text, "\n") {
		if strings.TrimSpace(line) == "" {
			continue
		}
		s, err := parseStatement(line)
		if s.place = (place{owner, min(bodies[0].Line+i, bodies[0].LastLine)}); err != nil {
			m.refuse(badStatement, s.place, "%v", err)
		} else {
			list = append(list, s)
		}
	}
	return list
}

// rules returns the statements in an element's constraints. Constraints in other languages are the user's own.
func (m *model) rules(e *element, allowed ...string) []statement {
	var list []statement
	for _, constraint := range e.Tagged("ownedRule") {
		for _, specification := range constraint.Tagged("specification") {
			if speaksOurs(specification) {
				list = append(list, m.statements(specification, nameOf(e))...)
			}
		}
	}
	return slices.DeleteFunc(list, func(s statement) bool {
		if slices.Contains(allowed, s.verb) {
			return false
		}
		m.refuse(badStatement, s.place, "%s has no meaning here; expected %s", s.verb, strings.Join(allowed, ", "))
		return true
	})
}

// only returns the statement that has the verb, or one without a verb if there is none.
func (m *model) only(list []statement, verb string) statement {
	var found statement
	for _, s := range list {
		if s.verb == verb && found.verb != "" {
			m.refuse(badStatement, s.place, "%s is stated twice, first on line %d", verb, found.line)
		} else if s.verb == verb {
			found = s
		}
	}
	return found
}
