package engine_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/utplan/utplan/engine"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func growProgram(t *testing.T) *engine.Program {
	t.Helper()
	program, err := engine.Compile(nil, "testdata/example/grow.rules")
	must(t, err)
	return program
}

// grown returns the models in paths after a run of grow.rules.
func grown(t *testing.T, paths ...string) *engine.Models {
	t.Helper()
	program := growProgram(t)
	models, err := engine.Load(program.Metamodels(), paths)
	must(t, err)
	_, err = program.Run(t.Context(), models)
	must(t, err)
	return models
}

// folder makes a folder of files, given as name and content in turn.
func folder(t *testing.T, files ...string) string {
	t.Helper()
	dir := t.TempDir()
	for ; len(files) > 0; files = files[2:] {
		path := filepath.Join(dir, files[0])
		must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		must(t, os.WriteFile(path, []byte(files[1]), 0o600))
	}
	return dir
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	must(t, err)
	return string(data)
}

func TestObjectView(t *testing.T) {
	models, err := engine.Load(growProgram(t).Metamodels(), []string{"testdata/example/oak.yaml"})
	must(t, err)
	oak := models.Roots()[0]
	twig, bough := oak.Refs("children")[0], oak.Refs("children")[1]
	equal(t, []string{"Node", "twig", "1"}, []string{twig.Class(), twig.Text("name"), twig.Text("size")})
	equal(t, []int{5, 3, 9}, []int{twig.Position().Line, oak.FeaturePosition("size").Line, int(oak.Float("size"))})
	for name, holds := range map[string]bool{
		"views of one object are equal":  twig.Ref("next") == bough && twig.Container() == oak,
		"an unset reference is nil":      bough.Ref("next").IsNil() && !bough.IsSet("next") && bough.Has("next"),
		"an unknown feature reads empty": !oak.Has("age") && oak.Int("age") == 0 && oak.Refs("age") == nil,
		"the wrong type reads empty":     oak.Text("children") == "" && oak.Ref("name").IsNil(),
		"no object reads empty":          oak.Container().Container().Text("name") == "" && oak.Container().Class() == "",
		"all objects are EObjects":       len(models.All("EObject")) == 3 && len(models.All("Leaf")) == 0,
	} {
		if !holds {
			t.Errorf("not so: %s", name)
		}
	}
}

func TestLoadTellsUnreadableFromMistaken(t *testing.T) {
	dir := folder(t, "cut.xmi", "<tree:Node", "typo.yaml", "Node: {name: a, sise: 1}")
	for name, want := range map[string]engine.ErrorKind{"absent.xmi": engine.Unreadable, "cut.xmi": engine.Unreadable, "typo.yaml": engine.BadInput} {
		models, err := engine.Load(growProgram(t).Metamodels(), []string{filepath.Join(dir, name)})
		if failure, ok := errors.AsType[*engine.Error](err); !ok || failure.Kind != want {
			t.Errorf("%s: got %#v, want kind %s", name, err, want)
		}
		if want == engine.BadInput {
			equal(t, "a", models.Roots()[0].Text("name"))
		}
	}
}

func TestSaveKeepsLinksBetweenFilesTrue(t *testing.T) {
	const head = `<tree:Node xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:tree="urn:example:tree" `
	dir := folder(t,
		"in/a.xmi", head+`name="a"><next href="b.xmi#/"/></tree:Node>`,
		"in/b.xmi", head+`name="b"><next href="big.xmi#/"/></tree:Node>`,
		"in/big.xmi", head+`name="big" size="9"/>`)
	out := filepath.Join(dir, "out")
	written, err := grown(t, filepath.Join(dir, "in")).Save(t.Context(), out)
	must(t, err)
	equal(t, []string{filepath.Join(out, "a.xmi"), filepath.Join(out, "b.xmi")}, written)
	for file, link := range map[string]string{"a.xmi": `href="b.xmi#/"`, "b.xmi": `href="../in/big.xmi#/"`} {
		if text := read(t, out, file); !strings.Contains(text, link) {
			t.Errorf("%s lacks %s:\n%s", file, link, text)
		}
	}
}

func TestAFailedSaveLeavesAllOldFiles(t *testing.T) {
	dir := folder(t, "a.yaml", "Node: {name: a}", "b.yaml", "Node: {name: b}")
	models := grown(t, dir)
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := models.Save(cancelled, dir); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want it cancelled", err)
	}
	must(t, errors.Join(os.Remove(filepath.Join(dir, "b.yaml")), os.Mkdir(filepath.Join(dir, "b.yaml"), 0o777)))
	if _, err := models.Save(t.Context(), dir); err == nil {
		t.Error("a folder was replaced")
	}
	equal(t, "Node: {name: a}", read(t, dir, "a.yaml"))
	entries, err := os.ReadDir(dir)
	must(t, err)
	equal(t, 2, len(entries))
}

func TestSaveAndSymbolicLinks(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and file modes")
	}
	dir := folder(t, "a/m.yaml", "Node: {name: a}", "b/m.yaml", "Node: {name: b}", "out/b/keep", "")
	models := grown(t, filepath.Join(dir, "a"), filepath.Join(dir, "b"))

	// A link in the output folder does not lead the save out of it.
	must(t, os.Symlink("../a", filepath.Join(dir, "out/a")))
	if _, err := models.Save(t.Context(), filepath.Join(dir, "out")); err == nil {
		t.Error("saved through a link that leaves the folder")
	}
	equal(t, "Node: {name: a}", read(t, dir, "a/m.yaml"))

	// A link that the user names is followed, and the file keeps its mode.
	must(t, os.Symlink("a/m.yaml", filepath.Join(dir, "link.yaml")))
	must(t, models.Documents()[0].SaveAs(t.Context(), filepath.Join(dir, "link.yaml")))
	info, err := os.Stat(filepath.Join(dir, "a/m.yaml"))
	must(t, err)
	if text := read(t, dir, "a/m.yaml"); !strings.Contains(text, "size: 3") || info.Mode().Perm() != 0o600 {
		t.Errorf("mode %v, content:\n%s", info.Mode(), text)
	}
}

func TestOneProgramServesManyGoroutines(t *testing.T) {
	program := growProgram(t)
	var group sync.WaitGroup
	for _, least := range []string{"2", "3", "4", "5"} {
		group.Go(func() {
			models, err := engine.Load(program.Metamodels(), []string{"testdata/example/oak.xmi"})
			if err == nil {
				_, err = program.Run(t.Context(), models, engine.Set("least", least))
			}
			if err == nil {
				_, err = models.Save(t.Context(), t.TempDir())
			}
			if err != nil {
				t.Error(err)
				return
			}
			equal(t, least, models.All("Node")[1].Text("size"))
		})
	}
	group.Wait()
}
