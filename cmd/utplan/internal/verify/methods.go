package verify

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

const (
	singleStep   = "singleStep"
	bigFlip      = "bigFlip"
	smallFlip    = "smallFlip"
	rollingPaths = "rollingPaths"
)

var methods = []string{singleStep, bigFlip, smallFlip, rollingPaths}

// A subject is an instance within one block.
type subject struct {
	*instance
	method      string
	relocations int
	// peaks are the most components under test in each environment in one step, before and after a small flip relocates.
	peaks   [2]map[string]int
	current mixture // under rolling paths
}

func (s *subject) footprint(batch int) int {
	total := 0
	for _, components := range s.peaks[batch] {
		total += components
	}
	return total
}

// A blockCheck walks through one block, timing it and noting what it asks of each instance.
type blockCheck struct {
	*checker
	*block
	subjects map[string]*subject
	inOrder  []*subject
}

func (c *checker) checkMethods() {
	charged := map[string][]string{}
	exceeded := map[string]place{}
	for _, b := range c.plan.blocks {
		for _, s := range c.checkBlock(b) {
			if s.relocations > 0 {
				c.totals.Relocations[s.name] += s.relocations
			}
			if outage := float64(s.relocations) * s.charge(s.method); outage > 0 {
				c.totals.Outage[s.name] += outage
				charged[s.name] = append(charged[s.name], number(outage)+" s in "+b.element)
				if _, already := exceeded[s.name]; !already && !s.affords(c.totals.Outage[s.name]) {
					exceeded[s.name] = b.methods.place
				}
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(exceeded)) {
		limit := "its acceptable outage is 0 s"
		if budget := c.system.instances[name].budget; budget > 0 {
			limit = "it must stay below " + number(budget) + " s"
		}
		c.fault(overBudget, exceeded[name], "the outage of %s is %s s over the whole plan %s; %s",
			name, number(c.totals.Outage[name]), braces(charged[name]), limit)
	}
}

func (c *checker) checkBlock(block *block) []*subject {
	b := &blockCheck{checker: c, block: block, subjects: map[string]*subject{}}
	var opening, closing float64
	var flips, bigFlips []string
	for _, e := range block.methods.value.entries {
		s := &subject{instance: c.system.instances[e.name], method: e.value.name, peaks: [2]map[string]int{{}, {}}}
		b.subjects[s.name], b.inOrder = s, append(b.inOrder, s)
		switch s.method {
		case bigFlip:
			opening, closing, s.relocations = max(opening, s.snapshot+s.clone), max(closing, s.relocation), 1
			flips, bigFlips = append(flips, s.name), append(bigFlips, s.name)
		case smallFlip:
			opening, flips = max(opening, s.snapshot), append(flips, s.name)
		}
	}
	b.checkListed(block.prepare, "prepare", "flips", flips)
	b.checkListed(block.replace, "replace", "big flips", bigFlips)
	block.seconds = opening + closing
	for _, s := range block.steps {
		block.seconds += b.relocate(s.relocate) + b.runStep(s)
	}
	for _, s := range b.inOrder {
		b.checkCondition(s)
	}
	b.checkSpares()
	return b.inOrder
}

// checkListed holds what a block does against the methods that it states.
func (b *blockCheck) checkListed(s statement, verb, what string, want []string) {
	if s.verb == "" {
		s.place = b.methods.place
	}
	if difference(s.value.keys(), want) != "" {
		b.fault(noMethod, s.place, "its %s are %s, but it does %s %s", what, braces(want), verb, braces(s.value.keys()))
	}
}

// relocate returns the time that the relocations before a step take.
func (b *blockCheck) relocate(s statement) (seconds float64) {
	for _, e := range s.value.entries {
		if flip := b.subjects[e.name]; flip != nil && flip.method == smallFlip {
			flip.relocations++
			seconds = max(seconds, flip.relocation)
		} else {
			b.fault(badSmallFlip, s.place, "relocates %s, which is no small flip of this block", e.name)
		}
	}
	return seconds
}

// runStep returns the time of the step's longest case.
func (b *blockCheck) runStep(s step) (seconds float64) {
	load, firstCase := map[[2]string]int{}, map[string]*testCase{}
	for _, t := range s.cases {
		at, setup := place{t.element, t.deployLine}, 0.0
		for _, m := range t.deploy {
			sub := b.subjects[m.instance]
			if sub == nil {
				b.fault(noMethod, at, "deploys %s, for which its block %s has no method", m.instance, b.place)
				continue
			}
			if first := firstCase[m.instance]; first == nil {
				firstCase[m.instance] = t
			} else if sub.method == rollingPaths {
				b.fault(badRolling, t.place, "%s is on rolling paths in %s, but %s deploys it in the same step", m.instance, b.element, first.place)
			}
			for _, name := range m.environments {
				load[[2]string{m.instance, name}]++
				b.addComponent(t, sub, name, load[[2]string{m.instance, name}])
			}
			setup = max(setup, sub.setUp(m))
		}
		duration := 0.0
		for _, r := range t.runs {
			duration += b.system.items[r.item].duration
		}
		seconds = max(seconds, setup+duration)
	}
	return seconds
}

// addComponent notes that the step now has that many components of the subject in the environment.
func (b *blockCheck) addComponent(t *testCase, s *subject, name string, components int) {
	switch e := b.environments[name]; {
	case !e.hosts(s.name):
		b.fault(badPlacement, place{t.element, t.deployLine}, "%s can't run in %s, whose nodes are for %s", s.name, name, braces(e.instances))
	case components == len(e.nodes)+1:
		b.fault(overCapacity, t.place, "brings its step in %s to %d components of %s in %s, which has %s",
			b.element, components, s.name, name, plural(len(e.nodes), "node"))
	}
	peak := s.peaks[0]
	if s.method == smallFlip && s.relocations > 0 {
		peak = s.peaks[1]
	}
	peak[name] = max(peak[name], components)
}

// setUp returns the time to deploy the mixture. Under rolling paths a change of mixture is a relocation.
func (s *subject) setUp(m mixture) float64 {
	switch {
	case s.method == bigFlip:
		return 0
	case s.method == rollingPaths && !m.equal(s.current):
		s.current = m
		s.relocations++
		return s.clone + (s.snapshot + s.relocation)
	}
	return s.clone
}

func (b *blockCheck) checkCondition(s *subject) {
	at := b.methods.place
	switch {
	case !slices.Contains(methods, s.method):
		b.fault(noMethod, at, "%s has the method %q; the methods are %s", s.name, s.method, strings.Join(methods, ", "))
	case s.method == singleStep && s.risk:
		b.fault(badSingle, at, "%s takes a single step, but its risk of interference is true", s.name)
	case s.method == smallFlip && s.relocations != 1:
		b.fault(badSmallFlip, at, "the small flip of %s has %s; it needs exactly 1", s.name, plural(s.relocations, "relocation"))
	case s.method == smallFlip:
		room := s.headroom(b.seconds)
		for batch, when := range []string{"before", "after"} {
			if need := s.footprint(batch); float64(need) > room {
				b.fault(badSmallFlip, at, "%s takes %s %s its relocation, but its headroom over %s s is %s = %s - %s - %s x scaling step %d",
					s.name, plural(need, "node"), when, number(b.seconds), number(room),
					plural(s.nodes, "node"), plural(s.components, "component"), number(s.scalings(b.seconds)), s.scalingStep)
			}
		}
	}
}

func (b *blockCheck) checkSpares() {
	held := b.spares.value.keys()
	for _, spare := range held {
		// Only the plain spelling passes, or "01" would be another node than "1".
		if n, err := strconv.Atoi(spare); err != nil || strconv.Itoa(n) != spare || n < 0 || n >= b.system.spareNodes {
			b.fault(badSpares, b.spares.place, "holds spare node %s, but the system has %s, numbered from 0", spare, plural(b.system.spareNodes, "spare node"))
		}
	}
	wanted, shares := 0, []string{}
	for _, s := range b.inOrder {
		if s.method == bigFlip {
			wanted += max(s.components, s.footprint(0))
			shares = append(shares, s.name+": max(components "+strconv.Itoa(s.components)+", footprint "+strconv.Itoa(s.footprint(0))+")")
		}
	}
	if wanted > len(held) {
		b.fault(badBigFlip, b.spares.place, "its big flips need %s %s, but it holds %d", plural(wanted, "spare node"), braces(shares), len(held))
	}
}
