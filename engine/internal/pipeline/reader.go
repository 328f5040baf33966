package pipeline

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/textfile"
)

// Limits on a program's files.
const (
	maxRuleFileSize = 16 << 20
	maxStages       = 10_000
)

// Sources is where a program's files come from.
type Sources struct {
	// FS is nil for the disk.
	FS fs.FS
	// Metamodels loads files together and gives their packages, the same ones each time.
	Metamodels func(paths ...string) ([]*meta.Package, diag.List)
}

// reader parses each file of a program once.
type reader struct {
	Sources
	faults     diag.List
	rules      map[string]*syntax.File
	packages   map[string][]*meta.Package
	pipelines  []string
	metamodels []string
	stages     []*step
	settings   []*syntax.Step
}

func newReader(sources Sources) *reader {
	return &reader{Sources: sources, rules: map[string]*syntax.File{}, packages: map[string][]*meta.Package{}}
}

// locate resolves a name against the file in which it stands.
func (r *reader) locate(name syntax.Name) string {
	from := ""
	if name.Pos.Source != nil {
		from = name.Pos.Source.Path
	}
	switch {
	case r.FS != nil:
		return path.Join(path.Dir(from), name.Text)
	case filepath.IsAbs(name.Text):
		return filepath.Clean(name.Text)
	}
	return filepath.Join(filepath.Dir(from), filepath.FromSlash(name.Text))
}

// identity is the same for all spellings of a path.
func (r *reader) identity(file string) string {
	if r.FS != nil {
		return file
	}
	if absolute, err := filepath.Abs(file); err == nil {
		return absolute
	}
	return file
}

func (r *reader) stat(file string) (fs.FileInfo, error) {
	if r.FS != nil {
		return fs.Stat(r.FS, file)
	}
	return os.Stat(file)
}

func (r *reader) readDir(folder string) ([]fs.DirEntry, error) {
	if r.FS != nil {
		return fs.ReadDir(r.FS, folder)
	}
	return os.ReadDir(folder)
}

// find gives nil for a file that is missing, and reports it with the nearest name in its folder.
func (r *reader) find(name syntax.Name, file string) fs.FileInfo {
	info, err := r.stat(file)
	if err == nil {
		return info
	}
	if errors.Is(err, fs.ErrNotExist) {
		folder, base := path.Split(filepath.ToSlash(file))
		entries, _ := r.readDir(path.Clean(folder))
		names := make([]string, len(entries))
		for i, entry := range entries {
			names[i] = entry.Name()
		}
		r.faults = append(r.faults, name.Pos.Errorf("there is no file %s%s", file, diag.DidYouMean(base, names)))
	} else {
		r.faults = append(r.faults, name.Pos.Errorf("%v", err))
	}
	return nil
}

func (r *reader) source(name syntax.Name, file string) *syntax.Source {
	info := r.find(name, file)
	if info == nil {
		return nil
	}
	text, err := r.text(file, info)
	if err != nil {
		r.faults.Errorf(diag.Pos{File: file}, "%v", err)
		return nil
	}
	return syntax.NewSource(file, text)
}

func (r *reader) text(file string, info fs.FileInfo) (string, error) {
	switch {
	case info.IsDir():
		return "", errors.New("this is a folder; name a .rules or .pipeline file")
	case info.Size() > maxRuleFileSize:
		return "", errors.New("a rule file holds at most 16 MB")
	case r.FS == nil:
		text, _, err := textfile.ReadFile(file)
		return text, err
	}
	data, err := fs.ReadFile(r.FS, file)
	if err != nil {
		return "", err
	}
	text, _, err := textfile.Decode(data)
	return text, err
}

// steps reads a pipeline's steps, or a rule file as one step.
func (r *reader) steps(name syntax.Name) []*step {
	file := r.locate(name)
	if len(r.stages) > maxStages {
		r.faults = append(r.faults, name.Pos.Errorf("a pipeline has at most %d stages", maxStages))
		return nil
	}
	if !strings.EqualFold(filepath.Ext(file), ".pipeline") {
		s := &step{name: stageName(file), named: name}
		r.stages = append(r.stages, s)
		return []*step{s}
	}
	if slices.Contains(r.pipelines, r.identity(file)) {
		r.faults = append(r.faults, name.Pos.Errorf("%s includes itself", file))
		return nil
	}
	source := r.source(name, file)
	if source == nil {
		return nil
	}
	written, err := syntax.ParsePipeline(source)
	if r.faults.Add(err); err != nil {
		return nil
	}
	r.pipelines = append(r.pipelines, r.identity(file))
	defer func() { r.pipelines = r.pipelines[:len(r.pipelines)-1] }()
	return r.expand(written)
}

func (r *reader) expand(written []*syntax.Step) []*step {
	var steps []*step
	for _, s := range written {
		switch {
		case len(r.faults) > maxStages:
		case s.Value != nil:
			r.settings = append(r.settings, s)
		case s.Repeat != nil:
			steps = append(steps, &step{named: s.Name, repeat: r.expand(s.Repeat)})
		default:
			steps = append(steps, r.steps(s.Name)...)
		}
	}
	return steps
}

// parseRules parses the stages' files and those that they import, and notes their metamodels.
func (r *reader) parseRules() {
	var wanted []syntax.Name
	for _, s := range r.stages {
		wanted = append(wanted, s.named)
	}
	for len(wanted) > 0 {
		var sources []*syntax.Source
		for _, name := range wanted {
			path := r.locate(name)
			if _, known := r.rules[r.identity(path)]; known {
				continue
			}
			if source := r.source(name, path); source != nil {
				sources, r.rules[r.identity(path)] = append(sources, source), nil
			}
		}
		files, errs := make([]*syntax.File, len(sources)), make([]error, len(sources))
		inParallel(len(sources), func(i int) { files[i], errs[i] = syntax.Parse(sources[i]) })
		wanted = nil
		for i, file := range files {
			r.faults.Add(errs[i])
			r.rules[r.identity(file.Source.Path)] = file
			wanted = append(wanted, r.needsOf(file)...)
		}
	}
}

// needsOf notes a file's metamodels and gives its imports.
func (r *reader) needsOf(file *syntax.File) (imports []syntax.Name) {
	for _, decl := range file.Decls {
		switch d := decl.(type) {
		case *syntax.Import:
			imports = append(imports, d.Name)
		case *syntax.Metamodel:
			if located := r.locate(d.Name); !slices.Contains(r.metamodels, located) && r.find(d.Name, located) != nil {
				r.metamodels = append(r.metamodels, located)
			}
		}
	}
	return imports
}

func inParallel(n int, work func(i int)) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := range n {
		group.Go(func() error {
			work(i)
			return nil
		})
	}
	_ = group.Wait() // no task gives an error
}

// loadMetamodels loads all in one go, so that they can link to each other by namespace.
func (r *reader) loadMetamodels() {
	if len(r.metamodels) == 0 {
		return
	}
	_, faults := r.Metamodels(r.metamodels...)
	r.faults = append(r.faults, faults...)
	for _, file := range r.metamodels {
		r.packages[file], _ = r.Metamodels(file) // its faults have just been reported
	}
}

// Rules gives a file that has been parsed.
func (r *reader) Rules(name syntax.Name) *syntax.File { return r.rules[r.identity(r.locate(name))] }

// Metamodel gives the packages of a file that has been loaded.
func (r *reader) Metamodel(name syntax.Name) []*meta.Package { return r.packages[r.locate(name)] }
