package files

import (
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/store"
)

func TestSavingARootThatRowsHaveJoined(t *testing.T) {
	files := map[string]string{
		"a.xmi":     declared(`<lab:Box name="top"><boxes name="own"/></lab:Box>`),
		"boxes.csv": "name,size\nfirst,1\nsecond,2\n",
	}
	l := open(t, files, "a.xmi", "boxes.csv").sound()
	wantSameText(t, l.text(), files["a.xmi"])

	top, late := l.named("top"), l.create("Box", "late")
	l.add(top, "boxes", store.Ref(late))
	l.add(top, "links", store.Ref(late))
	l.set(top, "next", store.Ref(l.named("second")))
	files["a.xmi"] = l.text()

	top = open(t, files, "a.xmi", "boxes.csv").sound().named("top")
	var names []string
	for _, v := range append(append(get(top, "boxes").List(), get(top, "links").List()...), get(top, "next")) {
		names = append(names, v.Object().Name())
	}
	wantSameText(t, strings.Join(names, " "), "own late first second late second")
}

func TestYAMLLosesNothingSilently(t *testing.T) {
	for text, want := range map[string]string{
		declared("<lab:Box>\n<xmi:Extension><a/></xmi:Extension>\n<xmi:Extension/></lab:Box>"): "a.xmi:2: warning: only XML can keep <xmi:Extension>",
		declared("<lab:Box>\n<boxes\n xmi:uuid='1'/></lab:Box>"):                               "a.xmi:3: warning: only XML can keep the attribute xmi:uuid",
		declared("<lab:Box\n scratch='1'/>"):                                                   "a.xmi:2: warning: only XML can keep the transient feature scratch",
		"<doc:book xmlns:doc='urn:doc' xmlns:o='urn:o'\n o:shade='red'/>":                      "a.xmi:2: the attribute o:shade is of no metamodel",
		"<doc:book xmlns:doc='urn:doc' xmlns:o='urn:o'>\n<o:x/></doc:book>":                    "a.xmi:2: <o:x> is of no metamodel",
	} {
		l := openText(t, text).sound()
		d := l.documents[0]
		if losses := l.Losses(d, "a.yaml"); len(losses) != 1 || !strings.HasPrefix(losses[0].Error(), want) {
			t.Errorf("%s: got %v, want %s", text, losses, want)
		}
		err := l.Write(&strings.Builder{}, d, Destinations{d: "a.yaml"})
		if (err == nil) != strings.Contains(want, "warning") || l.Losses(d, "b.xmi") != nil {
			t.Errorf("%s: saving gave %v", text, err)
		}
	}
}

func TestYAMLNamesTheMetamodelsThatItCannotLocate(t *testing.T) {
	l := open(t, map[string]string{
		"a.xmi":   `<p:A xmlns:p="urn:p" xsi:schemaLocation="urn:p p.ecore"/>`,
		"p.ecore": ecoreStart + ` name="p" nsURI="urn:p"><eClassifiers xsi:type="ecore:EClass" name="A"/></ecore:EPackage>`,
	}, "a.xmi").sound()
	if losses := l.Losses(l.documents[0], "a.yaml"); len(losses) != 1 || !strings.HasSuffix(losses[0].Message, "-m p.ecore") {
		t.Errorf("got %v", losses)
	}
}

func TestAChildThatAnotherFileHoldsStaysALink(t *testing.T) {
	files := map[string]string{
		"a.xmi": declared(`<lab:Box><boxes href="b.xmi#//@lid"/></lab:Box>`),
		"b.xmi": declared(`<lab:Box><lid name="taken"/></lab:Box>`),
	}
	l := open(t, files, "a.xmi").sound()
	if len(l.faults) != 1 || !strings.Contains(l.faults[0].Message, "is within Box already") {
		t.Errorf("got %v", l.faults)
	}
	wantSameText(t, l.text(), files["a.xmi"])

	files["a.yaml"] = "Box: {boxes: [{$ref: 'b.xmi#//@lid'}]}"
	wantSameText(t, open(t, files, "a.yaml").sound().facts(), l.facts())
}

func TestAMemberOfATransientMapIsSavedUnlessItIsTransientToo(t *testing.T) {
	const note = `<eAnnotations source="http:///org/eclipse/emf/ecore/util/ExtendedMetaData">`
	l := open(t, map[string]string{
		"a.xmi": `<p:A xmlns:p="urn:p" xsi:schemaLocation="urn:p p.ecore"><parts/></p:A>`,
		"p.ecore": ecoreStart + ` name="p" nsURI="urn:p"><eClassifiers xsi:type="ecore:EClass" name="A">
<eStructuralFeatures xsi:type="ecore:EReference" name="parts" upperBound="-1" eType="#//A" containment="true">` +
			note + `<details key="group" value="#all"/></eAnnotations></eStructuralFeatures>
<eStructuralFeatures xsi:type="ecore:EAttribute" name="all" upperBound="-1" transient="true"
 eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EFeatureMapEntry">` +
			note + `<details key="kind" value="group"/></eAnnotations></eStructuralFeatures></eClassifiers></ecore:EPackage>`,
	}, "a.xmi").sound()
	wantSameText(t, written(t, l.Set, l.documents[0], Destinations{l.documents[0]: "a.yaml"}), "A:\n  parts:\n    - {}\n")
}
