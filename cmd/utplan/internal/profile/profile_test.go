package profile

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/utplan/utplan/metamodels"
)

const plan = `<?xml version="1.0" encoding="UTF-8"?>
<xmi:XMI xmlns:UTP="urn:utplan:utp:1" xsi:schemaLocation="urn:utplan:utp:1 UTP.profile.uml#definition">
  <uml:Model xmi:id="plan" name="UTP.profile.uml#definition &lt;UTP:TestCase/>">
    <profileApplication xmi:id="profile">
      <appliedProfile href="UTP.profile.uml#UTP"/>
    </profileApplication>
  </uml:Model>
  <UTP:TestContext xmi:id="plan.utp" base_Package="plan" ID="a &amp; &quot;b&quot;"/>
  <UTP:TestItem base_Classifier="i"/>
  <UTP:TestCase base_Behavior="c"/>
  <UTP:TestExecutionSchedule base_Behavior="s"/>
  <UTP:ProcedureInvocation base_CallBehaviorAction="a" role="setup"/>
</xmi:XMI>
`

// UML2 wrote house.profile.uml. It was defined twice, has a nested package, inherits bases and tags,
// extends other metaclasses than ours, and spells a tag and the roles in another case.
func TestBindByName(t *testing.T) {
	p, err := Load("testdata/house.profile.uml")
	if err != nil {
		t.Fatal(err)
	}
	bound, err := p.Bind([]byte(plan))
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		`xmlns:UTP="http://example.org/house/utp" xmlns:UTP_1="http://example.org/house/utp/architecture"`,
		`xsi:schemaLocation="http://example.org/house/utp house.profile.uml#_`,
		`<uml:Model xmi:id="plan" name="UTP.profile.uml#definition &lt;UTP:TestCase/>">`,
		`<appliedProfile href="house.profile.uml#_`,
		`<UTP:TestContext xmi:id="plan.utp" base_Package="plan" id="a &amp; &#34;b&#34;"/>`,
		`<UTP_1:TestItem base_Classifier="i"/>`,
		`<UTP:TestCase base_Behavior="c" base_BehavioredClassifier="c"/>`,
		`<UTP:TestExecutionSchedule base_Activity="s"/>`,
		`<UTP:ProcedureInvocation base_CallBehaviorAction="a" role="Setup"/>` + "\n</xmi:XMI>\n",
	} {
		if !strings.Contains(string(bound), want) {
			t.Errorf("no %s in\n%s", want, bound)
		}
	}
	for change, want := range map[[2]string]string{
		{"<UTP:TestItem", "<UTP:TestLog"}: "the stereotype TestLog",
		{"role=", "phase="}:               "the tag ProcedureInvocation.phase",
		{"utp:1", "utp:2"}:                "does not apply the built-in profile",
	} {
		if _, err := p.Bind([]byte(strings.Replace(plan, change[0], change[1], 1))); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// edited is the built-in profile with each old text replaced by the new one after it.
func edited(t *testing.T, oldNew ...string) string {
	t.Helper()
	data, err := metamodels.FS.ReadFile(builtinFile)
	if err != nil {
		t.Fatal(err)
	}
	return strings.NewReplacer(oldNew...).Replace(string(data))
}

func save(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAllThatIsLackingIsNamed(t *testing.T) {
	path := save(t, t.TempDir(), "my.uml", edited(t,
		`name="TestItem"`, `name="SUT"`,
		`name="TestCase"`, `name="TestCase" abstract="true"`,
		`UML#//Constraint`, `UML#//Comment`,
		`<eLiterals name="teardown" value="2"/>`, ``,
		`Ecore#//EString`, `Ecore#//EInt`,
		"#//Class\"/>\n        </eStructuralFeatures>\n        <eStructuralFeatures xmi:type=\"ecore:EAttribute\" name=\"ID\"",
		`#//Class"/></eStructuralFeatures><eStructuralFeatures name="key"`,
	))
	_, err := Load(path)
	if err == nil {
		t.Fatal("no error")
	}
	want := path + ` lacks what plans need:
  the type String [0..1] for the tag TestContext.ID
  the tag TestRequirement.ID
  the stereotype TestItem, extending Classifier
  an extension of Constraint by TestComponentConfiguration
  an extension of Constraint by TestConfiguration
  a stereotype TestCase that is not abstract
  the value teardown for the tag ProcedureInvocation.role`
	if diff := cmp.Diff(want, err.Error()); diff != "" {
		t.Error(diff)
	}
}

func linkingTo(t *testing.T, href string) string {
	t.Helper()
	return edited(t, "pathmap://UML_LIBRARIES/UMLPrimitiveTypes.library.uml", href)
}

func TestLinkedFilesAreCopiedToo(t *testing.T) {
	dir := t.TempDir()
	save(t, dir, "lib/my types.uml", `<a><b href="../my.uml#UTP"/></a>`)
	p, err := Load(save(t, dir, "my.uml", linkingTo(t, "lib/my%20types.uml")))
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([]string{"lib/my types.uml", "my.uml"}, slices.Sorted(maps.Keys(p.Files()))); diff != "" {
		t.Error(diff)
	}
}

func TestEncodings(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(edited(t, "UTF-8", "UTF-16", "utp:1", "é"))
	if err != nil {
		t.Fatal(err)
	}
	for name, text := range map[string]string{
		"BOM and CRLF": "\ufeff" + edited(t, "\n", "\r\n", "utp:1", "é"),
		"UTF-16":       utf16,
		"Latin-1":      edited(t, "UTF-8", "ISO-8859-1", "utp:1", "\xe9"),
	} {
		p, err := Load(save(t, t.TempDir(), "my.uml", text))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		if bound, err := p.Bind([]byte(plan)); err != nil || !strings.Contains(string(bound), `xmlns:UTP="urn:utplan:é"`) {
			t.Errorf("%s: %v\n%s", name, err, bound)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"my.xmi", edited(t), "must be a .uml file"},
		{"Plan.uml", edited(t), "rename it"},
		{"my.uml", "<a>\n<b></a>", "line 2"},
		{"my.uml", strings.Repeat("<a>", maxDepth+1), "nested more than 1000 deep"},
		{"my.uml", "<Model/>", "holds no UML profile"},
		{"my.uml", edited(t, "contents", "other"), "has no Ecore definition"},
		{"my.uml", edited(t, ` xmi:id="definition"`, ""), "no xmi:id"},
		{"my.uml", linkingTo(t, "absent.uml"), "links to absent.uml"},
		{"my.uml", linkingTo(t, "../types.uml"), "outside the profile's folder"},
	} {
		if _, err := Load(save(t, t.TempDir(), c.name, c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
