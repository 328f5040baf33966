package command

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/summary"
	"github.com/utplan/utplan/engine"
)

// inOrder sorts diagnostics by file and line, and drops repeats.
func inOrder(lists ...[]engine.Diagnostic) []engine.Diagnostic {
	type identity struct {
		engine.Position
		message string
	}
	seen := map[identity]bool{}
	all := slices.DeleteFunc(slices.Concat(lists...), func(d engine.Diagnostic) bool {
		repeated := seen[identity{d.Position, d.Message}]
		seen[identity{d.Position, d.Message}] = true
		return repeated
	})
	slices.SortStableFunc(all, func(a, b engine.Diagnostic) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
	})
	return all
}

// withoutEchoes joins two lists, less what the second says of lines on which the first has an error. A value that
// could not be loaded is missing from the model, which validation would report again in other words.
func withoutEchoes(first, second []engine.Diagnostic) []engine.Diagnostic {
	line := func(d engine.Diagnostic) engine.Position { return engine.Position{File: d.File, Line: d.Line} }
	mistaken := map[engine.Position]bool{}
	for _, d := range first {
		mistaken[line(d)] = mistaken[line(d)] || !d.Warning
	}
	all := slices.Clone(first)
	for _, d := range second {
		if !mistaken[line(d)] {
			all = append(all, d)
		}
	}
	return all
}

// printFindings prints the result of a command that looks for mistakes in files. An error among them answers no.
func printFindings(c *cli.Context, files int, findings []engine.Diagnostic) error {
	mistakes := 0
	for _, d := range findings {
		if !d.Warning {
			mistakes++
		}
	}
	if c.Bool("json") {
		err := printJSON(c, struct {
			Valid       bool                `json:"valid"`
			Diagnostics []engine.Diagnostic `json:"diagnostics"`
		}{mistakes == 0, append([]engine.Diagnostic{}, findings...)})
		if err != nil {
			return err
		}
	} else {
		printDiagnostics(c.App.Writer, findings)
		fmt.Fprintf(c.App.Writer, "%s: %s, %s\n", summary.Count(files, "file"),
			summary.Count(mistakes, "error"), summary.Count(len(findings)-mistakes, "warning"))
	}
	if mistakes > 0 {
		return errAnswerNo
	}
	return nil
}
