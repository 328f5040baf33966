package engine_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

const otherProgram = `package main

import (
	"context"
	"fmt"

	"github.com/utplan/utplan/engine"
)

func main() {
	program, err := engine.Compile(nil, "grow.rules")
	if err != nil {
		panic(err)
	}
	models, err := engine.Load(program.Metamodels(), []string{"oak.xmi"})
	if err != nil {
		panic(err)
	}
	if _, err := program.Run(context.Background(), models); err != nil {
		panic(err)
	}
	fmt.Print(models.All("Node")[1].Int("size"))
}
`

func TestAnotherModuleCanUseTheEngine(t *testing.T) {
	if testing.Short() {
		t.Skip("builds a program")
	}
	repo, err := filepath.Abs("..")
	must(t, err)
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/example")))
	must(t, os.WriteFile(filepath.Join(dir, "main.go"), []byte(otherProgram), 0o666))
	// Starting from our own requirements spares the other module any download.
	for _, name := range []string{"go.mod", "go.sum"} {
		data, err := os.ReadFile(filepath.Join(repo, name))
		must(t, err)
		must(t, os.WriteFile(filepath.Join(dir, name), data, 0o666))
	}
	goTool := func(args ...string) string {
		command := exec.CommandContext(t.Context(), "go", args...)
		command.Dir, command.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
		out, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("go %v: %v\n%s", args, err, out)
		}
		return string(out)
	}
	const module = "github.com/utplan/utplan"
	goTool("mod", "edit", "-module=example.com/other", "-require="+module+"@v0.0.0", "-replace="+module+"="+repo)
	if got := goTool("run", "."); got != "3" {
		t.Errorf("the program printed %q, want 3", got)
	}
}
