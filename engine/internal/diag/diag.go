// Package diag describes faults in users' files: where they are, what is wrong and what was probably meant.
package diag

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Pos is a place in a file. Line and Col count from 1, Col in characters; 0 means unknown.
type Pos struct {
	File      string
	Line, Col int
}

func (p Pos) String() string {
	s := p.File
	if p.Line > 0 {
		s += ":" + strconv.Itoa(p.Line)
		if p.Col > 0 {
			s += ":" + strconv.Itoa(p.Col)
		}
	}
	return s
}

// Diagnostic is one error or warning.
type Diagnostic struct {
	Pos     Pos
	Warning bool
	Message string
	// Source is the text of the line at Pos, shown above a caret. It may be empty.
	Source string
	// Notes are further lines: a call stack, a related place.
	Notes []string
}

// Errorf makes an error at pos.
func Errorf(pos Pos, format string, args ...any) *Diagnostic {
	return &Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// Warnf makes a warning at pos.
func Warnf(pos Pos, format string, args ...any) *Diagnostic {
	return &Diagnostic{Pos: pos, Warning: true, Message: fmt.Sprintf(format, args...)}
}

func (d *Diagnostic) Error() string {
	var b strings.Builder
	if place := d.Pos.String(); place != "" {
		b.WriteString(place + ": ")
	}
	if d.Warning {
		b.WriteString("warning: ")
	}
	b.WriteString(d.Message)
	if d.Source != "" {
		b.WriteString(excerpt(d.Source, d.Pos.Col))
	}
	for _, note := range d.Notes {
		b.WriteString("\n  " + note)
	}
	return b.String()
}

// excerpt shows the part of a line around col, with a caret that keeps the line's tabs so as to stay aligned.
func excerpt(source string, col int) string {
	const reach = 120
	line := []rune(source)
	at := min(max(col-1, 0), len(line))
	from, to := max(at-reach, 0), min(at+reach, len(line))
	shown := "\n    " + string(line[from:to])
	if col == 0 {
		return shown
	}
	pad := strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, string(line[from:at]))
	return shown + "\n    " + pad + "^"
}

// List collects diagnostics so that one run reports them all.
type List []*Diagnostic

// Errorf adds an error.
func (l *List) Errorf(pos Pos, format string, args ...any) {
	*l = append(*l, Errorf(pos, format, args...))
}

// Warnf adds a warning.
func (l *List) Warnf(pos Pos, format string, args ...any) {
	*l = append(*l, Warnf(pos, format, args...))
}

// Add adds what err holds: a List, a Diagnostic or, without a place, any other error. It ignores nil.
func (l *List) Add(err error) {
	var list List
	var one *Diagnostic
	switch {
	case err == nil:
	case errors.As(err, &list):
		*l = append(*l, list...)
	case errors.As(err, &one):
		*l = append(*l, one)
	default:
		*l = append(*l, &Diagnostic{Message: err.Error()})
	}
}

// Err is the list as an error if it holds more than warnings, and nil otherwise.
func (l List) Err() error {
	if slices.ContainsFunc(l, func(d *Diagnostic) bool { return !d.Warning }) {
		return l
	}
	return nil
}

// Sorted is the list in order of file and line, without repeats.
func (l List) Sorted() List {
	sorted := slices.Clone(l)
	slices.SortStableFunc(sorted, func(a, b *Diagnostic) int {
		return cmp.Or(cmp.Compare(a.Pos.File, b.Pos.File), cmp.Compare(a.Pos.Line, b.Pos.Line), cmp.Compare(a.Pos.Col, b.Pos.Col))
	})
	return sorted.Distinct()
}

// Distinct is the list without repeats.
func (l List) Distinct() List {
	type identity struct {
		pos     Pos
		message string
	}
	seen := map[identity]bool{}
	return slices.DeleteFunc(slices.Clone(l), func(d *Diagnostic) bool {
		id := identity{d.Pos, d.Message}
		repeated := seen[id]
		seen[id] = true
		return repeated
	})
}

func (l List) Error() string {
	lines := make([]string, len(l))
	for i, d := range l {
		lines[i] = d.Error()
	}
	return strings.Join(lines, "\n")
}
