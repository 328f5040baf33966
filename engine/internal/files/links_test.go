package files

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

func wantIn(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

// onDisk makes a folder with those contents the working directory, and loads the named files.
func onDisk(t *testing.T, mappings []Mapping, contents map[string]string, names ...string) *lab {
	t.Helper()
	contents["mm/lab.ecore"] = readFile(t, "testdata/lab.ecore")
	t.Chdir(t.TempDir())
	for name, content := range contents {
		writeFile(t, name, content)
	}
	m := NewMetamodels(mappings)
	_, faults := m.Load(OnDisk("mm")...)
	l := &lab{TB: t, Set: NewSet(m, &store.Store{})}
	l.faults = slices.Concat(faults, l.Load(OnDisk(names...)...))
	l.store.Reindex()
	return l
}

func linkedPair() map[string]string {
	return map[string]string{
		"in/a.xmi": declared(`<lab:Box name="a" xsi:schemaLocation="urn:lab ../mm/lab.ecore" links="/">` +
			`<next href="sub%20é/b.xmi#//@boxes.1"/><anything href="gone.xmi#x"/></lab:Box>`),
		"in/sub é/b.xmi": declared(`<lab:Box name="b"><boxes name="b0"/><boxes name="b1"/></lab:Box>`),
	}
}

func TestALinkedFileIsReadButIsNoModelOfTheRun(t *testing.T) {
	l := onDisk(t, nil, linkedPair(), "in/a.xmi").sound()
	target := get(l.named("a"), "next").Object()
	if target.Name() != "b1" || target.Pos().File != filepath.FromSlash("in/sub é/b.xmi") || len(l.store.All(l.class("Box"))) != 1 || len(l.Documents()) != 1 {
		t.Errorf("next is %v at %v, among %d boxes", target, target.Pos(), len(l.store.All(l.class("Box"))))
	}
}

func TestLinksFollowTheSave(t *testing.T) {
	l := onDisk(t, nil, linkedPair(), "in/a.xmi", "in/sub é/b.xmi").sound()
	a, b := l.documents[0], l.documents[1]
	wantIn(t, written(t, l.Set, a, Destinations{a: "out/deep/a.xmi"}),
		`href="../../in/sub%20é/b.xmi#//@boxes.1"`, `"urn:lab ../../mm/lab.ecore"`, `href="gone.xmi#x"`, `links="/"`)
	wantIn(t, written(t, l.Set, a, Destinations{a: "out/a.xmi", b: "out/b.xmi"}), `href="b.xmi#//@boxes.1"`)

	writeFile(t, "copy/sub é/b.xmi", readFile(t, b.Path))
	wantSameText(t, written(t, l.Set, a, Destinations{a: "copy/a.xmi"}), readFile(t, a.Path))
	writeFile(t, "other/sub é/b.xmi", "something else")
	wantIn(t, written(t, l.Set, a, Destinations{a: "other/a.xmi"}), `href="../in/sub%20é/b.xmi#`)
}

func TestAFileNeedsSavingWhenItsTargetMoves(t *testing.T) {
	l := onDisk(t, nil, linkedPair(), "in/a.xmi", "in/sub é/b.xmi").sound()
	l.set(l.named("b0"), "size", store.Int(1))
	if unsaved := l.Unsaved(); len(unsaved) != 1 || unsaved[0] != l.documents[1] {
		t.Errorf("only b.xmi has changed, but %d files need saving", len(unsaved))
	}
	l.must(l.store.Delete(l.named("b0")))
	if !l.NeedsSaving(l.documents[0]) {
		t.Error("the path in a.xmi has gone stale")
	}
	wantIn(t, l.text(), `href="sub%20é/b.xmi#//@boxes.0"`)
}

func TestMappedAndPlatformURIs(t *testing.T) {
	contents := map[string]string{
		"shop/models/a.xmi": `<old:Box xmlns:old="urn:lab/1" name="a" links="pathmap://LIB/lib.xmi#x platform:/resource/stock/s.xmi#/ pathmap://OTHER/o.xmi#y http://example.org/m.xmi#z"/>`,
		"my libs/lib.xmi":   declared(`<lab:Box name="lib"><lid xmi:id="x" name="x"/></lab:Box>`),
		"stock/s.xmi":       declared(`<lab:Box name="stock"/>`),
	}
	l := onDisk(t, []Mapping{{"pathmap://LIB/", "my libs"}, {"pathmap://L", "wrong"}, {"urn:lab/1", "urn:lab"}}, contents, "shop/models/a.xmi").sound()
	var targets []string
	for _, v := range get(l.named("a"), "links").List() {
		targets = append(targets, v.Object().Name()+v.Object().Proxy())
	}
	wantSameText(t, strings.Join(targets, " "), "x stock pathmap://OTHER/o.xmi#y http://example.org/m.xmi#z")
	wantSameText(t, written(t, l.Set, l.documents[0], Destinations{l.documents[0]: "out/a.xmi"}), contents["shop/models/a.xmi"])
	l.set(l.named("a"), "next", store.Ref(l.named("lib")))
	wantIn(t, l.text(), `next="pathmap://LIB/lib.xmi#/"`)
}

func TestContainmentAcrossFiles(t *testing.T) {
	contents := map[string]string{
		"a.xmi": declared(`<lab:Box name="a" next="//@boxes.2" links="//@boxes.1/@lid"><boxes name="first"/><boxes href="b.xmi#/1"/><boxes name="last"/></lab:Box>`),
		"b.xmi": declared(`<xmi:XMI><lab:Box name="free" next="/1/@lid"/><lab:Box name="held"><parent href="a.xmi#/"/><lid name="lid"/></lab:Box></xmi:XMI>`),
	}
	l := open(t, contents, "b.xmi", "a.xmi").sound()
	a, held := l.named("a"), l.named("held")
	if held.Container() != a || !held.IsRoot() || get(a, "next").Object() != l.named("last") || get(a, "links").List()[0].Object() != l.named("lid") {
		t.Errorf("got:\n%s", l.facts())
	}
	if n := len(l.store.All(l.class("Box"))); n != 6 {
		t.Errorf("%d boxes, want each of the 6 once", n)
	}
	for _, d := range l.documents {
		wantSameText(t, written(t, l.Set, d, nil), contents[d.Path])
	}
}

func TestOppositesAcrossFiles(t *testing.T) {
	contents := map[string]string{
		"a.xmi": declared(`<lab:Box name="a"><boss href="b.xmi#/"/><likes href="b.xmi#/"/></lab:Box>`),
		"b.xmi": declared(`<lab:Box name="b"><likedBy href="a.xmi#/"/></lab:Box>`),
	}
	l := open(t, contents, "a.xmi", "b.xmi").sound()
	wantIn(t, l.facts(), `name="b", staff=1, likedBy=1,`+"\n")
	wantSameText(t, written(t, l.Set, l.documents[1], nil), contents["b.xmi"])
}

func TestABrokenLinkedFileIsOnlyAWarning(t *testing.T) {
	l := open(t, map[string]string{"a.xmi": declared(`<lab:Box next="b.xmi#/"/>`), "b.xmi": "<oops"}, "a.xmi").sound()
	wantIn(t, l.faults.Error(), "b.xmi:1: warning: links to this file are not followed")
	wantIn(t, l.text(), `next="b.xmi#/"`)
}

func TestNewFilesAsPapyrusHasThem(t *testing.T) {
	l := open(t, nil)
	model, view := l.Create("shop.uml"), l.Create("shop.notation")
	top, lid, shape := l.create("Box", "top"), l.create("Crate", "lid"), l.create("Box", "shape")
	l.must(l.store.AddRoot(model, top))
	l.must(l.store.AddRoot(view, shape))
	l.must(l.store.SetID(lid, "_lid"))
	l.set(top, "lid", store.Ref(lid))
	l.set(top, "next", store.Ref(l.Proxy(l.class("Crate"), "my.profile.uml#definition")))
	l.set(shape, "next", store.Ref(lid))
	l.SetSchemaLocation(model, "urn:lab", "my profile.uml#p")
	to := Destinations{model: "out/shop.uml", view: "out/shop.notation"}
	wantSameText(t, written(t, l.Set, model, to), `<?xml version="1.0" encoding="UTF-8"?>
<lab:Box xmi:version="20131001" xmlns:xmi="http://www.omg.org/spec/XMI/20131001" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:lab="urn:lab" xsi:schemaLocation="urn:lab my%20profile.uml#p" name="top">
  <next xmi:type="lab:Crate" href="my.profile.uml#definition"/>
  <lid xmi:type="lab:Crate" xmi:id="_lid" name="lid"/>
</lab:Box>
`)
	wantIn(t, written(t, l.Set, view, to), `xmi:version="2.0"`, `<next xmi:type="lab:Crate" href="shop.uml#_lid"/>`)
	wantIn(t, written(t, l.Set, view, Destinations{view: "elsewhere/v.notation"}), `href="shop.uml#_lid"`)
	if l.SetXMIVersion(view, "three") == nil {
		t.Error("three is no version")
	}
}

func TestMetamodelsComeAlongWithTheModels(t *testing.T) {
	lab := readFile(t, "testdata/lab.ecore")
	for name, contents := range map[string]map[string]string{
		"by schema location": {"in/a.xmi": declared(`<lab:Box xsi:schemaLocation="urn:lab ../lab.ecore"/>`), "lab.ecore": lab},
		"from the folder":    {"in/a.box": declared(`<lab:Box/>`), "in/lab.ecore": lab, "in/notes.txt": "hello", "in/pom.xml": "<project/>", "in/.hidden.xmi": "", "in/a.xmi~": ""},
	} {
		m := NewMetamodels(nil)
		l := openWith(t, m, contents, "in").sound()
		if len(l.Documents()) != 1 || len(l.Packages()) != 2 || len(m.Packages()) != 0 {
			t.Errorf("%s: %d files, %d packages, %d of them shared", name, len(l.Documents()), len(l.Packages()), len(m.Packages()))
		}
	}
}

func TestMissingFiles(t *testing.T) {
	l := open(t, map[string]string{"model.xmi": "", "empty/notes.txt": ""}, "modle.xmi", "empty")
	wantSameText(t, l.faults.Error(), "modle.xmi: no such file or folder; did you mean \"model.xmi\"?\nempty: the folder holds no model")
}

func TestMetamodelsLinkToEachOtherAndAreReadOnce(t *testing.T) {
	class := func(name, super string) string {
		return `<eClassifiers xsi:type="ecore:EClass" name="` + name + `" eSuperTypes="` + super + `"/>`
	}
	fsys := folder(map[string]string{
		"p/model/lab.ecore": readFile(t, "testdata/lab.ecore"),
		"copy.ecore":        readFile(t, "testdata/lab.ecore"),
		"more.ecore": ecoreStart + ` name="more" nsURI="urn:more">` + class("ByPath", "copy.ecore#//Box") + class("ByName", "urn:lab#//Box") +
			class("ByPlugin", "platform:/plugin/p/model/lab.ecore#//Box") + class("Lost", "gone.ecore#//X") +
			class("Noted", "../../org.eclipse.emf.ecore/model/Ecore.ecore#//EModelElement") + `</ecore:EPackage>`,
	})
	m := NewMetamodels(nil)
	packages, faults := m.Load(In(fsys, "more.ecore", "p/model/lab.ecore")...)
	if len(faults) != 1 || faults.Err() != nil || !strings.Contains(faults.Error(), "a superclass of Lost") {
		t.Fatal(faults)
	}
	for _, c := range packages[0].Classes[:3] {
		if !c.Is(packages[1].Class("Box")) {
			t.Errorf("%s is no Box", c.Name)
		}
	}
	again, _ := m.Load(In(fsys, "copy.ecore", "./p/model/lab.ecore")...)
	if len(again) != 1 || again[0] != packages[1] || packages[0].Class("Noted").Feature("eAnnotations") == nil {
		t.Errorf("a second load gave %v", again)
	}
}

// Run under the race detector, this shows that runs only read what they share.
func TestRunsShareMetamodels(t *testing.T) {
	m := NewMetamodels(nil)
	packages, _ := m.Load(In(os.DirFS("testdata"), "lab.ecore")...)
	const file = `<lab:Box name="a" anything="urn:lab#//Box/boxes"/>`
	var runs sync.WaitGroup
	for range 4 {
		runs.Go(func() {
			l := openWith(t, m, map[string]string{"a.xmi": declared(file)}, "a.xmi")
			box := l.documents[0].Root(0)
			if box.Class() != meta.Flatten(packages)[0].Class("Box") || get(box, "anything").Object().Name() != "boxes" || l.text() != declared(file) {
				t.Errorf("got %s", l.text())
			}
		})
	}
	runs.Wait()
}

// ATL's metamodels have several roots, no namespaces, and types that are known by name alone.
func TestAMetamodelAsATLHasIt(t *testing.T) {
	const metamodel = `<xmi:XMI xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore">
<ecore:EPackage name="Families"><eClassifiers xsi:type="ecore:EClass" name="Member">
<eStructuralFeatures xsi:type="ecore:EAttribute" name="age" eType="/1/Integer"/>
</eClassifiers></ecore:EPackage>
<ecore:EPackage name="PrimitiveTypes"><eClassifiers xsi:type="ecore:EDataType" name="Integer"/></ecore:EPackage></xmi:XMI>`
	m := NewMetamodels(nil)
	if packages, faults := m.Load(In(folder(map[string]string{"f.ecore": metamodel}), "f.ecore")...); len(packages) != 2 || faults != nil {
		t.Fatal(packages, faults)
	}
	l := openWith(t, m, map[string]string{"a.xmi": `<Member xmlns="Families" age="42"/>`}, "a.xmi").sound()
	if age := get(l.documents[0].Root(0), "age").Int(); age != 42 {
		t.Errorf("the age is %d", age)
	}
}
