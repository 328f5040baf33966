package layout

import (
	"cmp"
	"slices"
)

const (
	// waypointsPerElement times the size of the graph is how many waypoints its edges may have together.
	// The longest edges of a graph that needs more go round the side of the drawing.
	waypointsPerElement = 16
	sweeps              = 4
)

// A vertex is a node, or a waypoint without size that keeps a long edge's way through a layer free.
type vertex struct {
	Box
	layer        int
	above, below []int // its neighbours in the adjacent layers
	stretched    bool
	// A node that may stretch knows how far its edges fan out.
	fanIn, fanOut extent
}

type layer struct {
	vertices    []int // from left to right
	top, bottom int
}

type graph struct {
	vertices []vertex // the nodes, then the waypoints
	layers   []layer
	chains   [][]int // for each edge, the vertices that it passes, from top to bottom
	gap      int
}

func newGraph(nodes []Node, edges []Edge, gap int) *graph {
	g := &graph{gap: gap, chains: make([][]int, len(edges))}
	for i, level := range levels(len(nodes), edges) {
		g.add(vertex{Box: Box{Width: nodes[i].Width, Height: nodes[i].Height}, layer: level})
	}
	downwards := make([]Edge, len(edges))
	byLength := make([]int, len(edges))
	for i, e := range edges {
		if g.span(e) < 0 {
			e = Edge{e.Target, e.Source}
		}
		downwards[i], byLength[i] = e, i
	}
	slices.SortStableFunc(byLength, func(a, b int) int { return g.span(downwards[a]) - g.span(downwards[b]) })
	limit := len(nodes) + waypointsPerElement*(len(nodes)+len(edges))
	for _, i := range byLength {
		e := downwards[i]
		if span := g.span(e); span == 0 || len(g.vertices)+span-1 > limit {
			g.chains[i] = []int{e.Source, e.Target}
		} else {
			g.chains[i] = g.connect(e)
		}
	}
	return g
}

func (g *graph) span(e Edge) int { return g.vertices[e.Target].layer - g.vertices[e.Source].layer }

func (g *graph) add(v vertex) int {
	for len(g.layers) <= v.layer {
		g.layers = append(g.layers, layer{})
	}
	index := len(g.vertices)
	g.vertices = append(g.vertices, v)
	g.layers[v.layer].vertices = append(g.layers[v.layer].vertices, index)
	return index
}

// connect leads a downward edge through a waypoint in each layer between its ends.
func (g *graph) connect(e Edge) []int {
	chain := append(make([]int, 0, g.span(e)+1), e.Source)
	for level := g.vertices[e.Source].layer + 1; level < g.vertices[e.Target].layer; level++ {
		chain = append(chain, g.add(vertex{layer: level}))
	}
	chain = append(chain, e.Target)
	for i, lower := range chain[1:] {
		upper := chain[i]
		g.vertices[upper].below = append(g.vertices[upper].below, lower)
		g.vertices[lower].above = append(g.vertices[lower].above, upper)
	}
	return chain
}

// levels gives each node the length of the longest path to it, leaving out the edges that close cycles.
func levels(count int, edges []Edge) []int {
	successors := make([][]int, count)
	for _, e := range edges {
		successors[e.Source] = append(successors[e.Source], e.Target)
	}
	level := make([]int, count)
	placed := make([]bool, count)
	for _, v := range slices.Backward(postorder(successors)) {
		placed[v] = true
		for _, next := range successors[v] {
			if !placed[next] {
				level[next] = max(level[next], level[v]+1)
			}
		}
	}
	// The ends of an edge that closes a cycle are joined by a path, so they never share a level.
	return level
}

func postorder(successors [][]int) []int {
	order := make([]int, 0, len(successors))
	followed := make([]int, len(successors))
	seen := make([]bool, len(successors))
	var stack []int
	for root := range successors {
		if seen[root] {
			continue
		}
		seen[root] = true
		for stack = append(stack, root); len(stack) > 0; {
			v := stack[len(stack)-1]
			if followed[v] == len(successors[v]) {
				order = append(order, v)
				stack = stack[:len(stack)-1]
				continue
			}
			next := successors[v][followed[v]]
			followed[v]++
			if !seen[next] {
				seen[next] = true
				stack = append(stack, next)
			}
		}
	}
	return order
}

// sweep visits the layers downwards and upwards in turn, ending downwards.
// It passes a function that gives a vertex's neighbours in the layer visited before.
func (g *graph) sweep(visit func(row []int, neighbours func(v int) []int)) {
	above := func(v int) []int { return g.vertices[v].above }
	below := func(v int) []int { return g.vertices[v].below }
	for i := range sweeps {
		if i > 0 {
			for _, l := range slices.Backward(g.layers) {
				visit(l.vertices, below)
			}
		}
		for _, l := range g.layers {
			visit(l.vertices, above)
		}
	}
}

// reduceCrossings sorts each layer by the mean rank of its vertices' neighbours. Ties keep the given order.
func (g *graph) reduceCrossings() {
	rank := make([]float64, len(g.vertices))
	key := make([]float64, len(g.vertices))
	setRanks := func(row []int) {
		for i, v := range row {
			rank[v] = (float64(i) + 0.5) / float64(len(row))
		}
	}
	for _, l := range g.layers {
		setRanks(l.vertices)
	}
	g.sweep(func(row []int, neighbours func(int) []int) {
		for _, v := range row {
			key[v] = meanOf(rank, neighbours(v), rank[v])
		}
		slices.SortStableFunc(row, func(a, b int) int { return cmp.Compare(key[a], key[b]) })
		setRanks(row)
	})
}

func meanOf(values []float64, indices []int, otherwise float64) float64 {
	if len(indices) == 0 {
		return otherwise
	}
	sum := 0.0
	for _, i := range indices {
		sum += values[i]
	}
	return sum / float64(len(indices))
}
