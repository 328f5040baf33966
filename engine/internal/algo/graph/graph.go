// Package graph orders and divides directed graphs. In a graph, edges[v] are the vertices that v points to.
package graph

import (
	"container/heap"
	"fmt"
	"slices"
)

func check(edges [][]int) error {
	for v, targets := range edges {
		for _, w := range targets {
			if w < 0 || w >= len(edges) {
				return fmt.Errorf("vertex %d points to %d, but the vertices are 0 to %d", v, w, len(edges)-1)
			}
		}
	}
	return nil
}

func reversed(edges [][]int) [][]int {
	sources := make([][]int, len(edges))
	for v, targets := range edges {
		for _, w := range targets {
			sources[w] = append(sources[w], v)
		}
	}
	return sources
}

// TopologicalOrder puts each vertex after all that it points to, the smallest ready vertex first.
// It leaves out the vertices from which a cycle can be reached.
func TopologicalOrder(edges [][]int) ([]int, error) {
	if err := check(edges); err != nil {
		return nil, err
	}
	var ready vertexHeap
	waiting := make([]int, len(edges))
	for v, targets := range edges {
		if waiting[v] = len(targets); waiting[v] == 0 {
			ready = append(ready, v)
		}
	}
	sources, order := reversed(edges), make([]int, 0, len(edges))
	for len(ready) > 0 {
		w := ready[0]
		heap.Pop(&ready)
		order = append(order, w)
		for _, v := range sources[w] {
			if waiting[v]--; waiting[v] == 0 {
				ready = append(ready, v)
				heap.Fix(&ready, len(ready)-1)
			}
		}
	}
	return order, nil
}

type vertexHeap []int

func (h *vertexHeap) Len() int           { return len(*h) }
func (h *vertexHeap) Less(i, j int) bool { return (*h)[i] < (*h)[j] }
func (h *vertexHeap) Swap(i, j int)      { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *vertexHeap) Push(v any)         { *h = append(*h, v.(int)) }
func (h *vertexHeap) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}

// FindCycle gives the vertices of one cycle in the order of its edges, or none.
func FindCycle(edges [][]int) ([]int, error) {
	order, err := TopologicalOrder(edges)
	if err != nil || len(order) == len(edges) {
		return nil, err
	}
	ordered := make([]bool, len(edges))
	for _, v := range order {
		ordered[v] = true
	}
	// Each vertex that was left out points to another such, so a walk among them must close.
	var walk []int
	seen := make([]bool, len(edges))
	v := slices.Index(ordered, false)
	for !seen[v] {
		seen[v] = true
		walk = append(walk, v)
		v = edges[v][slices.IndexFunc(edges[v], func(w int) bool { return !ordered[w] })]
	}
	return walk[slices.Index(walk, v):], nil
}

// StrongComponents lists the strongly connected components, each sorted and after those that it points to.
func StrongComponents(edges [][]int) ([][]int, error) {
	if err := check(edges); err != nil {
		return nil, err
	}
	// Kosaraju's algorithm: what finishes last in the reversed graph lies in a component that points to no other.
	var finished []int
	sources, seen := reversed(edges), make([]bool, len(edges))
	for v := range slices.Backward(edges) {
		finished = postorder(sources, v, seen, finished)
	}
	clear(seen)
	var components [][]int
	for _, v := range slices.Backward(finished) {
		if component := postorder(edges, v, seen, nil); component != nil {
			slices.Sort(component)
			components = append(components, component)
		}
	}
	return components, nil
}

// postorder appends the unseen vertices that root reaches, each after its descendants.
func postorder(edges [][]int, root int, seen []bool, order []int) []int {
	if seen[root] {
		return order
	}
	type frame struct{ vertex, next int }
	seen[root] = true
	for stack := []frame{{root, 0}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if top.next == len(edges[top.vertex]) {
			order = append(order, top.vertex)
			stack = stack[:len(stack)-1]
			continue
		}
		w := edges[top.vertex][top.next]
		top.next++
		if !seen[w] {
			seen[w] = true
			stack = append(stack, frame{w, 0})
		}
	}
	return order
}
