package layout

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestBranchesHangStraightFromBars(t *testing.T) {
	bar, box := Node{20, 4, true}, Node{Width: 100, Height: 40}
	got, err := Layered([]Node{bar, box, box, bar}, []Edge{{0, 1}, {0, 2}, {1, 3}, {2, 3}}, 20)
	if err != nil {
		t.Fatal(err)
	}
	want := Drawing{
		Boxes:  []Box{{40, 0, 140, 4}, {0, 24, 100, 40}, {120, 24, 100, 40}, {40, 84, 140, 4}},
		Routes: [][]Point{{{50, 4}, {50, 24}}, {{170, 4}, {170, 24}}, {{50, 64}, {50, 84}}, {{170, 64}, {170, 84}}},
		Width:  220, Height: 88,
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestCrossedEdgesAreUntangled(t *testing.T) {
	d, err := Layered(slices.Repeat([]Node{{Width: 10, Height: 10}}, 4), []Edge{{0, 3}, {1, 2}}, 10)
	if err != nil {
		t.Fatal(err)
	}
	if d.Boxes[0].X != d.Boxes[3].X || d.Boxes[1].X != d.Boxes[2].X {
		t.Errorf("successors are not below their predecessors: %v", d.Boxes)
	}
}

func TestRandomGraphs(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		nodes := make([]Node, r.IntN(25))
		for i := range nodes {
			nodes[i] = Node{1 + r.IntN(200), 1 + r.IntN(60), r.IntN(3) == 0}
		}
		acyclic := seed%2 == 0
		var edges []Edge
		for range 2 * len(nodes) {
			if e := (Edge{r.IntN(len(nodes)), r.IntN(len(nodes))}); !acyclic || e.Source < e.Target {
				edges = append(edges, e)
			}
		}
		d := checkedDrawing(t, nodes, edges)
		for _, e := range edges {
			if acyclic && d.Boxes[e.Source].Y >= d.Boxes[e.Target].Y {
				t.Errorf("edge %v does not point down", e)
			}
		}
		if t.Failed() {
			t.Fatalf("seed %d", seed)
		}
	}
}

func TestManyLongEdgesNeedFewWaypoints(t *testing.T) {
	nodes, edges := ladder(300)
	checkedDrawing(t, nodes, edges)
	if got, limit := len(newGraph(nodes, edges, 20).vertices), (waypointsPerElement+1)*(len(nodes)+len(edges)); got > limit {
		t.Errorf("%d vertices, want at most %d", got, limit)
	}
}

func TestBadInput(t *testing.T) {
	one := []Node{{Width: 1, Height: 1}}
	for want, call := range map[string]func() (Drawing, error){
		"the gap is 0":     func() (Drawing, error) { return Layered(one, nil, 0) },
		"node 0 is 0 by 0": func() (Drawing, error) { return Layered([]Node{{}}, nil, 10) },
		"nodes 0 and 1":    func() (Drawing, error) { return Layered(one, []Edge{{0, 1}}, 10) },
	} {
		if _, err := call(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkLayered(b *testing.B) {
	for _, n := range []int{1000, 10000} {
		nodes, edges := ladder(n)
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				if _, err := Layered(nodes, edges, 20); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// ladder is a chain whose first node also has an edge to every other.
func ladder(n int) ([]Node, []Edge) {
	var edges []Edge
	for i := 1; i < n; i++ {
		edges = append(edges, Edge{i - 1, i}, Edge{0, i})
	}
	return slices.Repeat([]Node{{Width: 50, Height: 20}}, n), edges
}

func checkedDrawing(t *testing.T, nodes []Node, edges []Edge) Drawing {
	t.Helper()
	const gap = 20
	d, err := Layered(nodes, edges, gap)
	if err != nil {
		t.Fatal(err)
	}
	whole := Box{0, 0, d.Width, d.Height}
	for i, a := range d.Boxes {
		if a.Width < nodes[i].Width || a.Height != nodes[i].Height || !whole.holds(Point{a.X, a.Y}) || !whole.holds(Point{a.X + a.Width, a.Y + a.Height}) {
			t.Errorf("node %v got the box %v in %v", nodes[i], a, whole)
		}
		for _, b := range d.Boxes[:i] {
			if a.X < b.X+b.Width+gap && b.X < a.X+a.Width+gap && a.Y < b.Y+b.Height+gap && b.Y < a.Y+a.Height+gap {
				t.Errorf("%v is too near to %v", a, b)
			}
		}
	}
	for i, route := range d.Routes {
		if !d.Boxes[edges[i].Source].holds(route[0]) || !d.Boxes[edges[i].Target].holds(route[len(route)-1]) {
			t.Errorf("route %v does not join the ends of %v", route, edges[i])
		}
		for j, q := range route[1:] {
			p := route[j]
			// A slanted part stays between two layers, so even the rectangle around it is free.
			for _, b := range d.Boxes {
				if min(p.X, q.X) < b.X+b.Width && b.X < max(p.X, q.X) && min(p.Y, q.Y) < b.Y+b.Height && b.Y < max(p.Y, q.Y) {
					t.Errorf("route %v passes through %v", route, b)
				}
			}
			if !whole.holds(q) {
				t.Errorf("route %v leaves %v", route, whole)
			}
		}
	}
	return d
}

func (b Box) holds(p Point) bool {
	return b.X <= p.X && p.X <= b.X+b.Width && b.Y <= p.Y && p.Y <= b.Y+b.Height
}
