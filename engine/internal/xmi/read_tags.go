package xmi

import (
	"bytes"
	"encoding/binary"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

// Most elements of a large file differ only in their values. So names are looked up once for each kind of tag,
// and the same record serves as the note on the element's layout.

// reading is what only the reader needs of a tag.
type reading struct {
	// context numbers what decides the meaning of the tags within this one.
	context uint32
	// forms are shared by the objects that have this tag.
	forms []uint32
	// site is that of the element's link, or of the links in its text.
	site int
	// mixed and simple take the element's text.
	mixed, simple *meta.Feature
	wrapped       bool
	// keepsValues is true where each element needs a copy of the tag, for attributes that no feature holds.
	keepsValues     bool
	fault           string
	attributeFaults []fault
}

type fault struct {
	line    int
	message string
}

type context struct {
	role  elementRole
	class *meta.Class
	scope *scope
	depth int
}

// shapesMeaning reports whether an attribute's value is part of what a tag is.
func shapesMeaning(name []byte) bool {
	last := name[len(name)-1]
	return last == 'e' && bytes.HasSuffix(name, []byte(":type")) || last == 'l' && bytes.HasSuffix(name, []byte(":nil")) ||
		name[0] == 'x' && bytes.HasPrefix(name, []byte("xmlns"))
}

// styleLength is how much of a value tells the style of a link.
func styleLength(value []byte) (n int32) {
	if len(value) > 0 && value[0] == '#' {
		n++
	}
	if len(value) > int(n) && value[n] == '/' {
		n++
	}
	return n
}

func (r *Reading) tagOf(token *xmlscan.Token, lead []byte) *tag {
	var parent *tag
	key := r.key[:0]
	if len(r.frames) > 0 {
		parent = r.frames[len(r.frames)-1].tag
		key = binary.LittleEndian.AppendUint32(key, parent.context)
	}
	key = append(key, lead...)
	from := int32(0)
	for _, a := range token.Attrs {
		if !shapesMeaning(token.AttrName(a)) {
			key = append(key, token.Raw[from:a.ValueStart+styleLength(token.RawValue(a))]...)
			from = a.ValueEnd
		}
	}
	key = append(key, token.Raw[from:]...)
	r.key = key
	t := r.tags[string(r.key)]
	if t == nil {
		t = r.newTag(parent, token, lead)
		r.tags[string(r.key)] = t
	} else if t.keepsValues {
		own := *t
		t, own.index, own.forms, own.attributes = &own, -1, nil, slices.Clone(t.attributes)
		for i := range own.attributes {
			if a := &own.attributes[i]; a.keepsValue() {
				a.raw = r.keep(token.RawValue(token.Attrs[i]))
			}
		}
	}
	return t
}

func (a *attribute) keepsValue() bool {
	return a.role == keptAttribute || a.role == locationAttribute || a.role == versionAttribute
}

func (a *attribute) value() string { return string(xmlscan.AppendValue(nil, a.raw)) }

func (r *Reading) newTag(parent *tag, token *xmlscan.Token, lead []byte) *tag {
	l := r.layout
	t := splitTag(token)
	t.lead, t.index = string(lead), l.tagCount
	l.tagCount++
	if parent != nil {
		t.depth, t.outer = parent.depth+1, parent.scope
	} else {
		l.top = t
	}
	r.declare(t)
	r.classify(parent, t)
	r.noteIfTransient(t.feature, token.Line)
	for i := range t.attributes {
		a := &t.attributes[i]
		if a.role == keptAttribute && t.role == objectElement {
			line := bytes.Count(token.Raw[:token.Attrs[i].NameStart], []byte("\n"))
			if r.bindAttribute(t, a, line); a.role == keptAttribute {
				r.noteUnheldAttribute(t, a, token.Line+line)
			}
			r.noteIfTransient(a.feature, token.Line+line)
		}
		if a.role == idrefAttribute && (t.role != hrefElement || t.hasRole(hrefAttribute)) {
			a.role = keptAttribute
		}
		if a.role == idAttribute && t.role != objectElement {
			a.role = keptAttribute
		}
		if a.role == featureAttribute || a.role == idAttribute || a.role == hrefAttribute || a.role == idrefAttribute {
			a.raw = ""
		}
		t.keepsValues = t.keepsValues || a.keepsValue() && t.role < extensionElement
		t.wrapped = t.wrapped || strings.Contains(a.before, "\n")
	}
	r.prepareContent(t)
	if t.role < extensionElement {
		r.learn(t)
	}
	return t
}

func (r *Reading) prepareContent(t *tag) {
	within := context{t.role, t.class, t.scope, t.depth}
	if r.contexts[within] == 0 {
		r.contexts[within] = uint32(len(r.contexts) + 1)
	}
	t.context = r.contexts[within]
	switch t.role {
	case hrefElement, textLinkElement:
		t.site = r.newSite(site{feature: t.feature, class: t.class, scope: t.scope, inHref: t.role == hrefElement, inText: t.role != hrefElement})
	case objectElement:
		if t.simple = t.class.XMLFeature(meta.XMLSimple); t.simple != nil && t.simple.IsReference() {
			t.site = r.newSite(site{feature: t.simple, scope: t.scope, inText: true})
		}
		if r.layout.extended && !t.class.IsDocumentRoot() {
			t.mixed = t.class.XMLFeature(meta.XMLMixed)
		}
	default:
	}
}

func splitTag(token *xmlscan.Token) *tag {
	t := &tag{name: string(token.Name), empty: token.Empty, attributes: make([]attribute, len(token.Attrs))}
	from := int32(len("<") + len(token.Name))
	for i, a := range token.Attrs {
		before := string(token.Raw[from:a.ValueStart])
		t.attributes[i] = attribute{before: before, name: before[a.NameStart-from : a.NameEnd-from], raw: string(token.RawValue(a))}
		from = a.ValueEnd + 1
	}
	t.space = strings.TrimRight(string(token.Raw[from:]), "/>")
	return t
}

// declare takes the tag's namespaces and schema locations, and gives the attributes of XMI itself their roles.
func (r *Reading) declare(t *tag) {
	var bindings []binding
	for i := range t.attributes {
		a := &t.attributes[i]
		if prefix, local := splitName(a.name); prefix == "xmlns" {
			a.role, bindings = namespaceAttribute, append(bindings, binding{local, a.value()})
			r.layout.prefixes[local] = true
		} else if a.name == "xmlns" {
			a.role, bindings = namespaceAttribute, append(bindings, binding{"", a.value()})
			r.layout.prefixes[""] = true
		}
	}
	if t.scope = t.outer; bindings != nil || t.outer == nil {
		t.scope = &scope{t.outer, bindings}
	}
	for i := range t.attributes {
		a := &t.attributes[i]
		prefix, local := splitName(a.name)
		if prefix == "" || a.role != keptAttribute {
			continue
		}
		if uri := t.scope.uri(prefix); uri == xsiNamespace || prefix == "xsi" {
			a.role = xsiRoles[local]
		} else if isXMINamespace(uri) || prefix == "xmi" {
			a.role = xmiRoles[local]
		}
		if a.role == locationAttribute {
			pairs := words(a.value())
			if local == noNamespaceLocation {
				pairs = append([]string{""}, pairs...)
			}
			for ; len(pairs) >= 2; pairs = pairs[2:] {
				r.locations[pairs[0]] = pairs[1]
			}
		}
	}
}

const noNamespaceLocation = "noNamespaceSchemaLocation"

var (
	xsiRoles = map[string]attributeRole{"type": typeAttribute, "nil": nilAttribute, "schemaLocation": locationAttribute, noNamespaceLocation: locationAttribute}
	xmiRoles = map[string]attributeRole{"type": typeAttribute, "id": idAttribute, "idref": idrefAttribute, "version": versionAttribute}
)

// valueOf is the value of the tag's first attribute of that role, or "".
func (t *tag) valueOf(role attributeRole) string {
	for i := range t.attributes {
		if t.attributes[i].role == role {
			return t.attributes[i].value()
		}
	}
	return ""
}
