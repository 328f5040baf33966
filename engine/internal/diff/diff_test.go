package diff_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/diff"
	"github.com/utplan/utplan/engine/internal/modeltest"
)

const before = `Network:
  stops:
    - {name: Park, platforms: [{name: north}, {name: south}]}
    - {name: Pier, zone: 2}
    - {name: Quay, platforms: [{name: north}]}
  lines:
    - {name: A, depot: Park.north, routes: [[Park, Pier]], notes: [a, b, c, d, e, f, g, h, i, j]}
  vehicles:
    - {$class: Bus, $id: v1, seats: 40}
Timetable:
  legs:
    - {from: Park, to: Pier, ride: 60}
    - {from: Pier, to: Quay, ride: 90}
`

func TestChanges(t *testing.T) {
	for name, test := range map[string]struct {
		replace []string
		want    string
	}{
		"attribute": {[]string{"zone: 2", "zone: 3"}, `
b.yaml:4: changed zone of Network/stops[Pier]: 2 -> 3`},
		"rename": {[]string{"Pier", "Jetty"}, `
b.yaml:4: changed name of Network/stops[Jetty]: "Pier" -> "Jetty"`},
		"rename of a container": {[]string{"Quay", "Dock"}, `
b.yaml:5: changed name of Network/stops[Dock]: "Quay" -> "Dock"`},
		"link to a namesake": {[]string{"Park.north", "Quay.north"}, `
b.yaml:7: changed depot of Network/lines[A]: Network/stops[Park]/platforms[north] -> Network/stops[Quay]/platforms[north]`},
		"move to another container": {[]string{", {name: south}", "", "zone: 2", "zone: 2, platforms: [{name: south}]"}, `
b.yaml:4: moved Platform Network/stops[Pier]/platforms[south]: Network/stops[Park]/platforms -> Network/stops[Pier]/platforms`},
		"move in a list": {[]string{"    - {name: Quay, platforms: [{name: north}]}\n", "", "  stops:\n", "  stops:\n    - {name: Quay, platforms: [{name: north}]}\n"}, `
b.yaml:3: moved Stop Network/stops[Quay]: index 2 -> index 0`},
		"removal takes its contents": {[]string{", routes: [[Park, Pier]]", ""}, `
a.yaml:7: removed Route Network/lines[A]/routes[0]`},
		"insertion before a changed one": {[]string{"  legs:\n", "  legs:\n    - {from: Quay, to: Park, ride: 5}\n", "ride: 60", "ride: 61"}, `
b.yaml:12: added Leg Timetable/legs[0]
b.yaml:13: changed ride of Timetable/legs[1]: 60 -> 61`},
		"long list": {[]string{" e, f,", " e, x, f,"}, `
b.yaml:7: changed notes of Network/lines[A]: [..., "e", "f", ...] -> [..., "e", "x", "f", ...]`},
		"another id": {[]string{"v1", "v2"}, `
b.yaml:9: changed $id of Network/vehicles[0]: "v1" -> "v2"`},
		"another class": {[]string{"Bus", "Tram", ", seats: 40", ""}, `
a.yaml:9: removed Bus Network/vehicles[0]
b.yaml:9: added Tram Network/vehicles[0]`},
		"unset": {[]string{"ride: 90", "open: false"}, `
b.yaml:13: changed ride of Timetable/legs[1]: 90 -> unset`},
	} {
		t.Run(name, func(t *testing.T) {
			transit := modeltest.Transit(t)
			after := modeltest.Load(t, transit, "b.yaml", strings.NewReplacer(test.replace...).Replace(before))
			modeltest.Equal(t, modeltest.Load(t, transit, "a.yaml", before).Changes(after), test.want)
		})
	}
}

func TestLinksToOtherFiles(t *testing.T) {
	model := func(folder, link string) *modeltest.Model {
		return modeltest.Load(t, modeltest.Transit(t), folder+"/m.yaml", "Line: {name: A, depot: {$ref: '"+link+"#p'}}")
	}
	modeltest.Equal(t, model("a", "x.xmi").Changes(model("b", "x.xmi")), "")
	modeltest.Equal(t, model("a", "x.xmi").Changes(model("b", "../a/x.xmi")), "")
	modeltest.Equal(t, model("a", "x.xmi").Changes(model("a", "old/x.xmi")), "a/m.yaml:1: changed depot of Line: x.xmi#p -> old/x.xmi#p")
}

func BenchmarkCompare(b *testing.B) {
	for _, n := range []int{10_000, 100_000} {
		model := func(stride int) *modeltest.Model {
			var text strings.Builder
			text.WriteString("Network:\n  vehicles:\n")
			for i := range n {
				fmt.Fprintf(&text, "    - {$class: Bus, seats: %d}\n", i*stride%(2*n))
			}
			return modeltest.Load(b, modeltest.Transit(b), "a.yaml", text.String())
		}
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			old, now := model(1).Roots(), model(7).Roots()
			for b.Loop() {
				diff.Compare(old, now)
			}
		})
	}
}
