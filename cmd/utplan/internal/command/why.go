package command

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/summary"
)

func whyCommand() *cli.Command {
	return &cli.Command{
		Name:      "why",
		Usage:     "tell why an instance got its methods in a plan",
		ArgsUsage: "DIR|plan.json INSTANCE",
		Description: example("For each block that deploys the instance, prints the conditions of all four methods with their numbers.",
			"utplan why out CI5"),
		Flags:  []cli.Flag{jsonFlag()},
		Action: runWhy,
	}
}

func runWhy(c *cli.Context) error {
	if c.NArg() != 2 {
		return usageError(c, "name the plan's folder, then an instance")
	}
	file, name := c.Args().Get(0), c.Args().Get(1)
	if isFolder(file) {
		file = filepath.Join(file, planJSON)
	} else if exists(file) && filepath.Ext(file) != ".json" {
		file = filepath.Join(filepath.Dir(file), planJSON)
	}
	data, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	plan, err := summary.Parse(data)
	if err != nil {
		return fmt.Errorf("%s is %w", file, err)
	}
	var names []string
	for _, instance := range plan.Instances {
		switch {
		case instance.Name != name:
			names = append(names, instance.Name)
		case c.Bool("json"):
			return printJSON(c, plan.Explain(instance))
		default:
			plan.Explain(instance).Write(c.App.Writer)
			return nil
		}
	}
	return fmt.Errorf("%s has no instance %q%s", file, name, didYouMean(name, names))
}
