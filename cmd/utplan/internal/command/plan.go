package command

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/outdir"
	"github.com/utplan/utplan/cmd/utplan/internal/summary"
	"github.com/utplan/utplan/engine"
)

// checkStage is the stage that looks for mistakes in the input.
const checkStage = "check"

var (
	strategies     = []string{"best", "paper"}
	diagramChoices = []string{"auto", "all", "blocks", "schedule", "none"}
)

func planCommand() *cli.Command {
	return &cli.Command{
		Name:      "plan",
		Usage:     "plan the live test of a system, verify the plan and write it",
		ArgsUsage: "INPUT...",
		Description: example("The inputs are XMI, YAML or CSV files, or folders of them. Writes plan.uml, plan.di, plan.notation and\n"+
			"UTP.profile.uml for Papyrus, plan.json for scripts and plan.html for a browser. Exits with 1 if there is no safe plan.",
			"utplan plan models/example -o out", "utplan plan shop -o out --max-parallel 4", "utplan plan --batch systems/*.yaml -o plans"),
		Flags: slices.Concat([]cli.Flag{
			outputFlag("write the plan to `DIR`"),
			&cli.StringFlag{Name: "strategy", Value: "best", Usage: "plan by the pipeline `NAME`: best or paper"},
			rulesFlag(),
			&cli.UintFlag{Name: "max-parallel", Usage: "run at most `N` cases at once", DefaultText: "no limit"},
			&cli.UintFlag{Name: "max-runs", Usage: "refuse a suite that needs more than `N` runs", DefaultText: "set by the rules"},
			&cli.StringFlag{Name: "diagrams", Usage: "draw `WHICH`: " + strings.Join(diagramChoices, ", "), DefaultText: "auto"},
			&cli.StringFlag{Name: "profile", Usage: "bind the plan to your own UTP profile `FILE`"},
			forceFlag(),
			switchFlag("allow-unverified", "write a plan that fails verification, marked as unverified"),
			jsonFlag(),
		}, batchFlags(), runnerFlags()),
		Action: runPlan,
	}
}

func runPlan(c *cli.Context) error {
	if c.NArg() == 0 || c.String("output") == "" {
		return usageError(c, "name the input and the folder for the plan: INPUT... -o DIR")
	}
	if slices.ContainsFunc(c.Args().Slice(), func(input string) bool { return !c.Bool("batch") && sameFile(input, c.String("output")) }) {
		return usageError(c, "the next run would read the plan as input: give it a folder of its own, such as -o %s",
			filepath.Join(c.String("output"), "plan"))
	}
	parameters, err := planParameters(c)
	if err != nil {
		return err
	}
	binding, err := loadProfile(c)
	if err != nil {
		return err
	}
	program, err := compileStrategy(c)
	if err != nil {
		return err
	}
	r, err := newRunner(c, program, parameters...)
	if err != nil {
		return err
	}
	return runJobs(c, c.Args().Slice(), (&planner{r, binding}).plan)
}

// planParameters hands the flags that stand for parameters on to the rules.
func planParameters(c *cli.Context) ([]engine.RunOption, error) {
	var options []engine.RunOption
	for _, limit := range [][2]string{{"max-parallel", "maxParallel"}, {"max-runs", "maxRuns"}} {
		if flag, parameter := limit[0], limit[1]; c.IsSet(flag) {
			options = append(options, engine.Set(parameter, strconv.FormatUint(uint64(c.Uint(flag)), 10)))
		}
	}
	if c.IsSet("diagrams") {
		if err := checkChoice(c, "diagrams", diagramChoices); err != nil {
			return nil, err
		}
		options = append(options, engine.Set("diagrams", c.String("diagrams")))
	}
	return options, nil
}

func checkChoice(c *cli.Context, flag string, choices []string) error {
	if value := c.String(flag); !slices.Contains(choices, value) {
		return usageError(c, "--%s takes one of %s, not %q%s", flag, strings.Join(choices, ", "), value, didYouMean(value, choices))
	}
	return nil
}

// compileStrategy compiles transforms/STRATEGY.pipeline. Under --rules, any pipeline there is a strategy.
func compileStrategy(c *cli.Context) (*engine.Program, error) {
	file, options := plannerFile(c, "transforms/"+c.String("strategy")+".pipeline")
	if c.String("rules") == "" || !exists(file) {
		if err := checkChoice(c, "strategy", strategies); err != nil {
			return nil, err
		}
		if c.String("rules") != "" {
			return nil, usageError(c, `there is no %s: --rules takes a folder that "utplan init" wrote`, file)
		}
	}
	return engine.Compile(nil, file, options...)
}

// planner makes plans with one compiled strategy.
type planner struct {
	*runner
	profile profileBinding
}

// plan takes one input all the way: load, run the rules, verify, write.
func (p *planner) plan(j job) (jobResult, error) {
	models, err := p.loadInput(j)
	if err != nil {
		return nil, err
	}
	if _, err := p.run(j, models); err != nil {
		if _, mistaken := diagnosticsOf(err, engine.Violated); mistaken {
			return nil, &exitError{exitBadInput, err}
		}
		return nil, err
	}
	j.status.show("verifying and writing")
	files, err := p.renderAndVerify(j, models)
	if err != nil {
		return nil, err
	}
	result := &planResult{dir: j.dir}
	if result.Plan, err = summary.Parse(files[planJSON]); err != nil {
		return nil, fmt.Errorf("what the rules wrote as %s is %w", planJSON, err)
	}
	folder := files.withReport()
	result.Files = outdir.Paths(j.dir, folder)
	return result, outdir.Write(p.c.Context, j.dir, folder, outdir.Options{Force: p.c.Bool("force"), Record: planRecord})
}

// loadInput loads the input. If that has mistakes, the check stage still runs on the rest, so that one run names all.
func (p *planner) loadInput(j job) (*engine.Models, error) {
	models, err := engine.Load(p.program.Metamodels(), j.inputs)
	misfits, readable := diagnosticsOf(err, engine.BadInput)
	if err != nil && !readable {
		return nil, err
	}
	invalid := models.Validate()
	if err == nil && !slices.ContainsFunc(invalid, func(d engine.Diagnostic) bool { return !d.Warning }) {
		printDiagnostics(j.log, inOrder(models.Warnings(), invalid))
		return models, nil
	}
	// The stage may stumble over what could not be loaded, so only its constraints count.
	_, err = p.program.Run(p.c.Context, models, append(slices.Clip(p.options), engine.StopAfter(checkStage), engine.Print(io.Discard))...)
	violations, _ := diagnosticsOf(err, engine.Violated)
	return nil, &engine.Error{Kind: engine.BadInput, Diagnostics: inOrder(withoutEchoes(slices.Concat(misfits, violations), invalid))}
}

type planResult struct {
	*summary.Plan
	Files []string `json:"files"`
	dir   string
}

func (r *planResult) Headline() string {
	if !r.Verified {
		return r.Plan.Headline() + ", UNVERIFIED, in " + r.dir
	}
	return r.Plan.Headline() + ", in " + r.dir
}

func (r *planResult) Write(w io.Writer) {
	r.Plan.Write(w)
	if r.Verified {
		fmt.Fprintf(w, "Verified and written to %s. Open plan.html in a browser, or plan.di in Papyrus.\n", r.dir)
	} else {
		fmt.Fprintf(w, "UNVERIFIED: written to %s with %s. Don't run it on a live system.\n", r.dir, summary.Count(len(r.Faults), "fault"))
	}
}
