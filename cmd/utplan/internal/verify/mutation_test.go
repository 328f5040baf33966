package verify_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/utplan/utplan/cmd/utplan/internal/verify"
	"github.com/utplan/utplan/testdata/testenv"
)

// The ids of testdata/example.uml, a stored plan of models/example.yaml. Its blocks run in this order.
var ids = strings.NewReplacer(
	"$B1", "block.TC2-0", "$B2", "block.TC3-0", "$B3", "block.TC1-0", "$B4", "block.TC1-1",
	"$Case1", "case.TC2-0.fqmcmkyz64", "$Case2", "case.TC2-0.3sekmx3eim", "$Case3", "case.TC3-0.4obqc2kauu",
	"$Case4", "case.TC3-0.um4patuo3y", "$Case7", "case.TC1-1.rj7wlkurso", "$Case8", "case.TC1-1.wn3xr4fhdj",
)

// An edit is pairs of an old text and its replacement. Edits keep the number of lines, where they can.
type edit []string

func (e edit) apply(t *testing.T, text string) string {
	t.Helper()
	for pair := range slices.Chunk(e, 2) {
		old := ids.Replace(pair[0])
		if !strings.Contains(text, old) {
			t.Fatalf("nothing to replace: %s", old)
		}
		text = strings.ReplaceAll(text, old, ids.Replace(pair[1]))
	}
	return text
}

// rewire replaces edges, each given as "source>target", by others.
func rewire(old []string, replacements ...string) edit {
	ends := func(edge string) string { return `source="` + strings.Replace(edge, ">", `" target="`, 1) + `"` }
	var e edit
	for i, edge := range old {
		e = append(e, ends(edge), ends(replacements[i]))
	}
	for _, edge := range replacements[len(old):] {
		e[1] += `/><edge xmi:type="uml:ControlFlow" ` + ends(edge)
	}
	return e
}

// onEdge gives the edge from B1 to B2 a child.
func onEdge(child string) edit {
	return edit{`target="$B2.call"/>`, `target="$B2.call">` + child + `</edge>`}
}

const scheduleEnd = `<node xmi:type="uml:ActivityFinalNode" xmi:id="schedule.end" name="end"/>`

var (
	// besideB3 lets B4 run beside B3.
	besideB3 = append(
		rewire([]string{"$B3.call>$B4.call", "$B4.call>schedule.end"}, "$B2.call>$B4.call", "j>schedule.end", "$B3.call>j", "$B4.call>j"),
		scheduleEnd, scheduleEnd+`<node xmi:type="uml:JoinNode" xmi:id="j"/>`)
	// besideB1 lets B2 run beside B1.
	besideB1 = rewire([]string{"$B1.call>$B2.call"}, "schedule.install.call>$B2.call", "$B1.call>$B3.call")
	oneStep  = rewire([]string{"$Case1.call>$Case2.call"}, "$B1.prepare.call>$Case2.call", "$Case1.call>$B1.replace.call")
)

