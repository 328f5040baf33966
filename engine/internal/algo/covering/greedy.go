package covering

import "slices"

// greedy covers the pairs column by column (Lei and Tai's in-parameter order): each row takes the value of the
// new column that covers most, and the pairs still missing go into free cells or new rows.
func greedy(shape []int) [][]int {
	const free = -1
	blank := slices.Repeat([]int{free}, len(shape))
	var rows [][]int
	for r := range shape[0] * shape[1] {
		row := slices.Clone(blank)
		row[0], row[1] = r/shape[1], r%shape[1]
		rows = append(rows, row)
	}
	first := firstPoints(shape)
	for c := 2; c < len(shape); c++ {
		size := shape[c]
		covered, gains := make([]bool, first[c]*size), make([]int, size)
		with := func(column, value int) []bool { return covered[(first[column]+value)*size:][:size] }
		mark := func(row []int) {
			for d, value := range row[:c] {
				if value != free {
					with(d, value)[row[c]] = true
				}
			}
		}
		for r, row := range rows {
			clear(gains)
			for d, value := range row[:c] {
				if value != free {
					countMissing(gains, with(d, value))
				}
			}
			if value := highestFrom(gains, r%size); gains[value] > 0 {
				row[c] = value
				mark(row)
			}
		}
		for d := range c {
			for pair := range shape[d] * size {
				a, b := pair/size, pair%size
				if with(d, a)[b] {
					continue
				}
				r := slices.IndexFunc(rows, func(row []int) bool {
					return (row[c] == b || row[c] == free) && (row[d] == a || row[d] == free)
				})
				if r < 0 {
					r, rows = len(rows), append(rows, slices.Clone(blank))
				}
				rows[r][d], rows[r][c] = a, b
				mark(rows[r])
			}
		}
	}
	for r, row := range rows {
		for c, value := range row {
			if value == free {
				row[c] = r % shape[c]
			}
		}
	}
	return rows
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
