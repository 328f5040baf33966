package main_test

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/utplan/utplan/testdata/scenario"
	"github.com/utplan/utplan/testdata/testenv"
)

var (
	bestSeeds = flag.Uint64("best-seeds", 18, "the number of random scenarios that both strategies plan")
	bestLarge = flag.Bool("best-large", os.Getenv("CI") != "", "hold the strategy best to its target on large.yaml too")
)

func tryBest(t *testing.T, inputs []string, flags ...string) []*planned {
	t.Helper()
	return tryStrategy(t, "best", inputs, append([]string{"--diagrams", "none"}, flags...)...)
}

func TestBestMeetsItsTargets(t *testing.T) {
	if testing.Short() {
		t.Skip("plans whole estates")
	}
	t.Parallel()
	targets := map[string]float64{"example.yaml": 1, "circle.yaml": 1, "partial.yaml": 1, "small.yaml": 4, "medium.yaml": 9}
	if *bestLarge {
		targets["large.yaml"] = 15
	}
	reference := referenceFigures(t)
	plans := tryBest(t, []string{testenv.Shared(t, "scenarios/one-flip.yaml")})
	for name, factor := range targets {
		plan := tryBest(t, []string{testenv.Shared(t, "scenarios/"+name)})[0]
		plans = append(plans, plan)
		t.Logf("%s: %g s, lower bound %g s, %d relocations", name, plan.Totals.Seconds, plan.Totals.LowerBound, plan.relocations())
		if limit := reference[name]["seconds"] / factor; plan.Totals.Seconds > limit {
			t.Errorf("%s: %g s, want at most %g", name, plan.Totals.Seconds, limit)
		}
		if limit := reference[name]["relocations"]; float64(plan.relocations()) > limit {
			t.Errorf("%s: %d relocations, want at most %g", name, plan.relocations(), limit)
		}
	}
	for _, plan := range plans {
		if plan.refusal != "" {
			t.Fatalf("%s: %s", plan.input, plan.refusal)
		}
	}
	checkWithPython(t, plans)
}

func TestBestIsNeverWorseThanPaper(t *testing.T) {
	t.Parallel()
	var plans []*planned
	shorter := 0
	for group, atOnce := range []int{0, 0, 3} {
		var inputs []string
		for seed := uint64(group); seed < *bestSeeds; seed += 3 {
			inputs = append(inputs, scenario.Random(seed).Write(t, t.TempDir()))
		}
		limit := "--max-parallel=" + strconv.Itoa(atOnce)
		papers := tryPaper(t, inputs, limit, "--diagrams", "none")
		for i, best := range tryBest(t, inputs, limit) {
			compareStrategies(t, best, papers[i])
			if best.refusal != "" {
				continue
			}
			plans = append(plans, best)
			if best.Totals.Seconds < papers[i].Totals.Seconds {
				shorter++
			}
			if atOnce > 0 && mostAcrossBlocks(t, best) > atOnce {
				t.Errorf("%s: %d cases may run at once, at most %d are allowed", best.input, mostAcrossBlocks(t, best), atOnce)
			}
		}
	}
	if shorter < len(plans)/3 {
		t.Errorf("only %d of %d plans are shorter than the paper's", shorter, len(plans))
	}
	checkWithPython(t, plans)
}

func compareStrategies(t *testing.T, best, paper *planned) {
	t.Helper()
	switch {
	case best.refusal != "" && paper.refusal == "":
		t.Errorf("%s: paper has a plan, but best says: %s", best.input, best.refusal)
	case best.refusal != "":
		if !strings.Contains(best.refusal, "no safe plan can exist") && !strings.Contains(best.refusal, "no safe plan was found") {
			t.Errorf("%s: the refusal does not say whether a plan may exist: %s", best.input, best.refusal)
		}
	case strings.Contains(paper.refusal, "no safe plan can exist"):
		t.Errorf("%s: best has a plan, but paper says: %s", best.input, paper.refusal)
	case best.Totals.LowerBound > best.Totals.Seconds:
		t.Errorf("%s: a lower bound of %g s for a plan of %g s", best.input, best.Totals.LowerBound, best.Totals.Seconds)
	case paper.refusal == "" && (best.Totals.Seconds > paper.Totals.Seconds || best.relocations() > paper.relocations()):
		t.Errorf("%s: best comes to %+v, paper to %+v", best.input, best.Totals, paper.Totals)
	}
}

// mostAcrossBlocks is the most cases that the order of the blocks lets run together, however long each of them takes.
func mostAcrossBlocks(t *testing.T, plan *planned) int {
	t.Helper()
	var order struct {
		Blocks []struct {
			Name  string
			After []string
		}
	}
	if err := json.Unmarshal(plan.file(t, "plan.json"), &order); err != nil {
		t.Fatal(err)
	}
	earlier := map[string][]string{}
	for _, block := range order.Blocks {
		for _, name := range block.After {
			earlier[block.Name] = slices.Compact(slices.Sorted(slices.Values(slices.Concat(earlier[block.Name], earlier[name], block.After))))
		}
	}
	var most func(next int, running []string) int
	most = func(next int, running []string) int {
		if next == len(order.Blocks) {
			return 0
		}
		name, without := order.Blocks[next].Name, most(next+1, running)
		if slices.ContainsFunc(running, func(other string) bool { return slices.Contains(earlier[name], other) }) {
			return without
		}
		widest := 0
		for _, step := range plan.Blocks[next].Steps {
			widest = max(widest, len(step.Cases))
		}
		return max(without, widest+most(next+1, append(running, name)))
	}
	return most(0, nil)
}

func TestBestGivesEqualBytesForEqualInput(t *testing.T) {
	t.Parallel()
	plans := tryBest(t, []string{testenv.Root(t, "models/example")})
	plans = append(plans, tryBest(t, []string{testenv.Root(t, "models/example.yaml")})...)
	for _, name := range []string{"plan.json", "plan.uml"} {
		if !bytes.Equal(plans[0].file(t, name), plans[1].file(t, name)) {
			t.Errorf("%s differs between two runs", name)
		}
	}
}
