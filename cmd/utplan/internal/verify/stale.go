package verify

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// bind ties the plan's names to the system. If it can't tie them all, nothing else can be checked.
func (c *checker) bind() bool {
	faults := len(c.faults)
	c.bindEnvironments()
	reported := map[[2]string]bool{}
	need := func(known bool, at place, what, name string) {
		if id := [2]string{what, name}; !known && !reported[id] {
			reported[id] = true
			c.fault(unknownName, at, "there is no %s %q", what, name)
		}
	}
	needInstance := func(at place, name string) {
		in := c.system.instances[name]
		need(in != nil, at, "instance", name)
		need(in == nil || in.hasIsolation, at, "isolation row for", name)
	}
	needMixtures := func(at place, list []mixture) {
		for _, m := range list {
			needInstance(at, m.instance)
			for _, name := range m.environments {
				_, stated := c.environments[name]
				need(stated, at, "environment", name)
			}
		}
	}
	for _, b := range c.plan.blocks {
		for _, e := range b.methods.value.entries {
			needInstance(b.methods.place, e.name)
		}
	}
	for _, t := range c.plan.cases {
		needMixtures(place{t.element, t.deployLine}, t.deploy)
		for _, r := range t.runs {
			need(c.system.items[r.item] != nil, r.place, "item", r.item)
			needMixtures(r.place, r.under)
		}
	}
	return len(c.faults) == faults
}

// bindEnvironments knows an environment by its nodes. Its name in the plan is only a label.
func (c *checker) bindEnvironments() {
	c.environments = map[string]*environment{}
	named := map[*environment]place{}
	for _, stated := range c.plan.environments {
		nodes := slices.Sorted(slices.Values(stated.nodes.value.keys()))
		e := c.system.environmentOf[nodes[0]]
		if _, twice := c.environments[stated.element]; twice {
			c.fault(badModel, stated.place, "two environments have this name")
		}
		c.environments[stated.element] = e
		other, taken := named[e]
		switch {
		case e == nil:
			c.fault(otherEnvironment, stated.nodes.place, "its node %s is gone from the system, or runs no instance", nodes[0])
			continue
		case !slices.Equal(nodes, e.nodes):
			c.fault(otherEnvironment, stated.nodes.place, "the nodes like %s have changed: %s", nodes[0], difference(nodes, e.nodes))
		case taken:
			c.fault(badModel, stated.place, "has the same nodes as %s", other)
		case stated.location.verb != "" && stated.location.value.name != e.location:
			c.fault(otherEnvironment, stated.location.place, "its location was %q and is now %q", stated.location.value.name, e.location)
		case stated.instances.verb != "" && difference(stated.instances.value.keys(), e.instances) != "":
			c.fault(otherEnvironment, stated.instances.place, "the instances on its nodes have changed: %s", difference(stated.instances.value.keys(), e.instances))
		}
		named[e] = stated.place
	}
	tested := map[string]bool{}
	for _, b := range c.plan.blocks {
		for _, e := range b.methods.value.entries {
			tested[e.name] = true
		}
	}
	for _, e := range c.system.environments {
		if _, known := named[e]; !known {
			report := c.warn
			if slices.ContainsFunc(e.instances, func(name string) bool { return tested[name] }) {
				report = c.fault
			}
			report(otherEnvironment, c.plan.place, "the nodes %s, for %s, are an environment that the plan does not know", braces(e.nodes), braces(e.instances))
		}
	}
}

// without returns the names of a that b lacks.
func without(a, b []string) []string {
	sorted := slices.Sorted(slices.Values(b))
	return slices.DeleteFunc(slices.Clone(a), func(name string) bool {
		_, found := slices.BinarySearch(sorted, name)
		return found
	})
}

func difference(was, is []string) string {
	var parts []string
	if added := without(is, was); len(added) > 0 {
		parts = append(parts, braces(added)+" added")
	}
	if gone := without(was, is); len(gone) > 0 {
		parts = append(parts, braces(gone)+" gone")
	}
	return strings.Join(parts, ", ")
}

