package validate_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/modeltest"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/validate"
	"github.com/utplan/utplan/testdata/testenv"
)

func check(m *modeltest.Model) string {
	return modeltest.Lines(validate.Check(m.Set.Documents()).Sorted())
}

func TestWhatReadersTolerate(t *testing.T) {
	m := modeltest.Load(t, modeltest.Transit(t), "a.xmi", `<transit:Network xmlns:transit="urn:example:transit"
    xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <stops xmi:id="s" name="Park"/>
  <stops xmi:id="s" name="Park"/>
  <stops/>
  <lines name="A" depot="absent.xmi#//@stops.0">
    <notes>x</notes><notes>x</notes><fares>1</fares><fares>1</fares>
    <routes/><routes stops="s s"/><routes stops="s"/><routes stops="s"/>
  </lines>
  <lines name="B" depot="pathmap://CITY/a.xmi#p"/>
  <lines name="C" depot="pathmap://CITY/a.xmi#q"/>
  <vehicles xsi:type="transit:Bus" plate="v"/>
  <vehicles xsi:type="transit:Tram" plate="v"/>
</transit:Network>`, "b.yaml", "Timetable:\n  legs:\n    - {from: {$ref: a.xmi#s}}")
	modeltest.Equal(t, check(m), `
a.xmi:4: two stops of Network have the name "Park"; the first is at a.xmi:3
a.xmi:4: the id "s" of this Stop is already that of the Stop on line 3
a.xmi:5: Stop lacks the required feature name
a.xmi:6: depot of Line "A" is a dangling link: there is nothing at absent.xmi#//@stops.0
a.xmi:6: Line "A" has 4 values for routes, and may have at most 3
a.xmi:7: notes of Line "A" has "x" more than once
a.xmi:8: Route has 0 values for stops, and needs at least 1
a.xmi:8: stops of Route has Stop "Park" more than once
a.xmi:10: warning: the link pathmap://CITY/a.xmi#p is unresolved; to check links into that file, map its URI to a copy on this disk
a.xmi:13: the id "v" of this Tram is already that of the Bus on line 12
b.yaml:3: Leg lacks the required feature to
b.yaml:3: Leg lacks the required feature ride`)
}

func TestWrongTypesAndOneSidedOpposites(t *testing.T) {
	m := modeltest.Load(t, modeltest.Transit(t), "a.yaml", "Network:\n  stops: [Park]\n  lines: [A]\n  vehicles: [{$class: Bus, plate: v}]")
	modeltest.Equal(t, check(m), "")
	line, depot := m.Feature("A", "depot")
	line.Init(depot, store.Ref(m.Named("Park")))
	line.Init(line.Class().Feature("fleet"), store.Ref(m.Named("v")))
	modeltest.Equal(t, check(m), `
a.yaml:3: depot of Line "A" takes a Platform, not Stop "Park"
a.yaml:3: fleet of Line "A" has Bus "v", whose line does not link back`)
}

func TestVerdictsAreThoseOfEMF(t *testing.T) {
	dir := t.TempDir()
	var paths []string
	save := func(name, text string) {
		paths = append(paths, filepath.Join(dir, name))
		modeltest.Must(t, os.WriteFile(paths[len(paths)-1], []byte(text), 0o600))
	}
	ours, valid := map[string]string{}, 0
	for seed := range uint64(80) {
		r, name := modeltest.NewRandom(t, seed), fmt.Sprintf("m%d.xmi", seed)
		text := r.Model(15).Text(0, name)
		save(name+".ecore", r.Ecore)
		save(name, text)
		if ours[name] = check(modeltest.Load(t, r.Metamodel, name, text)); ours[name] == "" {
			valid++
		}
	}
	if valid < 10 || valid > 70 {
		t.Errorf("%d of 80 models are valid, which tries one verdict too little", valid)
	}
	report, _ := testenv.Java(t, "EmfValid.java", paths...) // it exits with 1, as some are invalid
	for name, found := range ours {
		_, theirs, judged := strings.Cut(report, "\n"+name+": ")
		if theirs, _, _ = strings.Cut(theirs, "\n"); !judged {
			t.Fatalf("no verdict on %s in\n%s", name, report)
		} else if (theirs == "valid") != (found == "") {
			t.Errorf("%s: EMF says %s; we say %q", name, theirs, found)
		}
	}
}
