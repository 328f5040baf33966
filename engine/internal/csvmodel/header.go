package csvmodel

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/lenient"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
)

// The header is looked for among this many rows, and may have this many columns.
const (
	headerRows = 30
	maxColumns = 16384
)

// reading is a way to read a file, with the number of headers that it understands.
type reading struct {
	separator rune
	row       int
	table     *table
	known     int
	named     bool
	// missing counts the required features without a column.
	missing int
}

func (a reading) compare(b reading) int {
	weight := func(r reading) int {
		if r.named { // a file's name outweighs a misspelt header or two, but not a whole other table
			return 4*r.known + 1
		}
		return 2 * r.known
	}
	return cmp.Or(cmp.Compare(weight(a), weight(b)), cmp.Compare(b.missing, a.missing))
}

// findHeader tries each separator, each of the first rows and each table, and takes what explains the most.
func findHeader(text, path string, tables []*table) (reading, *diag.Diagnostic) {
	var best, rival reading
	var unreadable *diag.Diagnostic
	line := 1
	for _, separator := range []rune{',', ';', '\t'} {
		if told := excelSeparator.FindStringSubmatch(text); told != nil && told[1] != string(separator) {
			continue
		}
		records, fault := parse(text, separator, headerRows)
		unreadable = cmp.Or(unreadable, fault)
		for _, t := range tables {
			named := t.isNamedBy(path)
			for i, row := range records {
				if len(row.cells) > maxColumns {
					return best, diag.Errorf(diag.Pos{Line: row.line}, "the row has more than the limit of %d columns", maxColumns)
				}
				r := reading{separator: separator, row: i, table: t, named: named}
				if r.known, r.missing = t.match(row); r.known == 0 {
					continue
				}
				if order := r.compare(best); order > 0 {
					best, rival, line = r, reading{}, row.line
				} else if order == 0 && t != best.table && rival.table == nil {
					rival = r
				}
			}
		}
	}
	switch {
	case best.table == nil && unreadable != nil:
		return best, unreadable
	case best.table == nil:
		return best, noHeader(path, tables)
	case rival.table != nil:
		return best, diag.Errorf(diag.Pos{Line: line}, "the header fits more than one table; name the file %s.csv or %s.csv to say which",
			best.table.names()[0], rival.table.names()[0])
	}
	return best, nil
}

