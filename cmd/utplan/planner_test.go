package main_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/utplan/utplan/cmd/utplan/internal/command"
	"github.com/utplan/utplan/testdata/testenv"
)

// planned is the part of plan.json that the tests of the strategies read.
type planned struct {
	Totals struct {
		Cases, Runs         int
		Seconds, LowerBound float64
		Relocations         map[string]int
	}
	Blocks []struct {
		Methods map[string]string
		Steps   []struct{ Cases []plannedCase }
	}

	input, dir string
	refusal    string // the message, if there is no plan
}

type plannedCase struct {
	Deploy map[string][]string
	Runs   []struct {
		Item string
		Path []string
	}
}

func (p *planned) relocations() int {
	total := 0
	for _, n := range p.Totals.Relocations {
		total += n
	}
	return total
}

func (p *planned) cases() []plannedCase {
	var cases []plannedCase
	for _, block := range p.Blocks {
		for _, step := range block.Steps {
			cases = append(cases, step.Cases...)
		}
	}
	return cases
}

func tryPaper(t *testing.T, inputs []string, flags ...string) []*planned {
	t.Helper()
	return tryStrategy(t, "paper", inputs, flags...)
}

// tryStrategy plans inputs in one batch. Any failure but a refusal ends the test.
func tryStrategy(t *testing.T, strategy string, inputs []string, flags ...string) []*planned {
	t.Helper()
	dir := t.TempDir()
	var stdout, stderr bytes.Buffer
	args := slices.Concat([]string{"plan", "--batch", "--json", "--strategy", strategy, "-o", dir}, flags, inputs)
	command.Main(t.Context(), args, nil, &stdout, &stderr)
	var batch struct {
		Jobs []struct {
			Exit  int
			Error string
		}
	}
	if err := json.Unmarshal(stdout.Bytes(), &batch); err != nil || len(batch.Jobs) != len(inputs) {
		t.Fatalf("%d results for %d inputs: %v\n%s", len(batch.Jobs), len(inputs), err, &stderr)
	}
	var plans []*planned
	for i, job := range batch.Jobs {
		plan := &planned{input: inputs[i], dir: filepath.Join(dir, strings.TrimSuffix(filepath.Base(inputs[i]), ".yaml"))}
		plans = append(plans, plan)
		if job.Exit == 1 && strings.Contains(job.Error, "no safe plan") {
			plan.refusal = job.Error + "\n"
		} else if job.Exit != 0 {
			t.Fatalf("%s: exit code %d\n%s", inputs[i], job.Exit, job.Error)
		} else if err := json.Unmarshal(plan.file(t, "plan.json"), plan); err != nil {
			t.Fatal(err)
		}
	}
	return plans
}

func mustPaper(t *testing.T, input string, flags ...string) *planned {
	t.Helper()
	plan := tryPaper(t, []string{input}, flags...)[0]
	if plan.refusal != "" {
		t.Fatal(plan.refusal)
	}
	return plan
}