// compareInput lists the values that have changed since the plan was made. They are
// faults if the plan suffers from them, and warnings otherwise. No other check trusts what the plan records here.
func (c *checker) compareInput(harmful bool) {
	report := c.warn
	if harmful {
		report = c.fault
	}
	compare := func(at place, what, was, is string) {
		if is != "" && !sameValue(was, is, 1e-6) {
			report(changedInput, at, "%s was %s when the plan was made, and is now %s", what, was, is)
		}
	}
	for _, s := range c.plan.claims {
		if s.verb == "spareNodes" {
			compare(s.place, s.verb, s.value.name, strconv.Itoa(c.system.spareNodes))
		}
		for _, object := range s.value.entries {
			now := c.factsOf(s.verb, object.name)
			for _, fact := range object.value.entries {
				compare(s.place, fact.name+" of "+object.name, fact.value.name, now[fact.name])
			}
		}
	}
}

// factsOf gives an object's present values, spelt as a plan records them.
func (c *checker) factsOf(verb, name string) map[string]string {
	optional := func(x float64, isSet bool) string {
		if isSet {
			return number(x)
		}
		return "none"
	}
	if in := c.system.instances[name]; verb == "instance" && in != nil {
		return map[string]string{
			"components": strconv.Itoa(in.components), "scalingStep": strconv.Itoa(in.scalingStep), "risk": strconv.FormatBool(in.risk),
			"snapshot": number(in.snapshot), "clone": number(in.clone), "relocation": number(in.relocation),
			"coolDown": optional(in.coolDown, in.coolDown > 0), "tolerance": optional(in.tolerance, !math.IsInf(in.tolerance, 1)),
			"acceptableOutage": number(in.budget),
		}
	}
	if t := c.system.items[name]; verb == "item" && t != nil {
		return map[string]string{"duration": number(t.duration), "coverage": t.coverage, "width": strconv.Itoa(t.width)}
	}
	// The time on record for any other option than the first choice may be that of the option before an edit.
	if o, offered := c.optionOf(name); verb == "framework" && offered && o.kind == firstChoice(c.system.frameworks[name]) {
		return map[string]string{"time": number(o.time)}
	}
	return nil
}

func sameValue(a, b string, margin float64) bool {
	x, errA := strconv.ParseFloat(a, 64)
	y, errB := strconv.ParseFloat(b, 64)
	return a == b || errA == nil && errB == nil && math.Abs(x-y) < margin
}

// compareTotals holds the stated totals against the true ones. Under an unchanged input a difference comes from an
// edit, which is allowed. Under a changed one, the plan is stale.
func (c *checker) compareTotals() {
	truth := map[string]string{
		"cases": strconv.Itoa(c.totals.Cases), "runs": strconv.Itoa(c.totals.Runs), "seconds": number(c.totals.Seconds),
	}
	warnings := len(c.warnings)
	compare := func(at place, what, stated, actual string) {
		if !sameValue(stated, actual, 0.01) {
			c.warn(otherTotals, at, "states %s %s, but the plan comes to %s", what, stated, actual)
		}
	}
	for _, s := range c.plan.claims {
		switch s.verb {
		case "cases", "runs", "seconds":
			compare(s.place, s.verb, s.value.name, truth[s.verb])
		case "relocations":
			compareEach(s, c.totals.Relocations, compare)
		case "outage":
			compareEach(s, c.totals.Outage, compare)
		}
	}
	c.compareInput(len(c.faults) > 0 || len(c.warnings) > warnings)
}

func compareEach[N int | float64](s statement, actual map[string]N, compare func(at place, what, stated, actual string)) {
	stated := map[string]string{}
	for name := range actual {
		stated[name] = "0"
	}
	for _, e := range s.value.entries {
		stated[e.name] = e.value.name
	}
	for _, name := range slices.Sorted(maps.Keys(stated)) {
		compare(s.place, fmt.Sprintf("for %s the %s", name, s.verb), stated[name], number(float64(actual[name])))
	}
}
