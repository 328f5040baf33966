package command

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
)

// eachCommand calls f with the words that name each command.
func eachCommand(path []string, list []*cli.Command, f func([]string, *cli.Command)) {
	for _, command := range list {
		words := append(slices.Clip(path), command.Name)
		f(words, command)
		eachCommand(words, command.Subcommands, f)
	}
}

func TestEveryHelpHasAnExampleThatParses(t *testing.T) {
	exampleLine := regexp.MustCompile(`(?m)^ +(?:.*\| )?utplan (.*)$`)
	eachCommand(nil, commands(), func(words []string, _ *cli.Command) {
		var help strings.Builder
		code := Main(t.Context(), append(words, "--help"), nil, &help, io.Discard)
		_, examples, _ := strings.Cut(help.String(), "Example:")
		examples, _, _ = strings.Cut(examples, "\n\n")
		lines := exampleLine.FindAllStringSubmatch(examples, -1)
		if code != exitDone || len(lines) == 0 {
			t.Errorf("%v --help exits with %d and has %d examples:\n%s", words, code, len(lines), &help)
		}
		for _, line := range lines {
			if _, err := arrange(&cli.App{Commands: commands()}, strings.Fields(line[1])); err != nil {
				t.Errorf("%s: %v", line[0], err)
			}
		}
	})
}

func TestEveryFlagIsInTheManual(t *testing.T) {
	pages, _ := filepath.Glob("../../../../docs/*.md")
	var manual []byte
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		manual = append(manual, text...)
	}
	eachCommand(nil, commands(), func(words []string, command *cli.Command) {
		for _, flag := range command.Flags {
			if !regexp.MustCompile("[ `\\[]--?(" + strings.Join(flag.Names(), "|") + `)[^\w-]`).Match(manual) {
				t.Errorf("%v --%s is on no page of docs/", words, flag.Names()[0])
			}
		}
	})
}

// canceller interrupts the command as soon as that prints.
type canceller context.CancelFunc

func (c canceller) Write(data []byte) (int, error) {
	c()
	return len(data), nil
}

func TestAnInterruptStopsEndlessWorkAndLeavesTheOldOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	const rules = `pre { write("result.txt", "new"); print("started"); while true { } }`
	for name, text := range map[string]string{"endless.rules": rules, "result.txt": "old"} {
		if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var stderr strings.Builder
	code := Main(ctx, []string{"run", "endless.rules", "-o", "."}, nil, canceller(cancel), &stderr)
	text, err := os.ReadFile("result.txt")
	if code != exitInterrupted || stderr.String() != "utplan: interrupted\n" || string(text) != "old" {
		t.Errorf("exit code %d, message %q, result %q (%v)", code, &stderr, text, err)
	}
}
