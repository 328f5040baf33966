package layout

// route leads an edge along its chain. It crosses layers vertically and slants only between them, where
// no box is. An edge that was given no waypoints goes round by the margin.
func (g *graph) route(chain []int, margin int) []Point {
	first, last := &g.vertices[chain[0]], &g.vertices[chain[len(chain)-1]]
	if first == last {
		return g.loop(first.Box)
	}
	startX, endX := first.port(g.vertices[chain[1]].centre(), first.fanOut), last.port(g.vertices[chain[len(chain)-2]].centre(), last.fanIn)
	if len(chain) == 2 && first.stretched && last.stretched && last.X <= startX && startX <= last.X+last.Width {
		endX = startX
	}
	leave, arrive := g.layers[first.layer].bottom, g.layers[last.layer].top

	points := extend(make([]Point, 0, 2), Point{startX, first.Y + first.Height}, Point{startX, leave})
	if last.layer-first.layer >= len(chain) {
		below, above := leave+g.gap/2, arrive-g.gap/2
		points = extend(points, Point{startX, below}, Point{margin, below}, Point{margin, above}, Point{endX, above})
	}
	for _, waypoint := range chain[1 : len(chain)-1] {
		v := &g.vertices[waypoint]
		points = extend(points, Point{v.X, g.layers[v.layer].top}, Point{v.X, g.layers[v.layer].bottom})
	}
	return extend(points, Point{endX, arrive}, Point{endX, last.Y})
}

// loop leaves a box on its right and comes back, within the gap.
func (g *graph) loop(b Box) []Point {
	right := b.X + b.Width
	return []Point{{right, b.Y}, {right + g.gap/2, b.Y}, {right + g.gap/2, b.Y + b.Height}, {right, b.Y + b.Height}}
}

// port is where on v an edge towards x is fastened. A bar that had no room to stretch spreads its edges along itself.
func (v *vertex) port(x int, fan extent) int {
	switch {
	case v.stretched:
		return min(max(x, v.X), v.X+v.Width)
	case fan.left < fan.right:
		share := float64(min(max(x, fan.left), fan.right)-fan.left) / float64(fan.right-fan.left)
		return v.X + int(float64(v.Width)*(1+4*share)/6)
	}
	return v.centre()
}

// extend adds points to a downward route, leaving out those at which it does not turn.
func extend(route []Point, points ...Point) []Point {
	for _, p := range points {
		n := len(route)
		switch {
		case n > 0 && route[n-1] == p:
		case n > 1 && route[n-2].X == p.X && route[n-1].X == p.X:
			route[n-1] = p
		default:
			route = append(route, p)
		}
	}
	return route
}
