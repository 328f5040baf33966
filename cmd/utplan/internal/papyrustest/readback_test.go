package papyrustest

import (
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// A plan has the keys of plan.json that say what is to be done.
type (
	plan struct {
		Format       float64
		Environments []environment
		Frameworks   []framework
		Blocks       []block
		Totals       totals
	}
	environment struct {
		Name, Location   string
		Instances, Nodes []string
	}
	framework struct{ Name, Deployment string }
	block     struct {
		Name    string
		After   []string
		Spares  []float64
		Methods map[string]string
		Steps   []step
	}
	step struct {
		Relocate []string
		Cases    []testCase
	}
	testCase struct {
		Name   string
		Deploy map[string][]string
		Runs   []run
	}
	run struct {
		Item  string
		Path  []string
		Under map[string][]string
	}
	totals struct {
		Cases, Runs, Seconds float64
		Relocations, Outage  map[string]float64
	}
)

func TestThePlanCanBeReadBack(t *testing.T) {
	eachOwnPlan(t, func(t *testing.T, dir string) { readsBack(t, readModel(t, dir), dir) })
}

func readsBack(t *testing.T, m *model, dir string) {
	t.Helper()
	var want plan
	if err := json.Unmarshal(readFile(t, dir, "plan.json"), &want); err != nil {
		t.Fatal(err)
	}
	byName := cmpopts.SortSlices(func(a, b block) bool { return a.Name < b.Name })
	if diff := cmp.Diff(want, m.plan(), cmpopts.EquateEmpty(), byName); diff != "" {
		t.Errorf("-plan.json +plan.uml:\n%s", diff)
	}
}

func TestOddNamesComeBackUnchanged(t *testing.T) {
	m := readModel(t, ownPlans(t)["odd names"])
	got := map[string][]string{}
	for _, stereotype := range []string{"TestContext", "TestItem", "TestComponent", "TestRequirement", "TestObjective"} {
		for _, e := range m.with(stereotype) {
			got[stereotype] = append(got[stereotype], e.name()+e.one("ownedComment").one("body").text)
		}
	}
	want := map[string][]string{
		"TestContext":     {`a "shop" & <co> #1`},
		"TestItem":        {`web: {front}, "end"`, "支付 服务", "支付#服务", "it's a\\b & <c>\tunder", "none"},
		"TestComponent":   {"py test: {3}"},
		"TestRequirement": {"R#1: <ok>" + "Two lines,\n]]> & a \"quote\""},
		"TestObjective":   {"Objective" + "«All» & <more>"},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// A value is a name, or entries between braces, which keep their order.
type value struct {
	name    string
	entries []value // of braces
	is      *value  // what follows an entry's colon
}

var bodyToken = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[{},:]|[^\s{},:"]+`)

func parseValue(tokens []string) (value, []string) {
	var v value
	if tokens[0] != "{" {
		if json.Unmarshal([]byte(tokens[0]), &v.name) != nil || tokens[0] == "null" {
			v.name = tokens[0]
		}
		return v, tokens[1:]
	}
	for tokens = tokens[1:]; tokens[0] != "}"; {
		var entry, is value
		if entry, tokens = parseValue(tokens); tokens[0] == ":" {
			is, tokens = parseValue(tokens[1:])
			entry.is = &is
		}
		if v.entries = append(v.entries, entry); tokens[0] == "," {
			tokens = tokens[1:]
		}
	}
	return v, tokens[1:]
}

// statements are the values in a behaviour's or a constraint's body, by their verbs.
func statements(e *element) map[string]value {
	found := map[string]value{}
	for line := range strings.Lines(e.one("body").text + e.one("specification").one("body").text) {
		tokens := bodyToken.FindAllString(line, -1)
		found[tokens[0]], _ = parseValue(tokens[1:])
	}
	return found
}

func (v value) text() string { return v.name }

func (v value) number() float64 {
	n, _ := strconv.ParseFloat(v.name, 64)
	return n
}

func (v value) names() []string {
	var names []string
	for _, entry := range v.entries {
		names = append(names, entry.name)
	}
	return names
}

func table[T any](v value, read func(value) T) map[string]T {
	entries := map[string]T{}
	for _, entry := range v.entries {
		entries[entry.name] = read(*entry.is)
	}
	return entries
}

func planName(activity *element) string {
	name, _, _ := strings.Cut(activity.name(), ": ")
	return name
}

func (m *model) plan() plan {
	schedule := m.byID["schedule"]
	s := statements(schedule.one("ownedRule"))
	p := plan{Format: s["format"].number(), Totals: totals{
		s["cases"].number(), s["runs"].number(), s["seconds"].number(), table(s["relocations"], value.number), table(s["outage"], value.number),
	}}
	for _, e := range ofClass(m.elements, "ExecutionEnvironment") {
		s := statements(e.one("ownedRule"))
		p.Environments = append(p.Environments, environment{e.name(), s["location"].name, s["instances"].names(), s["nodes"].names()})
	}
	deployments := map[string]string{}
	for _, e := range m.with("TestComponent") {
		deployments[e.name()] = statements(e.one("ownedRule"))["deployment"].name
	}
	for _, call := range calls(schedule) {
		behavior := m.ref(call, "behavior")
		for _, name := range statements(behavior)["install"].names() {
			p.Frameworks = append(p.Frameworks, framework{name, deployments[name]})
		}
		if behavior.class() == "Activity" {
			p.Blocks = append(p.Blocks, m.block(behavior, m.blocksBefore(call)))
		}
	}
	return p
}

func (m *model) blocksBefore(node *element) []string {
	var names []string
	for _, edge := range m.in[node] {
		source := m.ref(edge, "source")
		if behavior := m.ref(source, "behavior"); behavior.class() == "Activity" {
			names = append(names, planName(behavior))
		} else {
			names = append(names, m.blocksBefore(source)...)
		}
	}
	return names
}

func (m *model) block(activity *element, after []string) block {
	s := statements(activity.one("ownedRule"))
	b := block{Name: planName(activity), After: after, Methods: table(s["methods"], value.text)}
	for _, spare := range s["spares"].entries {
		b.Spares = append(b.Spares, spare.number())
	}
	var next step
	forked := false
	for _, node := range m.inFlowOrder(activity) {
		behavior := m.ref(node, "behavior")
		next.Relocate = append(next.Relocate, statements(behavior)["relocate"].names()...)
		if m.is(behavior, "TestCase") {
			next.Cases = append(next.Cases, m.testCase(behavior))
		}
		forked = node.class() == "ForkNode" || forked && node.class() != "JoinNode"
		if !forked && len(next.Cases) > 0 {
			b.Steps, next = append(b.Steps, next), step{}
		}
	}
	return b
}

func (m *model) testCase(activity *element) testCase {
	phases := ofClass(m.inFlowOrder(activity), "CallBehaviorAction")
	c := testCase{Name: planName(activity), Deploy: table(statements(m.ref(phases[0], "behavior"))["deploy"], value.names)}
	for line := range strings.Lines(m.ref(phases[1], "behavior").one("body").text) {
		tokens := bodyToken.FindAllString(line, -1)
		item, _ := parseValue(tokens[1:])
		if item.name == tokens[1] { // a bare name has the path's index in the same token
			item.name = item.name[:strings.LastIndex(item.name, "-")]
		}
		under, _ := parseValue(tokens[slices.Index(tokens, "{"):])
		c.Runs = append(c.Runs, run{item.name, under.names(), table(under, value.names)})
	}
	return c
}
