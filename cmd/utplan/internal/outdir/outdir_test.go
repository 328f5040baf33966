package outdir

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type contents = map[string]string

var recorded = Options{Record: ".sums"}

func set(text string, names ...string) []File {
	var files []File
	for _, name := range names {
		files = append(files, Bytes(name, []byte(text)))
	}
	return files
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// expect compares all files under dir but the record, so it also finds what a write has left behind.
func expect(t *testing.T, dir string, want contents) {
	t.Helper()
	got := contents{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.Type().IsRegular() || name == recorded.Record {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		got[name] = string(data)
		return err
	}))
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("folder (-want +got):\n%s", diff)
	}
}

func TestReplacesItsOwnFilesAndDropsStaleOnes(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "out")
	must(t, Write(t.Context(), dir, set("old", "a", "sub/b", "stale", "edited"), recorded))
	must(t, os.WriteFile(filepath.Join(dir, "notes"), []byte("mine"), 0o666))
	must(t, os.WriteFile(filepath.Join(dir, "edited"), []byte("mine"), 0o666))
	must(t, Write(t.Context(), dir, set("new", "a", "sub/b"), recorded))
	expect(t, dir, contents{"a": "new", "sub/b": "new", "notes": "mine", "edited": "mine"})
}

func TestKeepsAChangedFileUnlessForced(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(t.Context(), dir, set("old", "a", "b"), recorded))
	must(t, os.WriteFile(filepath.Join(dir, "b"), []byte("mine"), 0o666))
	err := Write(t.Context(), dir, set("new", "a", "b"), recorded)
	if changed, ok := errors.AsType[*ChangedError](err); !ok || !cmp.Equal(changed.Paths, []string{filepath.Join(dir, "b")}) {
		t.Fatalf("got %v, want b named as changed", err)
	}
	expect(t, dir, contents{"a": "old", "b": "mine"})
	must(t, Write(t.Context(), dir, set("new", "a", "b"), Options{Record: recorded.Record, Force: true}))
	expect(t, dir, contents{"a": "new", "b": "new"})
}

func TestWithoutARecordOnlyEqualFilesAreReplaced(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(t.Context(), dir, set("old", "a"), Options{}))
	must(t, Write(t.Context(), dir, set("old", "a", "b"), Options{}))
	if err := Write(t.Context(), dir, set("new", "a"), Options{}); err == nil {
		t.Error("a different file was overwritten")
	}
	expect(t, dir, contents{"a": "old", "b": "old"})
}

func TestAFailedWriteLeavesTheOldSet(t *testing.T) {
	for name, want := range map[string]error{"full disk": syscall.ENOSPC, "interrupt": context.Canceled} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			must(t, Write(t.Context(), dir, set("old", "a", "b"), recorded))
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			files := append(set("new", "a"), File{Name: "b", Render: func(w io.Writer) error {
				if _, err := io.WriteString(w, "half"); err != nil || !errors.Is(want, context.Canceled) {
					return errors.Join(err, want)
				}
				cancel()
				return nil
			}})
			if err := Write(ctx, dir, files, recorded); !errors.Is(err, want) {
				t.Errorf("got %v, want %v", err, want)
			}
			expect(t, dir, contents{"a": "old", "b": "old"})
		})
	}
}

func TestAFailedRenameIsTakenBack(t *testing.T) {
	dir := t.TempDir()
	must(t, Write(t.Context(), dir, set("old", "a"), recorded))
	// A file and a folder of one name can't both arrive.
	err := Write(t.Context(), dir, set("new", "a", "x/y", "x"), recorded)
	if err == nil || !strings.Contains(err.Error(), "the old ones stay") {
		t.Errorf("got %v", err)
	}
	expect(t, dir, contents{"a": "old"})
	must(t, Write(t.Context(), dir, set("new", "a"), recorded))
}

func TestNothingIsWrittenOutside(t *testing.T) {
	parent := t.TempDir()
	dir := filepath.Join(parent, "out")
	must(t, os.Mkdir(dir, 0o777))
	must(t, os.WriteFile(filepath.Join(parent, "target"), []byte("mine"), 0o666))
	if err := errors.Join(os.Symlink("..", filepath.Join(dir, "up")), os.Symlink("../target", filepath.Join(dir, "link"))); err != nil {
		t.Skip("no symbolic links here:", err)
	}
	for _, name := range []string{"../target", "up/target", "up/fresh", filepath.Join(parent, "target")} {
		if Write(t.Context(), dir, set("new", name), Options{Force: true}) == nil {
			t.Errorf("%s was written", name)
		}
	}
	must(t, Write(t.Context(), dir, set("new", "link"), Options{Force: true}))
	expect(t, parent, contents{"target": "mine", "out/link": "new"})
}

// A crash can come after any rename.
func TestACrashLeavesNoMixAndNoFirstFileWithoutTheRest(t *testing.T) {
	names := []string{"first", "b", "c"}
	s, files := &stage{name: "stage"}, set("", names...)
	age := map[string]string{}
	for i, name := range names {
		age[name], age[s.slot("new", i)] = "old", "new"
	}
	for _, m := range s.moves(names, files) {
		age[m.to], age[m.from] = age[m.from], ""
		folder := age["first"] + age["b"] + age["c"]
		mixed := strings.Contains(folder, "old") && strings.Contains(folder, "new")
		if mixed || age["first"] != "" && folder != strings.Repeat(age["first"], len(names)) {
			t.Errorf("after %v the folder holds %v", m, age)
		}
	}
	if got := age["first"] + age["b"] + age["c"]; got != "newnewnew" {
		t.Errorf("in the end the folder holds %s", got)
	}
}
