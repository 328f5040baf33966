package yamlmodel

import (
	"cmp"
	"regexp"
	"sort"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/utplan/utplan/engine/internal/diag"
)

var libraryMessage = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)$`)

// syntaxFault finds the line of a syntax error and says what to do about it.
func syntaxFault(text string, err error) *diag.Diagnostic {
	parts := libraryMessage.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	if strings.HasPrefix(parts[2], "exceeded max depth") {
		return diag.Errorf(diag.Pos{Line: max(line, 1)}, "%s", tooDeep)
	}
	lines := strings.Split(strings.TrimSuffix(text, "\n"), "\n")
	line = min(cmp.Or(firstFailingLine(text, lines, err), line, 1), len(lines))
	fault := diag.Errorf(diag.Pos{Line: line}, "not valid YAML: %s", explain(parts[2], lines[:line]))
	fault.Source = lines[line-1]
	return fault
}

// firstFailingLine is the length of the shortest start of the text that fails in the same way, or 0 if the text is
// too long to try. The library names the line where the enclosing list or map begins, which can be pages earlier.
func firstFailingLine(text string, lines []string, err error) int {
	const longest = 1 << 20
	if len(text) > longest {
		return 0
	}
	return 1 + sort.Search(len(lines)-1, func(i int) bool {
		again := eachDocument(strings.Join(lines[:i+1], "\n")+"\n", func(*yaml.Node) bool { return true })
		return again != nil && again.Error() == err.Error()
	})
}

// explain words the library's complaint about the last of lines.
func explain(complaint string, lines []string) string {
	line := lines[len(lines)-1]
	content := strings.TrimLeft(line, " \t")
	switch {
	case strings.HasPrefix(content, "```"):
		return "remove the ``` lines around the text"
	case strings.Contains(line[:len(line)-len(content)], "\t"):
		return "the line is indented with a tab; use spaces"
	case strings.Contains(strings.Join(lines[max(len(lines)-2, 0):], ""), "\u00a0"):
		return "this line or the one before has a no-break space; type a plain one"
	case strings.HasPrefix(content, "<<<<<<<") || strings.HasPrefix(content, "======="):
		return "the file has an unresolved merge conflict"
	}
	for _, known := range explanations {
		if strings.Contains(complaint, known.complaint) {
			return known.meaning
		}
	}
	return complaint
}

var explanations = []struct{ complaint, meaning string }{
	{"mapping values are not allowed", "a colon is out of place; check the indentation and the colon of the line before, and put a text that holds \": \" in quotes"},
	{"did not find expected key", "the line fits no key above it; check its indentation and quotes"},
	{"did not find expected '-' indicator", "the line fits no list above it; check its indentation and its dash"},
	{"could not find expected ':'", "a key needs a colon and a space after it"},
	{"did not find expected ',' or ']'", "a [ is not closed, or a comma is missing"},
	{"did not find expected ',' or '}'", "a { is not closed, or a comma is missing"},
	{"found unexpected end of stream", "a quote is not closed"},
	{"cannot start any token", "a value that starts with @, ` or % needs quotes"},
}
