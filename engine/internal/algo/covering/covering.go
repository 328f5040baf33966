// Package covering builds small covering arrays: tables in which every combination of values of any few columns occurs.
//
// Pairwise arrays come from algebraic constructions where those are optimal, and otherwise from a local search whose
// effort is counted in steps, so that equal arguments give equal rows on every machine.
package covering

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"sync"

	"github.com/utplan/utplan/engine/internal/algo/combin"
)

// maxValues bounds the sum of the sizes where pairs must be tabulated, which takes its square in memory.
const maxValues = 4000

// Array gives distinct rows, with row[c] < sizes[c], that hold every combination of values of any strength columns.
// The strength is 1, 2, or at least the number of columns.
func Array(ctx context.Context, sizes []int, strength int) ([][]int, error) {
	if err := combin.CheckCounts(sizes); err != nil {
		return nil, err
	}
	switch {
	case strength < 1 || strength > 2 && strength < len(sizes):
		return nil, fmt.Errorf("the strength is %d, and must be 1, 2 or at least the number of columns", strength)
	case strength >= len(sizes) || slices.Contains(sizes, 0):
		return combin.Product(sizes)
	case strength == 1:
		return eachValue(sizes)
	}
	return eachPair(ctx, sizes)
}

func eachValue(sizes []int) ([][]int, error) {
	if err := combin.CheckSize(float64(slices.Max(sizes)), len(sizes)); err != nil {
		return nil, err
	}
	rows := combin.Table(slices.Max(sizes), len(sizes))
	for r, row := range rows {
		for c, size := range sizes {
			row[c] = min(r, size-1)
		}
	}
	return rows, nil
}

// eachPair solves the shape, which is the sizes above 1 in falling order, and puts its columns back in their places.
func eachPair(ctx context.Context, sizes []int) ([][]int, error) {
	var columns []int
	for c, size := range sizes {
		if size > 1 {
			columns = append(columns, c)
		}
	}
	if len(columns) <= 2 {
		return combin.Product(sizes)
	}
	slices.SortStableFunc(columns, func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	shape := make([]int, len(columns))
	for i, c := range columns {
		shape[i] = sizes[c]
	}
	if err := combin.CheckSize(float64(shape[0])*float64(shape[1]), len(sizes)); err != nil {
		return nil, err
	}
	solved, err := remembered(ctx, shape)
	if err != nil {
		return nil, err
	}
	rows := combin.Table(len(solved), len(sizes))
	for r, row := range solved {
		for i, c := range columns {
			rows[r][c] = row[i]
		}
	}
	slices.SortFunc(rows, slices.Compare)
	return slices.CompactFunc(rows, slices.Equal), nil
}

// memo holds the shapes solved so far. It is emptied when it is full.
var memo = struct {
	sync.Mutex
	rows  map[string][][]int
	cells int
}{rows: map[string][][]int{}}

// remembered is solve, but once for each shape. Callers must not change the rows.
func remembered(ctx context.Context, shape []int) ([][]int, error) {
	key := fmt.Sprint(shape)
	memo.Lock()
	rows, known := memo.rows[key]
	memo.Unlock()
	if known {
		return rows, nil
	}
	rows, err := solve(ctx, shape)
	if err != nil {
		return nil, err
	}
	memo.Lock()
	defer memo.Unlock()
	if memo.cells > combin.MaxCells {
		clear(memo.rows)
		memo.cells = 0
	}
	memo.rows[key] = rows
	memo.cells += len(rows) * len(shape)
	return rows, nil
}

// solve covers the pairs of at least three columns, whose sizes fall and are at least 2.
func solve(ctx context.Context, shape []int) ([][]int, error) {
	k, v := len(shape), shape[1]
	if v == 2 && shape[0] == 2 {
		return twoValued(k), nil
	}
	if square := orthogonal(v, k); square != nil {
		return fit(square, v, shape), nil
	}
	if n := sum(shape); n > maxValues {
		return nil, fmt.Errorf("the sizes add up to %d, and the limit for pairs of %d columns is %d", n, k, maxValues)
	}
	bound := shape[0] * v
	rows := greedy(shape)
	if q := fieldFor(v, k); q*q+(shape[0]-v)*v < len(rows) {
		rows = fit(orthogonal(q, k), v, shape)
	}
	rows = shrink(ctx, shape, rows, bound, effortFor(shape)/16)
	if extra := (shape[0] - v) * v; len(rows) > bound {
		if square := symmetric(ctx, v, k, len(rows)-extra); square != nil {
			rows = fit(square, v, shape)
		}
		rows = shrink(ctx, shape, rows, bound, effortFor(shape))
	}
	return rows, ctx.Err()
}

// fit turns an array with at least v values in each column into one for a shape whose second size is v.
// Each further value of the first column takes v rows, which is the least possible.
func fit(square [][]int, v int, shape []int) [][]int {
	rows := combin.Table(len(square)+(shape[0]-v)*v, len(shape))
	for r, row := range rows {
		extra := r - len(square)
		for c, size := range shape {
			switch {
			case extra < 0:
				row[c] = square[r][c] % size
			case c == 0:
				row[c] = v + extra/v
			default:
				row[c] = extra % v % size
			}
		}
	}
	return rows
}

func sum(numbers []int) int {
	total := 0
	for _, n := range numbers {
		total += n
	}
	return total
}
