// Package yamlmodel reads and writes any model as YAML. Package outline says what the keys and values mean.
package yamlmodel

import (
	"io"

	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/textfile"
)

// form is what a save needs in order to keep the file's ways.
type form struct {
	style   textfile.Style
	text    string
	tops    []*outline.Node
	origins outline.Origins
}

// Read loads a file's objects into d. Their links wait for the loader's Link.
func Read(loader *outline.Loader, d *store.Document, source io.Reader) {
	file := loader.Open(d)
	text, style, ok := file.Decode(source)
	if !ok {
		return
	}
	if isJSON(d) {
		text = yamlEscapes(text)
	}
	tops, fault := parse(text, func(at outline.Place, message string) { file.Errorf(nil, at, "%s", message) })
	if fault != nil {
		file.GiveUp(fault)
		return
	}
	if len(tops) == 0 {
		file.Warnf(outline.Place{}, "the file has nothing but comments")
	}
	for _, top := range tops {
		file.Roots(top)
	}
	if !isJSON(d) {
		d.Form = &form{style, text, tops, file.Origins}
	}
}

// Write saves d. If it was read from YAML, all that has not changed since keeps its text, comments included.
func Write(w io.Writer, d *store.Document, scope outline.Scope) error {
	was, ok := d.Form.(*form)
	if !ok {
		was = &form{}
	}
	renderer := outline.NewRenderer(scope, d, was.origins)
	tops := renderer.Roots()
	if renderer.Err != nil {
		return renderer.Err
	}
	text, ok := patch(was.text, was.tops, tops)
	if !ok {
		text = emit(tops)
	}
	return was.style.Write(w, text)
}
