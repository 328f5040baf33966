package files

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/diff"
	"github.com/utplan/utplan/testdata/testenv"
)

// throughYAML replaces each model of a copy of the corpus by what comes back from its YAML.
func throughYAML(t *testing.T) (original, copied string, cases int) {
	original, all := corpus(t)
	copied = t.TempDir()
	if err := os.CopyFS(copied, os.DirFS(original)); err != nil {
		t.Fatal(err)
	}
	for _, c := range all {
		t.Run(c.name, func(t *testing.T) {
			save := func(path, text string) {
				if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
					t.Fatal(err)
				}
			}
			s, d := c.load(t, copied)
			save(d.Path+".yaml", written(t, s, d, Destinations{d: d.Path + ".yaml"}))
			c.model += ".yaml"
			again, back := c.load(t, copied)
			if changes := diff.Compare(d.Roots(), back.Roots()); len(changes) > 0 {
				t.Errorf("%d changes, such as %v", len(changes), changes[0])
			}
			save(d.Path, written(t, again, back, Destinations{back: d.Path}))
		})
	}
	return original, copied, len(all)
}

func TestCorpusComesBackThroughYAML(t *testing.T) {
	original, copied, cases := throughYAML(t)
	t.Run("real EMF agrees", func(t *testing.T) {
		report, err := testenv.Java(t, "EmfSame.java", filepath.Join(original, "CASES.tsv"), original, copied)
		if err != nil || !strings.Contains(report, strconv.Itoa(cases)+" passed, 0 failed") {
			t.Errorf("%v\n%s", err, report)
		}
	})
}
