package verify_test

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/utplan/utplan/cmd/utplan/internal/command"
	"github.com/utplan/utplan/engine"
	"github.com/utplan/utplan/metamodels"
)

var update = flag.Bool("update", false, "renew the golden files")

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return data
}

func load(t testing.TB, input string) *engine.Models {
	t.Helper()
	types, err := engine.LoadMetamodels([]string{"input.ecore"}, engine.FromFS(metamodels.FS))
	must(t, err)
	models, err := engine.Load(types, []string{input})
	must(t, err)
	return models
}

// plan returns the folder of the plan, or "" if the input has no safe one.
func plan(t testing.TB, input, strategy string) string {
	t.Helper()
	dir := t.TempDir()
	var out bytes.Buffer
	code := command.Main(t.Context(), []string{"plan", input, "--strategy", strategy, "--diagrams", "none", "-o", dir}, nil, &out, &out)
	if code == 1 && strings.Contains(out.String(), "no safe plan") {
		return ""
	} else if code != 0 {
		t.Fatalf("planning %s exits with %d:\n%s", input, code, &out)
	}
	return dir
}

func compareGolden(t *testing.T, path, got string) {
	t.Helper()
	if *update {
		must(t, os.WriteFile(path, []byte(got), 0o644))
	}
	if diff := cmp.Diff(string(read(t, path)), got); diff != "" {
		t.Errorf("%s differs; -update renews it (-want +got):\n%s", path, diff)
	}
}
