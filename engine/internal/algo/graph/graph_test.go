package graph_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/utplan/utplan/engine/internal/algo/graph"
)

// eachGraph gives random graphs, with reaches[v][w] telling whether one or more edges lead from v to w.
func eachGraph(do func(edges [][]int, reaches [][]bool)) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		n := 1 + random.IntN(8)
		edges, reaches := make([][]int, n), make([][]bool, n)
		for v := range reaches {
			reaches[v] = make([]bool, n)
		}
		for range random.IntN(2 * n) {
			v, w := random.IntN(n), random.IntN(n)
			edges[v], reaches[v][w] = append(edges[v], w), true
		}
		for i := range n * n * n {
			via, v, w := i/n/n, i/n%n, i%n
			reaches[v][w] = reaches[v][w] || reaches[v][via] && reaches[via][w]
		}
		do(edges, reaches)
	}
}

func TestTopologicalOrderTakesTheSmallestReadyVertex(t *testing.T) {
	eachGraph(func(edges [][]int, _ [][]bool) {
		var want []int
		waiting := func(v int) bool { return !slices.Contains(want, v) }
		for v := 0; v < len(edges); v++ {
			if waiting(v) && !slices.ContainsFunc(edges[v], waiting) {
				want, v = append(want, v), -1
			}
		}
		if got, err := graph.TopologicalOrder(edges); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%v: got %v, %v; want %v", edges, got, err, want)
		}
	})
}

func TestFindCycleFindsOneIfThereIsAny(t *testing.T) {
	eachGraph(func(edges [][]int, reaches [][]bool) {
		cycle, err := graph.FindCycle(edges)
		exists := false
		for v := range edges {
			exists = exists || reaches[v][v]
		}
		if err != nil || exists != (len(cycle) > 0) {
			t.Fatalf("%v: got %v, %v", edges, cycle, err)
		}
		for i, v := range cycle {
			if !slices.Contains(edges[v], cycle[(i+1)%len(cycle)]) {
				t.Fatalf("%v: %v is no cycle", edges, cycle)
			}
		}
	})
}

func TestStrongComponentsFollowReachability(t *testing.T) {
	eachGraph(func(edges [][]int, reaches [][]bool) {
		components, err := graph.StrongComponents(edges)
		if err != nil || len(slices.Concat(components...)) != len(edges) {
			t.Fatalf("%v: got %v, %v", edges, components, err)
		}
		place := func(v int) int {
			return slices.IndexFunc(components, func(c []int) bool { return slices.Contains(c, v) })
		}
		for v := range edges {
			for w := range v {
				together := reaches[v][w] && reaches[w][v]
				if together != (place(v) == place(w)) || reaches[v][w] && place(v) < place(w) || reaches[w][v] && place(w) < place(v) {
					t.Fatalf("%v: %v misplaces %d and %d", edges, components, v, w)
				}
			}
		}
	})
}

func TestAnEdgeToNoVertexIsAnError(t *testing.T) {
	for _, edges := range [][][]int{{{1}}, {{-1}}} {
		_, orderErr := graph.TopologicalOrder(edges)
		_, cycleErr := graph.FindCycle(edges)
		_, componentErr := graph.StrongComponents(edges)
		if orderErr == nil || cycleErr == nil || componentErr == nil {
			t.Errorf("%v: %v, %v, %v", edges, orderErr, cycleErr, componentErr)
		}
	}
}
