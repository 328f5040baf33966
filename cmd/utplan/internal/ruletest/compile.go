package ruletest

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/txtar"

	"github.com/utplan/utplan/engine"
)

// programCache holds the compiled rules of the tests that have none in their own sections.
type programCache struct {
	mutex   sync.Mutex
	entries map[string]func() ([]*engine.Program, error)
}

// compile returns a program for each "rules" line. Each knows the metamodels of those before it.
func (c *programCache) compile(t *testFile) ([]*engine.Program, error) {
	own := &txtar.Archive{}
	for _, section := range t.archive.Files {
		if !isWant(section.Name) && t.isCode(section.Name) {
			own.Files = append(own.Files, section)
		}
	}
	if len(own.Files) > 0 {
		tree, err := newOverlay(t.path, own)
		if err != nil {
			return nil, err
		}
		inTree := func(name string) string { return path.Join(tree.dir, name) }
		return compileAll(mapped(t.metamodels, inTree), mapped(t.rules, inTree), engine.FromFS(tree))
	}
	metamodels, rules := mapped(t.metamodels, t.beside), mapped(t.rules, t.beside)
	key := fmt.Sprintf("%q %q", metamodels, rules)
	c.mutex.Lock()
	if c.entries == nil {
		c.entries = map[string]func() ([]*engine.Program, error){}
	}
	if c.entries[key] == nil {
		c.entries[key] = sync.OnceValues(func() ([]*engine.Program, error) { return compileAll(metamodels, rules) })
	}
	entry := c.entries[key]
	c.mutex.Unlock()
	return entry()
}

func compileAll(metamodels, rules []string, options ...engine.Option) ([]*engine.Program, error) {
	mm, err := engine.LoadMetamodels(metamodels, options...)
	if err != nil {
		return nil, err
	}
	var programs []*engine.Program
	for _, file := range rules {
		program, err := engine.Compile(mm, file, options...)
		if err != nil {
			return nil, err
		}
		programs, mm = append(programs, program), program.Metamodels()
	}
	return programs, nil
}

func mapped(names []string, f func(string) string) []string {
	results := make([]string, len(names))
	for i, name := range names {
		results[i] = f(name)
	}
	return results
}

// isCode tells the sections that are rules or metamodels from those that are models. An .ecore section is a
// metamodel if the header or a rule section names it; otherwise it is a model to transform.
func (t *testFile) isCode(section string) bool {
	isRules := func(name string) bool { return path.Ext(name) == ".rules" || path.Ext(name) == ".pipeline" }
	if path.Ext(section) != ".ecore" {
		return isRules(section)
	}
	return slices.Contains(t.metamodels, section) || slices.ContainsFunc(t.archive.Files, func(f txtar.File) bool {
		return isRules(f.Name) && strings.Contains(string(f.Data), path.Base(section)+`"`)
	})
}

// overlay is the disk, with a test's sections standing as files beside the test.
type overlay struct {
	disk, sections fs.FS
	// dir is the test's folder, as a path in disk.
	dir string
}

func newOverlay(testPath string, archive *txtar.Archive) (*overlay, error) {
	volume, dir, err := splitVolume(testPath)
	if err != nil {
		return nil, err
	}
	sections, err := txtar.FS(archive)
	return &overlay{disk: os.DirFS(volume), sections: sections, dir: dir}, err
}

// splitVolume returns the root of a file's volume and the slash-separated path from there to its folder.
func splitVolume(file string) (volume, dir string, err error) {
	if dir, err = filepath.Abs(filepath.Dir(file)); err != nil {
		return "", "", err
	}
	volume = filepath.VolumeName(dir) + string(filepath.Separator)
	return volume, filepath.ToSlash(strings.TrimPrefix(dir, volume)), nil
}

func (o *overlay) Open(name string) (fs.File, error) {
	if inside, ok := strings.CutPrefix("/"+name, path.Clean("/"+o.dir)+"/"); ok || o.dir == "" {
		if file, err := o.sections.Open(strings.TrimPrefix(inside, "/")); err == nil {
			return file, nil
		}
	}
	return o.disk.Open(name)
}

// pathTidier takes the temporary folder and the overlay's long paths out of messages.
func (t *testFile) pathTidier(temporary string) *strings.Replacer {
	pairs := []string{temporary + string(filepath.Separator), ""}
	if _, dir, err := splitVolume(t.path); err == nil && dir != "" {
		// A whole path from the volume's root is on the disk, not in the overlay, and stays as it is.
		pairs = append(pairs, "/"+dir+"/", "/"+dir+"/", dir+"/", "")
		// A single folder's name is too likely to occur in other text.
		for above, up := path.Dir(dir), "../"; strings.Contains(above, "/"); above, up = path.Dir(above), up+"../" {
			pairs = append(pairs, "/"+above+"/", "/"+above+"/", above+"/", up)
		}
	}
	return strings.NewReplacer(pairs...)
}