func (p *planned) file(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(p.dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// checkWithPython holds plans against check_plan.py, all in one process.
func checkWithPython(t *testing.T, plans []*planned) {
	t.Helper()
	const script = `
import json, sys
sys.path.insert(0, sys.argv[1])
from check_plan import Check, Scenario
for scenario, plan in zip(sys.argv[2::2], sys.argv[3::2]):
    with open(plan, encoding="utf-8") as file:
        print(Check(Scenario(scenario), json.load(file)).faults[:5] or "accepted", scenario)`
	args := []string{"-B", "-c", script, testenv.Shared(t, "tools")}
	for _, plan := range plans {
		args = append(args, plan.input, filepath.Join(plan.dir, "plan.json"))
	}
	out, err := exec.CommandContext(t.Context(), testenv.Python(t), args...).CombinedOutput()
	if err != nil || strings.Count(string(out), "accepted ") != len(plans) {
		t.Errorf("check_plan.py does not accept all %d plans: %v\n%s", len(plans), err, out)
	}
}

// referenceFigures are those of an independent implementation of the paper's method, by scenario and column.
func referenceFigures(t *testing.T) map[string]map[string]float64 {
	t.Helper()
	table, err := os.ReadFile(testenv.Shared(t, "scenarios/paper-method.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(bytes.NewReader(table))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatalf("%d rows: %v", len(rows), err)
	}
	figures := map[string]map[string]float64{}
	for _, row := range rows[1:] {
		figures[row[0]] = map[string]float64{}
		for c := 1; c < len(row); c++ {
			if figures[row[0]][rows[0][c]], err = strconv.ParseFloat(row[c], 64); err != nil {
				t.Fatal(err)
			}
		}
	}
	return figures
}

func TestPaperKeepsToReferenceFigures(t *testing.T) {
	t.Parallel()
	testenv.Python(t)
	var plans []*planned
	for name, reference := range referenceFigures(t) {
		plan := mustPaper(t, testenv.Shared(t, "scenarios/"+name), "--diagrams", "none")
		plans = append(plans, plan)
		figures := map[string]float64{"cases": float64(plan.Totals.Cases), "seconds": plan.Totals.Seconds, "relocations": float64(plan.relocations())}
		for column, got := range figures {
			if got > reference[column]*1.15 {
				t.Errorf("%s: %s = %g, more than 15%% above %g", name, column, got, reference[column])
			}
		}
	}
	checkWithPython(t, plans)
}

func TestPaperExample(t *testing.T) {
	t.Parallel()
	plan := mustPaper(t, testenv.Root(t, "models/example"))
	if plan.Totals.Cases != 8 || plan.Totals.Runs != 13 {
		t.Errorf("%d cases and %d runs, want 8 and 13", plan.Totals.Cases, plan.Totals.Runs)
	}

	got := map[string][]string{}
	for _, block := range plan.Blocks {
		for instance, method := range block.Methods {
			got[method] = slices.Compact(slices.Sorted(slices.Values(append(got[method], instance))))
		}
	}
	want := map[string][]string{
		"bigFlip": {"CI5", "CI7"}, "smallFlip": {"CI1", "CI9"}, "rollingPaths": {"CI2"}, "singleStep": {"CI3", "CI4", "CI8"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("methods (-want +got):\n%s", diff)
	}

	var procedures []string
	for _, c := range plan.cases() {
		var runs []string
		for _, run := range c.Runs {
			runs = append(runs, run.Item+":"+strings.Join(run.Path, ">"))
		}
		procedures = append(procedures, strings.Join(runs, " "))
	}
	if merged := "TC5:CI5 TC4:CI2>CI5 TC2:CI3>CI2>CI5"; !slices.Contains(procedures, merged) {
		t.Errorf("no case runs %q among %q", merged, procedures)
	}

	for _, input := range []string{"models/example", "models/example.yaml"} {
		again := mustPaper(t, testenv.Root(t, input))
		for _, name := range []string{"plan.json", "plan.uml", "plan.notation"} {
			if diff := cmp.Diff(string(plan.file(t, name)), string(again.file(t, name))); diff != "" {
				t.Errorf("%s gives another %s:\n%s", input, name, diff)
			}
		}
	}
}

func TestPaperOrdersAllPathsAsGrayCode(t *testing.T) {
	t.Parallel()
	plan := mustPaper(t, testenv.Shared(t, "scenarios/gray.yaml"))
	cases := plan.cases()
	if len(cases) != 24 || plan.Totals.Relocations["cart"] != 3 {
		t.Errorf("%d cases and %d relocations of cart, want 24 and 3", len(cases), plan.Totals.Relocations["cart"])
	}
	for i := 1; i < len(cases); i++ {
		changes := 0
		for instance, mixture := range cases[i].Deploy {
			if !slices.Equal(mixture, cases[i-1].Deploy[instance]) {
				changes++
			}
		}
		if changes != 1 {
			t.Errorf("case %d changes %d mixtures", i+1, changes)
		}
	}
}

func TestPlannerModelsAreValidInEMF(t *testing.T) {
	t.Parallel()
	files := []string{testenv.Root(t, "metamodels/input.ecore"), testenv.Root(t, "metamodels/plan.ecore"), testenv.Root(t, "metamodels/draft.ecore")}
	for _, name := range []string{"system", "calls", "isolation", "suite"} {
		files = append(files, testenv.Root(t, "models/example/"+name+".xmi"))
	}
	// One invalid model shows that the check can fail.
	broken := filepath.Join(t.TempDir(), "broken.xmi")
	text := `<input:CallGraph xmlns:input="urn:utplan:input:1"><calls tolerance="1"/></input:CallGraph>`
	if err := os.WriteFile(broken, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	out, _ := testenv.Java(t, "EmfValid.java", append(files, broken)...)
	if strings.Count(out, ": valid") != len(files) || !strings.Contains(out, "broken.xmi: The required feature 'from'") {
		t.Errorf("want all valid but broken.xmi:\n%s", out)
	}
}
