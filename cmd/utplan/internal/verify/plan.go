package verify

import (
	"slices"
	"strings"
)

// A plan is what a plan.uml says will happen. Its names are tied to the system's objects by bind.
type plan struct {
	place
	environments []statedEnvironment
	// deployments are the frameworks' `deployment` statements, by framework.
	deployments map[string]statement
	install     statement
	installNode int
	blocks      []*block // each after those that it waits for
	flow        *flow
	// claims are what the schedule says of itself: its totals, and the input that it was made for.
	claims []statement
}

type statedEnvironment struct {
	place
	location, instances, nodes statement
}

type block struct {
	place
	node                              int // of its call in the schedule's flow
	methods, spares, prepare, replace statement
	steps                             []step
	seconds                           float64
}

type step struct {
	relocate statement
	cases    []*testCase
}

type testCase struct {
	place
	deployLine int
	deploy     []mixture
	runs       []run
}

type run struct {
	place
	item  string
	index int
	under []mixture // in the order of the path
}

// A mixture is where an instance's components under test stand.
type mixture struct {
	instance     string
	environments []string // sorted
}

func mixturesOf(v value) []mixture {
	list := make([]mixture, len(v.entries))
	for i, e := range v.entries {
		list[i] = mixture{e.name, e.value.keys()}
		slices.Sort(list[i].environments)
	}
	return list
}

func (m mixture) String() string { return m.instance + ":" + braces(m.environments) }

func (m mixture) equal(other mixture) bool {
	return m.instance == other.instance && slices.Equal(m.environments, other.environments)
}

// holds says whether every component of part is one of m's.
func (m mixture) holds(part mixture) bool {
	rest := part.environments
	for _, name := range m.environments {
		if len(rest) > 0 && rest[0] == name {
			rest = rest[1:]
		}
	}
	return m.instance == part.instance && len(rest) == 0
}

func describe(list []mixture) string {
	parts := make([]string, len(list))
	for i, m := range list {
		parts[i] = m.String()
	}
	return braces(parts)
}

func sameMixtures(a, b []mixture) bool {
	byInstance := func(x, y mixture) int { return strings.Compare(x.instance, y.instance) }
	return slices.EqualFunc(slices.SortedFunc(slices.Values(a), byInstance), slices.SortedFunc(slices.Values(b), byInstance), mixture.equal)
}

func (r run) path() []string {
	names := make([]string, len(r.under))
	for i, m := range r.under {
		names[i] = m.instance
	}
	return names
}

// A position is where a case stands.
type position struct {
	block *block
	step  int
}

// cases yields all cases, block by block and step by step.
func (p *plan) cases(yield func(position, *testCase) bool) {
	for _, b := range p.blocks {
		for k, s := range b.steps {
			for _, c := range s.cases {
				if !yield(position{b, k}, c) {
					return
				}
			}
		}
	}
}
