package covering

import (
	"encoding/binary"
	"fmt"

	"github.com/utplan/utplan/engine/internal/algo/combin"
)

// Rows gives the ascending indexes of few rows that hold every combination of strength columns that all the rows hold.
// It takes the row that adds most, the earliest of equals, until none adds anything.
func Rows(rows [][]int, strength int) ([]int, error) {
	if strength < 1 {
		return nil, fmt.Errorf("the strength is %d, and must be at least 1", strength)
	}
	if len(rows) == 0 {
		return nil, nil
	}
	holds, count, err := combinations(rows, strength)
	if err != nil {
		return nil, err
	}
	// A row's gain only falls, so one pass for each gain meets the rows in the greedy order.
	covered, taken, gains := make([]bool, count), make([]bool, len(rows)), make([]int, len(rows))
	for r := range gains {
		gains[r] = len(holds[r])
	}
	for wanted := len(holds[0]); wanted > 0; wanted-- {
		for r, held := range holds {
			if gains[r] < wanted {
				continue
			}
			gains[r] = 0
			for _, combination := range held {
				if !covered[combination] {
					gains[r]++
				}
			}
			if gains[r] == wanted {
				taken[r] = true
				for _, combination := range held {
					covered[combination] = true
				}
			}
		}
	}
	var chosen []int
	for r, is := range taken {
		if is {
			chosen = append(chosen, r)
		}
	}
	return chosen, nil
}

// combinations numbers the different combinations, and lists those of each row.
func combinations(rows [][]int, strength int) (holds [][]int, count int, err error) {
	once := make([]int, len(rows[0]))
	for c := range once {
		once[c] = 1
	}
	columnSets, err := combin.Multisets(once, min(strength, len(once)))
	if err == nil {
		err = combin.CheckSize(float64(len(rows)), len(columnSets))
	}
	if err != nil {
		return nil, 0, err
	}
	numbers, holds := map[string]int{}, combin.Table(len(rows), len(columnSets))
	var key []byte
	for r, row := range rows {
		if len(row) != len(once) {
			return nil, 0, fmt.Errorf("row %d has %d columns, but the first has %d", r, len(row), len(once))
		}
		for i, columns := range columnSets {
			key = binary.AppendVarint(key[:0], int64(i))
			for _, c := range columns {
				key = binary.AppendVarint(key, int64(row[c]))
			}
			number, known := numbers[string(key)]
			if !known {
				number = len(numbers)
				numbers[string(key)] = number
			}
			holds[r][i] = number
		}
	}
	return holds, len(numbers), nil
}
