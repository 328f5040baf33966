package command

import (
	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/engine"
)

func checkCommand() *cli.Command {
	return &cli.Command{
		Name:      "check",
		Usage:     "type-check rule files and pipelines without running them",
		ArgsUsage: "RULES|PIPELINE|DIR...",
		Description: example("Reports every unknown name, wrong type and wrong number of arguments. Exits with 1 if there is one.",
			"utplan check mine/transforms", "utplan check tidy.rules -m tree.ecore"),
		Flags:  append(metamodelFlags(), jsonFlag()),
		Action: runCheck,
	}
}

func runCheck(c *cli.Context) error {
	if c.NArg() == 0 {
		return usageError(c, "name the rule files, or a folder of them")
	}
	files, err := findFiles(c.Args().Slice(), ruleExtensions...)
	if err != nil {
		return err
	}
	mm, err := loadMetamodels(c)
	if err != nil {
		return err
	}
	findings := make([][]engine.Diagnostic, len(files))
	err = inParallel(c, len(files), func(i int) {
		program, err := engine.Compile(mm, files[i])
		if err == nil {
			findings[i] = program.Warnings()
		} else if findings[i] = newFailure(err).Diagnostics; findings[i] == nil {
			findings[i] = []engine.Diagnostic{{Position: engine.Position{File: files[i]}, Message: err.Error()}}
		}
	}, func(int) {})
	if err != nil {
		return err
	}
	return printFindings(c, len(files), inOrder(findings...))
}
