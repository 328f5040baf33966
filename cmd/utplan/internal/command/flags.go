package command

import (
	"encoding/json"

	"github.com/urfave/cli/v2"
)

func jsonFlag() cli.Flag { return switchFlag("json", "print the result as JSON") }

func forceFlag() cli.Flag { return switchFlag("force", "overwrite files that you have changed") }

// outputFlag is -o, read as c.String("output"). The word of usage in backquotes names its value.
func outputFlag(usage string) cli.Flag {
	return &cli.StringFlag{Name: "output", Aliases: []string{"o"}, Usage: usage}
}

func rulesFlag() cli.Flag {
	return &cli.StringFlag{Name: "rules", Usage: "use the transforms and metamodels in `DIR`, as written by init"}
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// printJSON prints a command's result for --json.
func printJSON(c *cli.Context, result any) error {
	encoder := json.NewEncoder(c.App.Writer)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(result)
}
