package scenario

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// Random returns a small valid scenario, the same for the same seed. Among them are shared and single nodes, cycles
// of calls, widths beyond an instance's nodes, items given by services, precedence that makes blocks and cases wait
// in circles, cool-downs shorter than a block, and budgets too tight for any plan.
func Random(seed uint64) *Scenario {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 0)), Scenario: new(Scenario), callees: map[int][]int{}}
	g.System.Name = fmt.Sprint("random-", seed)
	g.System.SpareNodes = pick(g, 0, 0, 2, 4, 12)
	g.TestSuite.Objective = "Test " + g.System.Name
	g.TestSuite.Frameworks = []Framework{
		{Name: "k6", Options: []Option{{"vm", 3}, {"container", 8}}},
		{Name: "titan", Options: []Option{{"configManager", 20}}},
	}
	pools := g.addNodes()
	for range 2 + g.IntN(5) {
		g.addInstance(pools)
	}
	g.addCalls()
	for range 1 + g.IntN(9) {
		g.addItem()
	}
	g.addPrecedence()
	return g.Scenario
}

type generator struct {
	*rand.Rand
	*Scenario
	callees map[int][]int
}

func pick[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g generator) chance(p float64) bool { return g.Float64() < p }

// addNodes returns pools of nodes that share a location.
func (g generator) addNodes() [][]string {
	pools := make([][]string, 2+g.IntN(4))
	for p := range pools {
		location := pick(g, "", "east", "west")
		for n := range 1 + g.IntN(4) {
			node := Node{Name: fmt.Sprintf("n%d.%d", p, n), Location: location}
			pools[p] = append(pools[p], node.Name)
			g.System.Nodes = append(g.System.Nodes, node)
		}
	}
	return pools
}

func (g generator) addInstance(pools [][]string) {
	instance := &Instance{Name: fmt.Sprint("s", len(g.System.Instances)), Criticality: g.IntN(4)}
	for _, p := range g.Perm(len(pools))[:1+g.IntN(min(3, len(pools)))] {
		instance.Nodes = append(instance.Nodes, pools[p]...)
	}
	instance.Components = 1 + g.IntN(min(3, len(instance.Nodes)))
	if g.chance(0.4) {
		instance.CoolDown, instance.ScalingStep = pick(g, 60.0, 300, 900), pick(g, 1, 1, 2)
	}
	if g.chance(0.2) {
		instance.ClientTolerance = pick(g, 0.5, 1, 10)
	}
	instance.Services = []*Service{{Name: instance.Name + "-api", AcceptableOutage: pick(g, 0.0, 12, 30, 120, 600)}}
	g.System.Instances = append(g.System.Instances, instance)

	row := &Isolation{Instance: instance.Name, Risk: g.chance(0.7), Snapshot: 0.2, Clone: pick(g, 0.0, 3, 8), Relocation: 0.1}
	if g.chance(0.3) {
		row.Snapshot, row.Relocation = pick(g, 1.0, 2, 4), pick(g, 0.3, 2, 3)
	}
	g.IsolationMatrix.Rows = append(g.IsolationMatrix.Rows, row)
}

// addCalls lets services depend only on later ones, so that calls have cycles and dependencies have none.
func (g generator) addCalls() {
	for i, caller := range g.System.Instances {
		for j, callee := range g.System.Instances {
			if i < j && g.chance(0.5) {
				caller.Services[0].DependsOn = append(caller.Services[0].DependsOn, callee.Services[0].Name)
			} else if i <= j || !g.chance(0.1) {
				continue
			}
			g.callees[i] = append(g.callees[i], j)
			g.CallGraph.Calls = append(g.CallGraph.Calls, &Call{caller.Name, callee.Name, pick(g, 1.0, 2, 5)})
		}
	}
}

func (g generator) addItem() {
	item := &Item{
		Name:      fmt.Sprint("t", len(g.TestSuite.Items)),
		Coverage:  pick(g, "allMixtures", "allMixtures", "pairwise", "allPaths"),
		Width:     pick(g, 1, 1, 1, 2, 2, 3),
		Duration:  pick(g, 5.0, 12.5, 30, 60),
		Framework: pick(g, "", "k6", "titan"),
	}
	g.TestSuite.Items = append(g.TestSuite.Items, item)
	longest := 4
	if item.Width > 1 && item.Coverage != "allMixtures" {
		longest = 2 // keeps the plan small
	}
	if g.chance(0.15) {
		for _, i := range g.Perm(len(g.System.Instances))[:min(longest, len(g.System.Instances))] {
			item.Services = append(item.Services, g.System.Instances[i].Services[0].Name)
		}
		return
	}
	for range pick(g, 1, 1, 2) {
		if path := g.walk(1 + g.IntN(longest)); len(item.Paths) == 0 || !slices.Equal(path, item.Paths[0]) {
			item.Paths = append(item.Paths, path)
		}
	}
}

// walk follows calls from any instance until the path has the length or would repeat itself.
func (g generator) walk(length int) []string {
	var path []string
	for at := g.IntN(len(g.System.Instances)); !slices.Contains(path, g.System.Instances[at].Name); at = pick(g, g.callees[at]...) {
		path = append(path, g.System.Instances[at].Name)
		if len(path) == length || len(g.callees[at]) == 0 {
			break
		}
	}
	return path
}

// addPrecedence follows a shuffled order, so that a leader may stand later in the file.
func (g generator) addPrecedence() {
	items, density := g.TestSuite.Items, pick(g, 0, 0.15, 0.4)
	order := g.Perm(len(items))
	for k, follower := range order {
		for _, leader := range order[:k] {
			if g.chance(density) {
				items[follower].After = append(items[follower].After, items[leader].Name)
			}
		}
	}
}
