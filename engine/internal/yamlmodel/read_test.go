package yamlmodel_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/modeltest"
)

func TestSpellingsOfOneModel(t *testing.T) {
	const plain = `
Network:
  stops:
    - {name: "no"}
    - {name: "007"}
    - {name: "1.10"}
  lines:
    - {name: A, night: true, headway: 5400, mode: rapidTransit, fares: [0.5], routes: [{stops: ["no", "007"]}, {stops: ["1.10"]}]}
    - {name: B, night: true, headway: 0.5}
`
	for name, text := range map[string]string{
		"short and loose": `
Network:
  stops: [no, 007, 1.10]
  vehicles:
  lines:
  - {name: A, night: yes, headway: 1h30m, mode: RT, fares: 0.5, routes: [[no, 007], [1.10]]}
  - {name: B, night: 1, headway: 500ms}`,
		"separators and decimal commas": `
---
Network:
  stops: [no, 007, 1.10]
  lines:
  - name: A
    night: TRUE
    headway: 1:30:00
    mode: Rapid transit
    fares: ["0,5"]
    routes: [no -> 007, 1.10]
  - {name: B, headway: 0,5, night: on}
---
`,
		"anchors and merge keys": `
$defs:
  - &late {night: true, headway: 500ms}
  - &first no
Network:
  stops: [*first, 007, 1.10]
  lines:
  - {<<: *late, name: A, headway: 90m, mode: RT, fares: [.5], routes: [[*first, 007], [1.10]]}
  - {name: B, <<: [*late, {night: false}]}`,
		"JSON": `{"$schema": "s.json", "Network": {"stops": ["no", "007", "1.10"], "lines": [
			{"name": "A", "night": true, "headway": 5.4e3, "mode": "RT", "fares": [0.5], "routes": [["no", {"$ref": "#//@stops.1"}], ["1.10"]]},
			{"name": "B", "night": true, "headway": 0.5, "depot": null}]}}`,
	} {
		t.Run(name, func(t *testing.T) {
			m := modeltest.Transit(t)
			modeltest.Equal(t, modeltest.Load(t, m, "a.yaml", plain).Changes(modeltest.Load(t, m, "b.yaml", text)), "")
		})
	}
}

func TestNamesReachOtherFilesButOwnComeFirst(t *testing.T) {
	m := modeltest.Load(t, modeltest.Transit(t),
		"a.yaml", "Network: {stops: [Park], lines: [{name: A, routes: [[Park, Cafe\u0301]]}]}",
		"b.xmi", `<transit:Network xmlns:transit="urn:example:transit"><stops name="Park"/><stops name="Café"/></transit:Network>`)
	line, routes := m.Feature("A", "routes")
	route := line.Get(routes).List()[0].Object()
	var got []string
	for _, stop := range route.Get(route.Class().Feature("stops")).List() {
		got = append(got, stop.Object().Pos().String())
	}
	modeltest.Equal(t, strings.Join(got, " "), "a.yaml:1 b.xmi:1")
}

func TestObjectsAndFeaturesKnowTheirLines(t *testing.T) {
	m := modeltest.Load(t, modeltest.Transit(t), "a.yaml", "# One\nNetwork:\n  name: N\n  lines:\n    - name: A\n\n      night: true\n")
	network, name := m.Feature("N", "name")
	line, night := m.Feature("A", "night")
	modeltest.Equal(t, fmt.Sprint(network.Pos(), network.FeaturePos(name), line.Pos(), line.FeaturePos(night)), "a.yaml:2 a.yaml:3 a.yaml:5 a.yaml:7")
}

func TestAllMistakesInOneRun(t *testing.T) {
	m := modeltest.Try(t, modeltest.Transit(t), "a.yaml", `Netwrk:
  stosp:
    - {name: Park, zone: 1.5, platforms: [{name: north}]}
    - {name: Quay, zone: 1, zone: 2, platforms: [{name: north, stop: Quay}]}
  lines:
    - {name: A, routes: [[Park, Qauy], [Park, Quay, Park]], fleet: [v1]}
    - {name: B, routes: [Park, Quay], mode: locl, night: maybe, depot: north}
    - {name: C, headway: "1,500", notes: x, and y}
    - {name: [D], depot: {$ref: "#//@stops.0"}, routes: [Park Quay]}
  vehicles:
    - {$class: Bus, plate: v1, line: B}
    - {plate: v2}
    - {$class: Trem}
    - {$class: Stop}
    - !Bus {$class: Bus, seats: 3000000000}
lines: []
`)
	modeltest.Equal(t, modeltest.Lines(m.Faults), `
a.yaml:1:1: unknown class "Netwrk"; did you mean "Network"?
a.yaml:2:3: Network has no feature "stosp"; did you mean "stops"?
a.yaml:3:26: zone: expected a whole number, found "1.5"
a.yaml:4:29: the key "zone" is given twice, first on line 4
a.yaml:4:64: stop is the object that holds this Platform, and is not written
a.yaml:6: fleet has Bus "v1", whose line is Line "B"
a.yaml:6:33: stops: no Stop is named "Qauy"; did you mean "Quay"?
a.yaml:6:53: stops names "Park" twice
a.yaml:7:25: routes can be read in two ways; write [[Park, Quay]] for one Route, or [[Park], [Quay]] for one each
a.yaml:7:45: mode: Mode has no value "locl"; did you mean "local"?
a.yaml:7:58: night: expected true or false, found "maybe"
a.yaml:7:72: depot: more than one Platform is named "north", at a.yaml:3 and a.yaml:4; rename one, or write "Park.north" for the first
a.yaml:8:26: headway: "1,500" can be read in two ways; write 1500 or 1.5
a.yaml:8:45: Line has no feature "and y"; if that is part of the text before the comma, put the text in quotes
a.yaml:9:14: name: expected a single value, found a list
a.yaml:9:26: depot takes a Platform, and #//@stops.0 is Stop "Park"
a.yaml:9:58: stops: no Stop is named "Park Quay"; put -> between the names
a.yaml:12:7: Vehicle is abstract, so this object needs a $class; expected one of Bus, Tram
a.yaml:13:16: unknown class "Trem"; did you mean "Tram"?
a.yaml:14:16: Stop is no kind of Vehicle; expected one of Bus, Tram
a.yaml:15:7: the tag !Bus has no meaning here; choose a class with $class, and put a text that starts with ! in quotes
a.yaml:15:33: seats: "3000000000" is not within the 32 bits of EInt
a.yaml:16:1: "lines" is a feature, not a class; indent it under "Network:"`)
	if !m.Named("A").Faulty() || m.Named("north").Faulty() {
		t.Error("the objects with mistakes, and only those, should be marked")
	}
}

