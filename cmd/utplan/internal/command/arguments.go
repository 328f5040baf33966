package command

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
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
	spelling, value, hasValue := strings.Cut(args[0], "=")
	name, rest := strings.TrimLeft(spelling, "-"), args[1:]
	if name == "help" || name == "h" {
		l.help = true
		return rest, nil
	}
	i := slices.IndexFunc(l.command.Flags, func(flag cli.Flag) bool { return slices.Contains(flag.Names(), name) })
	if i < 0 && len(rest) > 0 && l.command.Command(rest[0]) != nil {
		return slices.Concat(rest[:1], args[:1], rest[1:]), nil // a switch that stands before its command
	}
	if i < 0 {
		return nil, l.mistake("unknown flag %s%s", spelling, didYouMean(name, flagNames(l.command)))
	}
	flag := l.command.Flags[i]
	switch _, isSwitch := flag.(*cli.BoolFlag); {
	case hasValue:
	case isSwitch:
		value = "true"
	case len(rest) == 0 || strings.HasPrefix(rest[0], "--"):
		return nil, l.mistake("%s needs a value", spelling)
	default:
		value, rest = rest[0], rest[1:]
	}
	if _, isCount := flag.(*cli.UintFlag); isCount {
		count, err := strconv.ParseUint(value, 10, strconv.IntSize-1)
		if err != nil {
			return nil, l.mistake("%s takes a whole number from 0 up, not %q", spelling, value)
		}
		value = strconv.FormatUint(count, 10) // or 010 would be read as 8
	}
	// The cli package refuses two spellings of one flag, as in "-m a --metamodel b".
	l.flags = append(l.flags, "--"+flag.Names()[0]+"="+value)
	return rest, nil
}

func flagNames(command *cli.Command) []string {
	names := []string{"--help"}
	for _, flag := range command.Flags {
		names = append(names, "--"+flag.Names()[0])
	}
	return names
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
