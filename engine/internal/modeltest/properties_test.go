package modeltest

import (
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
)

var seeds = flag.Uint64("seeds", 120, "how many random metamodels each property is tried on")

func forSeeds(t *testing.T, property func(*testing.T, *Random)) {
	for seed := range *seeds {
		if !t.Run(fmt.Sprint(seed), func(t *testing.T) { property(t, NewRandom(t, seed)) }) {
			return
		}
	}
}

func TestXMIComesBackThroughYAML(t *testing.T) {
	forSeeds(t, func(t *testing.T, r *Random) {
		made := r.Model(150)
		xmi := made.Text(0, "m.xmi")
		first := Load(t, r.Metamodel, "m.xmi", xmi)
		yaml := first.Text(0, "m.yaml")
		second := Load(t, r.Metamodel, "m.yaml", yaml)
		Equal(t, made.Changes(first), "")
		Equal(t, first.Changes(second), "")
		Equal(t, second.Text(0, "m.xmi"), xmi)
		Equal(t, second.Text(0, "m.yaml"), yaml)
		checkConsistent(t, second)
		if text, err := second.Render(0, "m.json"); err == nil {
			Equal(t, Load(t, r.Metamodel, "m.json", text).Text(0, "m.xmi"), xmi)
		} else if !strings.Contains(yaml, "\n---\n") {
			t.Error(err)
		}
		if t.Failed() {
			t.Log(yaml)
		}
	})
}

func TestEditedYAMLIsSavedWithItsEdits(t *testing.T) {
	forSeeds(t, func(t *testing.T, r *Random) {
		text := r.Model(100).Text(0, "m.yaml")
		for range 3 {
			m := Load(t, r.Metamodel, "m.yaml", text)
			for range 1 + r.IntN(6) {
				r.Edit(m)
			}
			text = m.Text(0, "m.yaml")
			Equal(t, Load(t, r.Metamodel, "m.yaml", text).Text(0, "m.xmi"), m.Text(0, "m.xmi"))
		}
	})
}

func TestDiffSeesEveryEditThatAFileShows(t *testing.T) {
	forSeeds(t, func(t *testing.T, r *Random) {
		m := r.Model(80)
		for range 5 {
			before := m.Text(0, "m.xmi")
			r.Edit(m)
			after := m.Text(0, "m.xmi")
			if changes := Load(t, r.Metamodel, "a.xmi", before).Changes(Load(t, r.Metamodel, "b.xmi", after)); (changes == "") != (before == after) {
				t.Fatalf("from\n%s\nto\n%s\ngot\n%s", before, after, changes)
			}
		}
	})
}

func TestEditsKeepOppositesAndContainmentConsistent(t *testing.T) {
	forSeeds(t, func(t *testing.T, r *Random) {
		m := r.Model(0)
		for i := range 200 {
			if r.Edit(m); i%8 == 0 {
				checkConsistent(t, m)
			}
		}
	})
}

func checkConsistent(t *testing.T, m *Model) {
	t.Helper()
	objects := m.Objects()
	present, holders := map[*store.Object]bool{}, map[*store.Object]int{}
	for _, o := range objects {
		present[o] = true
	}
	if len(present) != len(objects) || m.Store.Size() != len(objects) {
		t.Fatalf("the tree has %d objects, %d of them different; the store counts %d", len(objects), len(present), m.Store.Size())
	}
	for _, o := range objects {
		for _, f := range o.Class().Features {
			for i, v := range outline.Values(o, f) {
				if target := v.Object(); target != nil && target.Proxy() == "" {
					if fault := linkFault(m.Store, o, f, i, target); fault != "" || !present[target] {
						t.Fatalf("%v of %v has %v (present: %t): %s", f, o, target, present[target], fault)
					}
					if f.Containment {
						holders[target]++
					}
				}
			}
		}
	}
	for _, o := range objects {
		if o.IsRoot() == (holders[o] == 1) || holders[o] > 1 || !slices.ContainsFunc(m.Store.All(o.Class()), store.Ref(o).Same) {
			t.Fatalf("%v (root: %t) has %d containers, or is missing from its extent", o, o.IsRoot(), holders[o])
		}
	}
}

func linkFault(s *store.Store, o *store.Object, f *meta.Feature, index int, target *store.Object) string {
	switch isSource := store.Ref(o).Same; {
	case f.Containment && (target.Container() != o || target.ContainingFeature() != f || target.Index() != index):
		return "the child does not know its place"
	case f.Opposite != nil && !slices.ContainsFunc(outline.Values(target, f.Opposite), isSource):
		return "the opposite does not link back"
	case !slices.ContainsFunc(s.Referrers(target, f), isSource):
		return "the reverse index lacks the link"
	case slices.IndexFunc(outline.Values(o, f), store.Ref(target).Same) != index:
		return "the list has it twice"
	}
	return ""
}