// mutations damage the plan or change its input. testdata/mutations.txt holds what the verifier says of each.
var mutations = []struct {
	name        string
	rule        string // of a fault that must be named; "" if the plan must pass
	plan, input edit
}{
	{name: "untouched"},
	{name: "unrelated blocks side by side", plan: besideB3},
	{name: "cases swapped", plan: rewire([]string{"$B1.prepare.call>$Case1.call", "$Case1.call>$Case2.call", "$Case2.call>$B1.replace.call"},
		"$B1.prepare.call>$Case2.call", "$Case2.call>$Case1.call", "$Case1.call>$B1.replace.call")},
	{name: "a modelling tool's guard and weight", plan: onEdge(`<guard xmi:type="uml:LiteralBoolean" value="true"/><weight xmi:type="uml:LiteralInteger" value="1"/>`)},
	{name: "another safe method", plan: edit{"CI3:singleStep", "CI3:rollingPaths"}},
	{name: "renamed and rebound", plan: edit{"Case1", "First", "E1.1", "west", "UTP:", "Other:", "xmlns:UTP=\"urn:", "xmlns:Other=\"urn:x:", "base_Behavior", "base_Activity"}},
	{name: "a false total", plan: edit{"seconds 415.221", "seconds 100"}},
	{name: "a harmless change of the input", input: edit{"spareNodes: 2", "spareNodes: 3"}},

	{name: "a run dropped", rule: "coverage", plan: edit{"run TC4-0 under {CI2:{E2.1},CI5:{E1.2}}", ""}},
	{name: "a path dropped", rule: "coverage", plan: edit{"run TC5-0 under {CI4:{E4.1}}", ""}},
	{name: "an item dropped", rule: "left-out", plan: edit{"run TC4-0 under {CI2:{E2.1},CI5:{E1.2}}", "", "run TC4-0 under {CI2:{E2.2},CI5:{E4.1}}", ""}},
	{name: "a run twice", rule: "run", plan: edit{"CI5:{E4.1},CI9:{E4.1}}</body>\n          </ownedBehavior>", "CI5:{E4.1},CI9:{E4.1}}&#xA;run TC5-0 under {CI4:{E4.1}}</body>\n</ownedBehavior>"}},
	{name: "a run off its paths", rule: "run", plan: edit{"run TC5-0 under {CI4:{E4.1}}", "run TC5-0 under {CI9:{E4.1}}"}},
	{name: "a run too wide", rule: "run", plan: edit{"{CI4:{E4.1}", "{CI4:{E4.1,E4.1}"}},
	{name: "a run under what is not deployed", rule: "deployment", plan: edit{"run TC5-1 under {CI5:{E1.2}}", "run TC5-1 under {CI5:{E4.1} }", "run TC5-1 under {CI5:{E4.1}}", "run TC5-1 under {CI5:{E1.2}}"}},
	{name: "not all removed", rule: "teardown", plan: edit{"remove {CI8:{E7.1},CI7:{E7.1}}", "remove {CI8:{E7.1}}"}},
	{name: "deployed where it can't run", rule: "placement", plan: edit{"{CI1:{E1.1}}", "{CI1:{E2.1}}"}},
	{name: "more components than nodes", rule: "capacity", plan: edit{"CI8:{E6.2},CI7", "CI8:{E6.2,E6.2},CI7"}},

	{name: "no method", rule: "method", plan: edit{"CI3:singleStep,", ""}},
	{name: "an unknown method", rule: "method", plan: edit{"CI2:rollingPaths", "CI2:canary"}},
	{name: "a flip not prepared", rule: "method", plan: edit{"<body>prepare {CI5,CI9}", "<body>prepare {CI5}"}},
	{name: "a big flip not finished", rule: "method", plan: edit{"<body>replace {CI7}", "<body>replace {}"}},
	{name: "a single step despite risk", rule: "single-step", plan: edit{"CI2:rollingPaths", "CI2:singleStep"}},
	{name: "rolling paths side by side", rule: "rolling-paths", plan: oneStep},
	{name: "too few spare nodes", rule: "big-flip", plan: edit{"CI7:bigFlip}\nspares {0,1}", "CI7:bigFlip}\nspares {0}"}},
	{name: "a spare node that is not there", rule: "spares", plan: edit{"CI7:bigFlip}\nspares {0,1}", "CI7:bigFlip}\nspares {00,2}"}},
	{name: "a small flip never relocated", rule: "small-flip", plan: edit{"<body>relocate {CI1}", "<body>relocate {}"}},
	{name: "a relocation of no small flip", rule: "small-flip", plan: edit{"<body>relocate {CI9}", "<body>relocate {CI9,CI4}"}},
	{name: "both batches in one", rule: "small-flip", plan: rewire(
		[]string{"$B4.prepare.call>$Case7.call", "$Case7.call>$B4.relocate.CI1.call", "$B4.relocate.CI1.call>$Case8.call"},
		"$B4.prepare.call>$B4.relocate.CI1.call", "$B4.relocate.CI1.call>$Case7.call", "$Case7.call>$Case8.call")},
	{name: "outage over two blocks", rule: "outage", input: edit{"acceptableOutage: 30", "acceptableOutage: 26"}},
	{name: "a snapshot as long as the tolerance", rule: "outage", input: edit{"to: CI2, tolerance: 1", "to: CI2, tolerance: 0.7"}},
	{name: "scaling eats the headroom", rule: "small-flip", input: edit{"coolDown: 300", "coolDown: 60"}},

	{name: "an ordering edge rerouted", rule: "sharing", plan: besideB1},
	{name: "an ordering edge cut", rule: "sharing", plan: edit{`<edge xmi:type="uml:ControlFlow" xmi:id="$B1.call.out" source="$B1.call" target="$B2.call"/>`, ""}},
	{name: "a spare node shared", rule: "sharing", plan: slices.Concat(besideB3, edit{"spares {}", "spares {1}"})},
	{name: "a run before its leader", rule: "order", plan: edit{
		"run TC5-1 under {CI5:{E1.2}}\nrun TC4-0 under {CI2:{E2.1},CI5:{E1.2}}", "run TC4-0 under {CI2:{E2.1},CI5:{E1.2}}\nrun TC5-1 under {CI5:{E1.2}}"}},
	{name: "a case before its leader's block", rule: "order", input: edit{"verifies: [R3]", "after: [TC1], verifies: [R3]"}},
	{name: "a case beside its leader's case", rule: "order", input: edit{"after: [TC5], ", "", "verifies: [R3]", "after: [TC5], verifies: [R3]"}},
	{name: "a block before the frameworks", rule: "order", plan: rewire([]string{"schedule.start>schedule.install.call", "schedule.install.call>$B1.call", "$B1.call>$B2.call"},
		"schedule.start>$B1.call", "$B1.call>schedule.install.call", "schedule.install.call>$B2.call")},

	{name: "a framework not installed", rule: "framework", plan: edit{"<body>install {pytest,titan}", "<body>install {pytest}"}},
	{name: "an option not offered", rule: "framework", plan: edit{"deployment vm", "deployment container"}},
	{name: "another option", rule: "framework-option", plan: edit{"deployment vm", "deployment configManager"}},

	{name: "a new node", rule: "environment", input: edit{"- {name: n1}", "- {name: n1}\n    - {name: n0}", "[n1, n2,", "[n0, n1, n2,"}},
	{name: "a new environment", rule: "environment", input: edit{"- {name: n1}", "- {name: n1}\n    - {name: n0}", "[n8, n9,", "[n0, n8, n9,", "{name: n0}", "{name: n0, location: east}"}},
	{name: "a node moved", rule: "environment", input: edit{"{name: n10}", "{name: n10, location: east}"}},
	{name: "an item renamed", rule: "name", input: edit{"name: TC3", "name: billing"}},
	{name: "a longer test", rule: "input", input: edit{"duration: 45", "duration: 450"}},
	{name: "a stricter coverage", rule: "coverage", input: edit{"duration: 45", "duration: 45, coverage: pairwise"}},

	{name: "a circle", rule: "flow", plan: rewire([]string{"$B3.call>$B4.call"}, "$B3.call>$B4.call", "$B3.call>$B2.call")},
	{name: "a guard", rule: "flow", plan: onEdge(`<guard xmi:type="uml:LiteralBoolean"/>`)},
	{name: "a merge for a join", rule: "flow", plan: edit{"uml:JoinNode", "uml:MergeNode"}},
	{name: "a call that does not wait", rule: "flow", plan: edit{`behavior="$B1"`, `behavior="$B1" isSynchronous="false"`}},
	{name: "an end that does not wait", rule: "flow", plan: rewire([]string{"$B3.call>$B4.call"}, "$B2.call>$B4.call", "$B3.call>schedule.end")},
	{name: "an edge that its node contradicts", rule: "flow", plan: edit{`behavior="$B3"`, `behavior="$B3" incoming="$B1.call.out"`}},
	{name: "a case that outlasts its flip", rule: "shape", plan: rewire([]string{"$Case2.call>$B1.replace.call"}, "$Case2.call>$B1.end", "$Case1.call>$B1.replace.call")},
	{name: "a case called twice", rule: "shape", plan: edit{`behavior="$Case8"`, `behavior="$Case7"`}},
	{name: "a setup as teardown", rule: "shape", plan: edit{`"$Case1.setup" role="setup"`, `"$Case1.setup" role="teardown"`}},
	{name: "a configuration that misleads", rule: "shape", plan: edit{"deployed {CI1:{E1.1}}", "deployed {CI1:{E1.2}}"}},
	{name: "a behaviour in another file", rule: "model", plan: edit{`behavior="$B4"`, `behavior="other.uml#$B4"`}},
	{name: "an id twice", rule: "model", plan: edit{`xmi:id="objective"`, `xmi:id="$Case8"`}},
	{name: "a later format", rule: "model", plan: edit{"format 1", "format 2"}},
	{name: "an unknown statement", rule: "statement", plan: edit{"run TC5-0 under {CI4:{E4.1}}", "reboot {CI4}"}},
	{name: "a body in another language", rule: "statement", plan: edit{"utplan</language>\n            <body>prepare {CI1}", "sh</language>\n<body>prepare {CI1}"}},
}

