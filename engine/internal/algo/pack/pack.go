// Package pack puts items into bins that have several capacities.
package pack

import (
	"fmt"
	"slices"
)

// FirstFit puts each item, in order, into the first bin that has room for it, and gives the items of each bin.
// demands[i] names a resource once for each unit that item i takes, and every bin has capacities[r] units of resource r.
// An item that fits no empty bin gets one to itself.
func FirstFit(demands [][]int, capacities []int) ([][]int, error) {
	p := packing{capacities: capacities, used: map[place]int{}, skip: map[need]map[int]int{}, resume: map[string]int{}}
	for item, demand := range demands {
		needs, err := p.needsOf(demand)
		if err != nil {
			return nil, fmt.Errorf("item %d %w", item, err)
		}
		p.add(item, needs)
	}
	return p.bins, nil
}

type (
	need  struct{ resource, units int }
	place struct{ bin, resource int }
)

// Bins only fill up, so what once did not fit into a bin need never be tried there again.
type packing struct {
	capacities []int
	bins       [][]int
	closed     []bool
	used       map[place]int
	skip       map[need]map[int]int // from a bin without room for the need, to a later one
	resume     map[string]int       // for each list of needs, the bin that took it last
}

func (p *packing) needsOf(demand []int) ([]need, error) {
	var needs []need
	for _, r := range slices.Sorted(slices.Values(demand)) {
		if r < 0 || r >= len(p.capacities) {
			return nil, fmt.Errorf("takes resource %d, but there are %d capacities", r, len(p.capacities))
		}
		if len(needs) == 0 || needs[len(needs)-1].resource != r {
			needs = append(needs, need{resource: r})
		}
		needs[len(needs)-1].units++
	}
	return needs, nil
}

func (p *packing) add(item int, needs []need) {
	bin := len(p.bins)
	oversized := slices.ContainsFunc(needs, func(n need) bool { return n.units > p.capacities[n.resource] })
	if !oversized {
		bin = p.firstBin(needs)
	}
	if bin == len(p.bins) {
		p.bins, p.closed = append(p.bins, nil), append(p.closed, oversized)
	}
	p.bins[bin] = append(p.bins[bin], item)
	for _, n := range needs {
		p.used[place{bin, n.resource}] += n.units
	}
}

func (p *packing) firstBin(needs []need) int {
	key := fmt.Sprint(needs)
	bin := p.resume[key]
	for before := -1; bin != before; {
		before = bin
		for _, n := range needs {
			bin = p.nextWithRoom(n, bin)
		}
		if bin < len(p.bins) && p.closed[bin] {
			bin++
		}
	}
	p.resume[key] = bin
	return bin
}

func (p *packing) nextWithRoom(n need, from int) int {
	if p.skip[n] == nil {
		p.skip[n] = map[int]int{}
	}
	skip, bin := p.skip[n], from
	for bin < len(p.bins) && p.used[place{bin, n.resource}]+n.units > p.capacities[n.resource] {
		bin = max(bin+1, skip[bin])
	}
	for from < bin {
		next := max(from+1, skip[from])
		skip[from], from = bin, next
	}
	return bin
}
