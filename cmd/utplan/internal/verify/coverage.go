package verify

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A target is an item on one of its paths.
type target struct {
	item *item
	path int
}

func (t target) String() string { return fmt.Sprintf("%s-%d", t.item.name, t.path) }

// A row is the mixtures of one run, each as a key.
type row []string

func (r row) of(columns []int) string {
	parts := make([]string, len(columns))
	for i, column := range columns {
		parts[i] = r[column]
	}
	return strings.Join(parts, "\x01")
}

type coverage struct {
	*checker
	rows    map[target][]row
	first   map[target]place
	seen    map[madeRun]place
	counts  map[mixtureKind]float64
	labelOf map[*environment]string
}

type madeRun struct {
	target
	row string
}

type mixtureKind struct {
	instance *instance
	width    int
}

func (c *checker) checkCoverage() {
	v := &coverage{
		checker: c, rows: map[target][]row{}, first: map[target]place{}, seen: map[madeRun]place{},
		counts: map[mixtureKind]float64{}, labelOf: map[*environment]string{},
	}
	for label, e := range c.environments {
		v.labelOf[e] = label
	}
	runs := map[string]bool{}
	for _, t := range c.plan.cases {
		for _, r := range t.runs {
			runs[r.item] = true
			v.addRun(t, r)
		}
	}
	for _, t := range c.system.itemOrder {
		if !runs[t.name] {
			c.fault(leftOut, c.plan.place, "the item %s has no run at all: it was left out, or is newer than the plan", t.name)
			continue
		}
		for path := range t.paths {
			v.checkTarget(target{t, path})
		}
	}
}

func (v *coverage) addRun(t *testCase, r run) {
	it := v.system.items[r.item]
	path, applies := it.pathIndex[key(r.path())]
	if !applies {
		v.fault(badRun, r.place, "%s does not apply to the path %s", r.item, braces(r.path()))
		return
	}
	on := target{it, path}
	if path != r.index {
		v.warn(badRun, r.place, "the run is labelled %s-%d, but its path %s is that of %s", r.item, r.index, braces(r.path()), on)
	}
	made, legal := make(row, len(r.under)), true
	for i, m := range r.under {
		if !slices.ContainsFunc(t.deploy, func(deployed mixture) bool { return deployed.holds(m) }) {
			v.fault(notDeployed, r.place, "%s runs under %s, but the case deploys %s", on, m, describe(t.deploy))
		}
		if reason := v.illegal(m, it.width); reason != "" {
			legal = false
			v.fault(badRun, r.place, "%s runs under %s, which is no mixture of width %d: %s", on, m, it.width, reason)
		}
		made[i] = key(m.environments)
	}
	id := madeRun{on, strings.Join(made, "\x01")}
	if first, twice := v.seen[id]; twice {
		v.fault(badRun, r.place, "%s under %s occurs twice, first in %s", on, describe(r.under), first)
	} else if legal {
		if len(v.rows[on]) == 0 {
			v.first[on] = r.place
		}
		v.seen[id], v.rows[on] = r.place, append(v.rows[on], made)
	}
}

// illegal says why m is no mixture of the width, if it is none.
func (v *coverage) illegal(m mixture, width int) string {
	if size := v.system.instances[m.instance].mixtureSize(width); len(m.environments) != size {
		return fmt.Sprintf("it has %s, not %d", plural(len(m.environments), "component"), size)
	}
	for i, name := range m.environments {
		e := v.environments[name]
		if !e.hosts(m.instance) {
			return m.instance + " can't run in " + name
		}
		if nodes := len(e.nodes); i >= nodes && m.environments[i-nodes] == name {
			return name + " has only " + plural(nodes, "node")
		}
	}
	return ""
}

// checkTarget reports the first set of instances whose combinations of mixtures are not all run.
func (v *coverage) checkTarget(on target) {
	path := on.item.paths[on.path]
	for _, columns := range columnSets(len(path), on.item.strength(path)) {
		have := map[string]bool{}
		for _, r := range v.rows[on] {
			have[r.of(columns)] = true
		}
		want, kinds := 1.0, make([]mixtureKind, len(columns))
		for i, column := range columns {
			kinds[i] = mixtureKind{v.system.instances[path[column]], on.item.width}
			if _, counted := v.counts[kinds[i]]; !counted {
				v.counts[kinds[i]] = kinds[i].instance.countMixtures(on.item.width)
			}
			want *= v.counts[kinds[i]]
		}
		if float64(len(have)) < want {
			at, made := v.first[on]
			if !made {
				at = v.plan.place
			}
			v.fault(uncovered, at, "%s on %s covers %d of the %s that %s asks for; no run is under %s",
				on, braces(path), len(have), combinations(want, kinds), on.item.coverage, describe(v.missing(nil, kinds, have)))
			return
		}
	}
}

func combinations(n float64, kinds []mixtureKind) string {
	instances := make([]string, len(kinds))
	for i, kind := range kinds {
		instances[i] = kind.instance.name
	}
	count := strconv.FormatFloat(n, 'g', 15, 64)
	if len(kinds) == 1 {
		return count + " mixtures of " + instances[0]
	}
	return count + " combinations of " + braces(instances)
}

// columnSets lists the sets of columns to cover: each one, each two, or all together.
func columnSets(columns, strength int) [][]int {
	var sets [][]int
	var all []int
	for a := range columns {
		all = append(all, a)
		if strength == 1 {
			sets = append(sets, []int{a})
		}
		for b := a + 1; strength == 2 && b < columns; b++ {
			sets = append(sets, []int{a, b})
		}
	}
	if strength > 2 {
		return [][]int{all}
	}
	return sets
}

// missing finds a combination that is not among have. It tries at most one more than have holds.
func (v *coverage) missing(chosen []mixture, kinds []mixtureKind, have map[string]bool) []mixture {
	if len(kinds) == 0 {
		keys := make([]string, len(chosen))
		for i, m := range chosen {
			keys[i] = key(m.environments)
		}
		if have[strings.Join(keys, "\x01")] {
			return nil
		}
		return chosen
	}
	for environments := range kinds[0].instance.mixtures(kinds[0].width) {
		m := mixture{instance: kinds[0].instance.name}
		for _, e := range environments {
			label, known := v.labelOf[e]
			if !known {
				label = "nodes " + braces(e.nodes)
			}
			m.environments = append(m.environments, label)
		}
		slices.Sort(m.environments)
		if found := v.missing(append(chosen, m), kinds[1:], have); found != nil {
			return found
		}
	}
	return nil
}