func verifyEdited(t *testing.T, plan, input edit) (*verify.Result, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "example.yaml")
	must(t, os.WriteFile(path, []byte(input.apply(t, string(read(t, testenv.Root(t, "models/example.yaml"))))), 0o644))
	return verify.Plan(load(t, path), "plan.uml", []byte(plan.apply(t, string(read(t, "testdata/example.uml")))))
}

func TestMutations(t *testing.T) {
	var report strings.Builder
	for _, m := range mutations {
		t.Run(m.name, func(t *testing.T) {
			result, err := verifyEdited(t, m.plan, m.input)
			must(t, err)
			named := slices.ContainsFunc(result.Faults, func(f verify.Fault) bool { return f.Rule == m.rule })
			if m.rule == "" && len(result.Faults) > 0 || m.rule != "" && !named {
				t.Errorf("want the fault %q, got %v", m.rule, result.Faults)
			}
			if blocking, _ := result.Split(); (len(blocking) == 0) != slices.Contains([]string{"", "left-out", "framework-option", "input"}, m.rule) {
				t.Errorf("under changed rules, the faults are %v", blocking)
			}
			fmt.Fprintf(&report, "# %s\n", m.name)
			for _, fault := range result.Faults {
				fmt.Fprintln(&report, fault)
			}
			if m.rule == "" {
				for _, warning := range result.Warnings {
					fmt.Fprintln(&report, "warning:", warning)
				}
			}
		})
	}
	compareGolden(t, "testdata/mutations.txt", report.String())
}

