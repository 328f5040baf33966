package command

import (
	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/builtin"
	"github.com/utplan/utplan/cmd/utplan/internal/outdir"
	"github.com/utplan/utplan/engine"
)

func schemaCommand() *cli.Command {
	return &cli.Command{
		Name:  "schema",
		Usage: "write a JSON Schema with which editors complete and check YAML models",
		Description: example("Without -m, it is the schema of the planner's input.",
			"utplan schema -o input.schema.json", "utplan schema -m tree.ecore -o tree.schema.json"),
		Flags:  append([]cli.Flag{outputFlag("write the schema to `FILE`, and not to standard output")}, metamodelFlags()...),
		Action: runSchema,
	}
}

func runSchema(c *cli.Context) error {
	metamodels := append(c.StringSlice("metamodel"), c.Args().Slice()...)
	var options []engine.Option
	if len(metamodels) == 0 {
		metamodels, options = []string{inputMetamodel}, []engine.Option{engine.FromFS(builtin.FS)}
	}
	mm, err := loadMetamodelFiles(c, metamodels, options...)
	if err != nil {
		return err
	}
	schema, err := mm.Schema()
	if err != nil {
		return err
	}
	if output := c.String("output"); output != "" {
		return outdir.WriteFile(c.Context, output, schema)
	}
	_, err = c.App.Writer.Write(schema)
	return err
}
