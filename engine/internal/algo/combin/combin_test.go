package combin_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/utplan/utplan/engine/internal/algo/combin"
)

func TestProduct(t *testing.T) {
	for _, c := range []struct {
		sizes []int
		want  [][]int
	}{
		{[]int{2, 1, 2}, [][]int{{0, 0, 0}, {0, 0, 1}, {1, 0, 0}, {1, 0, 1}}},
		{[]int{math.MaxInt, 0}, nil},
		{nil, [][]int{{}}},
	} {
		got, err := combin.Product(c.sizes)
		if diff := cmp.Diff(c.want, got); err != nil || diff != "" {
			t.Errorf("Product(%v): %v\n%s", c.sizes, err, diff)
		}
	}
}

func TestMultisetsAreTheSortedRowsWithinTheLimits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		limits, size := make([]int, random.IntN(5)), random.IntN(5)
		for i := range limits {
			limits[i] = []int{0, 1, 2, 3, math.MaxInt}[random.IntN(5)]
		}
		want, _ := combin.Product(slices.Repeat([]int{len(limits)}, size))
		want = slices.DeleteFunc(want, func(row []int) bool {
			left := slices.Clone(limits)
			for _, i := range row {
				left[i]--
			}
			return !slices.IsSorted(row) || combin.CheckCounts(left) != nil
		})
		got, err := combin.Multisets(limits, size)
		if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Fatalf("Multisets(%v, %d): %v\n%s", limits, size, err, diff)
		}
	}
}

func TestCountingNeedsNoList(t *testing.T) {
	if got, err := combin.CountMultisets(slices.Repeat([]int{1}, 50), 25); err != nil || got != 126410606437752 {
		t.Errorf("25 out of 50: %v, %v", got, err)
	}
}

func TestRefusals(t *testing.T) {
	for name, call := range map[string]func() ([][]int, error){
		"huge product":   func() ([][]int, error) { return combin.Product([]int{math.MaxInt, math.MaxInt}) },
		"negative size":  func() ([][]int, error) { return combin.Product([]int{-1}) },
		"many multisets": func() ([][]int, error) { return combin.Multisets(slices.Repeat([]int{1}, 50), 25) },
		"huge multiset":  func() ([][]int, error) { return combin.Multisets([]int{math.MaxInt}, math.MaxInt) },
		"negative limit": func() ([][]int, error) { return combin.Multisets([]int{-1}, 1) },
		"negative count": func() ([][]int, error) { return combin.Multisets([]int{1}, -1) },
	} {
		if _, err := call(); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
