package engine

import (
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
)

// Position is a place in a file. Line and Column count from 1, and are 0 where they are not known.
type Position struct {
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

// String returns "file:line:column", without the parts that are not known.
func (p Position) String() string { return p.internal().String() }

func (p Position) internal() diag.Pos { return diag.Pos{File: p.File, Line: p.Line, Col: p.Column} }

func position(p diag.Pos) Position { return Position{File: p.File, Line: p.Line, Column: p.Col} }

// Diagnostic is one error or warning.
type Diagnostic struct {
	Position
	Warning bool   `json:"warning,omitempty"`
	Message string `json:"message"`
	// Source is the text of the line at the position, if it is known.
	Source string `json:"source,omitempty"`
	// Notes are further lines, such as a call stack or a related place.
	Notes []string `json:"notes,omitempty"`
}

// String returns the diagnostic as the command prints it: place, message, source line with a caret, and notes.
func (d Diagnostic) String() string {
	return (&diag.Diagnostic{Pos: d.internal(), Warning: d.Warning, Message: d.Message, Source: d.Source, Notes: d.Notes}).Error()
}

func diagnostics(list diag.List) []Diagnostic {
	var all []Diagnostic
	for _, d := range list {
		all = append(all, Diagnostic{Position: position(d.Pos), Warning: d.Warning, Message: d.Message, Source: d.Source, Notes: d.Notes})
	}
	return all
}

// ErrorKind tells what went wrong, and so whose mistake it is.
type ErrorKind string

// The kinds of Error.
const (
	// Unreadable is a model or metamodel that is missing or malformed, or whose metamodel is not known.
	Unreadable ErrorKind = "unreadable"
	// BadInput is a model that is well formed but does not fit its metamodel.
	BadInput ErrorKind = "badInput"
	// BadRules is a rule file, pipeline or expression that does not compile, or an option that does not fit it.
	BadRules ErrorKind = "badRules"
	// Violated is a run that ended because constraints do not hold.
	Violated ErrorKind = "violated"
	// Failed is a run that a rule ended with "fail".
	Failed ErrorKind = "failed"
	// Fault is a run that could not go on: a division by zero, say, or a stage that does not end.
	Fault ErrorKind = "fault"
)

// Error is all the mistakes that one step found, with the warnings among them.
type Error struct {
	Kind        ErrorKind
	Diagnostics []Diagnostic
}

func (e *Error) Error() string {
	lines := make([]string, len(e.Diagnostics))
	for i, d := range e.Diagnostics {
		lines[i] = d.String()
	}
	return strings.Join(lines, "\n")
}

// newError returns an *Error, or nil if the list holds nothing but warnings.
func newError(kind ErrorKind, list diag.List) error {
	if list.Err() == nil {
		return nil
	}
	return &Error{Kind: kind, Diagnostics: diagnostics(list)}
}
