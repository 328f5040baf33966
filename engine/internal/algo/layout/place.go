package layout

import "math"

// A cluster is neighbours in a layer that push against each other and so move as one.
type cluster struct {
	size int
	sum  int // of the shifts that its members wish for
}

func (c cluster) shift() int { return c.sum / c.size }

// placeSideways puts each vertex as near to the middle of its neighbours as order and gaps allow.
func (g *graph) placeSideways() {
	var offsets []int
	var clusters []cluster
	g.sweep(func(row []int, neighbours func(int) []int) {
		offsets, clusters = offsets[:0], clusters[:0]
		offset := 0
		for _, v := range row {
			// Packed tightly, v would start at offset. Pooling the shifts that would break the order
			// gives the placement with the least squared error.
			width := g.vertices[v].Width
			c := cluster{1, g.middle(neighbours(v), v) - width/2 - offset}
			for n := len(clusters); n > 0 && clusters[n-1].shift() > c.shift(); n-- {
				c = cluster{c.size + clusters[n-1].size, c.sum + clusters[n-1].sum}
				clusters = clusters[:n-1]
			}
			clusters = append(clusters, c)
			offsets = append(offsets, offset)
			offset += width + g.gap
		}
		i := 0
		for _, c := range clusters {
			for range c.size {
				g.vertices[row[i]].X = offsets[i] + c.shift()
				i++
			}
		}
	})
	left := math.MaxInt
	for _, v := range g.vertices {
		left = min(left, v.X)
	}
	for i := range g.vertices {
		g.vertices[i].X -= left
	}
}

// middle is the mean centre of the neighbours, or where v is if it has none.
func (g *graph) middle(neighbours []int, v int) int {
	if len(neighbours) == 0 {
		return g.vertices[v].centre()
	}
	sum := 0
	for _, n := range neighbours {
		sum += g.vertices[n].centre()
	}
	return sum / len(neighbours)
}

// An extent reaches from the leftmost to the rightmost centre of some vertices.
type extent struct{ left, right int }

func (g *graph) extent(vertices []int) extent {
	e := extent{math.MaxInt, math.MinInt}
	for _, v := range vertices {
		e = extent{min(e.left, g.vertices[v].centre()), max(e.right, g.vertices[v].centre())}
	}
	return e
}

func (b Box) centre() int { return b.X + b.Width/2 }

func (g *graph) placeDownwards() {
	top := 0
	for i := range g.layers {
		l := &g.layers[i]
		height := 0
		for _, v := range l.vertices {
			height = max(height, g.vertices[v].Height)
		}
		for _, v := range l.vertices {
			g.vertices[v].Y = top + (height-g.vertices[v].Height)/2
		}
		l.top, l.bottom = top, top+height
		top = l.bottom + g.gap
	}
}

// stretch widens the nodes that may stretch and have a layer to themselves.
func (g *graph) stretch(nodes []Node) {
	for i, n := range nodes {
		v := &g.vertices[i]
		if !n.Stretch {
			continue
		}
		v.fanIn, v.fanOut = g.extent(v.above), g.extent(v.below)
		if len(g.layers[v.layer].vertices) > 1 {
			continue
		}
		left, right := v.X, v.X+v.Width
		for _, fan := range []extent{v.fanIn, v.fanOut} {
			if fan.left < fan.right {
				left, right = min(left, max(0, fan.left-g.gap/2)), max(right, fan.right+g.gap/2)
			}
		}
		v.X, v.Width, v.stretched = left, right-left, true
	}
}
