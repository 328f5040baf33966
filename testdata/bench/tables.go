package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A table turns the samples of a row into the cells after its title, and says whether the row's target is met.
type table struct {
	name    string
	columns []string
	cells   func(r row, sides []*side) (cells []string, met bool)
}

var peers = &table{
	name:    "peer",
	columns: []string{"utplan, s", "Peer, s", "Faster", "utplan, MB", "Peer, MB", "Smaller", "Runs", "Target"},
	cells: func(r row, sides []*side) ([]string, bool) {
		cells, faster, smaller := compare(sides[0], sides[1])
		target := number(r.time) + "×"
		if r.memory > 0 {
			target += ", " + number(r.memory) + "× smaller"
		}
		return append(cells, target), faster >= r.time && smaller >= r.memory
	},
}

var scaling = &table{
	name:    "scale",
	columns: []string{"Once, s", "Tenfold, s", "Growth", "Once, MB", "Tenfold, MB", "Growth", "Runs", "Target"},
	cells: func(r row, sides []*side) ([]string, bool) {
		cells, time, memory := compare(sides[0], sides[1])
		return append(cells, "at most "+number(r.time)+"×"), time <= r.time && memory <= r.memory
	},
}

var planning = &table{
	name:    "plan",
	columns: []string{"Time, s", "Peak, MB", "Runs", "Target"},
	cells: func(r row, sides []*side) ([]string, bool) {
		time, memory := summarize(sides[0])
		target := number(r.time) + " s"
		if r.memory > 0 {
			target += fmt.Sprintf(", %.0f MB", r.memory)
		}
		if r.time == 0 {
			target = "none"
		}
		cells := []string{time.String(), memory.String(), strconv.Itoa(len(sides[0].samples)), target}
		return cells, (r.time == 0 || time.median <= r.time) && (r.memory == 0 || memory.median <= r.memory)
	},
}

func (t *table) header() string {
	return line(slices.Concat([]string{"Work"}, t.columns, []string{"Met"})) + "\n|" + strings.Repeat("---|", len(t.columns)+2)
}

func line(cells []string) string { return "| " + strings.Join(cells, " | ") + " |" }

// compare also returns the second side's medians as multiples of the first's.
func compare(a, b *side) (cells []string, time, memory float64) {
	timeA, memoryA := summarize(a)
	timeB, memoryB := summarize(b)
	time, memory = timeB.median/timeA.median, memoryB.median/memoryA.median
	return []string{
		timeA.String(), timeB.String(), number(time) + "×", memoryA.String(), memoryB.String(), number(memory) + "×",
		fmt.Sprintf("%d, %d", len(a.samples), len(b.samples)),
	}, time, memory
}

type spread struct{ least, median, most float64 }

func summarize(s *side) (time, memory spread) {
	var seconds, megabytes []float64
	for _, one := range s.samples {
		seconds, megabytes = append(seconds, one.Seconds), append(megabytes, one.Megabytes)
	}
	return spreadOf(seconds), spreadOf(megabytes)
}

func spreadOf(values []float64) spread {
	slices.Sort(values)
	n := len(values)
	return spread{values[0], (values[(n-1)/2] + values[n/2]) / 2, values[n-1]}
}

func (s spread) String() string {
	if number(s.least) == number(s.most) {
		return number(s.median)
	}
	return fmt.Sprintf("%s (%s–%s)", number(s.median), number(s.least), number(s.most))
}

// number rounds to three significant digits.
func number(x float64) string {
	if x >= 100 {
		return strconv.Itoa(int(math.Round(x)))
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}
