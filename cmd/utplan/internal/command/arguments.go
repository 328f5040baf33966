package command

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/urfave/cli/v2"
	"github.com/xrash/smetrics"
)

// arrange puts a command line in the order that the cli package needs: command, flags, then everything else.
// It reports unknown commands and flags, with the nearest known one.
func arrange(app *cli.App, args []string) ([]string, error) {
	line := commandLine{command: &cli.Command{Subcommands: app.Commands, Flags: []cli.Flag{cli.VersionFlag}}}
	for len(args) > 0 {
		var err error
		switch arg := args[0]; {
		case arg == "--":
			line.operands, args = append(line.operands, args[1:]...), nil
		case looksLikeFlag(arg):
			args, err = line.takeFlag(args)
		default:
			args, err = args[1:], line.takeWord(arg)
		}
		if err != nil {
			return nil, err
		}
	}
	switch {
	case line.help:
		return append(line.path, "--help"), nil
	case len(line.command.Subcommands) == 0:
		return slices.Concat(line.path, line.flags, []string{"--"}, line.operands), nil
	case len(line.flags) > 0:
		return append(line.path, line.flags...), nil
	}
	return nil, line.mistake("name a command: %s", strings.Join(commandNames(line.command), ", "))
}

// commandLine is the arguments read so far.
type commandLine struct {
	command               *cli.Command
	path, flags, operands []string
	help                  bool
}

// looksLikeFlag leaves "-", for standard input, and expressions such as "-1 + 2" to the command.
func looksLikeFlag(arg string) bool {
	name := strings.TrimLeft(arg, "-")
	return name != arg && name != "" && unicode.IsLetter(rune(name[0]))
}

func (l *commandLine) takeWord(word string) error {
	if len(l.command.Subcommands) == 0 {
		l.operands = append(l.operands, expand(word)...)
		return nil
	}
	switch sub := l.command.Command(word); {
	case sub != nil:
		l.command, l.path = sub, append(l.path, word)
	case word == "help":
		l.help = true
	case word == "version" && len(l.path) == 0:
		l.flags = append(l.flags, "--version")
	default:
		return l.mistake("unknown command %q%s", word, didYouMean(word, commandNames(l.command)))
	}
	return nil
}

// expand does with a pattern such as *.yaml what the shells of Windows leave undone.
func expand(word string) []string {
	if strings.Contains(word, "*") && !exists(word) {
		if matches, _ := filepath.Glob(word); len(matches) > 0 {
			return matches
		}
	}
	return []string{word}
}

// takeFlag reads the flag that args start with and returns the arguments after it.
func (l *commandLine) takeFlag(args []string) ([]string, error) {
	spelling, _, hasValue := strings.Cut(args[0], "=")
	name := strings.TrimLeft(spelling, "-")
	if name == "help" || name == "h" {
		l.help = true
		return args[1:], nil
	}
	var known []string
	for _, flag := range l.command.Flags {
		if !slices.Contains(flag.Names(), name) {
			known = append(known, "--"+flag.Names()[0])
			continue
		}
		length := 1
		if _, isSwitch := flag.(*cli.BoolFlag); !isSwitch && !hasValue {
			length = 2
		}
		if len(args) < length || length == 2 && strings.HasPrefix(args[1], "--") {
			return nil, l.mistake("%s needs a value", spelling)
		}
		// The cli package refuses two spellings of one flag, as in "-m a --metamodel b".
		l.flags = append(l.flags, "--"+flag.Names()[0]+args[0][len(spelling):])
		l.flags = append(l.flags, args[1:length]...)
		return args[length:], nil
	}
	if len(l.command.Subcommands) > 0 && len(args) > 1 && l.command.Command(args[1]) != nil {
		return slices.Concat(args[1:2], args[:1], args[2:]), nil // a switch that stands before its command
	}
	return nil, l.mistake("unknown flag %s%s", spelling, didYouMean("--"+name, append(known, "--help")))
}

func (l *commandLine) mistake(format string, args ...any) error {
	return usageMistake(strings.Join(append([]string{"utplan"}, l.path...), " "), fmt.Sprintf(format, args...))
}

func commandNames(parent *cli.Command) []string {
	var names []string
	for _, command := range parent.Subcommands {
		names = append(names, command.Name)
	}
	return names
}

// didYouMean returns the end of a message that names the candidate most like word, or "" if none is close.
func didYouMean(word string, candidates []string) string {
	const boostThreshold, prefixLength = 0.7, 4 // Winkler's own values
	bare := func(s string) string { return strings.ToLower(strings.TrimLeft(s, "-")) }
	nearest, likeness := "", 0.75
	for _, candidate := range candidates {
		if l := smetrics.JaroWinkler(bare(word), bare(candidate), boostThreshold, prefixLength); l > likeness {
			nearest, likeness = candidate, l
		}
	}
	if nearest == "" {
		return ""
	}
	return "; did you mean " + nearest + "?"
}
