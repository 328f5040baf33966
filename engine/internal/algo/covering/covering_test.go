package covering_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/algo/covering"
	"github.com/utplan/utplan/testdata/testenv"
)

// pairwise gives the number of rows for a shape, having checked that they are distinct and hold every pair.
func pairwise(t *testing.T, sizes []int) int {
	t.Helper()
	rows, err := covering.Array(t.Context(), sizes, 2)
	if err != nil {
		t.Fatalf("%v: %v", sizes, err)
	}
	for a := range sizes {
		for b := range a {
			seen := make([]bool, sizes[a]*sizes[b])
			for _, row := range rows {
				if row[a] >= sizes[a] || row[b] >= sizes[b] {
					t.Fatalf("%v: row %v is out of range", sizes, row)
				}
				seen[row[a]*sizes[b]+row[b]] = true
			}
			if slices.Contains(seen, false) {
				t.Fatalf("%v: columns %d and %d lack a pair", sizes, b, a)
			}
		}
	}
	slices.SortFunc(rows, slices.Compare)
	if len(slices.CompactFunc(slices.Clone(rows), slices.Equal)) != len(rows) {
		t.Fatalf("%v: a row occurs twice", sizes)
	}
	return len(rows)
}

func number(t *testing.T, text string) int {
	t.Helper()
	n, err := strconv.Atoi(text)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

// shape reads sizes such as "4^2 3".
func shape(t *testing.T, text string) []int {
	t.Helper()
	var sizes []int
	for term := range strings.FieldsSeq(text) {
		parts := strings.Split(term+"^1", "^")
		sizes = append(sizes, slices.Repeat([]int{number(t, parts[0])}, number(t, parts[1]))...)
	}
	return sizes
}

func TestPublishedShapes(t *testing.T) {
	if testing.Short() {
		t.Skip("searches for several seconds, on one goroutine")
	}
	table, err := os.ReadFile(testenv.Shared(t, "data/covering-arrays.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(table)), "\n")
	header := strings.Split(lines[0], "\t")
	for _, line := range lines[1:] {
		cells := strings.Split(line, "\t")
		sizes, limit := shape(t, cells[0]), "best_known"
		if len(sizes) > 6 {
			limit = "pict_best_of_10_seeds"
		}
		got, want := pairwise(t, sizes), number(t, cells[slices.Index(header, limit)])
		t.Logf("%s: %d rows", cells[0], got)
		if got > want {
			t.Errorf("%s: %d rows, %s is %d", cells[0], got, limit, want)
		}
	}
}

func TestOptimalSizes(t *testing.T) {
	for text, want := range map[string]int{
		"2^3": 4, "2^4": 5, "2^35": 8, "2^36": 9, // two values
		"7^8": 49, "8^9": 64, "9^10": 81, "16^6": 256, "27^4": 729, // fields
		"14^3": 196, "12^4": 144, "20^5": 400, "3 11 1 5 5 4": 55, // products, a wide column, any order
		"3^5": 11, "6^4": 37, "6 6 5 5": 36, "10 10 9 8 7 6": 100, // search
	} {
		if got := pairwise(t, shape(t, text)); got != want {
			t.Errorf("%s: %d rows, want %d", text, got, want)
		}
	}
}

func TestRandomShapesAreCovered(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		sizes := make([]int, 2+random.IntN(5))
		for c := range sizes {
			sizes[c] = 1 + random.IntN(7)
		}
		pairwise(t, sizes)
	}
}

func TestOtherStrengths(t *testing.T) {
	for strength, want := range map[int][][]int{
		1: {{0, 0, 0}, {1, 1, 0}, {1, 2, 0}},
		3: {{0, 0, 0}, {0, 1, 0}, {0, 2, 0}, {1, 0, 0}, {1, 1, 0}, {1, 2, 0}},
	} {
		if got, err := covering.Array(t.Context(), []int{2, 3, 1}, strength); err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("strength %d: got %v, %v", strength, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		sizes    []int
		strength int
	}{
		{[]int{2, 2}, 0},
		{[]int{2, 2, 2, 2}, 3},
		{[]int{2, -1, 2}, 2},
		{[]int{math.MaxInt, 2}, 1},
		{[]int{math.MaxInt, math.MaxInt, 2}, 2},
		{slices.Repeat([]int{3}, 2000), 2},
	} {
		if _, err := covering.Array(t.Context(), c.sizes, c.strength); err == nil {
			t.Errorf("%d columns at strength %d: no error", len(c.sizes), c.strength)
		}
	}
}

func TestASearchCanBeCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := covering.Array(ctx, shape(t, "6^12"), 2); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRowsKeepsEveryCombination(t *testing.T) {
	rows := [][]int{{0, 0}, {0, 1}, {0, 0}, {1, 1}, {7, 1}}
	for strength, want := range map[int][]int{1: {0, 3, 4}, 2: {0, 1, 3, 4}, 3: {0, 1, 3, 4}} {
		if got, err := covering.Rows(rows, strength); err != nil || !slices.Equal(got, want) {
			t.Errorf("strength %d: got %v, %v; want %v", strength, got, err, want)
		}
	}
	if _, err := covering.Rows([][]int{{0}, {0, 1}}, 1); err == nil {
		t.Error("ragged rows: no error")
	}
}
