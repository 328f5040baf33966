package verify

import "slices"

// demands are pairs of the schedule's nodes that must be ordered, each with the fault to report if it is not.
type demands struct {
	pairs   []pair
	reports []func()
}

func (d *demands) add(from, to int, report func()) {
	d.pairs, d.reports = append(d.pairs, pair{from, to}), append(d.reports, report)
}

func (c *checker) checkOrder() {
	var d demands
	c.demandSharing(&d)
	c.demandLeaders(&d)
	if c.plan.install.verb != "" {
		for _, b := range c.plan.blocks {
			d.add(c.plan.installNode, b.node, func() { c.fault(tooEarly, b.place, "may start before the frameworks are installed") })
		}
	}
	for i, ordered := range c.plan.flow.before.precedes(d.pairs) {
		if !ordered {
			d.reports[i]()
		}
	}
}

// demandSharing orders the holders of each instance and spare node. Neighbours are enough, as order is transitive.
func (c *checker) demandSharing(d *demands) {
	holder := map[[2]string]*block{}
	hold := func(b *block, kind string, list value) {
		for _, e := range list.entries {
			id := [2]string{kind, e.name}
			if other := holder[id]; other != nil {
				d.add(other.node, b.node, func() {
					c.fault(unordered, b.place, "shares %s %s with %s, and neither waits for the other", kind, e.name, other.place)
				})
			}
			holder[id] = b
		}
	}
	for _, b := range c.plan.blocks {
		hold(b, "the instance", b.methods.value)
		hold(b, "spare node", b.spares.value)
	}
}

// A lastRun is an item's last run in one block.
type lastRun struct {
	position
	place place
}

func (c *checker) demandLeaders(d *demands) {
	last := map[string][]lastRun{}
	for at, t := range c.plan.cases {
		for _, r := range t.runs {
			list := last[r.item]
			if n := len(list); n > 0 && list[n-1].block == at.block {
				list = list[:n-1]
			}
			last[r.item] = append(list, lastRun{at, r.place})
		}
	}
	// Within a block, an item's first run without its leader is the one that has least before it.
	type waiter struct {
		block        *block
		item, leader string
	}
	asked := map[waiter]bool{}
	for at, t := range c.plan.cases {
		lastInCase := make(map[string]int, len(t.runs))
		for i, r := range t.runs {
			lastInCase[r.item] = i
		}
		for i, r := range t.runs {
			for _, leader := range c.system.items[r.item].after {
				k, together := lastInCase[leader]
				if together && k > i {
					c.fault(tooEarly, r.place, "%s must come after %s, but runs before it on line %d", r.item, leader, t.runs[k].line)
				} else if w := (waiter{at.block, r.item, leader}); !together && !asked[w] {
					asked[w] = true
					c.demandFinished(d, at, r, leader, last[leader])
				}
			}
		}
	}
}

func (c *checker) demandFinished(d *demands, at position, r run, leader string, runs []lastRun) {
	report := func(other lastRun) {
		c.fault(tooEarly, r.place, "%s must come after %s, but its step %d of %s may start before %s has run in %s, step %d of %s",
			r.item, leader, at.step+1, at.block.element, leader, other.place, other.step+1, other.block.element)
	}
	if i := slices.IndexFunc(runs, func(l lastRun) bool { return l.block == at.block && l.step >= at.step }); i >= 0 {
		report(runs[i])
	}
	for _, other := range runs {
		if other.block != at.block {
			d.add(other.block.node, at.block.node, func() { report(other) })
		}
	}
}
