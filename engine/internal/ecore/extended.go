package ecore

import (
	"cmp"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
)

// This file reads extended metadata: the annotations that tie a metamodel to an XML Schema.

var xmlKinds = map[string]meta.XMLKind{
	"attribute": meta.XMLAttribute, "element": meta.XMLElement, "simple": meta.XMLSimple,
	"group": meta.XMLGroup, "elementWildcard": meta.XMLAnyElement, "attributeWildcard": meta.XMLAnyAttribute,
}

func extended(n *meta.Named, key string) string {
	value, _ := n.Detail(meta.ExtendedSource, key)
	return value
}

func isFeatureMap(f *meta.Feature) bool {
	return f.Type == Package().DataType("EFeatureMapEntry")
}

// splitName reads "namespace#name", "#name" or a name in the namespace home.
func splitName(qualified, home string) (namespace, name string) {
	if i := strings.LastIndexByte(qualified, '#'); i >= 0 {
		return qualified[:i], qualified[i+1:]
	}
	return home, qualified
}

func readXMLForm(f *meta.Feature, home string) {
	f.XML = meta.XMLForm{Kind: xmlKinds[extended(&f.Named, "kind")], Name: f.XMLName(), Namespace: extended(&f.Named, "namespace")}
	if f.XML.Namespace == "##targetNamespace" {
		f.XML.Namespace = home
	}
	if f.XML.Kind == meta.XMLUnspecified && f.Containment && f.XML.Name != f.Name {
		f.XML.Kind = meta.XMLElement
	}
	switch {
	case !isFeatureMap(f):
		if f.XML.Kind > meta.XMLSimple {
			f.XML.Kind = meta.XMLUnspecified
		}
	case f.XML.Kind == meta.XMLAnyAttribute:
		f.Transient = true
	case f.XML.Name == ":mixed":
		f.XML.Kind, f.Unique, f.Many = meta.XMLMixed, false, true
	case f.XML.Kind == meta.XMLAnyElement:
		// A wildcard's entries are of no feature of the class, so it holds their objects itself.
		f.Type, f.Target, f.Containment, f.Default = nil, Package().Class("EObject"), true, meta.Scalar{}
	default:
		f.XML.Kind, f.Unique, f.Many = meta.XMLGroup, false, true
	}
}

// deriveTypes lets each restriction of a data type have the values and the spelling of its base.
func (b *batch) deriveTypes() {
	const longestChain = 100
	for _, o := range b.types {
		t := b.built.types[o]
		base, home := t, get(o.Container(), "nsURI").Text()
		for i := 0; i < longestChain && t.Kind != meta.Enum && extended(&base.Named, "baseType") != ""; i++ {
			var name string
			home, name = splitName(extended(&base.Named, "baseType"), home)
			if base = b.typeNamed(home, name); base == nil {
				break
			}
			if base.Package == XMLType() {
				t.Kind, t.Bits, t.Syntax = base.Kind, base.Bits, base.Syntax
			}
		}
	}
}

func (b *batch) packageNamed(namespace string) *meta.Package {
	if namespace == XMLTypeNamespace {
		return XMLType()
	}
	for _, p := range meta.Flatten(b.packages) {
		if p.NsURI == namespace {
			return p
		}
	}
	var found *meta.Package
	for _, p := range b.built.packages {
		if p.NsURI == namespace && (found == nil || p.Pos.File < found.Pos.File) {
			found = p
		}
	}
	return found
}

func (b *batch) typeNamed(namespace, name string) *meta.DataType {
	p := b.packageNamed(namespace)
	if p == nil {
		return nil
	}
	for _, t := range p.DataTypes {
		if t.XMLName() == name || p == XMLType() && strings.EqualFold(t.Name, name) {
			return t
		}
	}
	return nil
}

// mapToXML relates the features of sealed classes to their feature maps and substitution groups.
func (b *batch) mapToXML() {
	for _, o := range b.features {
		f := b.built.features[o]
		if !f.IsFeatureMap() {
			// EMF derives a member from its map and saves the map. Here the member has the values.
			if f.Group = outermostGroup(f); f.Group != nil {
				f.Transient, f.Derived = f.Transient && f.Group.Transient, false
			}
		}
		if namespace, name := splitName(extended(&f.Named, "affiliation"), f.Owner.Package.NsURI); name != "" {
			if p := b.packageNamed(cmp.Or(namespace, f.Owner.Package.NsURI)); p != nil && p.DocumentRoot() != nil {
				f.XML.Head = p.DocumentRoot().XMLNamed(meta.XMLElement, namespace, name)
			}
		}
		applyDialect(f)
	}
}

func outermostGroup(f *meta.Feature) *meta.Feature {
	var group *meta.Feature
	member := f
	for range f.Owner.Features {
		_, name := splitName(extended(&member.Named, "group"), "")
		next := f.Owner.XMLNamed(meta.XMLGroup, "", name)
		if name == "" || next == nil {
			break
		}
		group, member = next, next
	}
	isElement := member.XML.Kind == meta.XMLElement || member.XML.Kind == meta.XMLGroup || member.XML.Kind == meta.XMLAnyElement
	if mixed := f.Owner.XMLFeature(meta.XMLMixed); mixed != nil && isElement {
		return mixed
	}
	return group
}
