package files

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmi"
	"github.com/utplan/utplan/testdata/testenv"
)

type corpusCase struct {
	name, model        string
	metamodels, traits []string
	objects            int
}

func corpus(t *testing.T) (dir string, cases []corpusCase) {
	dir = testenv.Shared(t, "data/xmi")
	for _, line := range strings.Split(strings.TrimSpace(readFile(t, filepath.Join(dir, "CASES.tsv"))), "\n")[1:] {
		f := strings.Split(line, "\t")
		objects, _ := strconv.Atoi(f[3])
		cases = append(cases, corpusCase{f[0], f[1], strings.Fields(f[2]), strings.Fields(f[4]), objects})
	}
	if len(cases) < 80 {
		t.Fatalf("only %d cases", len(cases))
	}
	return dir, cases
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// loadOnDisk loads one model, and fails the test on an error.
func loadOnDisk(t testing.TB, model string, metamodels ...string) (*Set, *store.Document) {
	t.Helper()
	m := NewMetamodels(nil)
	_, faults := m.Load(OnDisk(metamodels...)...)
	s := NewSet(m, &store.Store{})
	if faults = append(faults, s.Load(OnDisk(model)...)...); faults.Err() != nil {
		t.Fatal(faults[:min(len(faults), 5)])
	}
	return s, s.Documents()[0]
}

func (c corpusCase) load(t *testing.T, dir string) (*Set, *store.Document) {
	var metamodels []string
	for _, m := range c.metamodels {
		metamodels = append(metamodels, filepath.Join(dir, m))
	}
	return loadOnDisk(t, filepath.Join(dir, c.model), metamodels...)
}

func written(t testing.TB, s *Set, d *store.Document, to Destinations) string {
	t.Helper()
	var out bytes.Buffer
	if err := s.Write(&out, d, to); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func wantSameText(t testing.TB, got, want string) {
	t.Helper()
	a, b := strings.SplitAfter(got+"\x00", "\n"), strings.SplitAfter(want+"\x00", "\n")
	for i := range min(len(a), len(b)) {
		if a[i] != b[i] {
			t.Errorf("line %d:\n got %.400q\nwant %.400q", i+1, a[i], b[i])
			return
		}
	}
}

// forget drops all notes on how a document was written, so that it is saved as a new one.
func forget(d *store.Document) {
	d.Form = xmi.NewLayout(d.Path)
	for o := range d.Objects() {
		o.Form = 0
	}
}

func TestCorpusComesBackByteForByte(t *testing.T) {
	dir, cases := corpus(t)
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			s, d := c.load(t, dir)
			want := readFile(t, d.Path)
			if first, _, _ := strings.Cut(want, "\n"); strings.HasSuffix(first, "\r") {
				want = regexp.MustCompile("\r?\n").ReplaceAllString(want, "\r\n") // the first kind of line end counts
			}
			wantSameText(t, written(t, s, d, nil), want)
			if objects := len(slices.Collect(d.Objects())); objects != c.objects && !slices.Contains(c.traits, "ecore") {
				t.Errorf("%d objects, and EMF has %d", objects, c.objects)
			}
		})
	}
}

// The files that EMF wrote show that our style for new files is EMF's own.
func TestCorpusInNewFilesIsAsEMFWroteIt(t *testing.T) {
	dir, cases := corpus(t)
	for _, c := range cases {
		if !slices.Contains(c.traits, "emf-bytes=same") {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			s, d := c.load(t, dir)
			forget(d)
			_, want, _ := strings.Cut(readFile(t, d.Path), "\n")
			if location := regexp.MustCompile(`xsi:schemaLocation="(\S+) (\S+)"`).FindStringSubmatch(want); location != nil {
				s.SetSchemaLocation(d, location[1], location[2])
			}
			_, got, _ := strings.Cut(written(t, s, d, nil), "\n")
			if strings.Contains(want, "/model/Ecore.ecore#") && strings.Contains(want, ecore.Namespace+"#") {
				t.Skip("the file has two names for Ecore, and new links use one")
			}
			wantSameText(t, got, want)
		})
	}
}

// Each case is rewritten twice, in its own ways and as a new file, and real EMF compares both with the original.
func TestRealEMFFindsTheCorpusTheSame(t *testing.T) {
	dir, cases := corpus(t)
	work, table := t.TempDir(), ""
	for _, style := range []string{"kept", "new"} {
		for _, side := range []string{"before", "after"} {
			if err := os.CopyFS(filepath.Join(work, side, style), os.DirFS(dir)); err != nil {
				t.Fatal(err)
			}
		}
		for _, c := range cases {
			s, d := c.load(t, filepath.Join(work, "after", style))
			if style == "new" {
				forget(d)
			}
			writeFile(t, d.Path, written(t, s, d, nil))
			files := strings.Join(append([]string{c.model + "\t"}, c.metamodels...), " "+style+"/")
			table += fmt.Sprintf("%s/%s\t%[1]s/%[3]s\t%d\t%s\n", style, c.name, files, c.objects, strings.Join(c.traits, " "))
		}
	}
	writeFile(t, filepath.Join(work, "CASES.tsv"), table)
	report, err := testenv.Java(t, "EmfSame.java", filepath.Join(work, "CASES.tsv"), filepath.Join(work, "before"), filepath.Join(work, "after"))
	if err != nil || !strings.Contains(report, strconv.Itoa(2*len(cases))+" passed, 0 failed") {
		t.Errorf("%v\n%s", err, report)
	}
}

func writeFile(t testing.TB, path, content string) {
	t.Helper()
	if err := cmp.Or(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o600)); err != nil {
		t.Fatal(err)
	}
}
