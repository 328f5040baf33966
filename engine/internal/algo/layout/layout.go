// Package layout draws a directed graph in layers from top to bottom.
//
// No two boxes overlap and no route passes through a box. Equal input gives an equal drawing, in time and
// memory that are linear in the graph's size but for sorting.
package layout

import (
	"fmt"
	"slices"
)

// maxLength bounds sizes and gaps, so that no sum of them overflows.
const maxLength = 1 << 24

// Node is something to place. A node that may stretch and is alone in its layer is widened
// to reach over its neighbours, as a bar from which branches leave.
type Node struct {
	Width, Height int
	Stretch       bool
}

// Edge joins two nodes, given by their positions in the list of nodes.
type Edge struct{ Source, Target int }

// Box is the place of a node: its top left corner and its size.
type Box struct{ X, Y, Width, Height int }

// Point is a corner of a route.
type Point struct{ X, Y int }

// Drawing has a box for each node and a route for each edge, all within Width and Height.
// A route runs from the border of its source to the border of its target.
type Drawing struct {
	Boxes         []Box
	Routes        [][]Point
	Width, Height int
}

// Layered places each node below its predecessors, at least gap from any other.
// Edges that close a cycle point upwards.
func Layered(nodes []Node, edges []Edge, gap int) (Drawing, error) {
	if err := validate(nodes, edges, gap); err != nil {
		return Drawing{}, err
	}
	g := newGraph(nodes, edges, gap)
	g.reduceCrossings()
	g.placeSideways()
	g.placeDownwards()
	g.stretch(nodes)
	return g.drawing(len(nodes), edges), nil
}

func validate(nodes []Node, edges []Edge, gap int) error {
	if gap < 4 || gap > maxLength {
		return fmt.Errorf("the gap is %d, but must be from 4 to %d", gap, maxLength)
	}
	for i, n := range nodes {
		if min(n.Width, n.Height) < 1 || max(n.Width, n.Height) > maxLength {
			return fmt.Errorf("node %d is %d by %d, but sizes must be from 1 to %d", i, n.Width, n.Height, maxLength)
		}
	}
	for i, e := range edges {
		if min(e.Source, e.Target) < 0 || max(e.Source, e.Target) >= len(nodes) {
			return fmt.Errorf("edge %d joins nodes %d and %d, but there are %d nodes", i, e.Source, e.Target, len(nodes))
		}
	}
	return nil
}

func (g *graph) drawing(nodes int, edges []Edge) Drawing {
	d := Drawing{Boxes: make([]Box, nodes), Routes: make([][]Point, len(edges))}
	for i, v := range g.vertices {
		if i < nodes {
			d.Boxes[i] = v.Box
		}
		d.Width = max(d.Width, v.X+v.Width)
		d.Height = max(d.Height, v.Y+v.Height)
	}
	margin := d.Width + g.gap/2
	for i, e := range edges {
		route := g.route(g.chains[i], margin)
		if g.chains[i][0] != e.Source {
			slices.Reverse(route)
		}
		for _, p := range route {
			d.Width = max(d.Width, p.X)
		}
		d.Routes[i] = route
	}
	return d
}
