package covering

import "slices"

// free marks a cell that no pair depends on yet.
const free = -1

// greedy covers the pairs column by column (Lei and Tai's in-parameter order): each row takes the value of the
// new column that covers most, and the pairs still missing go into free cells or new rows.
func greedy(shape []int) [][]int {
	g := growth{shape: shape, first: firstPoints(shape)}
	for r := range shape[0] * shape[1] {
		row := g.addRow()
		row[0], row[1] = r/shape[1], r%shape[1]
	}
	for g.column = 2; g.column < len(shape); g.column++ {
		g.covered = make([]bool, g.first[g.column]*shape[g.column])
		g.extendRows()
		for earlier := range g.column {
			g.coverMissing(earlier)
		}
	}
	for r, row := range g.rows {
		for c, value := range row {
			if value == free {
				row[c] = r % shape[c]
			}
		}
	}
	return g.rows
}

type growth struct {
	shape, first []int
	rows         [][]int
	column       int    // the one being added
	covered      []bool // its pairs with the earlier ones
}

func (g *growth) addRow() []int {
	g.rows = append(g.rows, slices.Repeat([]int{free}, len(g.shape)))
	return g.rows[len(g.rows)-1]
}

// with tells, for each value of the new column, whether it has met a value of an earlier one.
func (g *growth) with(earlier, value int) []bool {
	size := g.shape[g.column]
	return g.covered[(g.first[earlier]+value)*size:][:size]
}

func (g *growth) mark(row []int) {
	for earlier, value := range row[:g.column] {
		if value != free {
			g.with(earlier, value)[row[g.column]] = true
		}
	}
}

func (g *growth) extendRows() {
	gains := make([]int, g.shape[g.column])
	for r, row := range g.rows {
		clear(gains)
		for earlier, value := range row[:g.column] {
			if value != free {
				countMissing(gains, g.with(earlier, value))
			}
		}
		if value := highestFrom(gains, r%len(gains)); gains[value] > 0 {
			row[g.column] = value
			g.mark(row)
		}
	}
}

func (g *growth) coverMissing(earlier int) {
	c := g.column
	for pair := range g.shape[earlier] * g.shape[c] {
		a, b := pair/g.shape[c], pair%g.shape[c]
		if g.with(earlier, a)[b] {
			continue
		}
		r := slices.IndexFunc(g.rows, func(row []int) bool {
			return (row[c] == b || row[c] == free) && (row[earlier] == a || row[earlier] == free)
		})
		if r < 0 {
			r = len(g.rows)
			g.addRow()
		}
		g.rows[r][earlier], g.rows[r][c] = a, b
		g.mark(g.rows[r])
	}
}

func countMissing(gains []int, covered []bool) {
	for value, done := range covered {
		if !done {
			gains[value]++
		}
	}
}

// highestFrom is the index of the highest number; among equals, the first from start on, going round.
func highestFrom(numbers []int, start int) int {
	best := start
	for i := range numbers {
		if at := (start + i) % len(numbers); numbers[at] > numbers[best] {
			best = at
		}
	}
	return best
}
