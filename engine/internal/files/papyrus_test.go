package files

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/testdata/testenv"
)

func papyrusMetamodels(t *testing.T) (dir string, m *Metamodels) {
	dir = testenv.Shared(t, "data")
	m = NewMetamodels([]Mapping{
		{"pathmap://UML_LIBRARIES/", filepath.Join(dir, "pathmaps/libraries")},
	})
	if _, faults := m.Load(OnDisk(filepath.Join(dir, "xmi/uml-metamodel"), filepath.Join(dir, "papyrus/ecore"))...); faults.Err() != nil {
		t.Fatal(faults)
	}
	return dir, m
}

// writtenByUML2 is a model and its profile.
func writtenByUML2(t *testing.T, dir string) []string {
	files, _ := filepath.Glob(filepath.Join(dir, "papyrus/written-by-uml2/*.uml"))
	if len(files) != 2 {
		t.Fatalf("found %v", files)
	}
	return files
}

func TestPapyrusSamplesComeBackByteForByte(t *testing.T) {
	dir, m := papyrusMetamodels(t)
	samples, _ := filepath.Glob(filepath.Join(dir, "papyrus/*/*"))
	libraries, _ := filepath.Glob(filepath.Join(dir, "pathmaps/*/*"))
	if len(samples) < 19 {
		t.Fatalf("only %d samples", len(samples))
	}
	for _, sample := range append(samples, libraries...) {
		t.Run(filepath.Base(sample), func(t *testing.T) {
			l := &lab{TB: t, Set: NewSet(m, &store.Store{})}
			l.faults = l.Load(OnDisk(sample)...)
			wantSameText(t, l.sound().text(), readFile(t, sample))
		})
	}
}

func TestEditingAModelWithAProfile(t *testing.T) {
	dir, m := papyrusMetamodels(t)
	model := writtenByUML2(t, dir)[0]
	l := &lab{TB: t, Set: NewSet(m, &store.Store{})}
	l.faults = l.Load(OnDisk(model)...)
	l.sound().store.Reindex()

	action, activity := l.create("OpaqueAction", "added"), l.named("Case1")
	l.must(l.store.SetID(action, "added"))
	l.add(activity, "ownedNode", store.Ref(action))
	l.add(activity, "node", store.Ref(action))
	invocation := l.store.All(l.class("ProcedureInvocation"))[0].Object()
	l.set(invocation, "role", store.Literal(invocation.Class().Feature("role").Type.Literal("main")))

	got := changedLines(readFile(t, model), l.text())
	wantIn(t, got, `node="begin doSetup doMain doTeardown done added">`, `+      <node xmi:type="uml:OpaqueAction" xmi:id="added" name="added"/>`,
		`base_CallBehaviorAction="doSetup" role="main"/>`)
	if n := strings.Count(got, "\n") + 1; n != 5 {
		t.Errorf("%d lines differ:\n%s", n, got)
	}
}

// What UML2 wrote shows that our style for new .uml files is its own.
func TestNewUMLFilesAreAsUML2WritesThem(t *testing.T) {
	dir, m := papyrusMetamodels(t)
	for _, name := range writtenByUML2(t, dir) {
		l := &lab{TB: t, Set: NewSet(m, &store.Store{})}
		l.faults = l.Load(OnDisk(name)...)
		d := l.sound().documents[0]
		forget(d)
		// UML2's code has language before body, and UML.ecore the other way round.
		language := regexp.MustCompile(` *<language>.*\n`)
		if diff := changedLines(language.ReplaceAllString(readFile(t, d.Path), ""), language.ReplaceAllString(l.text(), "")); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestUMLEcoreAloneIsEnough(t *testing.T) {
	dir := testenv.Shared(t, "data")
	m := NewMetamodels(nil)
	_, faults := m.Load(OnDisk(filepath.Join(dir, "xmi/uml-metamodel/UML.ecore"))...)
	l := &lab{TB: t, Set: NewSet(m, &store.Store{})}
	if faults = append(faults, l.Load(OnDisk(writtenByUML2(t, dir)[1])...)...); faults != nil {
		t.Fatal(faults)
	}
	if bound := get(get(l.named("TestCase"), "eStructuralFeatures").List()[3].Object(), "upperBound").Int(); bound != -1 {
		t.Errorf("the definition's bound is %d", bound)
	}
	if star := l.finder(l.documents[0]).Find("LiteralUnlimitedNatural2"); get(star, "value").Int() != -1 {
		t.Errorf("* is read as %v", get(star, "value").Int())
	}
}
