package command

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/engine"
)

func queryCommand() *cli.Command {
	return &cli.Command{
		Name:      "query",
		Usage:     "print the value of an expression on models",
		ArgsUsage: "MODEL... EXPRESSION",
		Description: example("The expression is one of the rule language, and comes last.",
			`utplan query -m tree.ecore forest.xmi "Node.all | filter(.size > 3) | map(.name)"`),
		Flags:  append(metamodelFlags(), jsonFlag()),
		Action: runQuery,
	}
}

func runQuery(c *cli.Context) error {
	args := c.Args().Slice()
	if len(args) == 0 {
		return usageError(c, "name the models, then give an expression")
	}
	paths, expression := args[:len(args)-1], args[len(args)-1]
	models, err := loadModels(c, paths...)
	if err != nil {
		return err
	}
	value, err := engine.Query(c.Context, models, expression)
	switch {
	case err != nil && exists(expression):
		return usageError(c, "give an expression after the models: %s is a file", expression)
	case err != nil:
		return err
	case c.Bool("json"):
		return printJSON(c, value)
	}
	_, err = fmt.Fprintln(c.App.Writer, value)
	return err
}
