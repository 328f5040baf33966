package command

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/engine"
)

func diffCommand() *cli.Command {
	return &cli.Command{
		Name:      "diff",
		Usage:     "list the differences between two models, by object and feature",
		ArgsUsage: "OLD NEW",
		Description: example("OLD and NEW are files or folders, in any spelling. Exits with 1 if they differ.",
			"utplan diff -m tree.ecore forest.xmi out/forest.xmi"),
		Flags:  append(metamodelFlags(), jsonFlag()),
		Action: runDiff,
	}
}

func runDiff(c *cli.Context) error {
	if c.NArg() != 2 {
		return usageError(c, "name two models to compare")
	}
	loader, err := newModelLoader(c)
	if err != nil {
		return err
	}
	var sides [2]*engine.Models
	for i := range sides {
		if sides[i], err = loader.load(c.Args().Get(i)); err != nil {
			return err
		}
	}
	differences := append([]engine.Difference{}, engine.Diff(sides[0], sides[1])...)
	if c.Bool("json") {
		err = printJSON(c, struct {
			Equal       bool                `json:"equal"`
			Differences []engine.Difference `json:"differences"`
		}{len(differences) == 0, differences})
	} else {
		for _, difference := range differences {
			fmt.Fprintln(c.App.Writer, difference)
		}
	}
	if err == nil && len(differences) > 0 {
		return errAnswerNo
	}
	return err
}
