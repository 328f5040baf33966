package csvmodel

import (
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/outline"
)

var separatorNames = map[rune]string{',': "comma", ';': "semicolon", '\t': "tab"}

// record is a row that is not empty.
type record struct {
	cells []string
	line  int
	// text is the row as it stands in the file at offset, with the empty rows above it.
	text   string
	offset int
}

func (r record) place() outline.Place { return outline.Place{Line: int32(r.line)} }

func (r record) filled() int {
	n := 0
	for _, cell := range r.cells {
		if cellText(cell) != "" {
			n++
		}
	}
	return n
}

// excelSeparator is the first line by which a file can tell Excel its separator.
var excelSeparator = regexp.MustCompile(`^"?sep=([,;\t])"?\n`)

func newReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord = separator, -1
	reader.TrimLeadingSpace = separator != '\t' // it would take tabs for space
	return reader
}

// parse returns the first limit records, or all if limit is negative. With a fault it returns those before it.
func parse(text string, separator rune, limit int) ([]record, *diag.Diagnostic) {
	var records []record
	reader, start := newReader(text, separator), 0
	for len(records) != limit {
		from := reader.InputOffset()
		cells, err := reader.Read()
		end := int(reader.InputOffset())
		var line int
		var fault *csv.ParseError
		switch {
		case errors.Is(err, io.EOF):
			return records, nil
		case !errors.As(err, &fault):
			line, _ = reader.FieldPos(0)
		case errors.Is(err, csv.ErrBareQuote) && fault.StartLine == fault.Line:
			// A quote within a cell is plain text. Allowed for the whole file, it would hide a quote that is never closed.
			lazy := newReader(text[from:end], separator)
			lazy.LazyQuotes, line = true, fault.Line
			cells, _ = lazy.Read()
		default:
			return records, diag.Errorf(diag.Pos{Line: fault.StartLine},
				`a cell that starts with " must end with one, just before the %s; write a " within it as ""`, separatorNames[separator])
		}
		row := record{cells: cells, line: line, text: text[start:end], offset: start}
		if row.filled() > 0 && (line > 1 || !excelSeparator.MatchString(text)) && !slices.ContainsFunc(cells[:1], isCodeFence) {
			records, start = append(records, row), end
		}
	}
	return records, nil
}

func isCodeFence(cell string) bool { return cell == "```" || cell == "```csv" || cell == "```tsv" }

// formulaSigns make a spreadsheet run a cell, unless an apostrophe stands before them.
const formulaSigns = "=+-@"

func isFormula(text string) bool {
	text = strings.TrimLeft(text, "'")
	return text != "" && strings.IndexByte(formulaSigns, text[0]) >= 0
}

// cellText is a cell without the space around it, and without the apostrophe that keeps it from being a formula.
func cellText(cell string) string {
	cell = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' })
	if isFormula(cell) {
		return strings.TrimPrefix(cell, "'")
	}
	return cell
}
