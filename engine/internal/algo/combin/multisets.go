package combin

import (
	"fmt"
	"slices"
)

// Multisets lists, in lexicographic order, the sorted lists of size indexes that hold index i at most limits[i] times.
func Multisets(limits []int, size int) ([][]int, error) {
	count, err := CountMultisets(limits, size)
	if err != nil || count == 0 {
		return nil, err
	}
	if err := CheckSize(count, size); err != nil {
		return nil, err
	}
	// start[i] counts the elements on offer below index i.
	start := make([]int, len(limits)+1)
	for i, limit := range limits {
		start[i+1] = start[i] + min(limit, size)
	}
	rows := Table(int(count), size)
	fillFrom(rows[0], limits, 0)
	for r := 1; r < len(rows); r++ {
		row := rows[r]
		copy(row, rows[r-1])
		at := size - 1
		for start[len(limits)]-start[row[at]+1] < size-at {
			at--
		}
		fillFrom(row[at:], limits, row[at]+1)
	}
	return rows, nil
}

// fillFrom writes the smallest multiset whose indexes are at least first.
func fillFrom(row, limits []int, first int) {
	used := 0
	for at := range row {
		for used == limits[first] {
			first, used = first+1, 0
		}
		row[at] = first
		used++
	}
}

// maxCountingSteps bounds the time that CountMultisets may take.
const maxCountingSteps = 1e9

// CountMultisets is the length of Multisets, found without listing them.
func CountMultisets(limits []int, size int) (float64, error) {
	if err := CheckCounts(limits); err != nil {
		return 0, err
	}
	if size < 0 {
		return 0, fmt.Errorf("the size is %d, and must not be negative", size)
	}
	total := 0.0
	for _, limit := range limits {
		total += float64(min(limit, size))
	}
	if total < float64(size) {
		return 0, nil
	}
	if total*float64(size) > maxCountingSteps {
		return 0, fmt.Errorf("multisets of size %d out of %.0f elements are too large to count", size, total)
	}
	ways := make([]float64, size+1)
	ways[0] = 1
	for _, limit := range limits {
		for n := range slices.Backward(ways) {
			for _, fewer := range ways[n-min(limit, n) : n] {
				ways[n] += fewer
			}
		}
	}
	return ways[size], nil
}
