package engine_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/utplan/utplan/engine"
)

// FuzzRules parses, checks and, if they pass, runs any bytes as a rule file and as a pipeline.
func FuzzRules(f *testing.F) {
	scripts, _ := filepath.Glob("testdata/language/*.txtar")
	for _, script := range scripts {
		archive, err := txtar.ParseFile(script)
		if err != nil {
			f.Fatal(err)
		}
		for _, file := range archive.Files {
			if filepath.Ext(file.Name) != ".out" && !strings.Contains(file.Name, "recursion") {
				f.Add(file.Data)
			}
		}
	}
	expressions, err := os.ReadFile("testdata/language/expressions.txt")
	if err != nil {
		f.Fatal(err)
	}
	for line := range strings.Lines(string(expressions)) {
		expression, _, _ := strings.Cut(line, " ⇒ ")
		f.Add([]byte("pre { print(" + expression + ") }"))
	}
	mm, err := engine.LoadMetamodels([]string{"testdata/language/tree.ecore"})
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		files := fstest.MapFS{"f.rules": {Data: data}, "f.pipeline": {Data: data}}
		for name := range files {
			program, err := engine.Compile(mm, name, engine.FromFS(files))
			if err != nil {
				if err.Error() == "" {
					t.Error("an error says nothing")
				}
				continue
			}
			models, err := engine.Load(program.Metamodels(), []string{"testdata/language/tree.xmi"})
			if err != nil {
				t.Fatal(err)
			}
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			_, _ = program.Run(ctx, models, engine.MaxFirings(100)) // any answer will do, but a panic or a hang
			cancel()
		}
	})
}
