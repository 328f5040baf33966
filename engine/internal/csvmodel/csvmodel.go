// Package csvmodel reads and writes objects as the rows of a CSV or TSV file, with a column for each feature.
// The file's name and its header say which containment the rows belong to.
package csvmodel

import (
	"io"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/lenient"
	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/textfile"
)

// sheet is a file that was read, with what a save needs in order to keep its ways.
type sheet struct {
	style     textfile.Style
	separator rune
	mark      lenient.Mark
	table     *table
	// preamble is the text above the header.
	preamble string
	header   record
	columns  []column
	origins  outline.Origins
	records  map[*store.Object]record
}

// Lodges makes a sheet an outline.Lodger.
func (*sheet) Lodges() {}

// Read loads a file's rows into d. Their owner and their links wait for the loader's Link.
func Read(loader *outline.Loader, d *store.Document, source io.Reader) {
	file := loader.Open(d)
	text, style, ok := file.Decode(source)
	if !ok {
		return
	}
	found, fault := findHeader(text, d.Path, tablesOf(loader.Classes.Own))
	if fault != nil {
		file.GiveUp(fault)
		return
	}
	records, fault := parse(text, found.separator, -1)
	if fault != nil {
		file.GiveUp(fault)
		return
	}
	s := &sheet{
		style: style, separator: found.separator, table: found.table, header: records[found.row],
		origins: file.Origins, records: map[*store.Object]record{},
	}
	s.preamble, d.Form = text[:s.header.offset], s
	r := reader{sheet: s, File: file}
	r.readHeader()
	r.checkPreamble(records[:found.row])
	r.readRows(records[found.row+1:])
}

type reader struct {
	*sheet
	*outline.File
	// lacking is true if a column is missing or was not understood.
	lacking bool
}

func (r *reader) readRows(records []record) {
	r.mark = r.decimalMark(records)
	var objects []*store.Object
	for _, row := range records {
		if slices.Equal(row.cells, r.header.cells) { // repeated for each page, or where files were joined
			continue
		}
		n, sound := r.row(row)
		if n == nil {
			continue
		}
		o := r.Object(n, r.table.rows)
		if o == nil {
			continue
		}
		if !sound || r.lacking {
			o.InitFaulty()
		}
		objects, r.records[o] = append(objects, o), row
	}
	if len(records) == 0 {
		r.Warnf(r.header.place(), "the table has no rows")
	}
	if r.table.feature != nil {
		r.Rows(r.table.owner, r.table.feature, objects)
		return
	}
	for _, o := range objects {
		r.Document.InitRoot(o)
	}
}

// row is nil for a record with nothing but remarks, or whose cells have slipped from their columns.
func (r *reader) row(row record) (n *outline.Node, sound bool) {
	n, sound = &outline.Node{Kind: outline.Map, Place: row.place()}, true
	for i, raw := range row.cells {
		text := cellText(raw)
		switch {
		case text == "":
		case i >= len(r.columns) || r.columns[i].title == "":
			r.Errorf(nil, row.place(), "%q stands in column %d, which has no header; if a cell holds a %s, put that cell in double quotes",
				text, i+1, separatorNames[r.separator])
			return nil, false
		case r.columns[i].key != "":
			if strings.ContainsFunc(text, isControl) {
				r.Errorf(nil, row.place(), "%s: %q holds a control character, which no model file can", r.columns[i].key, text)
				sound = false
			}
			value, err := r.cell(text, r.columns[i], row.place())
			if err != nil {
				r.Errorf(nil, row.place(), "%s: %v", r.columns[i].key, err)
				sound = false
				continue
			}
			n.Put(outline.Key{Name: r.columns[i].key, Place: row.place()}, value)
		}
	}
	if len(n.Keys) == 0 {
		return nil, sound
	}
	return n, sound
}

func isControl(r rune) bool { return r < ' ' && r != '\t' && r != '\n' }

// decimalMark is the mark that the file's numbers agree on. Without any evidence,
// it is a point unless the semicolons of the file hint at a locale with decimal commas.
func (r *reader) decimalMark(records []record) lenient.Mark {
	seen := map[lenient.Mark]bool{}
	for _, row := range records {
		for i, text := range row.cells[:min(len(row.cells), len(r.columns))] {
			if f := r.columns[i].feature; f != nil && !f.Many && hasDecimals(f) {
				seen[lenient.MarkOf(text)] = true
			}
		}
	}
	switch point, comma := seen[lenient.Point], seen[lenient.Comma]; {
	case comma && !point:
		return lenient.Comma
	case !comma && (point || r.separator != ';'):
		return lenient.Point
	}
	return lenient.UnknownMark
}
