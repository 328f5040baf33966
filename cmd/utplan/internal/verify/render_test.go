package verify_test

import (
	"fmt"
	"html"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/utplan/utplan/cmd/utplan/internal/verify"
)

// A writer spells any plan, however damaged, as UML. It does so unlike the planner on purpose: another profile, other
// ids, xsi:type, bodies as attributes, no roles, and calls that stand for their own forks and joins.
type writer struct {
	model, stereotypes strings.Builder
	ids                int
}

func render(p *verify.JSONPlan) []byte {
	w := &writer{}
	for _, e := range p.Environments {
		w.element("ExecutionEnvironment", "", e.Name, w.rule("location "+strconv.Quote(e.Location), "instances "+set(e.Instances), "nodes "+set(e.Nodes)))
	}
	var frameworks []string
	for _, f := range p.Frameworks {
		frameworks = append(frameworks, f.Name)
		w.element("Class", "TestComponent", f.Name, w.rule("deployment "+f.Deployment))
	}
	flow := node("start", "InitialNode", "") + node("end", "ActivityFinalNode", "") +
		node("install", "CallBehaviorAction", w.command("install "+set(frameworks))) + node("join", "JoinNode", "") +
		edge("start", "install") + edge("install", "join") + edge("join", "end")
	for _, b := range p.Blocks {
		flow += node(b.Name, "CallBehaviorAction", w.block(b)) + edge("install", b.Name) + edge(b.Name, "join")
		for _, other := range b.After {
			flow += edge(other, b.Name)
		}
	}
	w.element("Activity", "TestExecutionSchedule", "Schedule", flow)
	return fmt.Appendf(nil, `<x:XMI xmlns:x="http://www.omg.org/XMI" xmlns:s="http://www.w3.org/2001/XMLSchema-instance" `+
		`xmlns:u="http://www.eclipse.org/uml2/5.0.0/UML" xmlns:p="urn:other">%s<u:Model>%s</u:Model></x:XMI>`, &w.stereotypes, &w.model)
}

func (w *writer) id() string {
	w.ids++
	return fmt.Sprint("_", w.ids)
}

func (w *writer) element(kind, stereotype, name, content string) string {
	id := w.id()
	fmt.Fprintf(&w.model, "<packagedElement s:type='u:%s' x:id='%s' name='%s'>\n%s</packagedElement>\n", kind, id, html.EscapeString(name), content)
	if stereotype != "" {
		fmt.Fprintf(&w.stereotypes, "<p:%s base_Element='%s'/>\n", stereotype, id)
	}
	return id
}

func (w *writer) rule(lines ...string) string {
	body := strings.ReplaceAll(html.EscapeString(strings.Join(lines, "\n")), "\n", "&#xA;")
	return "<ownedRule><specification s:type='u:OpaqueExpression' language='utplan' body='" + body + "'/></ownedRule>\n"
}

func (w *writer) command(line string) string {
	return w.element("OpaqueBehavior", "", "", "<language>utplan</language><body>"+html.EscapeString(line)+"</body>")
}

func node(id, kind, behavior string) string {
	return fmt.Sprintf("<node s:type='u:%s' x:id='%s' behavior='%s'/>\n", kind, id, behavior)
}

func edge(from, to string) string {
	return fmt.Sprintf("<edge s:type='u:ControlFlow' source='%s' target='#%s'/>\n", from, to)
}

// sequence calls each group of behaviours side by side, after the group before it.
func (w *writer) sequence(groups [][]string) string {
	start, fork, join, end := w.id(), w.id(), w.id(), w.id()
	flow := node(start, "InitialNode", "") + node(fork, "ForkNode", "") + node(join, "JoinNode", "") + node(end, "ActivityFinalNode", "") +
		edge(start, fork) + edge(join, end)
	previous := []string{fork}
	for _, group := range groups {
		var calls []string
		for _, behavior := range group {
			call := w.id()
			calls, flow = append(calls, call), flow+node(call, "CallBehaviorAction", behavior)
			for _, before := range previous {
				flow += edge(before, call)
			}
		}
		previous = calls
	}
	for _, before := range previous {
		flow += edge(before, join)
	}
	return flow
}

func (w *writer) block(b *verify.JSONBlock) string {
	var methods, flips, bigFlips, spares []string
	for _, name := range slices.Sorted(maps.Keys(b.Methods)) {
		methods = append(methods, strconv.Quote(name)+": "+b.Methods[name])
		if strings.HasSuffix(b.Methods[name], "Flip") {
			flips = append(flips, name)
		}
		if b.Methods[name] == "bigFlip" {
			bigFlips = append(bigFlips, name)
		}
	}
	for _, n := range b.Spares {
		spares = append(spares, strconv.Itoa(n))
	}
	groups := [][]string{{w.command("prepare " + set(flips))}}
	for _, step := range b.Steps {
		var cases []string
		for _, c := range step.Cases {
			cases = append(cases, w.testCase(c))
		}
		groups = append(groups, []string{w.command("relocate " + set(step.Relocate))}, cases)
	}
	groups = append(groups, []string{w.command("replace " + set(bigFlips))})
	rule := w.rule("methods {"+strings.Join(methods, ", ")+"}", "spares "+set(spares))
	return w.element("Activity", "TestExecutionSchedule", b.Name, rule+w.sequence(groups))
}

func (w *writer) testCase(c *verify.JSONCase) string {
	deployed := mixtures(slices.Sorted(maps.Keys(c.Deploy)), c.Deploy)
	groups := [][]string{{w.command("deploy " + deployed)}}
	for _, r := range c.Runs {
		groups = append(groups, []string{w.command(fmt.Sprintf("run %q-0 under %s", r.Item, mixtures(r.Path, r.Under)))})
	}
	return w.element("Activity", "TestCase", c.Name, w.sequence(append(groups, []string{w.command("remove " + deployed)})))
}

func set(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return "{" + strings.Join(quoted, ", ") + "}"
}

func mixtures(instances []string, of map[string][]string) string {
	entries := make([]string, len(instances))
	for i, name := range instances {
		entries[i] = strconv.Quote(name) + ": " + set(of[name])
	}
	return "{" + strings.Join(entries, ", ") + "}"
}
