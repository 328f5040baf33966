package verify_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/utplan/utplan/cmd/utplan/internal/verify"
	"github.com/utplan/utplan/testdata/scenario"
	"github.com/utplan/utplan/testdata/testenv"
)

var seeds = flag.Uint64("seeds", 10, "the number of random scenarios to plan and damage")

func planJSON(t testing.TB, dir string) *verify.JSONPlan {
	t.Helper()
	var p verify.JSONPlan
	must(t, json.Unmarshal(read(t, dir, "plan.json"), &p))
	return &p
}

func checkReadBack(t *testing.T, dir string) {
	t.Helper()
	got, err := verify.ReadBack(read(t, dir, "plan.uml"))
	must(t, err)
	want := planJSON(t, dir)
	// Only the order of steps, of runs and of a path has a meaning.
	isPath := func(p cmp.Path) bool { return p.Last().String() == ".Path" }
	diff := cmp.Diff(want, got, cmpopts.EquateEmpty(),
		cmp.FilterPath(func(p cmp.Path) bool { return !isPath(p) }, cmpopts.SortSlices(strings.Compare)),
		cmpopts.SortSlices(func(a, b *verify.JSONBlock) bool { return a.Name < b.Name }),
		cmpopts.SortSlices(func(a, b *verify.JSONCase) bool { return a.Name < b.Name }))
	if diff != "" {
		t.Errorf("plan.uml differs from plan.json (-json +uml):\n%s", diff)
	}
}

func TestPlanReadBackEqualsPlanJSON(t *testing.T) {
	odd := filepath.Join(t.TempDir(), "odd.yaml")
	text := strings.NewReplacer("CI5", `'db: "main" {a,b} #1'`, "TC4", `'检查 <&>-1'`, "pytest", `'py: test'`, "n3", `' n 3'`).
		Replace(string(read(t, testenv.Root(t, "models/example.yaml"))))
	must(t, os.WriteFile(odd, []byte(text), 0o644))
	for _, strategy := range []string{"paper", "best"} {
		checkReadBack(t, plan(t, odd, strategy))
	}
}

type trial struct {
	name   string
	result *verify.Result
}

// TestAgreesWithCheckPlan has check_plan.py judge plan.json, and the verifier judge the same plan as UML.
func TestAgreesWithCheckPlan(t *testing.T) {
	python, tools := testenv.Python(t), testenv.Shared(t, "tools")
	var trials []trial
	var pairs [][2]any
	for seed := range *seeds {
		strategy := []string{"paper", "best"}[seed%2]
		dir := plan(t, scenario.Random(seed).Write(t, t.TempDir()), strategy)
		if dir == "" {
			continue
		}
		checkReadBack(t, dir)
		random := rand.New(rand.NewPCG(seed, 1))
		for _, name := range slices.Sorted(maps.Keys(damages)) {
			v := choose(random, scenario.Random(seed), planJSON(t, dir))
			damages[name](v)
			input := v.input.Write(t, t.TempDir())
			result, err := verify.Plan(load(t, input), "plan.uml", render(v.plan))
			must(t, err)
			trials = append(trials, trial{fmt.Sprintf("seed %d, %s, %s", seed, strategy, name), result})
			pairs = append(pairs, [2]any{input, v.plan})
		}
	}

	list := filepath.Join(t.TempDir(), "pairs.json")
	data, err := json.Marshal(pairs)
	must(t, err)
	must(t, os.WriteFile(list, data, 0o644))
	judge := exec.Command(python, "testdata/judge.py", tools, list)
	judge.Stderr = os.Stderr
	out, err := judge.Output()
	must(t, err)
	var verdicts []struct {
		Faults []string
		Totals *verify.Totals
	}
	must(t, json.Unmarshal(out, &verdicts))

	refused := 0
	for i, trial := range trials {
		theirs := verdicts[i]
		if (len(theirs.Faults) == 0) != (len(trial.result.Faults) == 0) {
			t.Errorf("%s: check_plan.py finds %q, the verifier %v", trial.name, theirs.Faults, trial.result.Faults)
		} else if len(theirs.Faults) > 0 {
			refused++
		} else if diff := cmp.Diff(theirs.Totals, trial.result.Totals, cmpopts.EquateApprox(0, 0.002)); diff != "" {
			t.Errorf("%s: the totals differ (-check_plan.py +verifier):\n%s", trial.name, diff)
		}
	}
	t.Logf("%d plans, %d of them refused", len(trials), refused)
	if refused < len(trials)/5 || refused > len(trials)*4/5 {
		t.Errorf("%d of %d plans are refused, so one side of the agreement is hardly tested", refused, len(trials))
	}
}
