package papyrustest

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/utplan/utplan/testdata/testenv"
)

func TestTheTreeCanBeBrowsed(t *testing.T) {
	eachOwnPlan(t, func(t *testing.T, dir string) { canBeBrowsed(t, readModel(t, dir)) })
}

func canBeBrowsed(t *testing.T, m *model) {
	t.Helper()
	for _, e := range m.elements {
		if members := len(e.all("packagedElement")); members > 100 || members == 0 && e.class() == "Package" {
			t.Errorf("the package %q has %d members", e.name(), members)
		}
		if (e.tag == "packagedElement" || e.tag == "node") && e.name() == "" {
			t.Errorf("%s has no name", e.id())
		}
	}
}

func TestAnotherItemLeavesTheRestAlone(t *testing.T) {
	input := string(readFile(t, testenv.Root(t, "models/example.yaml")))
	changed := strings.Replace(input, "\n  items:\n", "\n  items:\n    - {name: Archive, paths: [[CI6]]}\n", 1)
	changed = strings.Replace(changed, "{name: TC1,", "{name: TC1, after: [Archive],", 1)
	before := example(t)
	after := planned(t, writeFile(t, filepath.Join(t.TempDir(), "more.yaml"), changed), "--strategy", "paper")

	was, is := readModel(t, before), readModel(t, after)
	renumbered := 0
	for id, old := range was.byID {
		now := is.byID[id]
		switch {
		case now == nil:
			t.Errorf("%s is gone", id)
		case was.is(old, "TestProcedure") && old.one("body").text != now.one("body").text:
			t.Errorf("%s now has other runs", id)
		case was.is(old, "TestCase") && old.name() != now.name():
			renumbered++
		}
	}
	if renumbered == 0 {
		t.Error("no case has a new number, so the test shows nothing")
	}

	kept := map[string]bool{}
	for line := range strings.Lines(string(readFile(t, after, "plan.uml"))) {
		kept[line] = true
	}
	lines, lost := 0, 0
	for line := range strings.Lines(string(readFile(t, before, "plan.uml"))) {
		if lines++; !kept[line] {
			lost++
		}
	}
	if lost*15 > lines {
		t.Errorf("%d of %d lines changed", lost, lines)
	}
}
