package pack_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/utplan/utplan/engine/internal/algo/pack"
)

func TestFirstFitAgreesWithTryingEveryBin(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		capacities := []int{random.IntN(4), 1 + random.IntN(4), 1 + random.IntN(4)}
		demands := make([][]int, random.IntN(30))
		var want [][]int
		for item := range demands {
			for range random.IntN(4) {
				demands[item] = append(demands[item], random.IntN(len(capacities)))
			}
			bin := slices.IndexFunc(want, func(items []int) bool {
				left := slices.Clone(capacities)
				for _, i := range append([]int{item}, items...) {
					for _, r := range demands[i] {
						left[r]--
					}
				}
				return slices.Min(left) >= 0
			})
			if bin < 0 {
				bin, want = len(want), append(want, nil)
			}
			want[bin] = append(want[bin], item)
		}
		if got, err := pack.FirstFit(demands, capacities); err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("%v into %v: got %v, %v; want %v", demands, capacities, got, err, want)
		}
	}
}

func TestAnUnknownResourceIsAnError(t *testing.T) {
	if _, err := pack.FirstFit([][]int{{1}}, []int{1}); err == nil {
		t.Error("no error")
	}
}

func BenchmarkFirstFit(b *testing.B) {
	demands := make([][]int, 100_000)
	for i := range demands {
		demands[i] = []int{i % 50, 50 + i/50%50, 100 + i/2500}
	}
	for b.Loop() {
		if _, err := pack.FirstFit(demands, slices.Repeat([]int{1}, 140)); err != nil {
			b.Fatal(err)
		}
	}
}
