package ruletest

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/utplan/utplan/cmd/utplan/internal/outdir"
	"github.com/utplan/utplan/engine"
)

// Status is how a test ended.
type Status string

const (
	Passed  Status = "passed"
	Updated Status = "updated"
	Failed  Status = "failed"
	// Broken is a test file that can't be understood, or whose inputs can't be found.
	Broken Status = "broken"
)

// Result is the result of one test file.
type Result struct {
	Path    string  `json:"file"`
	Status  Status  `json:"status"`
	Report  string  `json:"report,omitempty"`
	Seconds float64 `json:"seconds"`
}

// Runner runs tests, side by side if need be, and compiles the rules that they share once.
type Runner struct {
	// Update renews the expectations that don't hold.
	Update bool

	programs programCache
}

// Run runs the test in a file.
func (r *Runner) Run(ctx context.Context, path string) Result {
	start := time.Now()
	status, reports, err := r.run(ctx, path)
	if err != nil {
		status, reports = Broken, []string{err.Error()}
	}
	return Result{Path: path, Status: status, Report: strings.Join(reports, "\n"), Seconds: time.Since(start).Seconds()}
}

func (r *Runner) run(ctx context.Context, path string) (Status, []string, error) {
	t, err := read(path)
	if err != nil {
		return "", nil, err
	}
	dir, err := os.MkdirTemp("", "utplan-test-")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(dir)
	inputs, err := t.layOutInputs(dir)
	if err != nil {
		return "", nil, err
	}
	o := &outcome{dir: dir, tidy: t.pathTidier(dir).Replace}
	if o.err = o.run(ctx, t, &r.programs, inputs); ctx.Err() != nil {
		return "", nil, ctx.Err()
	}
	if o.err != nil && !t.has(wantPrefix+"error") {
		return Failed, []string{o.tidy(o.err.Error())}, nil
	}
	return r.judge(ctx, t, o)
}

// judge holds the outcome against each expectation.
func (r *Runner) judge(ctx context.Context, t *testFile, o *outcome) (Status, []string, error) {
	var reports []string
	status := Passed
	for i, section := range t.archive.Files {
		if !isWant(section.Name) {
			continue
		}
		miss, err := o.check(ctx, strings.TrimPrefix(section.Name, wantPrefix), string(section.Data))
		switch {
		case err != nil:
			reports = append(reports, section.Name+": "+o.tidy(err.Error()))
		case miss != nil && r.Update:
			t.archive.Files[i].Data, status = []byte(miss.got), Updated
		case miss != nil:
			reports = append(reports, section.Name+": "+o.tidy(miss.report))
		}
	}
	if len(reports) > 0 {
		return Failed, reports, nil
	}
	if status == Updated {
		return Updated, nil, outdir.WriteFile(ctx, t.path, t.format())
	}
	return Passed, nil, nil
}

// layOutInputs puts the sections, and copies of the inputs that the header names, into dir. It returns the models.
func (t *testFile) layOutInputs(dir string) ([]string, error) {
	var models []string
	for _, input := range t.inputs {
		from, to := t.beside(input), filepath.Join(dir, filepath.Base(t.beside(input)))
		if slices.Contains(models, to) || t.has(filepath.Base(to)) {
			return nil, fmt.Errorf("%s: two inputs are named %s", t.path, filepath.Base(to))
		}
		if err := copyInput(from, to); err != nil {
			return nil, fmt.Errorf("%s: %w", t.path, err)
		}
		models = append(models, to)
	}
	for _, section := range t.archive.Files {
		if isWant(section.Name) || t.isCode(section.Name) {
			continue
		}
		path := filepath.Join(dir, filepath.FromSlash(section.Name))
		if err := writeFile(path, section.Data); err != nil {
			return nil, err
		}
		if !strings.HasPrefix(section.Name, dataPrefix) {
			models = append(models, path)
		}
	}
	return models, nil
}

func copyInput(from, to string) error {
	if info, err := os.Stat(from); err == nil && info.IsDir() {
		return os.CopyFS(to, os.DirFS(from))
	}
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return writeFile(to, data)
}

func writeFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}

// outcome is what running a test's rules gave.
type outcome struct {
	// dir holds the models.
	dir string
	// tidy makes the paths in a message relative to the test.
	tidy func(string) string

	metamodels *engine.Metamodels
	models     *engine.Models
	warnings   []engine.Diagnostic
	printed    strings.Builder
	err        error
}

func (o *outcome) run(ctx context.Context, t *testFile, cache *programCache, inputs []string) error {
	programs, err := cache.compile(t)
	if err != nil {
		return err
	}
	options, err := t.runOptions(programs)
	if err != nil {
		return err
	}
	o.metamodels = programs[len(programs)-1].Metamodels()
	if o.models, err = engine.Load(o.metamodels, inputs); err != nil {
		return err
	}
	o.warnings = o.models.Warnings()
	for i, program := range programs[:len(options)] {
		result, err := program.Run(ctx, o.models, append(options[i], engine.Print(&o.printed), engine.Dir(filepath.Join(o.dir, dataPrefix)))...)
		if result != nil {
			o.warnings = slices.Concat(o.warnings, program.Warnings(), result.Warnings)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// runOptions returns the options of each program up to the one that the test stops in.
func (t *testFile) runOptions(programs []*engine.Program) ([][]engine.RunOption, error) {
	if t.stopAfter != "" {
		last := slices.IndexFunc(programs, func(p *engine.Program) bool { return slices.Contains(p.Stages(), t.stopAfter) })
		if last < 0 {
			return nil, errors.New("stop-after: the rules have no stage " + t.stopAfter)
		}
		programs = programs[:last+1]
	}
	options := t.settings.For(programs...)
	if t.stopAfter != "" {
		options[len(options)-1] = append(options[len(options)-1], engine.StopAfter(t.stopAfter))
	}
	return options, nil
}
