package csvmodel

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/lenient"
	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
)

var errNotOneTable = errors.New("a CSV file holds one list of objects, and this model is more than that; save it as YAML or XMI")

// Write saves d. If it was read from CSV, the rows and cells that have not changed since keep their text.
func Write(w io.Writer, d *store.Document, scope outline.Scope) error {
	return write(w, d, scope, ',')
}

// WriteTabs is Write for a .tsv file.
func WriteTabs(w io.Writer, d *store.Document, scope outline.Scope) error {
	return write(w, d, scope, '\t')
}

func write(w io.Writer, d *store.Document, scope outline.Scope, separator rune) error {
	s := sheet{separator: separator, mark: lenient.Point}
	if was, ok := d.Form.(*sheet); ok {
		s.table = was.table
		if strings.EqualFold(filepath.Ext(d.Path), ".tsv") == (separator == '\t') {
			s = *was
		}
	}
	renderer := outline.NewRenderer(scope, d, s.origins)
	if s.table == nil {
		s.table = tableFor(d, renderer, tablesOf(outline.NewClasses(scope.Packages).Own))
	}
	objects, err := s.rowsOf(d, renderer)
	if err != nil {
		return err
	}
	rows := make([]*outline.Node, len(objects))
	for i, o := range objects {
		rows[i] = renderer.Object(o, s.table.rows)
	}
	if renderer.Err != nil {
		return renderer.Err
	}
	text, err := s.compose(objects, rows)
	if err != nil {
		return err
	}
	return s.style.Write(w, text)
}

// tableFor is the table of a lone root's first list, else that of the roots themselves, else nil.
func tableFor(d *store.Document, renderer *outline.Renderer, tables []*table) *table {
	roots := d.Roots()
	for _, t := range tables {
		if t.feature != nil && len(roots) == 1 && roots[0].Class().Is(t.owner) && renderer.Object(roots[0], t.owner).Get(t.feature.Name) != nil {
			return t
		}
	}
	for _, t := range tables {
		if !slices.ContainsFunc(roots, func(o *store.Object) bool { return !o.Class().Is(t.rows) }) {
			return t
		}
	}
	return nil
}

func (s *sheet) rowsOf(d *store.Document, renderer *outline.Renderer) ([]*store.Object, error) {
	t, roots := s.table, d.Roots()
	if t == nil {
		return nil, errNotOneTable
	}
	if t.feature == nil || len(roots) != 1 || roots[0].Container() != nil || !roots[0].Class().Is(t.owner) {
		if slices.ContainsFunc(roots, func(o *store.Object) bool { return !o.Class().Is(t.rows) }) {
			return nil, errNotOneTable
		}
		return roots, nil
	}
	for _, key := range renderer.Object(roots[0], t.owner).Keys {
		if key.Name != t.feature.Name {
			return nil, fmt.Errorf("a CSV file of %s has no place for the %s of %v; save it as YAML or XMI", t.feature.Name, key.Name, roots[0])
		}
	}
	var objects []*store.Object
	for _, v := range roots[0].Get(t.feature).List() {
		if v.Object() == nil || v.Object().Proxy() != "" {
			return nil, errNotOneTable
		}
		if v.Object().Document() == d {
			objects = append(objects, v.Object())
		}
	}
	return objects, nil
}

// widen adds the columns that rows need, and those that a reader will ask for. It reports whether there were any.
func (s *sheet) widen(rows []*outline.Node) bool {
	needed := map[string]bool{}
	for _, name := range s.table.missing(nil) {
		needed[name] = true
	}
	for _, row := range rows {
		for _, key := range row.Keys {
			needed[key.Name] = true
		}
	}
	for _, c := range s.columns {
		delete(needed, c.key)
	}
	s.columns = slices.Clone(s.columns)
	for _, name := range append([]string{outline.ClassKey, outline.IDKey}, s.table.headers()...) {
		if needed[name] {
			s.columns = append(s.columns, s.table.column(name))
		}
	}
	return len(needed) > 0
}

func (s *sheet) compose(objects []*store.Object, rows []*outline.Node) (string, error) {
	var text strings.Builder
	writer := csv.NewWriter(&text)
	writer.Comma = s.separator
	keep := func(r record) { text.WriteString(strings.TrimSuffix(r.text, "\n") + "\n") }
	put := func(cells []string) { _ = writer.WriteAll([][]string{cells}) } // a Builder can't fail

	text.WriteString(s.preamble)
	wider := s.widen(rows)
	if wider {
		titles := make([]string, len(s.columns))
		for i, c := range s.columns {
			titles[i] = c.title
		}
		put(titles)
	} else {
		keep(s.header)
	}
	for i, o := range objects {
		if !wider && rows[i] == s.origins[o] {
			keep(s.records[o])
			continue
		}
		cells, err := s.cells(o, rows[i])
		if err != nil {
			return "", fmt.Errorf("%v: %w; save it as YAML or XMI", o, err)
		}
		put(cells)
	}
	return text.String(), nil
}

func (s *sheet) cells(o *store.Object, row *outline.Node) ([]string, error) {
	cells, written := make([]string, len(s.columns)), 0
	copy(cells, s.records[o].cells)
	for i, c := range s.columns {
		value := row.Get(c.key)
		if value != nil {
			written++
		}
		var err error
		switch {
		case value == s.origins[o].Get(c.key):
		case value == nil:
			cells[i] = ""
		default:
			if cells[i], err = s.format(value, c); err != nil {
				return nil, fmt.Errorf("%s: %w", c.key, err)
			}
		}
	}
	if written == 0 || written < len(row.Keys) {
		return nil, errors.New("a row can't stand for it")
	}
	return cells, nil
}
