package papyrustest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/utplan/utplan/testdata/testenv"
)

const houseProfile = "../profile/testdata/house.profile.uml"

// scenarioPlans plans every scenario that has a safe plan: by the paper's strategy, and the small ones by the best too.
// UML2 takes over a minute for the two big ones, so they are left to CI.
func scenarioPlans(t *testing.T) []string {
	t.Helper()
	inputs, err := filepath.Glob(filepath.Join(testenv.Shared(t, "scenarios"), "*.yaml"))
	if err != nil || len(inputs) == 0 {
		t.Fatalf("no scenarios: %v", err)
	}
	var dirs []string
	for _, input := range inputs {
		name := strings.TrimSuffix(filepath.Base(input), ".yaml")
		big := name == "medium" || name == "large"
		if name == "unsafe" || big && (os.Getenv("CI") == "" || testing.Short()) {
			continue
		}
		if name != "one-flip" {
			dirs = append(dirs, planned(t, input, "--strategy", "paper"))
		}
		if !big {
			dirs = append(dirs, planned(t, input, "--strategy", "best"))
		}
	}
	return dirs
}

func TestScenarioPlansAreWellFormed(t *testing.T) {
	for _, dir := range scenarioPlans(t) {
		t.Run(filepath.Base(dir), func(t *testing.T) {
			m := readModel(t, dir)
			keepsTheLaws(t, m)
			canBeBrowsed(t, m)
			readsBack(t, m, dir)
		})
	}
}

func TestUML2AcceptsThePlans(t *testing.T) {
	testenv.Shared(t, "data/pathmaps")
	// With a wrong schema location the file still loads, and only its stereotypes are lost.
	damaged := t.TempDir()
	writeFile(t, filepath.Join(damaged, "UTP.profile.uml"), string(readFile(t, example(t), "UTP.profile.uml")))
	writeFile(t, filepath.Join(damaged, "plan.uml"), strings.Replace(string(readFile(t, example(t), "plan.uml")), "UTP.profile.uml#definition", "UTP.profile.uml#UTP", 1))

	oddlyNamed := writeFile(t, filepath.Join(t.TempDir(), "our UTP #2 é.profile.uml"), string(readFile(t, houseProfile)))
	dirs := append(scenarioPlans(t), example(t, "--profile", oddlyNamed))
	for _, dir := range ownPlans(t) {
		dirs = append(dirs, dir)
	}
	files := []string{filepath.Join(damaged, "plan.uml"), filepath.Join(example(t), "UTP.profile.uml")}
	for _, dir := range dirs {
		files = append(files, filepath.Join(dir, "plan.uml"))
	}
	output, err := testenv.Java(t, "UmlCheck.java", files...)
	reports := strings.Split("\n"+output, "\nfile ")[1:]
	if len(reports) != len(files) {
		t.Fatalf("%v\n%.5000s", err, output)
	}
	const clean = " unresolved=0 errors=0 warnings=0"
	if !strings.Contains(reports[0], "applied=0 ") || strings.Contains(reports[0], clean) {
		t.Errorf("a wrong schema location went unnoticed:\n%s", reports[0])
	}
	if !strings.Contains(reports[1], clean) {
		t.Error(reports[1])
	}
	for i, dir := range dirs {
		applications := len(readXML(t, dir, "plan.uml").children) - 1
		if want := fmt.Sprintf("applied=%d"+clean, applications); !strings.Contains(reports[2+i], want) {
			t.Errorf("want %s:\n%.5000s", want, reports[2+i])
		}
	}
}

func TestEMFLoadsTheDiagrams(t *testing.T) {
	testenv.Shared(t, "data/pathmaps")
	damaged := t.TempDir()
	if err := os.CopyFS(damaged, os.DirFS(example(t))); err != nil {
		t.Fatal(err)
	}
	writeFile(t, filepath.Join(damaged, "plan.notation"), strings.Replace(string(readFile(t, damaged, "plan.notation")), "#schedule.end", "#lost", 1))

	good := []string{filepath.Join(example(t), "plan.di"), filepath.Join(example(t, "--diagrams", "none"), "plan.notation")}
	for _, dir := range ownPlans(t) {
		good = append(good, filepath.Join(dir, "plan.notation"))
	}
	args := append([]string{testenv.Shared(t, "data/papyrus/ecore"), filepath.Join(damaged, "plan.notation")}, good...)
	output, _ := testenv.Java(t, "NotationCheck.java", args...)
	if !strings.Contains(output, "unresolved lost") || strings.Count(output, ": loads") != len(good) {
		t.Errorf("want the first file to fail and the other %d to load:\n%.5000s", len(good), output)
	}
}

func TestEMFAcceptsOurMetamodels(t *testing.T) {
	var files []string
	for _, name := range []string{"uml", "notation", "style", "architecture"} {
		files = append(files, testenv.Root(t, "metamodels/"+name+".ecore"))
	}
	if output, err := testenv.Java(t, "EmfValid.java", files...); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}
