package covering

import (
	"cmp"
	"context"
	"slices"
)

const (
	maxSymmetries  = 40
	maxFixedValues = 5
	maxSymmetric   = 1200 // points
)

// A symmetry maps an array to itself, so that a search need only find one row of each orbit.
// An abelian group permutes the low values of all columns alike and leaves the others fixed; the low columns may rotate too.
type symmetry struct {
	cycles   []int // the group, as a product of cyclic ones
	moved    int   // how many values it permutes
	rotated  int   // how many columns rotate
	columns  int
	still    int     // how many of the last columns the group leaves alone
	starters int     // how many orbits to look for
	rest     [][]int // the rows that cover the pairs of fixed values
}

func (s symmetry) rows() int { return s.starters*s.moved*s.rotated + len(s.rest) }

// symmetric looks for an array of k columns of v values that has a symmetry and fewer rows than limit.
func symmetric(ctx context.Context, v, k, limit int) [][]int {
	if v*k > maxSymmetric || limit <= v*v {
		return nil
	}
	var best [][]int
	candidates := symmetries(ctx, v, k)
	effort := effortFor(slices.Repeat([]int{v}, k))
	for rank, s := range candidates[:min(len(candidates), maxSymmetries)] {
		if rows := s.search(ctx, v, limit, effort/(2+rank/2)); rows != nil {
			best, limit = rows, len(rows)
		}
	}
	return best
}

// symmetries lists those worth a search, each with the fewest starters that counting allows, the most promising first.
func symmetries(ctx context.Context, v, k int) []symmetry {
	var all []symmetry
	for fixed := 0; fixed <= min(maxFixedValues, v-2); fixed++ {
		moved := v - fixed
		rest, err := Array(ctx, slices.Repeat([]int{fixed}, k), 2)
		if err != nil {
			break
		}
		for _, cycles := range abelianGroups(moved) {
			for _, rotated := range []int{1, k - 1, k} {
				// Two columns have moved+2*fixed classes of pairs, and a starter covers one for each turn.
				starters := (moved + 2*fixed + rotated - 1) / rotated
				all = append(all, symmetry{cycles, moved, rotated, k, 0, starters, rest})
			}
			if fixed == 0 {
				all = append(all, symmetry{cycles, moved, 1, k, 1, moved, nil})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b symmetry) int { return cmp.Compare(a.rows(), b.rows()) })
	return all
}

// abelianGroups gives the cyclic group of order n and, if it is another, the product of groups of prime order.
func abelianGroups(n int) [][]int {
	var primes []int
	powers := primePowers(n)
	for _, f := range powers {
		for order := 1; order < f.order; order *= f.prime {
			primes = append(primes, f.prime)
		}
	}
	if len(primes) == len(powers) {
		return [][]int{{n}}
	}
	return [][]int{primes, {n}}
}

// generators gives the symmetry as permutations of the points.
func (s symmetry) generators(v int) [][]point {
	permutation := func(image func(c, value int) (int, int)) []point {
		images := make([]point, s.columns*v)
		for p := range images {
			c, value := image(p/v, p%v)
			images[p] = point(c*v + value)
		}
		return images
	}
	all := [][]point{permutation(func(c, value int) (int, int) {
		if c < s.rotated {
			c = (c + 1) % s.rotated
		}
		return c, value
	})}
	unit := 1
	for _, order := range s.cycles {
		all = append(all, permutation(func(c, value int) (int, int) {
			if digit := value / unit % order; value < s.moved && c < s.columns-s.still {
				value += ((digit+1)%order - digit) * unit
			}
			return c, value
		}))
		unit *= order
	}
	return all
}

// search gives the smallest array with this symmetry and fewer rows than limit that it can find, or nil.
func (s symmetry) search(ctx context.Context, v, limit, effort int) [][]int {
	if s.rows() >= limit {
		return nil
	}
	generators := s.generators(v)
	needed := func(p, q point) bool { return int(p)%v < s.moved || int(q)%v < s.moved }
	h := newSearch(newSpace(slices.Repeat([]int{v}, s.columns), generators, needed), effort)
	row := make([]int, s.columns)
	for range (limit - 1 - len(s.rest)) / (s.moved * s.rotated) {
		for c := range row {
			row[c] = h.below(v)
		}
		h.addRow(row)
	}
	var rows [][]int
	for len(h.rows) >= s.starters && h.repair(ctx) {
		rows = h.values(h.orbits(generators))
		h.dropRow()
	}
	if rows == nil {
		return nil
	}
	for _, fixed := range s.rest {
		for c := range row {
			row[c] = s.moved + fixed[c]
		}
		rows = append(rows, slices.Clone(row))
	}
	return rows
}

// orbits lists the images of the rows under a group, whose generators commute and are independent.
func (h *search) orbits(generators [][]point) [][]point {
	rows := slices.Clone(h.rows)
	for _, image := range generators {
		for _, origin := range rows {
			for row := h.apply(image, origin); !slices.Equal(row, origin); row = h.apply(image, row) {
				rows = append(rows, row)
			}
		}
	}
	return rows
}

func (h *search) apply(image, row []point) []point {
	moved := make([]point, len(row))
	for _, p := range row {
		moved[h.column[image[p]]] = image[p]
	}
	return moved
}
