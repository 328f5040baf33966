package tour_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/utplan/utplan/engine/internal/algo/combin"
	"github.com/utplan/utplan/engine/internal/algo/tour"
)

// changes counts, for each column, how often the tour of the rows changes it.
func changes(t *testing.T, rows [][]int, weights []float64) []int {
	t.Helper()
	order, err := tour.Order(rows, weights)
	if err != nil || len(order) != len(rows) || len(slices.Compact(slices.Sorted(slices.Values(order)))) != len(rows) {
		t.Fatalf("%v: got %v, %v", rows, order, err)
	}
	counts := make([]int, len(weights))
	for c := range counts {
		var values []int
		for _, r := range order {
			if rows[r][c] >= 0 {
				values = append(values, rows[r][c])
			}
		}
		counts[c] = len(slices.Compact(values)) - 1
	}
	return counts
}

func shuffled(rows [][]int) [][]int {
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	return rows
}

func TestAProductBecomesAGrayCodeWithTheHeaviestColumnSlowest(t *testing.T) {
	for _, c := range []struct{ sizes, want []int }{
		{[]int{2, 3, 4}, []int{3, 2, 18}},
		{[]int{10, 11, 12}, []int{99, 10, 1210}},
	} {
		rows, _ := combin.Product(c.sizes)
		if got := changes(t, shuffled(rows), []float64{1.02, 1.03, 1.01}); !slices.Equal(got, c.want) {
			t.Errorf("%v: %v changes, want %v", c.sizes, got, c.want)
		}
	}
}

func TestEachValueIsVisitedOnceWhereThatIsPossible(t *testing.T) {
	for _, c := range []struct {
		rows [][]int
		want []int
	}{
		{[][]int{{0, 0}, {1, 1}, {2, 2}, {3, 2}, {4, 2}}, []int{4, 2}},
		{[][]int{{0, -1}, {1, 1}, {-1, 0}, {0, 0}, {1, -1}, {-1, 1}}, []int{1, 1}},
	} {
		if got := changes(t, shuffled(c.rows), []float64{2, 1}); !slices.Equal(got, c.want) {
			t.Errorf("%v: %v changes, want %v", c.rows, got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, weights := range [][]float64{{}, {-1}, {math.NaN()}} {
		if _, err := tour.Order([][]int{{0}}, weights); err == nil {
			t.Errorf("weights %v: no error", weights)
		}
	}
}
