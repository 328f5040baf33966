package verify

import (
	"iter"
	"math"
	"slices"
	"strings"
)

// A system is the planning input, with what follows from it alone.
type system struct {
	spareNodes    int
	instances     map[string]*instance
	environments  []*environment
	environmentOf map[string]*environment // by node
	items         map[string]*item
	itemOrder     []*item
	frameworks    map[string][]option
}

// An environment is the nodes that agree in their location and in the instances that may run on them.
type environment struct {
	location         string
	instances, nodes []string // sorted
}

func (e *environment) hosts(instance string) bool {
	_, found := slices.BinarySearch(e.instances, instance)
	return found
}

type instance struct {
	name                           string
	nodes, components, scalingStep int
	coolDown                       float64 // 0 if it has none
	tolerance                      float64 // infinite if nobody notices
	budget                         float64
	environments                   []*environment

	hasIsolation, risk          bool
	snapshot, clone, relocation float64
}

type item struct {
	name, coverage, framework string
	width                     int
	duration                  float64
	paths                     [][]string
	pathIndex                 map[string]int
	after                     []string
}

type option struct {
	kind string
	time float64
}

// key joins names with a character that XML, and so no plan, can hold.
func key(names []string) string { return strings.Join(names, "\x00") }

// strength is the number of a path's instances whose mixtures must occur in every combination.
func (t *item) strength(path []string) int {
	switch t.coverage {
	case "allPaths":
		return len(path)
	case "pairwise":
		return min(2, len(path))
	}
	return 1
}

// scalings is how often the instance may scale out in that time. The margin keeps a sum of floats from passing a
// whole number of cool-downs by its rounding alone.
func (in *instance) scalings(seconds float64) float64 {
	if in.coolDown == 0 {
		return 0
	}
	return max(math.Ceil(seconds/in.coolDown-1e-9), 0)
}

func (in *instance) headroom(seconds float64) float64 {
	return float64(in.nodes-in.components) - in.scalings(seconds)*float64(in.scalingStep)
}

// charge is the outage of one snapshot and one relocation.
func (in *instance) charge(method string) float64 {
	if method == bigFlip {
		return in.snapshot + in.clone + in.relocation
	}
	total := 0.0
	for _, seconds := range []float64{in.snapshot, in.relocation} {
		if seconds >= in.tolerance {
			total += seconds
		}
	}
	return total
}

// affords is false for an outage that equals the budget but for rounding.
func (in *instance) affords(outage float64) bool { return outage == 0 || outage < in.budget*(1-1e-9) }

func (in *instance) mixtureSize(width int) int { return min(width, in.nodes) }

// countMixtures counts without listing, in a float so that it can't overflow.
func (in *instance) countMixtures(width int) float64 {
	ways := make([]float64, in.mixtureSize(width)+1)
	ways[0] = 1
	for _, e := range in.environments {
		for size := len(ways) - 1; size > 0; size-- {
			for taken := 1; taken <= min(size, len(e.nodes)); taken++ {
				ways[size] += ways[size-taken]
			}
		}
	}
	return ways[len(ways)-1]
}

// mixtures yields each mixture of the width. The slice is reused.
func (in *instance) mixtures(width int) iter.Seq[[]*environment] {
	size := in.mixtureSize(width)
	return func(yield func([]*environment) bool) {
		var extend func(chosen, rest []*environment, nodesInRest int) bool
		extend = func(chosen, rest []*environment, nodesInRest int) bool {
			missing := size - len(chosen)
			if missing == 0 {
				return yield(chosen)
			}
			nodes := len(rest[0].nodes)
			for taken := min(missing, nodes); taken >= max(0, missing-(nodesInRest-nodes)); taken-- {
				if !extend(append(chosen, slices.Repeat(rest[:1], taken)...), rest[1:], nodesInRest-nodes) {
					return false
				}
			}
			return true
		}
		extend(nil, in.environments, in.nodes)
	}
}
