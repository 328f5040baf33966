// Package command is utplan's command line: one file for each command, and the flags, messages and exit codes
// that they share.
package command

import (
	"context"
	"io"
	"runtime/debug"
	"strings"
	"sync"

	"github.com/urfave/cli/v2"
)

// version is set by the release script. Without it, the version is the one that the Go tool stamped.
var version string

// commands lists the commands in the order of the help text.
func commands() []*cli.Command {
	return []*cli.Command{
		planCommand(),
		whyCommand(),
		verifyCommand(),
		importCommand(),
		initCommand(),
		runCommand(),
		checkCommand(),
		testCommand(),
		queryCommand(),
		convertCommand(),
		validateCommand(),
		diffCommand(),
		schemaCommand(),
	}
}

// oneAtATime guards the --help and --version flags, which the cli package keeps in globals and writes to.
var oneAtATime sync.Mutex

// Main runs the command that args name and returns the process's exit code. Concurrent calls take turns.
func Main(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	oneAtATime.Lock()
	defer oneAtATime.Unlock()
	app := &cli.App{
		Name:      "utplan",
		HelpName:  "utplan",
		Usage:     "plan live tests of a cloud system, and transform any EMF model by rules",
		UsageText: "utplan COMMAND [FILE...] [flags]",
		Description: example("Exit codes: 0 done, 1 the answer is no, 2 bad usage or unreadable input.",
			"utplan init demo", "utplan plan demo/models/example -o out"),
		Version:                   releaseVersion(),
		Commands:                  commands(),
		Reader:                    stdin,
		Writer:                    stdout,
		ErrWriter:                 stderr,
		DisableSliceFlagSeparator: true,
		HideHelpCommand:           true,
		ExitErrHandler:            func(*cli.Context, error) {},
	}
	prepare(app.Commands)
	arranged, err := arrange(app, args)
	if err == nil {
		err = app.RunContext(ctx, append([]string{app.Name}, arranged...))
	}
	return reportError(stderr, err)
}

// prepare gives all commands the same manners.
func prepare(list []*cli.Command) {
	for _, command := range list {
		command.HideHelpCommand = true // or no file could be named "help" or "h"
		command.OnUsageError = func(c *cli.Context, err error, _ bool) error { return usageError(c, "%v", err) }
		if command.Action != nil {
			command.Action = withJSONFailure(command.Action)
		}
		prepare(command.Subcommands)
	}
}

func releaseVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}

// example returns a command's description followed by command lines that show its use.
func example(description string, lines ...string) string {
	return description + "\n\nExample:\n  " + strings.Join(lines, "\n  ")
}
