package command

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/verify"
)

// faultsShown keeps one mistake with many consequences from flooding a terminal.
const faultsShown = 100

func verifyCommand() *cli.Command {
	return &cli.Command{
		Name:      "verify",
		Usage:     "check a plan, even an edited one, against its input",
		ArgsUsage: "INPUT... --plan FILE",
		Description: example("Works out environments, coverage, methods, outage, order and time without the planner, and names\n"+
			"each fault. With --rules, an item left out or another deployment option is only a warning.",
			"utplan verify models/example --plan out/plan.uml"),
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "plan", Usage: "check `FILE`: a plan.uml, or the folder that holds it"},
			rulesFlag(),
			jsonFlag(),
		},
		Action: withJSONFailure(runVerify),
	}
}

// A verdict is what verify prints.
type verdict struct {
	Verified bool           `json:"verified"`
	Faults   []verify.Fault `json:"faults"`
	Warnings []verify.Fault `json:"warnings"`
	Totals   *verify.Totals `json:"totals"`
}

func runVerify(c *cli.Context) error {
	path := c.String("plan")
	if c.NArg() == 0 || path == "" {
		return usageError(c, "verify needs the planning input and --plan FILE")
	}
	if isFolder(path) {
		path = filepath.Join(path, "plan.uml")
	} else if extension := filepath.Ext(path); slices.Contains([]string{".json", ".html", ".di", ".notation"}, extension) {
		return usageError(c, "--plan takes the plan's .uml file, not its %s file", extension)
	}
	uml, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	input, err := loadPlanningInput(c, c.Args().Slice())
	if err != nil {
		return err
	}
	printDiagnostics(c.App.ErrWriter, input.Warnings())
	result, err := verify.Plan(input, path, uml)
	if err != nil {
		return err
	}
	faults, excused := result.Faults, []verify.Fault(nil)
	if c.String("rules") != "" {
		faults, excused = result.Split()
	}
	v := verdict{
		Verified: len(faults) == 0, Totals: result.Totals,
		Faults: append([]verify.Fault{}, faults...), Warnings: append(append([]verify.Fault{}, excused...), result.Warnings...),
	}
	if c.Bool("json") {
		err = printJSON(c, v)
	} else {
		listFaults(c.App.ErrWriter, "warning: ", v.Warnings)
		listFaults(c.App.Writer, "", v.Faults)
		_, err = fmt.Fprintln(c.App.Writer, v.conclusion(path))
	}
	if err == nil && !v.Verified {
		return errAnswerNo
	}
	return err
}

func listFaults(w io.Writer, prefix string, faults []verify.Fault) {
	for _, fault := range faults[:min(len(faults), faultsShown)] {
		fmt.Fprintf(w, "%s%s\n", prefix, fault)
	}
	if len(faults) > faultsShown {
		fmt.Fprintf(w, "%sand %d more; verify --json lists them all\n", prefix, len(faults)-faultsShown)
	}
}

func (v verdict) conclusion(path string) string {
	if v.Verified {
		t := v.Totals
		return fmt.Sprintf("%s is verified: cases %d, runs %d, time %s", path, t.Cases, t.Runs, clock(t.Seconds))
	}
	text := fmt.Sprintf("%s is not verified: %d faults", path, len(v.Faults))
	if len(v.Faults) == 1 {
		text = path + " is not verified: 1 fault"
	}
	if slices.ContainsFunc(v.Faults, func(f verify.Fault) bool { return f.Kind == verify.Stale }) {
		text += "\nThe plan is stale: it was made for another input than this one. Plan again."
	}
	return text
}

func clock(seconds float64) string {
	return fmt.Sprintf("%s s (%s)", strconv.FormatFloat(seconds, 'f', -1, 64), time.Duration(min(seconds, 1e9)*float64(time.Second)).Round(time.Second))
}
