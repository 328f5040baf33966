package profile

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/antchfx/xmlquery"
)

// umlAnnotation is the source of the annotations in which UML2 keeps definitions, whatever UML's version.
const umlAnnotation = "http://www.eclipse.org/uml2/2.0.0/UML"

// A definition is the Ecore half of a profile file, which is what applications are instances of.
type definition struct {
	stereotypes []*stereotype
	byID        map[string]*xmlquery.Node
}

// A namespace is an EPackage, with what a model needs to apply the profile that it defines or is part of.
type namespace struct {
	uri, id             string
	profileID, parentID string // the profile and its outermost EPackage
}

type stereotype struct {
	name      string
	namespace namespace
	abstract  bool
	bases     []base
	tags      []tag
}

// A base is the reference from an application to the element that carries it.
type base struct{ name, metaclass string }

type tag struct {
	name     string
	text     bool     // it holds one string
	literals []string // of its enumeration, if it has one
}

func readDefinition(document *xmlquery.Node) (*definition, error) {
	d := &definition{byID: map[string]*xmlquery.Node{}}
	var profiles []*xmlquery.Node
	for _, n := range xmlquery.Find(document, "//*") {
		if id := n.SelectAttr("xmi:id"); id != "" {
			d.byID[id] = n
		}
		if n.Data == "Profile" || n.Data == "packagedElement" && class(n) == "Profile" {
			profiles = append(profiles, n)
		}
	}
	if len(profiles) == 0 {
		return nil, errors.New("it holds no UML profile")
	}
	defined := false
	for _, profile := range profiles {
		// Each time a profile is defined, the new definition is put before the old ones.
		newest := xmlquery.FindOne(profile, "eAnnotations[@source='"+umlAnnotation+"']/contents[@nsURI]")
		if newest == nil {
			continue
		}
		defined = true
		owner := namespace{profileID: profile.SelectAttr("xmi:id"), parentID: newest.SelectAttr("xmi:id")}
		if err := d.readPackage(newest, owner); err != nil {
			return nil, err
		}
	}
	if !defined {
		return nil, errors.New("the profile has no Ecore definition, so no model can apply it; save it in Papyrus and agree to define it")
	}
	return d, nil
}

func (d *definition) readPackage(ePackage *xmlquery.Node, ns namespace) error {
	ns.uri, ns.id = ePackage.SelectAttr("nsURI"), ePackage.SelectAttr("xmi:id")
	if ns.id == "" || ns.profileID == "" {
		return fmt.Errorf("the profile %s or its definition has no xmi:id to link to", ePackage.SelectAttr("name"))
	}
	for _, classifier := range children(ePackage, "eClassifiers") {
		if class(classifier) == "EClass" {
			s := &stereotype{name: classifier.SelectAttr("name"), namespace: ns, abstract: classifier.SelectAttr("abstract") == "true"}
			d.readFeatures(s, classifier)
			d.stereotypes = append(d.stereotypes, s)
		}
	}
	for _, subpackage := range children(ePackage, "eSubpackages") {
		if err := d.readPackage(subpackage, ns); err != nil {
			return err
		}
	}
	return nil
}

// readFeatures gives s the bases and tags of its class and of all that class inherits from.
func (d *definition) readFeatures(s *stereotype, eClass *xmlquery.Node) {
	seen := map[*xmlquery.Node]bool{eClass: true}
	for queue := []*xmlquery.Node{eClass}; len(queue) > 0; queue = queue[1:] {
		for _, feature := range children(queue[0], "eStructuralFeatures") {
			d.readFeature(s, feature)
		}
		for _, id := range links(queue[0], "eSuperTypes") {
			if super := d.byID[id]; super != nil && !seen[super] {
				seen[super] = true
				queue = append(queue, super)
			}
		}
	}
}

func (d *definition) readFeature(s *stereotype, feature *xmlquery.Node) {
	name := feature.SelectAttr("name")
	typeLink := strings.Join(links(feature, "eType"), " ")
	typeName := typeLink[strings.LastIndex(typeLink, "/")+1:]
	if class(feature) == "EReference" && strings.HasPrefix(name, "base_") {
		s.bases = append(s.bases, base{name, typeName})
		return
	}
	t := tag{name: name}
	if local := d.byID[typeLink]; local != nil {
		if local.SelectAttr("instanceClassName") == "java.lang.String" {
			typeName = "String"
		}
		for _, literal := range children(local, "eLiterals") {
			t.literals = append(t.literals, cmp.Or(literal.SelectAttr("literal"), literal.SelectAttr("name")))
		}
	}
	t.text = (typeName == "String" || typeName == "EString") && cmp.Or(feature.SelectAttr("upperBound"), "1") == "1"
	s.tags = append(s.tags, t)
}

// class is the name of an element's xmi:type or xsi:type, without its prefix.
func class(n *xmlquery.Node) string {
	_, name, _ := strings.Cut(cmp.Or(n.SelectAttr("xmi:type"), n.SelectAttr("xsi:type")), ":")
	return name
}

func children(n *xmlquery.Node, name string) []*xmlquery.Node {
	var found []*xmlquery.Node
	for child := n.FirstChild; child != nil; child = child.NextSibling {
		if child.Type == xmlquery.ElementNode && child.Data == name {
			found = append(found, child)
		}
	}
	return found
}

// links are the values of a reference, whether it is spelt as an attribute or as elements.
func links(n *xmlquery.Node, feature string) []string {
	found := strings.Fields(n.SelectAttr(feature))
	for _, child := range children(n, feature) {
		found = append(found, child.SelectAttr("href"))
	}
	for i, link := range found {
		found[i] = strings.TrimPrefix(link, "#")
	}
	return found
}
