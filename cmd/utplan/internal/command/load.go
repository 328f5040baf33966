package command

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/cmd/utplan/internal/builtin"
	"github.com/utplan/utplan/engine"
)

const inputMetamodel = "metamodels/input.ecore"

// metamodelFlags are the flags that loadMetamodels reads.
func metamodelFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "metamodel", Aliases: []string{"m"}, Usage: "read this .ecore `FILE`, or a folder of them"},
		&cli.StringSliceFlag{Name: "map", Usage: "look up URIs that start with FROM in TO, given as `FROM=TO`"},
	}
}

// loadMetamodels loads the metamodels of -m.
func loadMetamodels(c *cli.Context) (*engine.Metamodels, error) {
	return loadMetamodelFiles(c, c.StringSlice("metamodel"))
}

func loadMetamodelFiles(c *cli.Context, paths []string, options ...engine.Option) (*engine.Metamodels, error) {
	for _, mapping := range c.StringSlice("map") {
		from, to, _ := strings.Cut(mapping, "=")
		if from == "" || to == "" {
			return nil, usageError(c, "--map %s: write FROM=TO, as in pathmap://LIBRARIES/=lib/", mapping)
		}
		options = append(options, engine.MapURI(from, to))
	}
	mm, err := engine.LoadMetamodels(paths, options...)
	if err == nil {
		printDiagnostics(c.App.ErrWriter, mm.Warnings())
	}
	return mm, err
}

// modelLoader loads models for the commands that have no rules to name a metamodel. Without -m, a model that names
// none by itself is tried against the built-in ones.
type modelLoader struct {
	c          *cli.Context
	metamodels *engine.Metamodels
	// settled is true once the user has named the metamodels, or the built-in ones have been tried.
	settled bool
	builtIn bool
}

func newModelLoader(c *cli.Context) (*modelLoader, error) {
	mm, err := loadMetamodels(c)
	return &modelLoader{c: c, metamodels: mm, settled: c.IsSet("metamodel")}, err
}

// load returns what could be read along with an error, as engine.Load does, and prints the warnings of a good load.
func (l *modelLoader) load(paths ...string) (*engine.Models, error) {
	models, err := engine.Load(l.metamodels, paths)
	if err != nil && !l.settled {
		builtIn, builtInErr := loadMetamodelFiles(l.c, builtInMetamodels(paths), engine.FromFS(builtin.FS))
		if builtInErr != nil {
			return nil, builtInErr
		}
		l.metamodels, l.settled, l.builtIn = builtIn, true, true
		models, err = engine.Load(builtIn, paths)
	}
	if failure, ok := errors.AsType[*engine.Error](err); ok && l.builtIn && failure.Kind == engine.BadInput && slices.ContainsFunc(paths, isUML) {
		failure.Diagnostics = append(failure.Diagnostics, engine.Diagnostic{
			Warning: true, Message: "the built-in UML metamodel has only what plans use; name the whole one with -m UML.ecore",
		})
	}
	if err == nil {
		printDiagnostics(l.c.App.ErrWriter, models.Warnings())
	}
	return models, err
}

func isUML(model string) bool {
	return slices.Contains([]string{".uml", ".notation", ".di"}, filepath.Ext(model))
}

// builtInMetamodels keeps the metamodels of a plan's UML files apart from the planner's, as they share class names.
func builtInMetamodels(models []string) []string {
	planners := []string{inputMetamodel, "metamodels/plan.ecore"}
	if !slices.ContainsFunc(models, isUML) {
		return planners
	}
	all, _ := fs.Glob(builtin.FS, "metamodels/*.ecore") // the pattern is well formed
	return slices.DeleteFunc(all, func(name string) bool { return slices.Contains(planners, name) })
}

func loadModels(c *cli.Context, paths ...string) (*engine.Models, error) {
	loader, err := newModelLoader(c)
	if err != nil {
		return nil, err
	}
	return loader.load(paths...)
}

// plannerFile locates a file of the planner: in the folder of --rules, or else in the binary.
func plannerFile(c *cli.Context, name string) (string, []engine.Option) {
	if dir := c.String("rules"); dir != "" {
		return filepath.Join(dir, filepath.FromSlash(name)), nil
	}
	return path.Clean(name), []engine.Option{engine.FromFS(builtin.FS)}
}

// loadPlanningInput loads a system and its test suite.
func loadPlanningInput(c *cli.Context, paths []string) (*engine.Models, error) {
	file, options := plannerFile(c, inputMetamodel)
	mm, err := engine.LoadMetamodels([]string{file}, options...)
	if err != nil {
		return nil, err
	}
	return engine.Load(mm, paths)
}

func printDiagnostics(w io.Writer, diagnostics []engine.Diagnostic) {
	for _, d := range diagnostics {
		fmt.Fprintln(w, d)
	}
}

// diagnosticsOf returns the diagnostics of err if it is an engine error of one of the kinds.
func diagnosticsOf(err error, kinds ...engine.ErrorKind) ([]engine.Diagnostic, bool) {
	if failure, ok := errors.AsType[*engine.Error](err); ok && slices.Contains(kinds, failure.Kind) {
		return failure.Diagnostics, true
	}
	return nil, false
}
