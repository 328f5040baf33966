package command

import (
	"fmt"
	"io/fs"
	"path"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/builtin"
	"github.com/utplan/utplan/cmd/utplan/internal/outdir"
	"github.com/utplan/utplan/engine"
)

// inputSchema is made from the metamodel. A first line in the YAML example leads editors to it.
const inputSchema = "metamodels/input.schema.json"

func initCommand() *cli.Command {
	return &cli.Command{
		Name:      "init",
		Usage:     "write the example models, the metamodels and the planning rules, for editing",
		ArgsUsage: "DIR",
		Description: example("Writes DIR/models, DIR/metamodels and DIR/transforms, with the rules' tests and a JSON Schema of the input.",
			"utplan init mine", "utplan plan mine/models/example --rules mine -o out"),
		Flags:  []cli.Flag{forceFlag(), jsonFlag()},
		Action: runInit,
	}
}

func runInit(c *cli.Context) error {
	if c.NArg() != 1 {
		return usageError(c, "name one folder to write")
	}
	dir := c.Args().First()
	files, err := starterFiles()
	if err != nil {
		return err
	}
	if err := outdir.Write(c.Context, dir, files, outdir.Options{Force: c.Bool("force")}); err != nil {
		return err
	}
	if c.Bool("json") {
		return printJSON(c, map[string][]string{"files": outdir.Paths(dir, files)})
	}
	fmt.Fprintf(c.App.Writer, "Wrote %d files to %s. To plan the example with these rules:\n  utplan plan %s --rules %s -o out\n",
		len(files), dir, filepath.Join(dir, "models", "example"), dir)
	return nil
}

func starterFiles() ([]outdir.File, error) {
	mm, err := engine.LoadMetamodels([]string{inputMetamodel}, engine.FromFS(builtin.FS))
	if err != nil {
		return nil, err
	}
	schema, err := mm.Schema()
	if err != nil {
		return nil, err
	}
	files := []outdir.File{outdir.Bytes(inputSchema, schema)}
	for _, folder := range builtin.Folders {
		err := fs.WalkDir(builtin.FS, folder, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || path.Ext(name) == ".go" {
				return err
			}
			data, err := fs.ReadFile(builtin.FS, name)
			if name == "models/example.yaml" {
				data = append([]byte("# yaml-language-server: $schema=../"+inputSchema+"\n"), data...)
			}
			files = append(files, outdir.Bytes(name, data))
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return files, nil
}
