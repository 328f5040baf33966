package yamlmodel

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
)

func isJSON(d *store.Document) bool { return strings.EqualFold(filepath.Ext(d.Path), ".json") }

var jsonEscape = regexp.MustCompile(`(?i)\\[\\/]|\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}`)

// yamlEscapes respells the two escapes of JSON that the YAML parser lacks: \/ and surrogate pairs.
func yamlEscapes(text string) string {
	return jsonEscape.ReplaceAllStringFunc(text, func(escape string) string {
		var character string
		if json.Unmarshal([]byte(`"`+escape+`"`), &character) != nil || character == `\` {
			return escape
		}
		return fmt.Sprintf(`\U%08X`, []rune(character)[0])
	})
}

// WriteJSON saves d in the part of YAML that is JSON.
func WriteJSON(w io.Writer, d *store.Document, scope outline.Scope) error {
	renderer := outline.NewRenderer(scope, d, nil)
	tops := renderer.Roots()
	if renderer.Err != nil {
		return renderer.Err
	}
	if len(tops) > 1 {
		return errors.New("JSON can't keep the order of roots whose classes alternate; save the model as YAML or XMI")
	}
	var text bytes.Buffer
	if err := json.Indent(&text, appendJSON(nil, tops[0]), "", "  "); err != nil {
		return err
	}
	text.WriteByte('\n')
	_, err := text.WriteTo(w)
	return err
}

// appendJSON stands in for encoding/json, which would not keep the order of keys.
func appendJSON(out []byte, n *outline.Node) []byte {
	brackets := "[]"
	switch n.Kind {
	case outline.Blank, outline.Null:
		return append(out, "null"...)
	case outline.Scalar:
		if n.Bare && json.Valid([]byte(n.Text)) {
			return append(out, n.Text...)
		}
		return appendJSONText(out, n.Text)
	case outline.Map:
		brackets = "{}"
	}
	out = append(out, brackets[0])
	for i, item := range n.Items {
		if i > 0 {
			out = append(out, ',')
		}
		if n.Kind == outline.Map {
			out = append(appendJSONText(out, n.Keys[i].Name), ':')
		}
		out = appendJSON(out, item)
	}
	return append(out, brackets[1])
}

// appendJSONText also escapes the characters that JSON allows and YAML refuses or takes for line ends.
func appendJSONText(out []byte, text string) []byte {
	out = append(out, '"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case r < ' ' || r >= 0x7F && r < 0xA0 || strings.ContainsRune("\u2028\u2029\uFEFF\uFFFE\uFFFF", r):
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = append(out, string(r)...)
		}
	}
	return append(out, '"')
}
