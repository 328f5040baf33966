// Package tour orders the rows of a table so that little changes from one to the next.
package tour

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

const (
	window = 256     // how many of the remaining rows compete to be the next
	effort = 200_000 // how many cells the improvement may read
)

// Order gives the rows' indexes in an order with a small sum of weights[c] over each change of a column c.
// A negative cell keeps its column's previous value. The result never costs more than the order given.
// For a whole product it is a Gray code in which the heaviest column changes slowest.
func Order(rows [][]int, weights []float64) ([]int, error) {
	for c, weight := range weights {
		if weight < 0 || math.IsNaN(weight) || math.IsInf(weight, 0) {
			return nil, fmt.Errorf("weight %d is %v, and must be finite and not negative", c, weight)
		}
	}
	order := make([]int, len(rows))
	for r, row := range rows {
		if len(row) != len(weights) {
			return nil, fmt.Errorf("row %d has %d columns, but there are %d weights", r, len(row), len(weights))
		}
		order[r] = r
	}
	t := table{rows, weights, make([]int, len(weights))}
	for _, other := range [][]int{t.snake(slices.Clone(order)), t.nearestFirst(slices.Clone(order))} {
		if cheaper(t.cost(other), t.cost(order)) {
			order = other
		}
	}
	t.improve(order)
	return order, nil
}

type table struct {
	rows    [][]int
	weights []float64
	current []int // each column's latest value, or -1
}

func (t table) restart() {
	for c := range t.current {
		t.current[c] = -1
	}
}

func (t table) distanceTo(r int) float64 {
	sum := 0.0
	for c, value := range t.rows[r] {
		if value >= 0 && t.current[c] >= 0 && value != t.current[c] {
			sum += t.weights[c]
		}
	}
	return sum
}

func (t table) visit(r int) {
	for c, value := range t.rows[r] {
		if value >= 0 {
			t.current[c] = value
		}
	}
}

func (t table) cost(order []int) float64 {
	t.restart()
	sum := 0.0
	for _, r := range order {
		sum += t.distanceTo(r)
		t.visit(r)
	}
	return sum
}

// cheaper ignores differences that come from the order of a sum.
func cheaper(a, b float64) bool { return a < b*(1-1e-10) }

// snake sorts by the heaviest column, then each stretch of equal values by the next one, up and down in turn.
func (t table) snake(order []int) []int {
	columns := make([]int, len(t.weights))
	for c := range columns {
		columns[c] = c
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(t.weights[b], t.weights[a]) })
	stretches := [][]int{order}
	for _, c := range columns {
		var finer [][]int
		for i, stretch := range stretches {
			direction := 1 - i%2*2
			slices.SortStableFunc(stretch, func(a, b int) int { return direction * cmp.Compare(t.rows[a][c], t.rows[b][c]) })
			for len(stretch) > 0 {
				end := 1
				for end < len(stretch) && t.rows[stretch[end]][c] == t.rows[stretch[0]][c] {
					end++
				}
				finer, stretch = append(finer, stretch[:end]), stretch[end:]
			}
		}
		stretches = finer
	}
	return order
}

func (t table) nearestFirst(order []int) []int {
	t.restart()
	for at := range order {
		rest := order[at:min(at+window, len(order))]
		nearest, least := 0, math.Inf(1)
		for i, r := range rest {
			if d := t.distanceTo(r); d < least {
				nearest, least = i, d
			}
		}
		lastToFront(rest[:nearest+1])
		t.visit(order[at])
	}
	return order
}

// improve reverses stretches and moves single rows for as long as that helps and the effort lasts.
func (t table) improve(order []int) {
	moves := []struct{ do, undo func([]int) }{
		{slices.Reverse[[]int], slices.Reverse[[]int]},
		{lastToFront, firstToBack},
		{firstToBack, lastToFront},
	}
	least, tries := t.cost(order), effort/(1+len(moves)*len(order)*len(t.weights))
	for before := math.Inf(1); least < before && least > 0; {
		before = least
		for length := 2; length <= len(order); length++ {
			for from := 0; from+length <= len(order); from++ {
				if tries--; tries < 0 {
					return
				}
				for _, move := range moves {
					move.do(order[from : from+length])
					if cost := t.cost(order); cheaper(cost, least) {
						least = cost
					} else {
						move.undo(order[from : from+length])
					}
				}
			}
		}
	}
}

func lastToFront(s []int) {
	last := s[len(s)-1]
	copy(s[1:], s)
	s[0] = last
}

func firstToBack(s []int) {
	first := s[0]
	copy(s, s[1:])
	s[len(s)-1] = first
}
