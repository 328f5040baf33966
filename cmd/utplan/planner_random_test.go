package main_test

import (
	"flag"
	"regexp"
	"strconv"
	"testing"

	"github.com/utplan/utplan/testdata/scenario"
)

var paperSeeds = flag.Uint64("paper-seeds", 40, "the number of random scenarios that the strategy paper plans")

func TestPaperOnRandomScenarios(t *testing.T) {
	t.Parallel()
	var plans []*paperPlan
	refusals := 0
	for seed := range *paperSeeds {
		atOnce := []int{0, 0, 1, 2}[seed%4]
		plan := tryPaper(t, scenario.Random(seed).Write(t, t.TempDir()), "--max-parallel", strconv.Itoa(atOnce))
		if plan.refusal != "" {
			refusals++
			tryRemedies(t, seed, plan.refusal)
			continue
		}
		plans = append(plans, plan)
		if plan.Totals.LowerBound <= 0 || plan.Totals.LowerBound > plan.Totals.Seconds {
			t.Errorf("seed %d: a lower bound of %g s for a plan of %g s", seed, plan.Totals.LowerBound, plan.Totals.Seconds)
		}
		for _, block := range plan.Blocks {
			for _, step := range block.Steps {
				if atOnce > 0 && len(step.Cases) > atOnce {
					t.Errorf("seed %d: %d cases at once, at most %d are allowed", seed, len(step.Cases), atOnce)
				}
			}
		}
	}
	if refusals == 0 || refusals > len(plans) {
		t.Errorf("%d plans and %d refusals: want some of both, and more plans", len(plans), refusals)
	}
	checkWithPython(t, plans)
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

// tryRemedies makes each change that is offered for the first instance of a refusal, and expects that to be enough.
func tryRemedies(t *testing.T, seed uint64, refusal string) {
	t.Helper()
	offers := regexp.MustCompile(`enough for s(\d+):\n((?:\s+(?:raise|bring|give) .*\n)+)`).FindStringSubmatch(refusal)
	if offers == nil {
		t.Fatalf("seed %d: no change is offered:\n%s", seed, refusal)
	}
	instance, _ := strconv.Atoi(offers[1])
	tried := 0
	for _, remedy := range remedies {
		match := remedy.offer.FindStringSubmatch(offers[2])
		if match == nil {
			continue
		}
		tried++
		figure, err := strconv.ParseFloat(match[1], 64)
		if err != nil {
			t.Fatal(err)
		}
		changed := scenario.Random(seed)
		remedy.apply(changed, instance, figure)
		again := tryPaper(t, changed.Write(t, t.TempDir())).refusal
		if regexp.MustCompile(`\bs` + offers[1] + `:\n`).MatchString(again) {
			t.Errorf("seed %d: %q is not enough:\n%s", seed, match[0], again)
		}
	}
	if tried < 2 {
		t.Errorf("seed %d: only %d changes are offered:\n%s", seed, tried, refusal)
	}
}
