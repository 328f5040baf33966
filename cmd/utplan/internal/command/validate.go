package command

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/engine"
)

func validateCommand() *cli.Command {
	return &cli.Command{
		Name:      "validate",
		Usage:     "check that models fit their metamodels, and constraints of your own",
		ArgsUsage: "MODEL...",
		Description: example("Reports multiplicities, types, dangling links and repeated ids. Exits with 1 if a model is invalid.",
			"utplan validate -m tree.ecore forest.xmi", "utplan validate forest.xmi --rules checks.rules"),
		Flags: append(metamodelFlags(),
			&cli.StringSliceFlag{Name: "rules", Usage: "also report the constraints of this rule `FILE` or pipeline"}, setFlag(), jsonFlag()),
		Action: runValidate,
	}
}

func runValidate(c *cli.Context) error {
	if c.NArg() == 0 {
		return usageError(c, "name the models to validate")
	}
	loader, err := newModelLoader(c)
	if err != nil {
		return err
	}
	var programs []*engine.Program
	for _, file := range c.StringSlice("rules") {
		program, err := engine.Compile(loader.metamodels, file)
		if err != nil {
			return err
		}
		programs, loader.metamodels, loader.settled = append(programs, program), program.Metamodels(), true
	}
	given, err := settings(c)
	if err != nil {
		return err
	}
	options := given.For(programs...)
	models, err := loader.load(c.Args().Slice()...)
	misfits, readable := diagnosticsOf(err, engine.BadInput)
	if err != nil && !readable {
		return err
	}
	files, findings := len(models.Documents()), withoutEchoes(misfits, models.Validate())
	for i, program := range programs {
		violations, err := runConstraints(c, program, models, options[i])
		// Rules may stumble over what could not be loaded; the cause is among the findings.
		if err != nil && (misfits == nil || c.Err() != nil) {
			return err
		}
		findings = append(findings, violations...)
	}
	return printFindings(c, files, inOrder(findings))
}

func runConstraints(c *cli.Context, program *engine.Program, models *engine.Models, options []engine.RunOption) ([]engine.Diagnostic, error) {
	result, err := program.Run(c.Context, models, append(options, engine.Print(c.App.ErrWriter))...)
	violations, answered := diagnosticsOf(err, engine.Violated, engine.Failed)
	if err != nil && !answered {
		return nil, err
	}
	return slices.Concat(program.Warnings(), result.Warnings, violations), nil
}