// TestNoPartOfTheFlowCanGoUnnoticed deletes each edge, node and statement in turn.
func TestNoPartOfTheFlowCanGoUnnoticed(t *testing.T) {
	input, text := load(t, testenv.Root(t, "models/example.yaml")), string(read(t, "testdata/example.uml"))
	parts := regexp.MustCompile(`<edge xmi:type="uml:ControlFlow".*/>|<node xmi:type="uml:(Initial|ActivityF|Fork|Join|Call).*/>|`+
		`<UTP:(TestCase|TestExecutionSchedule|TestComponent) .*/>|<body>(deploy|remove|prepare|relocate|replace|install|deployment) .*</body>|`+
		`run TC\d-\d under [^<\n]*|methods \{.*|spares \{0,1\}|nodes \{.*\}`).FindAllStringIndex(text, -1)
	if len(parts) < 150 {
		t.Fatalf("only %d parts are found", len(parts))
	}
	for _, part := range parts {
		result, err := verify.Plan(input, "plan.uml", []byte(text[:part[0]]+text[part[1]:]))
		if must(t, err); len(result.Faults) == 0 {
			t.Errorf("the plan passes without %s", text[part[0]:part[1]])
		}
	}
}

func TestMistakesInTheInputGiveNoVerdict(t *testing.T) {
	for want, input := range map[string]edit{
		"after runs in a circle":   {"verifies: [R5]", "after: [TC2]"},
		"no call of the graph":     {"- {from: CI8, to: CI7, tolerance: 2}", ""},
		"snapshot is -5":           {"snapshot: 5", "snapshot: -5"},
		"a second isolation row":   {"{instance: CI6,", "{instance: CI5,"},
		"either paths or services": {"paths: [[CI4, CI5, CI9]], ", ""},
		"width is 0":               {"duration: 45", "width: 0"},
		"a second Item is named":   {"name: TC3", "name: TC1"},
		"has no risk":              {"CI3, risk: false,", "CI3,"},
	} {
		if _, err := verifyEdited(t, nil, input); err == nil || !regexp.MustCompile(`example.yaml:\d+: .*`+want).MatchString(err.Error()) {
			t.Errorf("want %q with its line, got %v", want, err)
		}
	}
}

func FuzzEditedPlan(f *testing.F) {
	input, text := load(f, testenv.Root(f, "models/example.yaml")), string(read(f, "testdata/example.uml"))
	f.Add(uint16(20000), uint16(300), uint8(10), "}")
	// Pasting from elsewhere in the plan makes likelier mistakes than random bytes do.
	f.Fuzz(func(t *testing.T, at, from uint16, length uint8, typed string) {
		start, source := int(at)%(len(text)-255), int(from)%(len(text)-255)
		edited := text[:start] + typed + text[source:source+int(length)] + text[start+int(length):]
		if result, err := verify.Plan(input, "plan.uml", []byte(edited)); err == nil && len(result.Faults) == 0 && result.Totals.Runs < 13 {
			t.Errorf("a plan of %d runs passes", result.Totals.Runs)
		}
	})
}
