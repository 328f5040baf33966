package command

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/urfave/cli/v2"

	"github.com/utplan/utplan/engine"
)

const (
	exitDone        = 0
	exitNo          = 1 // invalid, different, no safe plan
	exitBadInput    = 2 // bad usage or unreadable input
	exitInterrupted = 130
)

// exitError sets the exit code of the error that it wraps. With no error, all has been said already.
type exitError struct {
	code int
	err  error
}

func (e *exitError) Error() string {
	if e.err == nil {
		return ""
	}
	return e.err.Error()
}

func (e *exitError) Unwrap() error { return e.err }

// errAnswerNo ends a command that has printed why its answer is no.
var errAnswerNo error = &exitError{code: exitNo}

// answerNo marks err as the reason why a command's answer is no.
func answerNo(err error) error { return &exitError{code: exitNo, err: err} }

// usageError reports a mistake on the command line.
func usageError(c *cli.Context, format string, args ...any) error {
	return usageMistake(c.Command.HelpName, fmt.Sprintf(format, args...))
}

func usageMistake(command, message string) error {
	return fmt.Errorf("%s\nRun \"%s --help\" for usage and an example", message, command)
}

func exitCode(err error) int {
	if err == nil {
		return exitDone
	}
	if errors.Is(err, context.Canceled) {
		return exitInterrupted
	}
	if exit, ok := errors.AsType[*exitError](err); ok {
		return exit.code
	}
	if _, ok := diagnosticsOf(err, engine.Violated, engine.Failed); ok {
		return exitNo
	}
	return exitBadInput
}

// reportError prints err, if there is one, and returns the exit code.
func reportError(w io.Writer, err error) int {
	code := exitCode(err)
	_, placed := errors.AsType[*engine.Error](err)
	switch {
	case code == exitInterrupted:
		return Interrupted(w)
	case placed:
		fmt.Fprintln(w, err) // editors and CI servers look for file:line at the start of a line
	case err != nil && err.Error() != "":
		fmt.Fprintln(w, "utplan:", err)
	}
	return code
}

// Interrupted says that the command was interrupted, and returns the exit code for that.
func Interrupted(stderr io.Writer) int {
	fmt.Fprintln(stderr, "utplan: interrupted")
	return exitInterrupted
}

// failure is what --json prints when a command ends without a result.
type failure struct {
	Error       string              `json:"error"`
	Diagnostics []engine.Diagnostic `json:"diagnostics,omitempty"`
}

func newFailure(err error) *failure {
	if err == nil || err.Error() == "" {
		return nil
	}
	f := &failure{Error: err.Error()}
	if placed, ok := errors.AsType[*engine.Error](err); ok {
		f.Diagnostics = placed.Diagnostics
	}
	return f
}

// withJSONFailure makes sure that under --json a script finds JSON on standard output, whatever happens.
func withJSONFailure(action cli.ActionFunc) cli.ActionFunc {
	return func(c *cli.Context) error {
		err := action(c)
		if f := newFailure(err); f != nil && c.Bool("json") {
			return errors.Join(err, printJSON(c, f))
		}
		return err
	}
}