func TestUnreadableFiles(t *testing.T) {
	const head = "Network:\n  name: N\n  stops:\n    - name: A\n"
	bomb := "$defs:\n  - &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := range 9 {
		bomb += fmt.Sprintf("  - &a%d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 10))
	}
	for _, test := range []struct{ text, want string }{
		{head + "\t- name: B\n", "a.yaml:5: not valid YAML: the line is indented with a tab"},
		{head + "    - name: B\n   zone: 1\n  lines: []\n", "a.yaml:6: not valid YAML: the line fits no key above it"},
		{head + "  lines: [A, B\n  vehicles: []\n", "a.yaml:5: not valid YAML: a [ is not closed"},
		{head + "  motto: a: b\n", "a.yaml:5: not valid YAML: a colon is out of place"},
		{head + "  motto: *absent\n", "a.yaml:5: not valid YAML: unknown anchor"},
		{"```yaml\n" + head, "a.yaml:1: not valid YAML: remove the ``` lines"},
		{" \n", "a.yaml: the file is empty"},
		{"- a\n", "a.yaml:1:1: expected the name of a class"},
		{"Network: &n {stops: [*n]}", "a.yaml:1:22: the alias *n stands inside its own anchor"},
		{bomb, "a.yaml:7:45: the aliases stand for more than the limit of 1000000 values"},
		{strings.Repeat("[", 6000) + strings.Repeat("]", 6000), "a.yaml:1:5002: the file nests deeper than the limit of 5000 levels"},
		{strings.Repeat("[", 20000), "a.yaml:1: the file nests deeper than the limit of 5000 levels"},
	} {
		// The names in b.yaml may be those of a.yaml, so they are no further mistakes.
		m := modeltest.Try(t, modeltest.Transit(t), "a.yaml", test.text, "b.yaml", "Timetable: {legs: [{from: A}]}")
		if got := modeltest.Lines(m.Faults); len(m.Faults) != 1 || !strings.HasPrefix(got, test.want) {
			t.Errorf("got %s, want %s", got, test.want)
		}
	}
}

// FuzzRead holds that nothing panics, and that what loads can be saved and loaded again.
func FuzzRead(f *testing.F) {
	f.Add(tidy)
	f.Add(commented)
	f.Add("$defs: [&a {night: y}]\nNetwork: {stops: [a, b], lines: [{<<: *a, name: x, headway: 0,5, routes: [a->b]}]}\n---\nStop: [c, {$id: d}]")
	f.Add("Line: {depot: {$ref: 'x.xmi#/', $class: Platform}, routes: [{$ref: '#/1'}], notes: [~, ! a]}\nRoute:\nPlatform: {stop: {$ref: 'y#z'}}")
	f.Fuzz(func(t *testing.T, text string) {
		transit := modeltest.Transit(t)
		m := modeltest.Try(t, transit, "a.yaml", text)
		if m.Faults.Err() != nil {
			return
		}
		modeltest.Equal(t, m.Changes(modeltest.Load(t, transit, "a.yaml", m.Text(0, "a.yaml"))), "")
		for i, o := range m.Objects() {
			if name := o.Class().Feature("name"); name != nil && i%2 == 1 {
				modeltest.Must(t, m.Store.Unset(o, name))
			}
		}
		modeltest.Equal(t, m.Changes(modeltest.Load(t, transit, "a.yaml", m.Text(0, "a.yaml"))), "")
	})
}

func BenchmarkRead(b *testing.B) {
	for _, stops := range []int{10_000, 100_000} {
		var text strings.Builder
		text.WriteString("Network:\n  stops:\n")
		for i := range stops {
			fmt.Fprintf(&text, "    - {name: s%d, zone: %d}\n", i, i%7)
		}
		text.WriteString("Timetable:\n  legs:\n")
		for i := range stops {
			fmt.Fprintf(&text, "    - {from: s%d, to: s%d, ride: 1.5}\n", i, i*7%stops)
		}
		b.Run(fmt.Sprint(stops), func(b *testing.B) {
			b.SetBytes(int64(text.Len()))
			for b.Loop() {
				modeltest.Load(b, modeltest.Transit(b), "a.yaml", text.String())
			}
		})
	}
}
