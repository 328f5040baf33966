package command

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/outdir"
	"github.com/utplan/utplan/cmd/utplan/internal/ruletest"
)

func testCommand() *cli.Command {
	return &cli.Command{
		Name:      "test",
		Usage:     "run rule tests",
		ArgsUsage: "DIR|FILE...",
		Description: example("A test is a .test file with input models, the rules to run and what must come out.\nExits with 1 if one fails.",
			"utplan test mine", "utplan test mine --update", "utplan test mine --junit report.xml"),
		Flags: []cli.Flag{
			switchFlag("update", "renew the expectations that don't hold"),
			&cli.StringFlag{Name: "junit", Usage: "also write the results to `FILE`, as JUnit XML"},
			jobsFlag(), jsonFlag(),
		},
		Action: runTests,
	}
}

func runTests(c *cli.Context) error {
	if c.NArg() == 0 {
		return usageError(c, "name the tests, or a folder of them")
	}
	files, err := findFiles(c.Args().Slice(), ruletest.Extension)
	if err != nil {
		return err
	}
	tester := &ruletest.Runner{Update: c.Bool("update")}
	results, counts := make([]ruletest.Result, len(files)), map[ruletest.Status]int{}
	err = inParallel(c, len(files), func(i int) { results[i] = tester.Run(c.Context, files[i]) }, func(i int) {
		if counts[results[i].Status]++; !c.Bool("json") {
			printTestResult(c, results[i])
		}
	})
	if err == nil && c.IsSet("junit") {
		err = writeJUnit(c, results)
	}
	if err == nil {
		err = printTestTotals(c, results, counts)
	}
	switch {
	case err != nil:
		return err
	case counts[ruletest.Broken] > 0:
		return &exitError{code: exitBadInput}
	case counts[ruletest.Failed] > 0:
		return errAnswerNo
	}
	return nil
}

func printTestResult(c *cli.Context, result ruletest.Result) {
	switch result.Status {
	case ruletest.Updated:
		fmt.Fprintln(c.App.Writer, "updated", result.Path)
	case ruletest.Failed, ruletest.Broken:
		fmt.Fprintf(c.App.Writer, "FAILED %s\n  %s\n", result.Path, strings.ReplaceAll(result.Report, "\n", "\n  "))
	}
}

func printTestTotals(c *cli.Context, results []ruletest.Result, counts map[ruletest.Status]int) error {
	passed, updated := counts[ruletest.Passed], counts[ruletest.Updated]
	failed := len(results) - passed - updated
	if c.Bool("json") {
		return printJSON(c, struct {
			Passed  int               `json:"passed"`
			Failed  int               `json:"failed"`
			Updated int               `json:"updated"`
			Tests   []ruletest.Result `json:"tests"`
		}{passed, failed, updated, results})
	}
	totals := fmt.Sprintf("%d passed, %d failed", passed, failed)
	if c.Bool("update") {
		totals += fmt.Sprintf(", %d updated", updated)
	}
	_, err := fmt.Fprintln(c.App.Writer, totals)
	return err
}

func writeJUnit(c *cli.Context, results []ruletest.Result) error {
	report, err := ruletest.JUnit(results)
	if err != nil {
		return err
	}
	return outdir.WriteFile(c.Context, c.String("junit"), report)
}
