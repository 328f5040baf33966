package xmi

import (
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
)

// A place is all that decides how a start tag is written.
type place struct {
	depth int
	scope *scope
	// inText is true within an element where white space would be part of the model.
	inText           bool
	feature, element *meta.Feature
	role             elementRole
	class            *meta.Class
	// tag is how the element was written before, or nil.
	tag *tag
}

// A plan is a start tag for all elements of one place. It has the attributes that the tag had, and among them
// every other that the class could need.
type plan struct {
	place
	lead, name, space string
	attributes        []attribute
	// closing goes before the end tag of an element that had none.
	closing           string
	column, lineWidth int
	// within is the place of the element's content.
	within place
}

func (w *writer) planFor(at place) *plan {
	if at.tag != nil && at.tag.index < 0 {
		return w.newPlan(at)
	}
	if at.tag != nil {
		if p := w.plans[at.tag.index]; p != nil && p.place == at {
			return p
		}
	}
	p := w.planCache[at]
	if p == nil {
		p = w.newPlan(at)
		w.planCache[at] = p
	}
	if at.tag != nil {
		w.plans[at.tag.index] = p
	}
	return p
}

func (w *writer) newPlan(at place) *plan {
	p := &plan{place: at, lineWidth: w.lineWidth, closing: w.newline + strings.Repeat(w.indent, at.depth)}
	p.within = place{depth: at.depth + 1, scope: at.scope}
	if at.depth == 0 {
		p.within.scope = w.topScope
	}
	t := at.tag
	if t != nil && t.feature == at.feature && t.outer == at.scope && (at.element == nil || at.element == t.element) {
		p.name, p.attributes, p.within.scope = t.name, slices.Clone(t.attributes), t.scope
	} else {
		w.rename(p)
	}
	switch {
	case at.depth == 0 || at.inText:
	case t == nil || t.depth == 0 || t.lead == "" && t.depth != at.depth:
		p.lead = p.closing
	default:
		p.lead = w.reindent(t.lead, t.depth, at.depth)
	}
	if t != nil {
		if p.space = t.space; p.lineWidth != narrowLineWidth {
			p.lineWidth = 0 // one more attribute changes one line
		}
		for i := range p.attributes {
			p.attributes[i].before = w.reindent(p.attributes[i].before, t.depth, at.depth)
		}
	}
	p.column = len(p.lead) - strings.LastIndexByte(p.lead, '\n') - 1 + len("<") + len(p.name)
	if at.role == objectElement {
		p.within.inText = w.extended && at.class.XMLFeature(meta.XMLMixed) != nil || w.simpleFeature(p) != nil
		w.addFeatures(p)
	}
	if at.depth == 0 {
		after := lastIndex(p.attributes, namespaceAttribute, versionAttribute) + 1
		p.attributes = slices.Insert(p.attributes, after, attribute{role: additions})
	}
	return p
}

// simpleFeature is the feature that is written as the element's text, or nil.
func (w *writer) simpleFeature(p *plan) *meta.Feature {
	f := p.class.XMLFeature(meta.XMLSimple)
	if f == nil || slices.ContainsFunc(p.attributes, func(a attribute) bool { return a.feature == f }) || !w.extended && !w.xmlNames[f] {
		return nil
	}
	return f
}

func lastIndex(attributes []attribute, roles ...attributeRole) int {
	for i, a := range slices.Backward(attributes) {
		if slices.Contains(roles, a.role) {
			return i
		}
	}
	return -1
}

// reindent moves the lines of text from one depth to another.
func (w *writer) reindent(text string, from, to int) string {
	if from == to || from < 0 {
		return text
	}
	return strings.ReplaceAll(text, "\n"+strings.Repeat(w.indent, from), "\n"+strings.Repeat(w.indent, to))
}

func isHeader(a attribute) bool {
	return a.role == namespaceAttribute || a.role == versionAttribute || a.role == locationAttribute
}

// rename starts the plan of an element that is new, or has moved to where its old name is wrong.
func (w *writer) rename(p *plan) {
	t := p.tag
	keepsOwnScope := t != nil && t != w.top && t.scope != t.outer && p.depth > 0
	if keepsOwnScope {
		p.within.scope = &scope{p.scope, t.scope.bindings}
	}
	in := p.within.scope
	switch {
	case p.depth > 0:
	case w.top != nil:
		p.attributes = slices.DeleteFunc(slices.Clone(w.top.attributes), func(a attribute) bool { return !isHeader(a) })
	case !w.extended:
		p.attributes = []attribute{{role: versionAttribute, name: w.xmiName(in, "version"), raw: w.version}}
	}
	p.name = w.elementName(p)
	if w.needsType(p) {
		name := w.xsiName
		if w.xmiType {
			name = w.xmiName
		}
		p.attributes = append(p.attributes, attribute{role: typeAttribute, name: name(in, "type"), raw: w.className(in, p.class)})
	}
	switch {
	case p.role == nilElement:
		p.attributes = append(p.attributes, attribute{role: nilAttribute, name: w.xsiName(in, "nil"), raw: "true"})
	case p.role == hrefElement:
		p.attributes = append(p.attributes, attribute{role: hrefAttribute, name: "href"})
	case t != nil:
		for _, a := range t.attributes {
			prefix, _ := splitName(a.name)
			if isHeader(a) && keepsOwnScope || !isHeader(a) && a.role != typeAttribute && (prefix == "" || in.uri(prefix) == t.scope.uri(prefix)) {
				p.attributes = append(p.attributes, a)
			}
		}
	}
}

func (w *writer) needsType(p *plan) bool {
	if p.class == nil || p.feature == nil {
		return false
	}
	return w.alwaysType || p.class != w.namingFeature(p).Target
}

// addFeatures puts the id and the features that the tag lacks where EMF would have them.
func (w *writer) addFeatures(p *plan) {
	had := p.attributes
	hasID, next := lastIndex(had, idAttribute) >= 0, 0
	firstOwn := lastIndex(had, namespaceAttribute, versionAttribute, locationAttribute, typeAttribute, idAttribute) + 1
	p.attributes = make([]attribute, 0, len(had)+len(p.class.Features)+1)
	addUpTo := func(slot int) {
		if !hasID {
			hasID, p.attributes = true, append(p.attributes, attribute{role: idAttribute})
		}
		for ; next < slot; next++ {
			f := p.class.Features[next]
			if !f.IsFeatureMap() && !slices.ContainsFunc(had, func(a attribute) bool { return a.feature == f }) &&
				(!f.Transient && (!f.IsContainer() || p.feature == nil) || w.elements[f]) {
				style := w.links
				if w.extended && f.XML.Kind == meta.XMLAttribute {
					style.hash = !f.Local
				}
				p.attributes = append(p.attributes, attribute{role: featureAttribute, feature: f, style: style})
			}
		}
	}
	for i, a := range had {
		if a.feature != nil && i >= firstOwn {
			addUpTo(p.class.Slot(a.feature))
		}
		p.attributes = append(p.attributes, a)
	}
	addUpTo(len(p.class.Features))
}
