package covering

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
)

// effortFor is how many pairs a search may look at. Small shapes are settled soon, and callers bring many of them.
// With few columns an optimum is within reach and worth more effort.
func effortFor(shape []int) int {
	const fewColumns = 6
	pairs, points := 0, 0
	for _, size := range shape {
		pairs, points = pairs+points*size, points+size
	}
	if len(shape) > fewColumns {
		return min(6_000_000, 100*pairs*pairs)
	}
	return min(60_000_000, 100*pairs*pairs)
}

const (
	tenure     = 2    // for how many moves a changed cell stays as it is
	strayEvery = 1000 // one move in so many is random, to leave a loop
)

// A point is one value of one column. Points are numbered column by column.
type point = int32

func firstPoints(shape []int) []int {
	first := make([]int, len(shape)+1)
	for c, size := range shape {
		first[c+1] = first[c] + size
	}
	return first
}

// A space divides the pairs of points into classes, of which an array must hold one pair each.
// Without a symmetry, each pair is a class of its own.
type space struct {
	first   []int      // for each column, its first point
	column  []int      // for each point
	class   []int32    // for each ordered pair of points
	members [][2]point // the pairs, class by class
	start   []int32    // for each class, where its members begin
}

// Class 0 holds the pairs that need no covering.
const needless = 0

func newSpace(shape []int, symmetries [][]point, needed func(p, q point) bool) *space {
	s := &space{first: firstPoints(shape), start: []int32{0, 0}}
	for c, size := range shape {
		s.column = append(s.column, slices.Repeat([]int{c}, size)...)
	}
	n := len(s.column)
	s.class = make([]int32, n*n)
	add := func(p, q point) {
		if s.classesOf(p)[q] == needless {
			class := int32(len(s.start) - 1)
			s.classesOf(p)[q], s.classesOf(q)[p] = class, class
			s.members = append(s.members, [2]point{p, q})
		}
	}
	for p := range point(n) {
		for q := point(s.first[s.column[p]+1]); q < point(n); q++ {
			if s.classesOf(p)[q] != needless || needed != nil && !needed(p, q) {
				continue
			}
			next := len(s.members)
			for add(p, q); next < len(s.members); next++ {
				for _, image := range symmetries {
					add(image[s.members[next][0]], image[s.members[next][1]])
				}
			}
			s.start = append(s.start, int32(len(s.members)))
		}
	}
	return s
}

func (s *space) classesOf(p point) []int32 {
	return s.class[int(p)*len(s.column):][:len(s.column)]
}

// A search changes cells of a fixed number of rows until they cover every class. It covers one missing class at
// each move, at the least loss, and does not undo its latest moves (tabu search).
type search struct {
	*space
	rows    [][]point
	changed [][]int // for each cell, the move that last changed it
	tally   []tally // for each class
	missing []int32
	moves   int
	effort  int
	random  *rand.PCG
}

type tally struct {
	count int32
	place int32 // in missing, while count is 0
}

func newSearch(s *space, effort int) *search {
	h := &search{space: s, tally: make([]tally, len(s.start)-1), effort: effort, random: rand.NewPCG(1, 2)}
	h.tally[needless].count = math.MaxInt32 / 2
	for class := int32(1); int(class) < len(h.tally); class++ {
		h.tally[class] = tally{place: class - 1}
		h.missing = append(h.missing, class)
	}
	return h
}

func (h *search) below(n int) int {
	return int(h.random.Uint64() >> 32 * uint64(n) >> 32)
}

func (h *search) cover(class int32) {
	t := &h.tally[class]
	if t.count++; t.count == 1 {
		last := h.missing[len(h.missing)-1]
		h.missing[t.place], h.tally[last].place = last, t.place
		h.missing = h.missing[:len(h.missing)-1]
	}
}

func (h *search) uncover(class int32) {
	t := &h.tally[class]
	if t.count--; t.count == 0 {
		t.place = int32(len(h.missing))
		h.missing = append(h.missing, class)
	}
}

func (h *search) eachClass(row []point, do func(class int32)) {
	for c, p := range row {
		classes := h.classesOf(p)
		for _, q := range row[:c] {
			do(classes[q])
		}
	}
}

