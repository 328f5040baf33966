package engine_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"github.com/utplan/utplan/engine"
)

var update = flag.Bool("update", false, "renew the expected output")

// inLanguageFolder makes the working folder one with the tree metamodel, its model and the given files.
func inLanguageFolder(t *testing.T, files ...txtar.File) *engine.Metamodels {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/language")); err != nil {
		t.Fatal(err)
	}
	if err := txtar.Write(&txtar.Archive{Files: files}, dir); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	mm, err := engine.LoadMetamodels([]string{"tree.ecore"})
	if err != nil {
		t.Fatal(err)
	}
	return mm
}

// transcript is all that a program says when it runs on tree.xmi.
func transcript(t *testing.T, mm *engine.Metamodels, file string, opts ...engine.RunOption) string {
	t.Helper()
	program, err := engine.Compile(mm, file)
	if err != nil {
		return err.Error() + "\n"
	}
	models, err := engine.Load(program.Metamodels(), []string{"tree.xmi"})
	if err != nil {
		t.Fatal(err)
	}
	var said strings.Builder
	for _, warning := range program.Warnings() {
		fmt.Fprintln(&said, warning)
	}
	result, err := program.Run(t.Context(), models, append(opts, engine.Print(&said))...)
	for _, warning := range result.Warnings {
		fmt.Fprintln(&said, warning)
	}
	if err != nil {
		fmt.Fprintln(&said, err)
	}
	return said.String() + result.WhyNot
}

func TestLanguage(t *testing.T) {
	scripts, _ := filepath.Glob("testdata/language/*.txtar")
	if len(scripts) == 0 {
		t.Fatal("no scripts")
	}
	for _, script := range scripts {
		archive, err := txtar.ParseFile(script)
		if err != nil {
			t.Fatal(err)
		}
		for i, want := range archive.Files {
			if filepath.Ext(want.Name) != ".out" {
				continue
			}
			t.Run(strings.TrimSuffix(want.Name, ".out"), func(t *testing.T) {
				got := transcript(t, inLanguageFolder(t, archive.Files...), archive.Files[i-1].Name)
				if diff := cmp.Diff(string(want.Data), got); *update {
					archive.Files[i].Data = []byte(got)
				} else if diff != "" {
					t.Errorf("%s (-want +got):\n%s", script, diff)
				}
			})
		}
		if *update {
			if err := os.WriteFile(script, txtar.Format(archive), 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestExpressions(t *testing.T) {
	models, err := engine.Load(inLanguageFolder(t), []string{"tree.xmi"})
	if err != nil {
		t.Fatal(err)
	}
	table, err := os.ReadFile("expressions.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(table)) {
		expression, want, ok := strings.Cut(strings.TrimSpace(line), " ⇒ ")
		if !ok {
			continue
		}
		value, err := engine.Query(t.Context(), models, expression)
		if err == nil && value.String() != want {
			t.Errorf("%s\n got %s\nwant %s", expression, value, want)
		}
		// The error's first line alone counts: the others repeat the expression.
		if message, _, _ := strings.Cut(fmt.Sprint(err), "\n"); err != nil && (len(want) < 8 || !strings.Contains(message, want)) {
			t.Errorf("%s\n got %v\nwant %s", expression, err, want)
		}
	}
}

func TestWhyNotNamesTheGuardThatNothingPasses(t *testing.T) {
	rules := "pattern P\n  a : Node guard: a.size > 1,\n  b : Node from: a.children guard: b.tag == a.tag {\n}\n"
	mm := inLanguageFolder(t, txtar.File{Name: "p.rules", Data: []byte(rules)})
	got := transcript(t, mm, "p.rules", engine.WhyNot("P"))
	for _, want := range []string{"3 left after the guard of a", "2 left after role b", "p.rules:3:36: the candidates run out at the guard of b", `b = Leaf "c" (tree.xmi:4)`} {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
}

// TestManualExamplesRun runs each block of rules in the pages on the language.
func TestManualExamplesRun(t *testing.T) {
	var examples []txtar.File
	for _, page := range []string{"../docs/language.md", "../docs/from-epsilon.md", "../README.md"} {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		for _, rest := range strings.Split(string(text), "```rules\n")[1:] {
			example, _, _ := strings.Cut(rest, "```")
			if !strings.Contains(example, "// transforms/") {
				examples = append(examples, txtar.File{Name: fmt.Sprintf("example%d.rules", len(examples)), Data: []byte(example)})
			}
		}
	}
	report := txtar.File{Name: "report.xml", Data: []byte(`<suite><testcase name="a"><failure/></testcase></suite>`)}
	mm := inLanguageFolder(t, append(examples, report)...)
	for _, example := range examples {
		// What the constraints say of the model is no fault of theirs.
		lines := slices.Collect(strings.Lines(transcript(t, mm, example.Name)))
		if slices.ContainsFunc(lines, func(line string) bool { return strings.HasPrefix(line, example.Name) }) {
			t.Errorf("%s\n%s", example.Data, strings.Join(lines, ""))
		}
	}
	if len(examples) < 4 {
		t.Errorf("found only %d examples", len(examples))
	}
}

// expr itself stops at 10,000 nodes.
func TestALongExpression(t *testing.T) {
	models, err := engine.Load(inLanguageFolder(t), []string{"tree.xmi"})
	if err != nil {
		t.Fatal(err)
	}
	if value, err := engine.Query(t.Context(), models, "0"+strings.Repeat(" + 1", 6000)); err != nil || value.String() != "6000" {
		t.Errorf("got %v, %v", value, err)
	}
}

// Epsilon's profiler shows no time for ETL's rules.
func TestEachRuleHasItsStats(t *testing.T) {
	rules := "rule Eager transform s : Leaf to t : Node { t.next = Lazy(s.parent) }\nlazy rule Lazy transform s : Node to t : Node { }\n"
	program, err := engine.Compile(inLanguageFolder(t, txtar.File{Name: "r.rules", Data: []byte(rules)}), "r.rules")
	if err != nil {
		t.Fatal(err)
	}
	models, err := engine.Load(program.Metamodels(), []string{"tree.xmi"})
	if err != nil {
		t.Fatal(err)
	}
	result, err := program.Run(t.Context(), models)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, stats := range result.Stats {
		got = append(got, fmt.Sprintf("%s %s %d/%d", stats.Kind, stats.Name, stats.Firings, stats.Matches))
	}
	if diff := cmp.Diff([]string{"rule Eager 2/2", "rule Lazy 1/1"}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
