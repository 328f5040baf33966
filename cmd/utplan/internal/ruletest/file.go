// Package ruletest runs rule tests: text files that hold input models, name the rules to run on them, and say what
// must come out. docs/testing.md describes the format.
package ruletest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
	"golang.org/x/tools/txtar"

	"github.com/utplan/utplan/cmd/utplan/internal/parameters"
)

// Extension ends the name of a test file.
const Extension = ".test"

// Sections that are not input models start with one of these.
const (
	wantPrefix = "want/"
	dataPrefix = "data/"
)

// testFile is a parsed test.
type testFile struct {
	path    string
	archive *txtar.Archive
	crlf    bool

	rules, metamodels, inputs []string
	settings                  parameters.Values
	stopAfter                 string
}

func read(path string) (*testFile, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil || !utf8.Valid(data) {
		return nil, fmt.Errorf("%s is not UTF-8: save it in that encoding", path)
	}
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	t := &testFile{path: path, archive: txtar.Parse([]byte(text)), crlf: len(text) < len(data)}
	var mistakes []error
	for i, line := range strings.Split(string(t.archive.Comment), "\n") {
		if err := t.readHeaderLine(line); err != nil {
			mistakes = append(mistakes, fmt.Errorf("%s:%d: %w", path, i+1, err))
		}
	}
	return t, errors.Join(append(mistakes, t.checkSections())...)
}

func (t *testFile) readHeaderLine(line string) error {
	line, _, _ = strings.Cut(" "+line, " #")
	if strings.TrimSpace(line) == "" {
		return nil
	}
	key, value, _ := strings.Cut(line, ":")
	key, value = strings.TrimSpace(key), strings.TrimSpace(value)
	switch key {
	case "rules":
		t.rules = append(t.rules, value)
	case "metamodel":
		t.metamodels = append(t.metamodels, value)
	case "input":
		t.inputs = append(t.inputs, value)
	case "stop-after":
		t.stopAfter = value
	case "set":
		return t.settings.Add(value)
	default:
		return fmt.Errorf(`unknown key %q: the keys are rules, metamodel, input, set and stop-after, and a comment starts with "#"`, key)
	}
	if value == "" {
		return fmt.Errorf("%s needs a value", key)
	}
	return nil
}

func (t *testFile) checkSections() error {
	var names []string
	for _, section := range t.archive.Files {
		if slices.Contains(names, section.Name) {
			return fmt.Errorf("%s: there are two sections %s", t.path, section.Name)
		}
		if !filepath.IsLocal(strings.TrimPrefix(section.Name, wantPrefix)) {
			return fmt.Errorf("%s: the section name %s leads out of the test", t.path, section.Name)
		}
		names = append(names, section.Name)
	}
	if len(t.rules) == 0 {
		return fmt.Errorf(`%s: the test names no rules: start it with a line "rules: FILE"`, t.path)
	}
	if !slices.ContainsFunc(names, isWant) {
		return fmt.Errorf(`%s: the test expects nothing: add a section such as "-- want/queries --"`, t.path)
	}
	return nil
}

func isWant(section string) bool { return strings.HasPrefix(section, wantPrefix) }

func (t *testFile) has(section string) bool {
	return slices.ContainsFunc(t.archive.Files, func(f txtar.File) bool { return f.Name == section })
}

// beside returns the path of a file that the header names.
func (t *testFile) beside(name string) string {
	if name = filepath.FromSlash(name); filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(t.path), name)
}

// format returns the test's text, with the line ends that it came with.
func (t *testFile) format() []byte {
	text := txtar.Format(t.archive)
	if t.crlf {
		return []byte(strings.ReplaceAll(string(text), "\n", "\r\n"))
	}
	return text
}
