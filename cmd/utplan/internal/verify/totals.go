package verify

import (
	"math"
	"slices"
)

// firstChoice is the kind of option by which a framework should be deployed.
func firstChoice(options []option) string {
	for _, kind := range []string{"container", "vm"} {
		if slices.ContainsFunc(options, func(o option) bool { return o.kind == kind }) {
			return kind
		}
	}
	return "configManager"
}

// optionOf returns the option by which the plan deploys a framework, if the framework offers it.
func (c *checker) optionOf(framework string) (option, bool) {
	options := c.system.frameworks[framework]
	i := slices.IndexFunc(options, func(o option) bool { return o.kind == c.plan.deployments[framework].value.name })
	if i < 0 {
		return option{}, false
	}
	return options[i], true
}

// checkFrameworks returns the time that their deployment takes.
func (c *checker) checkFrameworks() (seconds float64) {
	install, installed, used := c.plan.install, map[string]bool{}, map[string]bool{}
	for _, name := range install.value.keys() {
		installed[name] = true
	}
	for _, t := range c.plan.cases {
		for _, r := range t.runs {
			if name := c.system.items[r.item].framework; name != "" && !used[name] {
				if used[name] = true; !installed[name] {
					c.fault(noFramework, r.place, "%s needs the framework %s, which the schedule does not install", r.item, name)
				}
			}
		}
	}
	for _, name := range install.value.keys() {
		options, known := c.system.frameworks[name]
		stated, isStated := c.plan.deployments[name]
		chosen, offered := c.optionOf(name)
		switch {
		case !known:
			c.fault(unknownName, install.place, "there is no framework %q", name)
		case !isStated:
			c.fault(noFramework, install.place, "installs %s, but no «TestComponent» of that name states its deployment", name)
		case !offered:
			c.fault(noFramework, stated.place, "is deployed as %s, which is none of its options", stated.value.name)
		case !used[name]:
			c.fault(otherOption, install.place, "installs %s, which no run uses", name)
		case chosen.kind != firstChoice(options):
			c.fault(otherOption, stated.place, "is deployed as %s, although it can be as %s", chosen.kind, firstChoice(options))
		}
		seconds += chosen.time
	}
	return seconds
}

// addUp counts cases and runs, and adds the longest chain of blocks to the frameworks' time.
func (c *checker) addUp(frameworks float64) {
	for _, t := range c.plan.cases {
		c.totals.Cases++
		c.totals.Runs += len(t.runs)
	}
	end, longest := make([]float64, len(c.plan.flow.nodes)), 0.0
	for _, b := range c.plan.blocks {
		end[b.node] = b.seconds
	}
	for v, before := range c.plan.flow.before {
		start := 0.0
		for _, u := range before {
			start = max(start, end[u])
		}
		end[v] += start
		longest = max(longest, end[v])
	}
	c.totals.Seconds = milliseconds(frameworks + longest)
	for name, outage := range c.totals.Outage {
		c.totals.Outage[name] = milliseconds(outage)
	}
}

func milliseconds(seconds float64) float64 { return math.Round(seconds*1000) / 1000 }