func (t *table) match(row record) (known, missing int) {
	var keys []string
	for _, cell := range row.cells {
		if key := t.column(cell).key; key != "" && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	return len(keys), len(t.missing(keys))
}

func (t *table) missing(keys []string) []string {
	var names []string
	for _, f := range t.rows.Features {
		if outline.IsRequired(f) && !slices.Contains(keys, f.Name) {
			names = append(names, f.Name)
		}
	}
	return names
}

func (t *table) headers() []string {
	names := make([]string, len(t.features))
	for i, f := range t.features {
		names[i] = f.Name
	}
	return names
}

func noHeader(path string, tables []*table) *diag.Diagnostic {
	const most = 12
	fault := diag.Errorf(diag.Pos{Line: 1}, "found no header: a row of column names, separated by commas, semicolons or tabs")
	if i := slices.IndexFunc(tables, func(t *table) bool { return t.isNamedBy(path) }); i >= 0 {
		tables = tables[i : i+1]
	}
	for _, t := range tables {
		if len(fault.Notes) < most && (t.feature != nil || len(tables) == 1) {
			fault.Notes = append(fault.Notes, fmt.Sprintf("%s.csv can have %s", t.names()[0], strings.Join(t.headers(), ", ")))
		}
	}
	return fault
}

func (r *reader) readHeader() {
	at := r.header.place()
	var keys []string
	unused := slices.Clone(r.table.features)
	for _, cell := range r.header.cells {
		used := r.table.column(cell).feature
		unused = slices.DeleteFunc(unused, func(f *meta.Feature) bool { return f == used })
	}
	for _, cell := range r.header.cells {
		c := r.table.column(cell)
		if c.key == "" && c.title != "" && !isRemark(c.title) {
			c = r.unknownColumn(c, unused)
		} else if first := slices.IndexFunc(r.columns, func(d column) bool { return d.key == c.key }); first >= 0 && c.key != "" {
			r.Errorf(nil, at, "the columns %q and %q are both %s", r.columns[first].title, c.title, c.key)
			c.key, c.feature = "", nil
		}
		r.columns, keys = append(r.columns, c), append(keys, c.key)
	}
	for _, name := range r.table.missing(keys) {
		r.Errorf(nil, at, "the column %q is missing", name)
		r.lacking = true
	}
}

// unknownColumn reports a header, and returns the column that was probably meant, so that its cells are still checked.
func (r *reader) unknownColumn(c column, unused []*meta.Feature) column {
	var candidates []string
	for _, f := range unused {
		candidates = append(append(candidates, f.Name), hint(f, "aliases")...)
	}
	name := c.title
	if parts := bracketedRemark.FindStringSubmatch(name); parts != nil {
		name = parts[1]
	}
	r.lacking = true
	near := r.table.column(diag.Nearest(name, candidates))
	switch f := r.table.column(name).feature; {
	case f != nil && outline.IsTime(f):
		r.Errorf(nil, r.header.place(), "the column %q has an unknown unit; use ms, s, min, h or d", c.title)
		near = r.table.column(name)
	case near.feature != nil:
		r.Errorf(nil, r.header.place(), "%s has no column %q; did you mean %q?", r.table.rows.Name, c.title, near.title)
	default:
		r.Errorf(nil, r.header.place(), "%s has no column %q%s; a column whose header starts with # is left out",
			r.table.rows.Name, c.title, outline.Suggest(name, r.table.headers()))
	}
	if slices.ContainsFunc(r.columns, func(d column) bool { return d.key == near.key }) {
		return c
	}
	near.title = c.title
	return near
}

var statedUnit = regexp.MustCompile(`(?i)(?:\bin |\bunits?\W{1,3}|[(\[])(\pL{2,})\b`)

// checkPreamble makes sure that nothing that matters is lost with the rows above the header.
func (r *reader) checkPreamble(records []record) {
	bareTimes := slices.IndexFunc(r.columns, func(c column) bool { return c.feature != nil && outline.IsTime(c.feature) && c.unit == "" })
	for _, row := range records {
		for _, stated := range statedUnit.FindAllStringSubmatch(strings.Join(row.cells, " "), -1) {
			if unit := lenient.UnitSeconds(stated[1]); unit != 0 && unit != 1 && bareTimes >= 0 {
				r.Errorf(nil, row.place(), "a unit above the header is not read; put it in each header, as in %q",
					r.columns[bareTimes].title+" ("+strings.ToLower(stated[1])+")")
			}
		}
		switch filled := row.filled(); {
		case filled < 2 || isRemark(cellText(row.cells[0])):
		case filled >= r.header.filled() || r.holdsValues(row):
			r.Errorf(nil, row.place(), "this row looks like data, but stands above the header on line %d; move it, or start it with #", r.header.line)
		default:
			r.Warnf(row.place(), "this row stands above the header on line %d, and is not read", r.header.line)
		}
	}
}

// holdsValues reports whether a row has a number in a column of numbers.
func (r *reader) holdsValues(row record) bool {
	for i, cell := range row.cells[:min(len(row.cells), len(r.columns))] {
		if f := r.columns[i].feature; f != nil && isNumeric(f) {
			if _, err := lenient.Number(cell, lenient.Point); err == nil {
				return true
			}
		}
	}
	return false
}

func hasDecimals(f *meta.Feature) bool {
	return f.Type != nil && (f.Type.Kind == meta.Float || f.Type.Kind == meta.BigDecimal || outline.IsTime(f))
}

func isNumeric(f *meta.Feature) bool {
	return hasDecimals(f) || f.Type != nil && (f.Type.Kind == meta.Int || f.Type.Kind == meta.BigInteger)
}