func (h *search) addRow(values []int) {
	row := make([]point, len(values))
	for c, value := range values {
		row[c] = point(h.first[c] + value)
	}
	h.rows, h.changed = append(h.rows, row), append(h.changed, make([]int, len(row)))
	h.eachClass(row, h.cover)
}

// dropRow removes, of some rows, the one that alone covers the fewest classes.
func (h *search) dropRow() {
	const sample = 64
	weakest, least := 0, math.MaxInt
	for i, from := 0, h.below(len(h.rows)); i < min(sample, len(h.rows)); i++ {
		r, alone := (from+i)%len(h.rows), 0
		h.eachClass(h.rows[r], func(class int32) {
			if h.tally[class].count == 1 {
				alone++
			}
		})
		if alone < least {
			weakest, least = r, alone
		}
	}
	h.eachClass(h.rows[weakest], h.uncover)
	h.rows, h.changed = slices.Delete(h.rows, weakest, weakest+1), slices.Delete(h.changed, weakest, weakest+1)
}

func (h *search) set(r int, p point) {
	row, c := h.rows[r], h.column[p]
	before, after := h.classesOf(row[c]), h.classesOf(p)
	for _, q := range row {
		h.uncover(before[q])
		h.cover(after[q])
	}
	row[c], h.changed[r][c] = p, h.moves
}

// loss is how many more classes are missing if the row takes point p.
func (h *search) loss(row []point, p point) int32 {
	before, after := h.classesOf(row[h.column[p]]), h.classesOf(p)
	h.effort -= len(row)
	var loss int32
	for _, q := range row {
		t := &h.tally[before[q]]
		if t.count--; t.count == 0 {
			loss++
		}
		t = &h.tally[after[q]]
		if t.count++; t.count == 1 {
			loss--
		}
	}
	for _, q := range row {
		h.tally[before[q]].count++
		h.tally[after[q]].count--
	}
	return loss
}

// repair moves until nothing is missing, and tells whether the effort was enough.
func (h *search) repair(ctx context.Context) bool {
	for len(h.missing) > 0 {
		if h.moves++; h.effort <= 0 || h.moves%1024 == 0 && ctx.Err() != nil {
			return false
		}
		h.move(h.missing[h.below(len(h.missing))])
	}
	return true
}

func (h *search) move(class int32) {
	pairs := h.members[h.start[class]:h.start[class+1]]
	h.effort -= len(pairs)*len(h.rows)/2 + 16
	bestRow, bestPoint, least, ties := -1, point(0), int32(math.MaxInt32), 0
	for _, pair := range pairs {
		for side, p := range pair {
			partner := pair[1-side]
			c, partnerColumn := h.column[p], h.column[partner]
			for r, row := range h.rows {
				if row[partnerColumn] != partner || h.changed[r][c] > 0 && h.moves-h.changed[r][c] <= tenure {
					continue
				}
				loss := h.loss(row, p)
				if loss < least {
					least, ties = loss, 0
				}
				if loss == least {
					if ties++; h.below(ties) == 0 {
						bestRow, bestPoint = r, p
					}
				}
			}
		}
	}
	if bestRow < 0 || h.below(strayEvery) == 0 {
		bestRow, bestPoint = h.below(len(h.rows)), pairs[h.below(len(pairs))][h.below(2)]
	}
	h.set(bestRow, bestPoint)
}

func (h *search) values(points [][]point) [][]int {
	rows := make([][]int, len(points))
	for r, row := range points {
		rows[r] = make([]int, len(row))
		for c, p := range row {
			rows[r][c] = int(p) - h.first[c]
		}
	}
	return rows
}

// shrink drops one row after another from a covering array and repairs it, down to bound rows or until the effort is spent.
func shrink(ctx context.Context, shape []int, rows [][]int, bound, effort int) [][]int {
	if len(rows) <= bound {
		return rows
	}
	h := newSearch(newSpace(shape, nil, nil), effort)
	for _, row := range rows {
		h.addRow(row)
	}
	for len(rows) > bound {
		if h.dropRow(); !h.repair(ctx) {
			break
		}
		rows = h.values(h.rows)
		h.effort -= len(rows) * len(shape)
	}
	return rows
}
