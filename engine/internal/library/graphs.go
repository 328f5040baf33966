package library

import (
	"github.com/utplan/utplan/engine/internal/algo/graph"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
)

// In these, xs are the vertices and next gives those that one points to. What is not among xs is passed over.
var graphFunctions = []Function{{
	Signature: "topologicalOrder(xs : List<T>, next : T -> List<T>) : List<T>",
	Doc:       "The elements, each after those of xs that next gives for it, and otherwise in their order. Those from which a cycle can be reached are left out.",
	Run:       onGraph(graph.TopologicalOrder, pick),
}, {
	Signature: "strongComponents(xs : List<T>, next : T -> List<T>) : List<List<T>>",
	Doc:       "The groups of elements that lead to each other, each after those that it leads to.",
	Run:       onGraph(graph.StrongComponents, pickGroups),
}, {
	Signature: "findCycle(xs : List<T>, next : T -> List<T>) : List<T>",
	Doc:       "The elements of one cycle, or an empty list.",
	Run:       onGraph(graph.FindCycle, pick),
}}

// onGraph numbers the distinct elements, runs an algorithm on the numbers, and turns its answer back into elements.
func onGraph[R any](algorithm func([][]int) (R, error), back func([]store.Value, R) store.Value) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value {
		var vertices store.Map
		for _, v := range c.list(m, 0) {
			vertices.Intern(v)
		}
		edges := make([][]int, vertices.Len())
		c.each(m, vertices.Keys(), func(i int, _, targets store.Value) bool {
			for _, target := range targets.List() {
				if at := vertices.Find(target); at >= 0 {
					edges[i] = append(edges[i], at)
				}
			}
			return true
		})
		answer, err := algorithm(edges)
		m.Check(c.Pos, err)
		return back(vertices.Keys(), answer)
	}
}

func pick(vertices []store.Value, numbers []int) store.Value {
	picked := make([]store.Value, len(numbers))
	for i, number := range numbers {
		picked[i] = vertices[number]
	}
	return store.List(picked)
}

func pickGroups(vertices []store.Value, groups [][]int) store.Value {
	picked := make([]store.Value, len(groups))
	for i, group := range groups {
		picked[i] = pick(vertices, group)
	}
	return store.List(picked)
}
