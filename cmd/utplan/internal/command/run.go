package command

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/summary"
	"github.com/utplan/utplan/engine"
)

func runCommand() *cli.Command {
	return &cli.Command{
		Name:      "run",
		Usage:     "run a rule file or a pipeline on any models",
		ArgsUsage: "RULES|PIPELINE MODEL...",
		Description: example("Changed and new files are written to the output folder under their own names. Without -o, nothing is written.",
			"utplan run models/state-machine/simplify.rules models/state-machine/door.yaml -o out",
			"utplan run tidy.rules --batch forests/*.xmi -o out"),
		Flags: slices.Concat([]cli.Flag{outputFlag("write changed models to `DIR`")}, metamodelFlags(), runnerFlags(),
			[]cli.Flag{&cli.StringFlag{Name: "stop-after", Usage: "run no further than `STAGE`"}}, batchFlags(), []cli.Flag{jsonFlag()}),
		Action: runRules,
	}
}

func runRules(c *cli.Context) error {
	if c.NArg() == 0 || !isRuleFile(c.Args().First()) {
		return usageError(c, "name a .rules or .pipeline file first, then the models")
	}
	mm, err := loadMetamodels(c)
	if err != nil {
		return err
	}
	program, err := engine.Compile(mm, c.Args().First())
	if err != nil {
		return err
	}
	r, err := newRunner(c, program, engine.StopAfter(c.String("stop-after")))
	if err != nil {
		return err
	}
	return runJobs(c, c.Args().Tail(), r.transform)
}

func (r *runner) transform(j job) (jobResult, error) {
	models, err := engine.Load(r.program.Metamodels(), j.inputs)
	if err != nil {
		return nil, err
	}
	printDiagnostics(j.log, models.Warnings())
	result, err := r.run(j, models)
	if err != nil {
		return nil, err
	}
	outcome := &runResult{Firings: map[string]int{}, Files: []string{}, Warnings: slices.Concat(models.Warnings(), result.Warnings)}
	for _, s := range result.Stats {
		if s.Kind == "pattern" || s.Kind == "rule" {
			outcome.Firings[s.Name] += s.Firings
		}
		outcome.Patterns = append(outcome.Patterns, patternResult{s.Stage, s.Name, s.Matches, s.Firings, s.Time.Seconds()})
	}
	if !r.c.Bool("stats") {
		outcome.Patterns = nil // times differ from run to run
	}
	if j.dir != "" {
		written, err := models.Save(r.c.Context, j.dir)
		outcome.Files = append(outcome.Files, written...)
		return outcome, err
	}
	for _, document := range models.Documents() {
		if document.Changed() {
			outcome.Unsaved = append(outcome.Unsaved, document.Name())
		}
	}
	return outcome, nil
}

type runResult struct {
	Firings  map[string]int      `json:"firings"`
	Files    []string            `json:"files"`
	Unsaved  []string            `json:"unsaved,omitempty"`
	Patterns []patternResult     `json:"patterns,omitempty"`
	Warnings []engine.Diagnostic `json:"warnings,omitempty"`
}

type patternResult struct {
	Stage   string  `json:"stage"`
	Name    string  `json:"name"`
	Matches int     `json:"matches"`
	Firings int     `json:"firings"`
	Seconds float64 `json:"seconds"`
}

func (r *runResult) Headline() string {
	total := 0
	for _, n := range r.Firings {
		total += n
	}
	firings := summary.Count(total, "firing")
	switch {
	case len(r.Files) > 0:
		return firings + "; wrote " + strings.Join(r.Files, ", ")
	case len(r.Unsaved) > 0:
		return firings + "; -o DIR would write " + strings.Join(r.Unsaved, ", ")
	}
	return firings + "; no model changed"
}

func (r *runResult) Write(w io.Writer) { fmt.Fprintln(w, r.Headline()) }
