package xmi

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

// namingFeature gives the element its name. What a wildcard holds goes by a global element of its class.
func (w *writer) namingFeature(p *plan) *meta.Feature {
	if p.element == nil && p.feature.XML.Kind == meta.XMLAnyElement && p.class != nil && p.class.Package.DocumentRoot() != nil {
		for _, global := range p.class.Package.DocumentRoot().Features {
			if global.Containment && global.Target == p.class {
				return global
			}
		}
	}
	return cmp.Or(p.element, p.feature)
}

func (w *writer) elementName(p *plan) string {
	in := p.within.scope
	switch {
	case p.role == wrapperElement:
		return w.xmiName(in, "XMI")
	case p.feature == nil:
		return w.className(in, p.class)
	}
	return w.featureName(in, w.namingFeature(p), false)
}

func (w *writer) attributeName(p *plan, a *attribute) string {
	switch {
	case a.name != "":
	case a.role == idAttribute:
		a.name = w.xmiName(p.within.scope, "id")
	default:
		a.name = w.featureName(p.within.scope, a.feature, true)
	}
	return a.name
}

func (w *writer) featureName(in *scope, f *meta.Feature, isAttribute bool) string {
	mapped := w.extended || w.xmlNames[f] || f.Owner.IsDocumentRoot() || ecore.HasDialect(f.Owner.Package)
	if !mapped || f.XML.Kind != meta.XMLElement && f.XML.Kind != meta.XMLAttribute {
		return w.checked(f.Name)
	}
	if f.XML.Namespace == "" {
		return w.checked(f.XML.Name)
	}
	preferred := f.Owner.Package.NsPrefix
	if p := w.outside.Package(f.XML.Namespace); p != nil {
		preferred = p.NsPrefix
	}
	return w.qualify(in, f.XML.Namespace, preferred, f.XML.Name, isAttribute)
}

func (w *writer) className(in *scope, c *meta.Class) string {
	namespace, known := w.namespaces[c.Package]
	if !known {
		namespace = cmp.Or(c.Package.NsURI, c.Package.Name)
		// Without it UML2 would load the file and apply no stereotype.
		if location := w.outside.Profile(c.Package); location != "" && !slices.Contains(w.locations, namespace) {
			w.locations = append(w.locations, namespace, location)
			w.xsiName(w.topScope, "schemaLocation")
		}
	}
	name := c.Name
	if (w.extended || w.xmlClassNames) && c.XMLName() != "" {
		name = c.XMLName()
	}
	if namespace == "" {
		return w.checked(name)
	}
	return w.qualify(in, namespace, cmp.Or(c.Package.NsPrefix, c.Package.Name), name, false)
}

func (w *writer) xmiName(in *scope, local string) string {
	if prefix, ok := in.prefix(func(b binding) bool { return b.prefix != "" && isXMINamespace(b.uri) }); ok {
		return prefix + ":" + local
	}
	return w.qualify(in, w.xmiURI(), "xmi", local, true)
}

func (w *writer) xsiName(in *scope, local string) string {
	return w.qualify(in, xsiNamespace, "xsi", local, true)
}

// qualify gives local the prefix of a namespace, which the root element declares if nothing does yet.
func (w *writer) qualify(in *scope, namespace, preferred, local string, needsPrefix bool) string {
	fits := func(b binding) bool { return b.uri == namespace && (b.prefix != "" || !needsPrefix) }
	prefix, ok := in.prefix(fits)
	if i := slices.IndexFunc(w.added, fits); !ok && i >= 0 {
		prefix, ok = w.added[i].prefix, true
	}
	switch {
	case namespace == xmlNamespace:
		prefix = "xml"
	case !ok:
		prefix = w.freePrefix(namespace, preferred)
		w.added = append(w.added, binding{prefix, namespace})
	}
	return strings.TrimPrefix(prefix+":"+w.checked(local), ":")
}

func (w *writer) freePrefix(namespace, preferred string) string {
	if preferred == "" || !isPrefix(preferred) {
		preferred = "_"
	}
	taken := func(prefix string) bool {
		usual := (*scope)(nil).uri(prefix)
		return w.prefixes[prefix] || usual != "" && usual != namespace && !isXMINamespace(namespace) ||
			slices.ContainsFunc(w.added, func(b binding) bool { return b.prefix == prefix })
	}
	prefix := preferred
	for n := 1; taken(prefix); n++ {
		prefix = preferred + "_" + strconv.Itoa(n)
	}
	return prefix
}

func (w *writer) checked(name string) string {
	fits := w.encodable == nil || !strings.ContainsFunc(name, func(r rune) bool { return !w.encodable(r) })
	if (!xmlscan.IsName(name) || !fits) && w.err == nil {
		w.err = fmt.Errorf("the metamodel's name %q can't be a name in this XML file", name)
	}
	return name
}
