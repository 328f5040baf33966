package papyrustest

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/utplan/utplan/testdata/testenv"
)

func TestOurMetamodelsArePartsOfTheRealOnes(t *testing.T) {
	for ours, theirs := range map[string]string{
		"uml.ecore":          "data/xmi/uml2-uml-ecore/UML.ecore",
		"notation.ecore":     "data/papyrus/ecore/notation.ecore",
		"style.ecore":        "data/papyrus/ecore/style.ecore",
		"architecture.ecore": "data/papyrus/ecore/Architecture.ecore",
	} {
		t.Run(ours, func(t *testing.T) {
			part, whole := readXML(t, testenv.Root(t, "metamodels"), ours), readXML(t, testenv.Shared(t, theirs))
			for _, d := range departures(part, whole) {
				t.Error(d)
			}
			features := where(part.tree(), func(e *element) bool { return e.tag == "eStructuralFeatures" })
			features[0].attr["upperBound"] = "7"
			if len(departures(part, whole)) == 0 {
				t.Error("a changed bound went unnoticed")
			}
		})
	}
}

// spelt has the real names of features that GMF renames in files, and ours for types that files hold as text.
var spelt = map[string]string{
	"persistedChildren": "children", "persistedEdges": "edges",
	"String": "EString", "RelativeBendpointList": "EString",
}

func lastName(link string) string {
	name := link[strings.LastIndex(link, "/")+1:]
	return cmp.Or(spelt[name], name)
}

func byName(elements []*element) map[string]*element {
	found := map[string]*element{}
	for _, e := range elements {
		found[lastName(e.name())] = e
	}
	return found
}

func departures(part, whole *element) []string {
	var found []string
	differ := func(what, ours, theirs string) {
		if ours != theirs {
			found = append(found, fmt.Sprintf("%s: ours is %q, the real one %q", what, ours, theirs))
		}
	}
	differ("nsURI", part.attr["nsURI"], whole.attr["nsURI"])
	classifiers := byName(whole.all("eClassifiers"))
	for _, c := range part.all("eClassifiers") {
		original := cmp.Or(classifiers[c.name()], &element{})
		differ(c.name(), describeClassifier(c), describeClassifier(original))
		for super := range strings.FieldsSeq(c.attr["eSuperTypes"]) {
			if !inherits(classifiers, original, lastName(super)) {
				found = append(found, c.name()+" does not inherit from "+super)
			}
		}
		features := byName(original.all("eStructuralFeatures"))
		for _, f := range c.all("eStructuralFeatures") {
			differ(c.name()+"."+f.name(), describeFeature(f), describeFeature(cmp.Or(features[f.name()], &element{})))
		}
	}
	return found
}

func inherits(classifiers map[string]*element, c *element, ancestor string) bool {
	return c != nil && slices.ContainsFunc(strings.Fields(c.attr["eSuperTypes"]), func(super string) bool {
		return lastName(super) == ancestor || inherits(classifiers, classifiers[lastName(super)], ancestor)
	})
}

func describeClassifier(c *element) string {
	text := c.class() + " abstract=" + c.attr["abstract"]
	for _, literal := range c.all("eLiterals") {
		text += " " + literal.name()
	}
	return text
}

// describeFeature gives all that decides how a feature is spelt in a file.
func describeFeature(f *element) string {
	text := f.class() + " " + lastName(f.attr["eType"])
	for _, key := range []string{"lowerBound", "upperBound", "containment", "unique", "defaultValueLiteral"} {
		text += " " + key + "=" + f.attr[key]
	}
	for _, annotation := range f.all("eAnnotations") {
		if strings.HasSuffix(annotation.attr["source"], "/ExtendedMetaData") {
			for _, detail := range annotation.children {
				text += " " + detail.attr["key"] + "=" + detail.attr["value"]
			}
		}
	}
	return text
}

// The profile file holds the profile twice: as UML for people and Papyrus, and as Ecore for UML2 and the rules.
func TestTheProfileAgreesWithItsDefinition(t *testing.T) {
	m := index(readXML(t, testenv.Root(t, "metamodels/UTP.profile.uml")))
	typeOf := func(e *element, feature string) string {
		_, name, _ := strings.Cut(e.one(feature).attr["href"], "#")
		return lastName(cmp.Or(m.ref(e, feature).name(), name))
	}
	var asUML, asEcore []string
	for _, e := range m.elements {
		switch e.tag {
		case "ownedAttribute":
			asUML = append(asUML, fmt.Sprint(e.parent.id(), e.name(), typeOf(e, "type"), len(e.all("lowerValue")) == 0))
		case "ownedLiteral":
			asUML = append(asUML, e.parent.id()+e.name())
		case "eStructuralFeatures":
			asEcore = append(asEcore, fmt.Sprint(e.parent.one("eAnnotations").attr["references"], e.name(), typeOf(e, "eType"), e.attr["lowerBound"] == "1"))
		case "eLiterals":
			asEcore = append(asEcore, e.parent.one("eAnnotations").attr["references"]+e.name())
		}
	}
	if len(asUML) == 0 || !slices.Equal(asUML, asEcore) {
		t.Errorf("as UML:   %q\nas Ecore: %q", asUML, asEcore)
	}
}
