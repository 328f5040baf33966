// Package papyrustest tests the files that `utplan plan` writes for Papyrus: it reads them as plain XML,
// and has Eclipse UML2 and EMF load them.
package papyrustest

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/utplan/utplan/cmd/utplan/internal/command"
	"github.com/utplan/utplan/testdata/testenv"
)

// Tests share the plans that they make, and so run one at a time.
var (
	scratch string
	plans   = map[string]string{}
)

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "papyrustest"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

// planned is the folder that `utplan plan` writes for these arguments.
func planned(t *testing.T, input string, flags ...string) string {
	t.Helper()
	key := strings.Join(append([]string{input}, flags...), " ")
	if dir, ok := plans[key]; ok {
		return dir
	}
	dir := filepath.Join(scratch, fmt.Sprint(len(plans), "-", filepath.Base(input)))
	var output bytes.Buffer
	args := append([]string{"plan", input, "-o", dir}, flags...)
	if code := command.Main(t.Context(), args, strings.NewReader(""), &output, &output); code != 0 {
		t.Fatalf("%s: exit %d\n%s", key, code, &output)
	}
	plans[key] = dir
	return dir
}

// example has all four test methods.
func example(t *testing.T, flags ...string) string {
	t.Helper()
	return planned(t, testenv.Root(t, "models/example.yaml"), append([]string{"--strategy", "paper"}, flags...)...)
}

// ownPlans are the plans of the inputs in the repository, by a name for subtests.
func ownPlans(t *testing.T) map[string]string {
	t.Helper()
	return map[string]string{
		"example":      example(t),
		"example best": planned(t, testenv.Root(t, "models/example.yaml"), "--strategy", "best"),
		"odd names":    planned(t, "testdata/odd-names.yaml", "--strategy", "paper"),
		"crowded":      crowded(t),
	}
}

// crowded has more cases in a block than a package should hold, and too many to draw them all.
func crowded(t *testing.T) string {
	t.Helper()
	return planned(t, "testdata/crowded.yaml", "--strategy", "paper")
}

func eachOwnPlan(t *testing.T, test func(t *testing.T, dir string)) {
	t.Helper()
	for name, dir := range ownPlans(t) {
		t.Run(name, func(t *testing.T) { test(t, dir) })
	}
}

func readFile(t *testing.T, path ...string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func writeFile(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}
