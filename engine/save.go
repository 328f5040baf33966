package engine

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/utplan/utplan/engine/internal/files"
	"github.com/utplan/utplan/engine/internal/replace"
)

// Save writes the changed documents into dir, under their names, and returns their paths. It writes nothing outside
// dir. No file is replaced until all are safely on the disk, so an error or a cancelled context leaves the old ones.
func (m *Models) Save(ctx context.Context, dir string) ([]string, error) {
	documents := m.changed()
	to := destinations(documents, dir)
	var paths []string
	var contents []replace.File
	taken := map[string]bool{}
	for _, d := range documents {
		name := filepath.Clean(filepath.FromSlash(d.name))
		if taken[strings.ToLower(name)] {
			return nil, fmt.Errorf("two files would be saved as %s: give the output of the rules another name", d.name)
		}
		taken[strings.ToLower(name)] = true
		paths = append(paths, filepath.Join(dir, name))
		contents = append(contents, replace.File{Name: name, Render: func(w io.Writer) error { return d.render(w, to) }})
	}
	if err := replace.Files(ctx, dir, contents); err != nil {
		return nil, err
	}
	return paths, nil
}

// SaveAs writes this document alone to path, whole or not at all. The path's extension chooses between XMI, YAML and
// CSV. Its links lead to the other documents where they were read.
func (d Document) SaveAs(ctx context.Context, path string) error {
	return replace.Path(ctx, path, func(w io.Writer) error { return d.render(w, files.Destinations{d.model: path}) })
}
