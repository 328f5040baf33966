package summary

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"
)

// Headline is the plan in one line.
func (p *Plan) Headline() string {
	return fmt.Sprintf("%s, %s, %s", Count(p.Totals.Cases, "case"), Count(p.Totals.Runs, "run"), duration(p.Totals.Seconds))
}

// Write prints a table of the instances under test, then the totals, which so stay in view on a large plan.
func (p *Plan) Write(w io.Writer) {
	p.writeInstances(w)
	relocations := 0
	for _, n := range p.Totals.Relocations {
		relocations += n
	}
	fmt.Fprintf(w, "Plan for %s, strategy %s: %s, %s, %s, %s\n", cmp.Or(p.System, "the system"), p.Strategy,
		Count(p.Totals.Cases, "case"), Count(p.Totals.Runs, "run"), Count(len(p.blocks), "block"), Count(relocations, "relocation"))
	fmt.Fprintf(w, "Time: %s (lower bound: %s)\n", duration(p.Totals.Seconds), duration(p.Totals.LowerBound))
	p.writeCauses(w)
	p.writeAssumptions(w)
}

func (p *Plan) writeInstances(w io.Writer) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Instance\tMethods\tRelocations\tOutage\tBudget")
	var untested []string
	for _, instance := range p.Instances {
		if len(instance.Methods) == 0 {
			untested = append(untested, instance.Name)
			continue
		}
		methods := slices.Sorted(maps.Keys(instance.Methods))
		for i, method := range methods {
			if blocks := instance.Methods[method]; blocks > 1 {
				methods[i] = fmt.Sprintf("%s x%d", method, blocks)
			}
		}
		fmt.Fprintf(table, "%s\t%s\t%d\t%s\t%s\n", instance.Name, strings.Join(methods, ", "), instance.Relocations,
			exactSeconds(instance.Outage), exactSeconds(instance.Budget))
	}
	table.Flush()
	if len(untested) > 0 {
		fmt.Fprintln(w, "Not under test:", firstFew(untested))
	}
	fmt.Fprintln(w)
}

// writeCauses names what makes the plan as long as it is.
func (p *Plan) writeCauses(w io.Writer) {
	chain := slices.DeleteFunc(slices.Clone(p.blocks), func(b block) bool { return !slices.Contains(p.LongestChain, b.Name) })
	slices.SortStableFunc(chain, func(a, b block) int { return cmp.Compare(b.Seconds, a.Seconds) })
	var blocks, instances []string
	for _, b := range chain {
		blocks = append(blocks, fmt.Sprintf("%s (%s)", b.Name, duration(b.Seconds)))
	}
	for _, b := range p.Bottlenecks {
		instances = append(instances, fmt.Sprintf("%s (needs %s)", b.Instance, duration(b.LowerBound)))
	}
	if len(blocks) > 0 {
		fmt.Fprintln(w, "Blocks on the longest chain:", firstFew(blocks))
	}
	if len(instances) > 0 {
		fmt.Fprintln(w, "Busiest instances on it:", firstFew(instances))
	}
}

func (p *Plan) writeAssumptions(w io.Writer) {
	if len(p.Assumptions) == 0 {
		return
	}
	var features []string
	for _, assumption := range p.Assumptions {
		if !slices.Contains(features, assumption.Feature) {
			features = append(features, assumption.Feature)
		}
	}
	fmt.Fprintf(w, "This plan rests on %s (%s). plan.html lists them; state the true ones before you run it.\n",
		Count(len(p.Assumptions), "assumed figure"), firstFew(features))
}

func firstFew(items []string) string {
	const few = 4
	if len(items) <= few+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:few], ", "), len(items)-few)
}
