// Package syntax parses rule files and pipeline files. It delimits each expression, leaves its grammar to expr's
// parser, and gives back a tree with positions in the user's file.
package syntax

import (
	"fmt"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/utplan/utplan/engine/internal/diag"
)

// Source is the decoded text of a file.
type Source struct {
	Path, Text string
	lineStarts []int
}

// NewSource indexes the lines of text, which may end in LF, CRLF or CR.
func NewSource(path, text string) *Source {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	s := &Source{Path: path, Text: text, lineStarts: []int{0}}
	for i := range len(text) {
		if text[i] == '\n' {
			s.lineStarts = append(s.lineStarts, i+1)
		}
	}
	return s
}

// Pos is a place in a Source.
type Pos struct {
	Source *Source
	Offset int
}

// Place is the file, line and column.
func (p Pos) Place() diag.Pos {
	if p.Source == nil {
		return diag.Pos{}
	}
	line := sort.SearchInts(p.Source.lineStarts, p.Offset+1)
	col := utf8.RuneCountInString(p.Source.Text[p.Source.lineStarts[line-1]:p.Offset]) + 1
	return diag.Pos{File: p.Source.Path, Line: line, Col: col}
}

func (p Pos) String() string { return p.Place().String() }

// Errorf makes an error that shows the line at p.
func (p Pos) Errorf(format string, args ...any) *diag.Diagnostic {
	d := &diag.Diagnostic{Pos: p.Place(), Message: fmt.Sprintf(format, args...)}
	if p.Source != nil {
		d.Source, _, _ = strings.Cut(p.Source.Text[p.Source.lineStarts[d.Pos.Line-1]:], "\n")
	}
	return d
}
