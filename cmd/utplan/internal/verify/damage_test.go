package verify_test

import (
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/utplan/utplan/cmd/utplan/internal/verify"
	"github.com/utplan/utplan/testdata/scenario"
)

// A victim is a plan and its input, with a random block, step, case and deployed instance to change.
type victim struct {
	*rand.Rand
	input    *scenario.Scenario
	plan     *verify.JSONPlan
	block    *verify.JSONBlock
	step     *verify.JSONStep
	test     *verify.JSONCase
	instance string
}

func pick[T any](random *rand.Rand, list []T) T { return list[random.IntN(len(list))] }

func remove[T comparable](list []T, element T) []T {
	return slices.DeleteFunc(list, func(e T) bool { return e == element })
}

func choose(random *rand.Rand, input *scenario.Scenario, p *verify.JSONPlan) *victim {
	v := &victim{Rand: random, input: input, plan: p, block: pick(random, p.Blocks)}
	v.step = pick(random, v.block.Steps)
	v.test = pick(random, v.step.Cases)
	v.instance = pick(random, slices.Sorted(maps.Keys(v.test.Deploy)))
	return v
}

// takeCase takes the case out of its step, and the step with it if that is left empty.
func (v *victim) takeCase() {
	if v.step.Cases = remove(v.step.Cases, v.test); len(v.step.Cases) == 0 {
		v.block.Steps = remove(v.block.Steps, v.step)
	}
}

func (v *victim) spec() *scenario.Instance {
	all := v.input.System.Instances
	return all[slices.IndexFunc(all, func(i *scenario.Instance) bool { return i.Name == v.instance })]
}

func (v *victim) row() *scenario.Isolation {
	all := v.input.IsolationMatrix.Rows
	return all[slices.IndexFunc(all, func(r *scenario.Isolation) bool { return r.Instance == v.instance })]
}

// damages change a plan or its input. Many of them happen to be harmless, which tests agreement the other way.
var damages = map[string]func(v *victim){
	"nothing":     func(*victim) {},
	"drop a run":  func(v *victim) { v.test.Runs = v.test.Runs[1:] },
	"drop a case": (*victim).takeCase,
	"repeat a run": func(v *victim) {
		v.test.Runs = append(v.test.Runs, pick(v.Rand, v.test.Runs))
	},
	"reverse runs":  func(v *victim) { slices.Reverse(v.test.Runs) },
	"reverse steps": func(v *victim) { slices.Reverse(v.block.Steps) },
	"move a run": func(v *victim) {
		to := pick(v.Rand, pick(v.Rand, v.block.Steps).Cases)
		run := v.test.Runs[0]
		v.test.Runs = v.test.Runs[1:]
		to.Runs = append(to.Runs, run)
	},
	"move a case to another step": func(v *victim) {
		if to := pick(v.Rand, v.block.Steps); to != v.step {
			v.takeCase()
			to.Cases = append(to.Cases, v.test)
		}
	},
	"move a case to the front of any block": func(v *victim) {
		v.takeCase()
		to := pick(v.Rand, v.plan.Blocks)
		to.Steps = slices.Insert(to.Steps, 0, &verify.JSONStep{Cases: []*verify.JSONCase{v.test}})
	},
	"change a method": func(v *victim) {
		method := pick(v.Rand, []string{"singleStep", "bigFlip", "smallFlip", "rollingPaths"})
		v.block.Methods[v.instance] = method
		for _, step := range v.block.Steps {
			step.Relocate = remove(step.Relocate, v.instance)
		}
		if method == "smallFlip" {
			v.step.Relocate = append(v.step.Relocate, v.instance)
		}
	},
	"drop a method":       func(v *victim) { delete(v.block.Methods, v.instance) },
	"drop the relocation": func(v *victim) { v.step.Relocate = nil },
	"add a relocation": func(v *victim) {
		v.step.Relocate = append(remove(v.step.Relocate, v.instance), v.instance)
	},
	"cut an edge": func(v *victim) { v.block.After = v.block.After[min(1, len(v.block.After)):] },
	"add an edge": func(v *victim) { v.block.After = append(v.block.After, pick(v.Rand, v.plan.Blocks).Name) },
	"turn the order round": func(v *victim) {
		for i, b := range v.plan.Blocks {
			if b.After = nil; i+1 < len(v.plan.Blocks) {
				b.After = []string{v.plan.Blocks[i+1].Name}
			}
		}
	},
	"hold spare 0 everywhere": func(v *victim) {
		for _, b := range v.plan.Blocks {
			b.Spares = append(remove(b.Spares, 0), 0)
		}
	},
	"drop a spare": func(v *victim) { v.block.Spares = v.block.Spares[min(1, len(v.block.Spares)):] },
	"deploy one more": func(v *victim) {
		v.test.Deploy[v.instance] = append(v.test.Deploy[v.instance], pick(v.Rand, v.plan.Environments).Name)
	},
	"deploy twice as many": func(v *victim) { v.test.Deploy[v.instance] = slices.Repeat(v.test.Deploy[v.instance], 2) },
	"deploy nothing":       func(v *victim) { delete(v.test.Deploy, v.instance) },
	"run elsewhere": func(v *victim) {
		run := pick(v.Rand, v.test.Runs)
		run.Under[run.Path[0]][0] = pick(v.Rand, v.test.Deploy[run.Path[0]])
	},
	"run another item": func(v *victim) { v.test.Runs[0].Item = pick(v.Rand, v.input.TestSuite.Items).Name },
	"deploy frameworks as VMs": func(v *victim) {
		for i := range v.plan.Frameworks {
			v.plan.Frameworks[i].Deployment = "vm"
		}
	},

	"one spare fewer":    func(v *victim) { v.input.System.SpareNodes = max(0, v.input.System.SpareNodes-1) },
	"one component more": func(v *victim) { v.spec().Components++ },
	"scale sooner":       func(v *victim) { v.spec().CoolDown, v.spec().ScalingStep = float64(30+v.IntN(300)), 1 },
	"tolerate less":      func(v *victim) { v.spec().ClientTolerance = max(v.row().Snapshot, 0.001) },
	"risk":               func(v *victim) { v.row().Risk = true },
	"relocate slower":    func(v *victim) { v.row().Relocation += float64(v.IntN(30)) },
	"cover more": func(v *victim) {
		pick(v.Rand, v.input.TestSuite.Items).Coverage = pick(v.Rand, []string{"pairwise", "allPaths"})
	},
	"widen": func(v *victim) { pick(v.Rand, v.input.TestSuite.Items).Width++ },
}
