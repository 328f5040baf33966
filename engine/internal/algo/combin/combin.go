// Package combin lists and counts tuples and bounded multisets.
package combin

import (
	"fmt"
	"slices"
)

// MaxCells is the most numbers that one result may hold.
const MaxCells = 5_000_000

// CheckSize refuses a table that would hold more than MaxCells numbers.
func CheckSize(rows float64, columns int) error {
	if rows*float64(max(columns, 1)) > MaxCells {
		return fmt.Errorf("the result would have %.4g rows of %d numbers, and the limit is %d numbers", rows, columns, MaxCells)
	}
	return nil
}

// CheckCounts refuses a list that holds a negative number.
func CheckCounts(counts []int) error {
	if i := slices.IndexFunc(counts, func(n int) bool { return n < 0 }); i >= 0 {
		return fmt.Errorf("element %d is %d, and must not be negative", i, counts[i])
	}
	return nil
}

// Product lists every row with row[c] < sizes[c], the last column changing fastest.
func Product(sizes []int) ([][]int, error) {
	if err := CheckCounts(sizes); err != nil || slices.Contains(sizes, 0) {
		return nil, err
	}
	count := 1.0
	for _, size := range sizes {
		count *= float64(size)
	}
	if err := CheckSize(count, len(sizes)); err != nil {
		return nil, err
	}
	rows := Table(int(count), len(sizes))
	for r, row := range rows {
		for c, size := range slices.Backward(sizes) {
			row[c], r = r%size, r/size
		}
	}
	return rows, nil
}

// Table makes rows of zeros in one allocation.
func Table(rows, columns int) [][]int {
	cells, table := make([]int, rows*columns), make([][]int, rows)
	for r := range table {
		table[r] = cells[r*columns : (r+1)*columns : (r+1)*columns]
	}
	return table
}
