// Package ecore knows Ecore itself: its built-in packages, how the objects of an .ecore file become a
// metamodel, and how values are spelt in files.
package ecore

import (
	"slices"
	"strings"
	"sync"

	"github.com/utplan/utplan/engine/internal/meta"
)

// The namespaces of the built-in packages.
const (
	Namespace        = "http://www.eclipse.org/emf/2002/Ecore"
	XMLTypeNamespace = "http://www.eclipse.org/emf/2003/XMLType"
)

const (
	javaClassKey    = "instanceClassName"
	featureMapEntry = "org.eclipse.emf.ecore.util.FeatureMap$Entry"
)

// Package is Ecore's own metamodel.
func Package() *meta.Package { return ecorePackage() }

// XMLType has the types of XML Schema.
func XMLType() *meta.Package { return xmlTypePackage() }

var ecorePackage = sync.OnceValue(func() *meta.Package {
	p := &meta.Package{Named: meta.Named{Name: "ecore"}, NsURI: Namespace, NsPrefix: "ecore"}
	declareTypes(p, ecoreTypes)
	declareClasses(p, p, ecoreClasses)
	p.Class("EObject").Universal = true
	return p
})

var xmlTypePackage = sync.OnceValue(func() *meta.Package {
	p := &meta.Package{Named: meta.Named{Name: "type"}, NsURI: XMLTypeNamespace, NsPrefix: "xml.type"}
	declareTypes(p, xmlTypes)
	for _, t := range p.DataTypes {
		if t.Name != "String" && t.Name != "NormalizedString" && t.Name != "AnySimpleType" {
			t.Syntax = meta.SchemaSyntax
		}
	}
	p.DataType("Base64Binary").Kind = meta.Opaque
	declareClasses(p, Package(), xmlClasses)
	anyType := p.Class("AnyType")
	anyType.Feature("mixed").XML.Kind = meta.XMLMixed
	anyType.Feature("any").XML.Kind, anyType.Feature("any").Group = meta.XMLAnyElement, anyType.Feature("mixed")
	anyType.Feature("anyAttribute").XML.Kind = meta.XMLAnyAttribute
	return p
})

// declareTypes reads lines of a Java class and the data types that have it.
func declareTypes(p *meta.Package, table string) {
	for line := range strings.Lines(strings.TrimSpace(table)) {
		words := strings.Fields(line)
		note := []meta.Annotation{{Source: Namespace, Details: map[string]string{javaClassKey: words[0]}}}
		for _, name := range words[1:] {
			t := javaType(words[0])
			t.Name, t.Annotations = name, note
			p.DataTypes = append(p.DataTypes, &t)
		}
	}
}

// declareClasses reads lines of a class, "abstract" and its superclass, each followed by indented lines of a
// feature, its type and its traits.
func declareClasses(p, ecore *meta.Package, table string) {
	var rows [][]string
	var owners []*meta.Class
	for line := range strings.Lines(strings.TrimSpace(table)) {
		words := strings.Fields(line)
		if line[0] != '\t' {
			p.Classes = append(p.Classes, &meta.Class{Named: meta.Named{Name: words[0]}})
			words[0] = ""
		}
		rows, owners = append(rows, words), append(owners, p.Classes[len(p.Classes)-1])
	}
	for i, words := range rows {
		c := owners[i]
		if words[0] != "" {
			c.Declared = append(c.Declared, declareFeature(p, ecore, words[0], words[1], words[2:]))
			continue
		}
		c.Abstract = slices.Contains(words, "abstract")
		if super := p.Class(words[len(words)-1]); super != nil {
			c.Supers = []*meta.Class{super}
		}
	}
	_ = meta.Seal(p) // the tables hold no circle
	for i, words := range rows {
		if back, ok := strings.CutPrefix(words[len(words)-1], "opposite="); ok {
			f := owners[i].Feature(words[0])
			f.Opposite = f.Target.Feature(back)
			f.Opposite.Opposite = f
		}
	}
}

func declareFeature(p, ecore *meta.Package, name, typeName string, traits []string) *meta.Feature {
	f := &meta.Feature{Named: meta.Named{Name: name}, Upper: 1, Unique: true}
	if typeName, f.Many = strings.CutSuffix(typeName, "*"); f.Many {
		f.Upper = -1
	}
	if name, ok := strings.CutPrefix(typeName, "ecore."); ok {
		p, typeName = ecore, name
	}
	f.Target, f.Type = p.Class(typeName), p.DataType(typeName)
	f.Containment, f.Unsettable = slices.Contains(traits, "contains"), slices.Contains(traits, "unsettable")
	f.Derived = slices.Contains(traits, "derived")
	f.Transient, f.Unchangeable = f.Derived || slices.Contains(traits, "transient"), f.Derived
	if f.Type != nil {
		f.Default = typeDefault(f.Type)
		f.Default.Bool = slices.Contains(traits, "=true")
		if slices.Contains(traits, "=1") {
			f.Default.Int = 1
		}
	}
	return f
}
