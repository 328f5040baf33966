package engine

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/files"
	"github.com/utplan/utplan/engine/internal/store"
)

// Document is one file of a [Models]: a model that was loaded, or a model or text that rules made.
type Document struct {
	models *Models
	name   string
	source string
	// One of model and text is nil.
	model *store.Document
	text  *textOutput
}

// Documents returns the files that were loaded, then the models and texts that rules made.
func (m *Models) Documents() []Document {
	var all []Document
	for _, model := range m.set.Documents() {
		d := Document{models: m, model: model, name: model.Path}
		if m.outputs[model.Path] != model {
			d.source, d.name = model.Path, filepath.Base(model.Path)
		}
		all = append(all, d)
	}
	tellNamesakesApart(all)
	for _, text := range m.texts {
		all = append(all, Document{models: m, text: text, name: text.name})
	}
	return all
}

// tellNamesakesApart gives loaded files of one name their paths from the folder that they have in common.
func tellNamesakesApart(all []Document) {
	namesakes := map[string][]*Document{}
	for i, d := range all {
		if d.source != "" {
			key := strings.ToLower(d.name) // many file systems ignore case
			namesakes[key] = append(namesakes[key], &all[i])
		}
	}
	for _, group := range namesakes {
		paths := make([][]string, len(group))
		for i, d := range group {
			absolute, _ := filepath.Abs(d.source) // "" without a working directory; the name is then refused on saving
			paths[i] = strings.Split(strings.ReplaceAll(filepath.ToSlash(absolute), ":/", "/"), "/")
		}
		common := 0
		for !slices.ContainsFunc(paths, func(p []string) bool { return len(p) == common+1 || p[common] != paths[0][common] }) {
			common++
		}
		for i, d := range group {
			d.name = strings.Join(paths[i][common:], "/")
		}
	}
}

// Name returns the slash-separated path that [Models.Save] gives the file inside its folder.
func (d Document) Name() string { return d.name }

// Source returns the path that the file was loaded from, or "" if rules made it.
func (d Document) Source() string { return d.source }

// IsText reports whether the file is a text that rules wrote, and not a model.
func (d Document) IsText() bool { return d.text != nil }

// Changed reports whether the file is new or would differ from its source if it were saved.
func (d Document) Changed() bool { return d.source == "" || d.models.set.NeedsSaving(d.model) }

// Losses returns what the file holds that the format of path has no place for, such as an xmi:Extension in YAML.
// Saving goes ahead in spite of those that are warnings.
func (d Document) Losses(path string) []Diagnostic {
	if d.model == nil {
		return nil
	}
	return diagnostics(d.models.set.Losses(d.model, path))
}

// Render writes what the file would hold if it were saved at path. The path's extension chooses between XMI, YAML
// and CSV. Links are written for a folder that holds the changed documents under their names, as after [Models.Save].
func (d Document) Render(w io.Writer, path string) error {
	dir := filepath.Dir(path)
	for range strings.Count(d.name, "/") {
		dir = filepath.Join(dir, "..")
	}
	to := destinations(d.models.changed(), dir)
	if d.model != nil {
		to[d.model] = path
	}
	return d.render(w, to)
}

func (d Document) render(w io.Writer, to files.Destinations) error {
	if d.text != nil {
		_, err := io.WriteString(w, d.text.text)
		return err
	}
	return d.models.set.Write(w, d.model, to)
}

func (m *Models) changed() []Document {
	return slices.DeleteFunc(m.Documents(), func(d Document) bool { return !d.Changed() })
}

func destinations(documents []Document, dir string) files.Destinations {
	to := files.Destinations{}
	for _, d := range documents {
		if d.model != nil {
			to[d.model] = filepath.Join(dir, filepath.FromSlash(d.name))
		}
	}
	return to
}
