package verify

import (
	"cmp"
	"slices"
)

// A graph is a set of vertices, numbered from 0, each with the vertices that come directly before it.
type graph [][]int

// sorted returns the vertices so that each follows those before it. Vertices on or behind a circle are left out.
func (g graph) sorted() []int {
	next, waiting := make([][]int, len(g)), make([]int, len(g))
	order := make([]int, 0, len(g))
	for v, before := range g {
		for _, u := range before {
			next[u] = append(next[u], v)
		}
		if waiting[v] = len(before); len(before) == 0 {
			order = append(order, v)
		}
	}
	for i := 0; i < len(order); i++ {
		for _, v := range next[order[i]] {
			if waiting[v]--; waiting[v] == 0 {
				order = append(order, v)
			}
		}
	}
	return order
}

// onCircle returns a vertex of a circle, given what sorted left out.
func (g graph) onCircle(order []int) int {
	done := make([]bool, len(g))
	for _, v := range order {
		done[v] = true
	}
	v := slices.Index(done, false)
	for seen := map[int]bool{}; !seen[v]; {
		seen[v] = true
		v = g[v][slices.IndexFunc(g[v], func(u int) bool { return !done[u] })]
	}
	return v
}

// A pair asks whether a path leads from one vertex to another.
type pair struct{ from, to int }

// precedes answers all questions at once, for a graph whose edges lead from lower to higher numbers. It keeps no
// table of all pairs: two vertices of one chain need no search, and the rest take one sweep for every 64 sources,
// which goes no further than their questions reach.
func (g graph) precedes(questions []pair) []bool {
	chain := g.chains()
	answers := make([]bool, len(questions))
	var open []int
	for i, q := range questions {
		if q.from < q.to && chain[q.from] == chain[q.to] {
			answers[i] = true
		} else if q.from < q.to {
			open = append(open, i)
		}
	}
	slices.SortFunc(open, func(a, b int) int { return cmp.Compare(questions[a].from, questions[b].from) })
	reached := make([]uint64, len(g)) // by each of the sweep's sources
	for len(open) > 0 {
		bits, count, first, last := map[int]uint64{}, 0, questions[open[0]].from, 0
		for ; count < len(open); count++ {
			q := questions[open[count]]
			if bits[q.from] == 0 {
				if len(bits) == 64 {
					break
				}
				bits[q.from] = 1 << len(bits)
				reached[q.from] = bits[q.from]
			}
			last = max(last, q.to)
		}
		for v := first; v <= last; v++ {
			for _, u := range g[v] {
				reached[v] |= reached[u]
			}
		}
		for _, i := range open[:count] {
			answers[i] = reached[questions[i].to]&bits[questions[i].from] != 0
		}
		clear(reached[first : last+1])
		open = open[count:]
	}
	return answers
}

// chains parts the vertices into paths, and names each path by its first vertex.
func (g graph) chains() []int {
	chain, continued := make([]int, len(g)), make([]bool, len(g))
	for v, before := range g {
		chain[v] = v
		if i := slices.IndexFunc(before, func(u int) bool { return !continued[u] }); i >= 0 {
			chain[v], continued[before[i]] = chain[before[i]], true
		}
	}
	return chain
}
