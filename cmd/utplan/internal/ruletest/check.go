package ruletest

import (
	"context"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine"
)

// miss is an expectation that does not hold.
type miss struct {
	report string
	// got is the section's text under which it would hold.
	got string
}

// check holds the outcome against the section want/name. It returns an error where renewing the section is no cure.
func (o *outcome) check(ctx context.Context, name, want string) (*miss, error) {
	switch name {
	case "error":
		if o.err == nil {
			return nil, errors.New("the run ended without an error")
		}
		return o.checkMessages(want, o.failure()), nil
	case "warnings":
		return o.checkMessages(want, o.warnings), nil
	case "printed":
		return checkText(want, o.printed.String()), nil
	}
	if o.models == nil {
		return nil, errors.New("the rules did not run")
	}
	if name == "queries" {
		return o.checkQueries(ctx, want)
	}
	return o.checkDocument(name, want)
}

func (o *outcome) failure() []engine.Diagnostic {
	if failure, ok := errors.AsType[*engine.Error](o.err); ok {
		return failure.Diagnostics
	}
	return []engine.Diagnostic{{Message: o.err.Error()}}
}

// checkMessages looks for each wanted line in the diagnostics. With no line wanted, there must be none.
func (o *outcome) checkMessages(want string, diagnostics []engine.Diagnostic) *miss {
	var full, brief strings.Builder
	for _, d := range diagnostics {
		fmt.Fprintln(&full, o.tidy(d.String()))
		if d.Source != "" {
			d.Position = engine.Position{} // a place in a rule file moves with every edit above it
		} else if d.File != "" {
			d.File = filepath.Base(d.File)
		}
		d.Source, d.Notes = "", nil
		fmt.Fprintln(&brief, o.tidy(d.String()))
	}
	var lacking []string
	for line := range strings.Lines(want) {
		if line = strings.TrimSpace(line); !strings.Contains(full.String(), line) {
			lacking = append(lacking, line)
		}
	}
	switch {
	case strings.TrimSpace(want) == "" && len(diagnostics) > 0:
		return &miss{"the section is empty, but the messages are:\n" + indent(full.String()), brief.String()}
	case len(lacking) > 0 && len(diagnostics) == 0:
		return &miss{"there is no message, so none has:\n" + indent(strings.Join(lacking, "\n")), ""}
	case len(lacking) > 0:
		return &miss{"no message has:\n" + indent(strings.Join(lacking, "\n")) + "\nthe messages are:\n" + indent(full.String()), brief.String()}
	}
	return nil
}

// checkQueries evaluates the expression after each ">". The lines up to the next ">" or comment are its value.
func (o *outcome) checkQueries(ctx context.Context, section string) (*miss, error) {
	var renewed, reports []string
	lines, queries := strings.Split(section, "\n"), 0
	for len(lines) > 0 {
		line := lines[0]
		renewed, lines = append(renewed, line), lines[1:]
		expression, isQuery := strings.CutPrefix(line, ">")
		if !isQuery {
			if line != "" && !strings.HasPrefix(line, "#") {
				return nil, fmt.Errorf(`the line %q follows no query: a query starts with ">"`, line)
			}
			continue
		}
		end := valueLength(lines)
		value, err := engine.Query(ctx, o.models, strings.TrimSpace(expression))
		if err != nil {
			return nil, err
		}
		want, got := strings.TrimSpace(strings.Join(lines[:end], "\n")), strings.TrimSpace(value.String())
		if want != got {
			reports = append(reports, fmt.Sprintf("%s\n  want %s\n  got  %s", line, want, got))
		}
		renewed, lines, queries = append(renewed, got), lines[end:], queries+1
	}
	if queries == 0 {
		return nil, errors.New(`there is no query: write a line such as "> len(Node.all)"`)
	}
	if len(reports) == 0 {
		return nil, nil
	}
	return &miss{"values differ:\n" + indent(strings.Join(reports, "\n")), strings.Join(renewed, "\n")}, nil
}

// valueLength counts the lines before the next query, less the empty lines and comments that lead up to that.
func valueLength(lines []string) int {
	end := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, ">") })
	if end < 0 {
		end = len(lines)
	}
	for end > 0 && (strings.TrimSpace(lines[end-1]) == "" || strings.HasPrefix(lines[end-1], "#")) {
		end--
	}
	return end
}

// checkDocument compares a text by line, and a model by object and feature.
func (o *outcome) checkDocument(name, want string) (*miss, error) {
	document, err := o.document(name)
	if err != nil {
		return nil, err
	}
	var got strings.Builder
	file := filepath.Join(o.dir, filepath.FromSlash(name))
	if err := document.Render(&got, file); err != nil {
		return nil, err
	}
	if document.IsText() || got.String() == want {
		return checkText(want, got.String()), nil
	}
	gotModels, err := o.loadInPlaceOf(document, file, got.String())
	if err != nil {
		return nil, fmt.Errorf("the result can't be read back in this spelling:\n%s", indent(err.Error()))
	}
	wantModels, err := o.loadInPlaceOf(document, file, want)
	if err != nil {
		return &miss{"the section can't be read:\n" + indent(err.Error()), got.String()}, nil
	}
	var lines []string
	for _, difference := range engine.Diff(wantModels, gotModels) {
		lines = append(lines, difference.String())
	}
	if len(lines) == 0 {
		return nil, nil
	}
	return &miss{"from the expected model to the result:\n" + indent(strings.Join(lines, "\n")), got.String()}, nil
}

// document returns the file of that name, or else the model that differs from it in its extension alone.
func (o *outcome) document(name string) (engine.Document, error) {
	stem := func(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }
	var names []string
	var others []engine.Document
	for _, document := range o.models.Documents() {
		if document.Name() == name {
			return document, nil
		}
		if names = append(names, document.Name()); stem(document.Name()) == stem(name) && !document.IsText() {
			others = append(others, document)
		}
	}
	if len(others) == 1 {
		return others[0], nil
	}
	return engine.Document{}, fmt.Errorf("no one file has this name. The files are %s; "+
		"the other sections are want/queries, want/error, want/warnings and want/printed", strings.Join(names, ", "))
}

// loadInPlaceOf loads the models as they are after the run, but with text, in file, in place of one of them.
func (o *outcome) loadInPlaceOf(replaced engine.Document, file, text string) (*engine.Models, error) {
	paths := []string{file}
	for _, document := range o.models.Documents() {
		if document == replaced || document.IsText() {
			continue
		}
		other := document.Source()
		if document.Changed() {
			other = filepath.Join(o.dir, filepath.FromSlash(document.Name()))
		}
		var content strings.Builder
		if err := document.Render(&content, other); err != nil {
			return nil, err
		}
		if err := writeFile(other, []byte(content.String())); err != nil {
			return nil, err
		}
		paths = append(paths, other)
	}
	if err := writeFile(file, []byte(text)); err != nil {
		return nil, err
	}
	return engine.Load(o.metamodels, paths)
}

func indent(text string) string {
	return "  " + strings.ReplaceAll(strings.TrimRight(text, "\n"), "\n", "\n  ")
}
