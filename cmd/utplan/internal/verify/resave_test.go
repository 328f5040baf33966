package verify_test

import (
	"bytes"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/utplan/utplan/cmd/utplan/internal/verify"
	"github.com/utplan/utplan/testdata/testenv"
)

func TestPlanSavedAgainByEclipse(t *testing.T) {
	input := testenv.Root(t, "models/example.yaml")
	dir := plan(t, input, "best")
	if out, err := testenv.Java(t, "Resave.java", filepath.Join(dir, "plan.uml")); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	original := read(t, dir, "plan.uml")
	want, err := verify.Plan(load(t, input), "plan.uml", original)
	must(t, err)
	for _, name := range []string{"uml2.uml", "emf.uml"} {
		saved := read(t, dir, name)
		if bytes.Equal(saved, original) {
			t.Errorf("%s is the original, byte for byte, so it tests nothing", name)
		}
		got, err := verify.Plan(load(t, input), name, saved)
		must(t, err)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func BenchmarkLargePlan(b *testing.B) {
	path := testenv.Shared(b, "scenarios/large.yaml")
	input, uml := load(b, path), read(b, plan(b, path, "paper"), "plan.uml")
	b.SetBytes(int64(len(uml)))
	b.ReportAllocs()
	for b.Loop() {
		_, err := verify.Plan(input, "plan.uml", uml)
		must(b, err)
	}
}
