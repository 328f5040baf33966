package main_test

import (
	"flag"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/utplan/utplan/testdata/scenario"
	"github.com/utplan/utplan/testdata/testenv"
)

var paperSeeds = flag.Uint64("paper-seeds", 60, "the number of random scenarios that the strategy paper plans")

func TestPaperOnRandomScenarios(t *testing.T) {
	t.Parallel()
	testenv.Python(t)
	var inputs []string
	dir := t.TempDir()
	for seed := range *paperSeeds {
		inputs = append(inputs, scenario.Random(seed).Write(t, dir))
	}

	var plans []*planned
	var trials []remedyTrial
	for seed, plan := range tryPaper(t, inputs, "--diagrams", "none") {
		if plan.refusal != "" {
			trials = append(trials, applyRemedies(t, uint64(seed), plan.refusal)...)
			continue
		}
		plans = append(plans, plan)
		if plan.Totals.LowerBound <= 0 || plan.Totals.LowerBound > plan.Totals.Seconds {
			t.Errorf("seed %d: a lower bound of %g s for a plan of %g s", seed, plan.Totals.LowerBound, plan.Totals.Seconds)
		}
	}
	if len(trials) == 0 || len(plans) < len(inputs)/2 {
		t.Fatalf("%d plans for %d inputs: want mostly plans, and some refusals", len(plans), len(inputs))
	}
	expectRemediesToWork(t, trials)

	capped := tryPaper(t, inputs[:len(inputs)/5], "--diagrams", "none", "--max-parallel", "2")
	capped = slices.DeleteFunc(capped, func(plan *planned) bool { return plan.refusal != "" })
	if free, got := mostAtOnce(plans), mostAtOnce(capped); free <= 2 || got != 2 {
		t.Errorf("%d cases at once with a cap of 2, and %d without", got, free)
	}
	checkWithPython(t, append(plans, capped...))
}

func mostAtOnce(plans []*planned) int {
	most := 0
	for _, plan := range plans {
		for _, block := range plan.Blocks {
			for _, step := range block.Steps {
				most = max(most, len(step.Cases))
			}
		}
	}
	return most
}

// remedies make the changes that a refusal offers: by its wording, with the figure in it.
var remedies = []struct {
	offer *regexp.Regexp
	apply func(s *scenario.Scenario, instance int, figure float64)
}{
	{regexp.MustCompile(`acceptableOutage .*above (\S+) s`), func(s *scenario.Scenario, i int, figure float64) {
		s.System.Instances[i].Services[0].AcceptableOutage = figure + 0.001
	}},
	{regexp.MustCompile(`raise .*olerance.* above (\S+) s`), func(s *scenario.Scenario, i int, figure float64) {
		s.System.Instances[i].ClientTolerance = figure + 0.001
		for _, call := range s.CallGraph.Calls {
			if call.To == s.System.Instances[i].Name {
				call.Tolerance = max(call.Tolerance, figure+0.001)
			}
		}
	}},
	{regexp.MustCompile(`each below (\S+) s`), func(s *scenario.Scenario, i int, figure float64) {
		s.IsolationMatrix.Rows[i].Snapshot, s.IsolationMatrix.Rows[i].Relocation = figure-0.001, figure-0.001
	}},
	{regexp.MustCompile(`spareNodes from \d+ to (\d+)`), func(s *scenario.Scenario, _ int, figure float64) {
		s.System.SpareNodes = int(figure)
	}},
}

// remedyTrial is a refused scenario after one of the changes offered for an instance.
type remedyTrial struct{ input, instance, offer string }

// applyRemedies makes each change that is offered for the first instance of a refusal.
func applyRemedies(t *testing.T, seed uint64, refusal string) []remedyTrial {
	t.Helper()
	offers := regexp.MustCompile(`enough for s(\d+):\n((?:\s+(?:raise|bring|give) .*\n)+)`).FindStringSubmatch(refusal)
	if offers == nil {
		t.Fatalf("seed %d: no change is offered:\n%s", seed, refusal)
	}
	instance, _ := strconv.Atoi(offers[1])
	var trials []remedyTrial
	for i, remedy := range remedies {
		match := remedy.offer.FindStringSubmatch(offers[2])
		if match == nil {
			continue
		}
		figure, err := strconv.ParseFloat(match[1], 64)
		if err != nil {
			t.Fatal(err)
		}
		changed := scenario.Random(seed)
		changed.System.Name += "-" + strconv.Itoa(i)
		remedy.apply(changed, instance, figure)
		trials = append(trials, remedyTrial{changed.Write(t, t.TempDir()), "s" + offers[1], match[0]})
	}
	if len(trials) < 2 {
		t.Errorf("seed %d: only %d changes are offered:\n%s", seed, len(trials), refusal)
	}
	return trials
}

func expectRemediesToWork(t *testing.T, trials []remedyTrial) {
	t.Helper()
	var inputs []string
	for _, trial := range trials {
		inputs = append(inputs, trial.input)
	}
	for i, plan := range tryPaper(t, inputs, "--diagrams", "none") {
		if strings.Contains(plan.refusal, "enough for "+trials[i].instance+":") {
			t.Errorf("%q is not enough:\n%s", trials[i].offer, plan.refusal)
		}
	}
}
