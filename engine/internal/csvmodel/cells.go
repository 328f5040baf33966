package csvmodel

import (
	"errors"
	"fmt"
	"strings"

	"github.com/utplan/utplan/engine/internal/lenient"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/yamlmodel"
)

// strongSeparators part the values of a list wherever they stand. A comma may also be part of a number.
const strongSeparators = ";|\n"

// cell turns the text of a cell into the node that YAML would have for it.
func (s *sheet) cell(text string, c column, at outline.Place) (*outline.Node, error) {
	f := c.feature
	if f != nil && (f.Many || f.IsReference()) {
		if n, ok := bracketed(text, at); ok {
			return n, s.respell(n.Items, c)
		}
	}
	if f == nil || !f.Many {
		n := &outline.Node{Kind: outline.Scalar, Place: at, Text: text}
		return n, s.respell([]*outline.Node{n}, c)
	}
	parts, err := s.split(text, f)
	list := &outline.Node{Kind: outline.List, Place: at}
	if len(parts) == 1 && outline.IsSeparated(parts[0], f) {
		list.Kind, list.Text, parts = outline.Scalar, parts[0], nil
	}
	for _, part := range parts {
		list.Items = append(list.Items, &outline.Node{Kind: outline.Scalar, Place: at, Text: part})
	}
	if err != nil {
		return nil, err
	}
	return list, s.respell(list.Items, c)
}

// bracketed reads a cell that is written in YAML's brackets, which can spell any value.
func bracketed(text string, at outline.Place) (*outline.Node, bool) {
	isMap := strings.HasPrefix(text, "{") && strings.Contains(text, ": ")
	if !isMap && !strings.HasPrefix(text, "[") {
		return nil, false
	}
	if !strings.Contains(text, `"`) { // with quotes, a semicolon may be part of a text
		text = strings.ReplaceAll(text, ";", ",")
	}
	if n, ok := yamlmodel.ParseValue(text, at); ok {
		return n, true
	}
	return yamlmodel.ParseValue("["+text+"]", at)
}

func (s *sheet) split(text string, f *meta.Feature) ([]string, error) {
	if inner, ok := strings.CutPrefix(text, "{"); ok && strings.HasSuffix(inner, "}") {
		text = strings.TrimSuffix(inner, "}")
	}
	strong, comma := strings.ContainsAny(text, strongSeparators), strings.Contains(text, ",")
	separators := strongSeparators + ","
	switch {
	case hasDecimals(f):
		text, separators = strings.ReplaceAll(text, ", ", ";"), strongSeparators
		if s.mark != lenient.Comma && strings.Contains(text, ",") {
			return nil, fmt.Errorf("%q can be read in two ways; write decimals with a point, and a semicolon between numbers", text)
		}
	case strong && comma && f.Containment && innerSeparator(f) != "" && !strings.Contains(text, ",\n"):
		return nil, fmt.Errorf("%q can be read in two ways; put %s within one %s, and a semicolon between two", text, innerSeparator(f), f.Target.Name)
	case strong && !f.IsReference() && f.Type.Kind == meta.String:
		separators = strongSeparators
	}
	var parts []string
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if part = strings.TrimSpace(part); part != "" {
			parts = append(parts, part)
		}
	}
	return parts, nil
}

// innerSeparator stands between the values of an object that is written short, as one item of the containment f.
func innerSeparator(f *meta.Feature) string {
	if inner := outline.Shorthand(f.Target); inner != nil && inner.Many && len(outline.Separators(inner)) > 0 {
		return outline.Separators(inner)[0]
	}
	return ""
}

// respell takes the file's decimal mark and the column's unit into numbers. What is no number is left for the loader to report.
func (s *sheet) respell(nodes []*outline.Node, c column) error {
	if c.feature == nil || !hasDecimals(c.feature) {
		return nil
	}
	for _, n := range nodes {
		number, err := lenient.Number(n.Text, s.mark)
		switch {
		case err == nil && c.unit != "":
			number, err = lenient.Seconds(number+c.unit, lenient.Point)
		case err != nil && outline.IsTime(c.feature):
			number, err = lenient.Seconds(n.Text, s.mark)
		}
		if err == nil {
			n.Text = number
		} else if !errors.Is(err, lenient.ErrNotNumber) {
			return err
		}
	}
	return nil
}

// format is the plainest text that cell reads as n.
func (s *sheet) format(n *outline.Node, c column) (string, error) {
	f := c.feature
	var text string
	switch {
	case n.Kind == outline.Scalar && f != nil && hasDecimals(f):
		return s.formatNumber(n.Text, c), nil
	case n.Kind == outline.Scalar:
		text = n.Text
		if _, misread := bracketed(text, n.Place); text == "" || text != strings.TrimSpace(text) || misread && f != nil && f.IsReference() {
			return "", fmt.Errorf("a cell can't hold the text %q", text)
		}
	case n.Kind == outline.Null:
		return "", errors.New("a cell can't hold null")
	default:
		text = s.formatList(n, c)
	}
	if isNumber := n.Kind == outline.Scalar && f != nil && isNumeric(f); isFormula(text) && !isNumber {
		text = "'" + text
	}
	return text, nil
}

func (s *sheet) formatNumber(number string, c column) string {
	if _, err := lenient.Number(number, lenient.UnknownMark); err != nil && !errors.Is(err, lenient.ErrNotNumber) && (s.separator != ',' || s.mark != lenient.Point) {
		number += "0"
	}
	if s.mark == lenient.Comma && strings.ContainsAny(number, "0123456789") {
		number = strings.Replace(number, ".", ",", 1)
	}
	if c.unit != "" && lenient.UnitSeconds(c.unit) != 1 {
		number += "s"
	}
	return number
}

func (s *sheet) formatList(n *outline.Node, c column) string {
	f := c.feature
	parts := make([]string, len(n.Items))
	for i, item := range n.Items {
		switch {
		case n.Kind == outline.Map:
		case item.Kind == outline.Scalar && hasDecimals(f):
			parts[i] = s.formatNumber(item.Text, c)
		case item.Kind == outline.Scalar && isWord(item, f):
			parts[i] = item.Text
		case item.Kind == outline.List && f.Containment && innerSeparator(f) != "":
			parts[i] = joinWords(item.Items, outline.Shorthand(f.Target))
		}
		if parts[i] == "" {
			return yamlmodel.FormatValue(n)
		}
	}
	if len(parts) == 0 {
		return yamlmodel.FormatValue(n)
	}
	if s.separator == ';' && !hasDecimals(f) {
		return strings.Join(parts, ", ")
	}
	return strings.Join(parts, "; ")
}

// joinWords is "" if the result could not be split again.
func joinWords(nodes []*outline.Node, f *meta.Feature) string {
	words := make([]string, len(nodes))
	for i, n := range nodes {
		if words[i] = n.Text; !isWord(n, f) {
			return ""
		}
	}
	return strings.Join(words, outline.Separators(f)[0])
}

func isWord(n *outline.Node, f *meta.Feature) bool {
	return n.Kind == outline.Scalar && n.Text != "" && n.Text == strings.TrimSpace(n.Text) &&
		!strings.ContainsAny(n.Text, strongSeparators+",[]{}") && !outline.IsSeparated(n.Text, f)
}
