package csvmodel

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/utplan/utplan/engine/internal/lenient"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
)

// table is what a file's rows can be: the values of a root's containment or, where feature is nil, roots themselves.
type table struct {
	owner   *meta.Class
	feature *meta.Feature
	rows    *meta.Class
	// features are those of the row class and its subclasses; byHeader has them by all their folded names.
	features []*meta.Feature
	byHeader map[string]*meta.Feature
}

func tablesOf(classes []*meta.Class) []*table {
	var tables []*table
	for _, class := range classes {
		if class.Abstract || isPart(class, classes) {
			continue
		}
		for _, f := range class.Features {
			inherited := slices.ContainsFunc(tables, func(t *table) bool { return t.feature == f })
			if f.Containment && f.Many && !f.Transient && !inherited {
				tables = append(tables, newTable(class, f, f.Target, classes))
			}
		}
		if !slices.ContainsFunc(tables, func(t *table) bool { return t.rows == class }) {
			tables = append(tables, newTable(nil, nil, class, classes))
		}
	}
	return tables
}

// isPart reports whether class is made to be contained in a class of another kind.
func isPart(class *meta.Class, classes []*meta.Class) bool {
	return slices.ContainsFunc(classes, func(other *meta.Class) bool {
		return !class.Is(other) && slices.ContainsFunc(other.Declared, func(f *meta.Feature) bool {
			return f.Containment && !f.Target.Universal && class.Is(f.Target)
		})
	})
}

func newTable(owner *meta.Class, feature *meta.Feature, rows *meta.Class, classes []*meta.Class) *table {
	t := &table{owner: owner, feature: feature, rows: rows, byHeader: map[string]*meta.Feature{}}
	claim := func(header string, f *meta.Feature) bool {
		header = lenient.Fold(header)
		free := header != "" && t.byHeader[header] == nil
		if free {
			t.byHeader[header] = f
		}
		return free
	}
	for _, class := range append([]*meta.Class{rows}, classes...) {
		if !class.Is(rows) {
			continue
		}
		for _, f := range class.Features {
			if !f.Transient && !f.IsContainer() && (claim(f.Name, f) || t.named(f.Name) == nil) {
				t.features = append(t.features, f)
			}
		}
	}
	for _, f := range t.features {
		for _, alias := range hint(f, "aliases") {
			claim(alias, f)
		}
	}
	for _, f := range t.features {
		if f.Many {
			claim(strings.TrimSuffix(f.Name, "s"), f)
		}
	}
	return t
}

func (t *table) named(name string) *meta.Feature {
	if i := slices.IndexFunc(t.features, func(f *meta.Feature) bool { return f.Name == name }); i >= 0 {
		return t.features[i]
	}
	return nil
}

func hint(f *meta.Feature, key string) []string {
	list, _ := f.Detail(meta.HintSource, key)
	var words []string
	for word := range strings.SplitSeq(list, ",") {
		if word = strings.TrimSpace(word); word != "" {
			words = append(words, word)
		}
	}
	return words
}

// names are what a file of this table may be called, the best first.
func (t *table) names() []string {
	if t.feature == nil {
		return []string{t.rows.Name}
	}
	return append(hint(t.feature, "table"), t.feature.Name, t.rows.Name, t.owner.Name)
}

// isNamedBy reports whether some words of a file's name, as in "Travel times (final).csv", are a name of the table.
func (t *table) isNamedBy(path string) bool {
	base := filepath.Base(path)
	words := strings.FieldsFunc(strings.TrimSuffix(base, filepath.Ext(base)), func(r rune) bool { return !unicode.IsLetter(r) })
	singular := func(name string) string { return strings.TrimSuffix(lenient.Fold(name), "s") }
	for from := range words {
		for to := from + 1; to <= min(from+3, len(words)); to++ {
			phrase := singular(strings.Join(words[from:to], ""))
			if slices.ContainsFunc(t.names(), func(name string) bool { return singular(name) == phrase }) {
				return true
			}
		}
	}
	return false
}

// column is what a header stands for.
type column struct {
	title string
	// key is empty for a column that is not read.
	key     string
	feature *meta.Feature
	// unit is that of the column's bare numbers, if its header gives one.
	unit string
}

// These split "Ride (ms)", and "ride_ms" or "Ride in ms".
var (
	bracketedRemark = regexp.MustCompile(`(?s)^(.+?)\s*[(\[](?:in )?([^()\[\]]*)[)\]]$`)
	trailingWord    = regexp.MustCompile(`(?s)^(.+?)(?:[\s_/,]+in)?[\s_/,]+(\pL+)$`)
)

func (t *table) column(title string) column {
	c := column{title: cellText(title)}
	switch {
	case strings.EqualFold(c.title, outline.ClassKey) || strings.EqualFold(c.title, outline.IDKey):
		c.key = strings.ToLower(c.title)
		return c
	case isRemark(c.title):
		return c
	}
	if c.feature = t.byHeader[lenient.Fold(c.title)]; c.feature != nil && c.feature.Name != c.title {
		if exact := t.named(c.title); exact != nil {
			c.feature = exact
		}
	}
	for _, pattern := range [...]*regexp.Regexp{bracketedRemark, trailingWord} {
		parts := pattern.FindStringSubmatch(c.title)
		// "Ride (s)" has a unit even if it folds to the name of a feature "rides".
		if parts == nil || c.feature != nil && pattern != bracketedRemark {
			continue
		}
		switch f := t.byHeader[lenient.Fold(parts[1])]; {
		case f == nil:
		case outline.IsTime(f) && lenient.UnitSeconds(parts[2]) > 0:
			c.feature, c.unit = f, parts[2]
		case c.feature == nil && pattern == bracketedRemark && !isNumeric(f):
			c.feature = f
		}
	}
	if c.feature != nil {
		c.key = c.feature.Name
	}
	return c
}

func isRemark(title string) bool { return strings.HasPrefix(title, "#") }
