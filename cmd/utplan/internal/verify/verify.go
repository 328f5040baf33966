// Package verify holds a plan.uml against its planning input. It reads the UML itself and works out environments,
// coverage, methods, outage, order and time on its own, so that it shares no mistake with the planner.
package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/utplan/utplan/cmd/utplan/internal/verify/xmltree"
	"github.com/utplan/utplan/engine"
)

// A Result is the verdict on a plan.
type Result struct {
	Faults   []Fault
	Warnings []Fault
	// Totals is nil if the plan could not be read, or does not fit the input well enough to be timed.
	Totals *Totals
}

// Totals are a plan's figures, as worked out here. Instances with no relocation or no outage are left out.
type Totals struct {
	Cases       int                `json:"cases"`
	Runs        int                `json:"runs"`
	Seconds     float64            `json:"seconds"`
	Relocations map[string]int     `json:"relocations"`
	Outage      map[string]float64 `json:"outage"`
}

// Plan checks the UML against the input; name is the plan's file in messages. It returns an error only where the
// input is unusable or the plan is not XML.
func Plan(input *engine.Models, name string, uml []byte) (*Result, error) {
	system, err := readSystem(input)
	if err != nil {
		return nil, err
	}
	elements, err := xmltree.Parse(uml)
	if err != nil {
		return nil, fmt.Errorf("%s:%w", name, err)
	}
	found := &findings{file: name}
	result := &Result{}
	if p, whole := readPlan(elements, found); whole {
		result.Totals = check(system, p, found)
	}
	result.Faults, result.Warnings = byLine(found.faults), byLine(found.warnings)
	return result, nil
}

// Split parts the faults that no choice of rules can excuse from those that changed rules may intend.
func (r *Result) Split() (blocking, policy []Fault) {
	for _, fault := range r.Faults {
		if fault.Kind == Policy || fault.Rule == changedInput.name {
			policy = append(policy, fault)
		} else {
			blocking = append(blocking, fault)
		}
	}
	return blocking, policy
}

func byLine(faults []Fault) []Fault {
	slices.SortStableFunc(faults, func(a, b Fault) int { return cmp.Compare(a.Line, b.Line) })
	return slices.Compact(faults)
}

// A checker holds one plan against one system.
type checker struct {
	*findings
	system *system
	plan   *plan
	// environments are the system's, by their names in the plan.
	environments map[string]*environment
	totals       Totals
}

func check(s *system, p *plan, found *findings) *Totals {
	c := &checker{findings: found, system: s, plan: p}
	c.totals = Totals{Relocations: map[string]int{}, Outage: map[string]float64{}}
	if !c.bind() {
		c.compareInput(true)
		return nil
	}
	c.checkMethods()
	c.checkCoverage()
	c.checkOrder()
	c.addUp(c.checkFrameworks())
	c.compareTotals()
	return &c.totals
}
