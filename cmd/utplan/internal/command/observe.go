package command

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/parameters"
	"github.com/utplan/utplan/cmd/utplan/internal/summary"
	"github.com/utplan/utplan/engine"
)

func setFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "set", Usage: "give a parameter of the rules a value, as `NAME=VALUE`"}
}

// settings returns the values of --set.
func settings(c *cli.Context) (parameters.Values, error) {
	var values parameters.Values
	for _, setting := range c.StringSlice("set") {
		if err := values.Add(setting); err != nil {
			return nil, usageError(c, "--set %s: %v", setting, err)
		}
	}
	return values, nil
}

// runnerFlags are the flags that steer a run of rules and show what happens in it.
func runnerFlags() []cli.Flag {
	return []cli.Flag{
		setFlag(),
		&cli.UintFlag{Name: "max-firings", Usage: "stop a stage that fires more than `N` times", DefaultText: "grows with the model"},
		switchFlag("trace", "print each firing and what it changed"),
		switchFlag("stats", "print time, matches and firings for each pattern"),
		&cli.StringFlag{Name: "why-not", Usage: "print the role or guard at which `PATTERN` runs out of candidates"},
		&cli.StringFlag{Name: "origin", Usage: "print which rule made `OBJECT` from what: a name, an xmi:id or an expression"},
		&cli.StringSliceFlag{Name: "save-after", Usage: "save the models after `STAGE`, or all, to after-STAGE in the output folder"},
	}
}

// runner runs one program on any number of jobs, as runnerFlags say.
type runner struct {
	c       *cli.Context
	program *engine.Program
	options []engine.RunOption
}

func newRunner(c *cli.Context, program *engine.Program, more ...engine.RunOption) (*runner, error) {
	printDiagnostics(c.App.ErrWriter, program.Warnings())
	given, err := settings(c)
	if err != nil {
		return nil, err
	}
	options := given.For(program)[0]
	for _, stage := range c.StringSlice("save-after") {
		if c.String("output") == "" {
			return nil, usageError(c, "--save-after needs an output folder: -o DIR")
		}
		if stages := program.Stages(); stage != "all" && !slices.Contains(stages, stage) {
			return nil, usageError(c, "--save-after: there is no stage %q%s\nThe stages are %s.",
				stage, didYouMean(stage, stages), strings.Join(stages, ", "))
		}
	}
	if c.IsSet("max-firings") {
		options = append(options, engine.MaxFirings(int(c.Uint("max-firings"))))
	}
	if c.IsSet("why-not") {
		options = append(options, engine.WhyNot(c.String("why-not")))
	}
	if c.IsSet("origin") {
		options = append(options, engine.RecordOrigins())
	}
	return &runner{c: c, program: program, options: append(options, more...)}, nil
}

// run runs the program, and prints what was asked about the run even if that failed.
func (r *runner) run(j job, models *engine.Models) (*engine.Result, error) {
	log := bufio.NewWriter(j.log)
	defer log.Flush()
	options := append(slices.Clip(r.options), engine.Print(j.out), engine.AfterStage(func(stage string) error {
		return errors.Join(log.Flush(), r.saveAfter(stage, j, models))
	}))
	if j.status.onTerminal() {
		options = append(options, engine.Progress(func(stage string, firings int) {
			if firings > 0 {
				stage += ": " + summary.Count(firings, "firing")
			}
			j.status.show("stage " + stage)
		}))
	}
	if r.c.Bool("trace") {
		options = append(options, engine.Trace(log))
	}
	result, err := r.program.Run(r.c.Context, models, options...)
	if result == nil || r.c.Err() != nil {
		return result, err
	}
	printDiagnostics(log, result.Warnings)
	if r.c.Bool("stats") {
		printStats(log, result.Stats)
	}
	if result.WhyNot != "" {
		fmt.Fprintln(log, strings.TrimRight(result.WhyNot, "\n"))
	}
	if r.c.IsSet("origin") && err == nil {
		err = r.printOrigins(log, result, models)
	}
	return result, err
}

func (r *runner) saveAfter(stage string, j job, models *engine.Models) error {
	wanted := r.c.StringSlice("save-after")
	if !slices.Contains(wanted, stage) && !slices.Contains(wanted, "all") {
		return nil
	}
	_, err := models.Save(r.c.Context, filepath.Join(j.dir, "after-"+stage))
	return err
}

func printStats(w io.Writer, stats []engine.PatternStats) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Stage\tPattern\tMatches\tFirings\tTime")
	for _, s := range stats {
		fmt.Fprintf(table, "%s\t%s\t%d\t%d\t%.1f ms\n", s.Stage, s.Name, s.Matches, s.Firings, s.Time.Seconds()*1000)
	}
	table.Flush()
}

func (r *runner) printOrigins(w io.Writer, result *engine.Result, models *engine.Models) error {
	wanted := r.c.String("origin")
	objects := slices.DeleteFunc(models.All("EObject"), func(o engine.Object) bool {
		return o.ID() != wanted && o.Text("name") != wanted
	})
	if len(objects) == 0 {
		value, err := engine.Query(r.c.Context, models, wanted)
		if err != nil {
			return fmt.Errorf("--origin: no object has the name or id %q, and as an expression it fails:\n%w", wanted, err)
		}
		if objects = value.Objects(); len(objects) == 0 {
			return fmt.Errorf("--origin: %s gives no object", wanted)
		}
	}
	for _, object := range objects {
		fmt.Fprintln(w, strings.TrimRight(result.Origin(object), "\n"))
	}
	return nil
}
