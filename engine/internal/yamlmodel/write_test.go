package yamlmodel_test

import (
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/modeltest"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/textfile"
)

const tidy = `Network:
  name: Harbour
  stops:
    - "007"
    - name: Park
      platforms:
        - {name: north}
        - {}
    - name: Quay
      zone: 2
      platforms:
        - {name: north}
  lines:
    - {name: A, mode: rapidTransit, headway: 90.5, depot: Quay.north, routes: [[Park, Quay], ["007"]]}
    - name: "no"
      notes:
        - |-
          First line.
          Second line.
        - null
      depot: {$ref: "#/0/@stops[name='Park']/@platforms.1"}
    - {name: C, depot: {$ref: "pathmap://CITY/other.xmi#p"}}
  vehicles:
    - {$class: Bus, $id: _1, plate: b-1, line: A}
    - {$class: Tram, line: A, length: 32}

Timetable:
  legs:
    - {from: Park, to: Quay, ride: 0}
---
Network:
  - {name: Second}
  - {name: Third}
`

func TestXMIIsWrittenAsTidyYAML(t *testing.T) {
	transit := modeltest.Transit(t)
	xmi := modeltest.Load(t, transit, "a.yaml", tidy).Text(0, "a.xmi")
	modeltest.Equal(t, modeltest.Load(t, transit, "a.xmi", xmi).Text(0, "a.yaml"), tidy)
}

const commented = `# The harbour lines.
---
Network:
    name:   Harbour   # aligned by hand
    stops:
    - Park
    # Closed in winter.
    - {name: Pier, zone: 02}

    - Quay
    lines:
    -   headway: 1h30m  # it's slow
        name: 'A'
        routes: [Park -> Quay]
        notes: []
    - {name: B, night: yes}  # new

# The end.
`

func TestASaveChangesOnlyWhatChanged(t *testing.T) {
	for name, test := range map[string]struct {
		edit     func(m *modeltest.Model)
		old, new string
	}{
		"nothing":     {func(*modeltest.Model) {}, "", ""},
		"in a block":  {func(m *modeltest.Model) { m.Assign("A", "headway", store.Float(60)) }, "1h30m", "60"},
		"in brackets": {func(m *modeltest.Model) { m.Assign("B", "headway", store.Float(60)) }, "yes}", "yes, headway: 60}"},
		"a new key":   {func(m *modeltest.Model) { m.Assign("A", "night", store.Bool(true)) }, "[]\n", "[]\n        night: true\n"},
		"a shorthand": {func(m *modeltest.Model) { m.Assign("Quay", "zone", store.Int(3)) }, "- Quay", "- {name: Quay, zone: 3}"},
		"a deletion": {
			func(m *modeltest.Model) { modeltest.Must(t, m.Store.Delete(m.Named("Pier"))) },
			"    # Closed in winter.\n    - {name: Pier, zone: 02}\n", "",
		},
	} {
		t.Run(name, func(t *testing.T) {
			for _, style := range []textfile.Style{{}, {Encoding: "UTF-16LE", BOM: true, LineEnd: "\r\n"}} {
				before, _ := style.Encode(commented)
				after, _ := style.Encode(strings.Replace(commented, test.old, test.new, 1))
				m := modeltest.Load(t, modeltest.Transit(t), "a.yaml", string(before))
				test.edit(m)
				modeltest.Equal(t, m.Text(0, "a.yaml"), string(after))
			}
		})
	}
}

func TestAChangedAnchorDoesNotChangeItsAliases(t *testing.T) {
	m := modeltest.Load(t, modeltest.Transit(t), "a.yaml", "Network:\n  lines:\n    - &a\n      name: A\n      headway: 5\n    - {<<: *a, name: B}\n")
	m.Assign("A", "headway", store.Float(9))
	modeltest.Equal(t, m.Changes(modeltest.Load(t, modeltest.Transit(t), "a.yaml", m.Text(0, "a.yaml"))), "")
}

func TestJSON(t *testing.T) {
	m := modeltest.Load(t, modeltest.Transit(t), "a.json", `{"Stop": {"name": "\ud83d\ude8b\\ud83d\/", "zone": 7}}`)
	modeltest.Equal(t, m.Text(0, "b.json"), "{\n  \"Stop\": {\n    \"name\": \"🚋\\\\ud83d/\",\n    \"zone\": 7\n  }\n}")
	modeltest.Equal(t, m.Text(0, "b.yaml"), "Stop:\n  name: \"🚋\\\\ud83d/\"\n  zone: 7")
}
