package command

import (
	"fmt"

	"github.com/urfave/cli/v2"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:      "convert",
		Usage:     "write a model as XMI, YAML or CSV",
		ArgsUsage: "MODEL [OTHER...]",
		Description: example("The extension of the output file chooses the spelling: .yaml, .csv, or XMI for any other.\n"+
			"The output may be MODEL itself. OTHER models are read so that names in MODEL can be looked up.",
			"utplan convert -m tree.ecore forest.xmi -o forest.yaml"),
		Flags:  append([]cli.Flag{outputFlag("write the model to `FILE`"), jsonFlag()}, metamodelFlags()...),
		Action: runConvert,
	}
}

func runConvert(c *cli.Context) error {
	output := c.String("output")
	switch {
	case c.NArg() == 0 || output == "":
		return usageError(c, "name the model and the file to write: MODEL -o FILE")
	case isFolder(c.Args().First()):
		return usageError(c, "%s is a folder: name one model first; a folder of others may follow", c.Args().First())
	}
	models, err := loadModels(c, c.Args().Slice()...)
	if err != nil {
		return err
	}
	documents := models.Documents()
	if len(documents) == 0 {
		return fmt.Errorf("%s holds no model", c.Args().First())
	}
	if err := documents[0].SaveAs(c.Context, output); err != nil {
		return err
	}
	printDiagnostics(c.App.ErrWriter, documents[0].Losses(output))
	if !c.Bool("json") {
		return nil
	}
	return printJSON(c, map[string][]string{"files": {output}})
}
