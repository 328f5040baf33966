// Package builtin presents the folders embedded in the binary as one tree, laid out as init writes it.
package builtin

import (
	"io/fs"
	"strings"

	"github.com/utplan/utplan/metamodels"
	"github.com/utplan/utplan/models"
	"github.com/utplan/utplan/transforms"
)

// Folders are the folders at the top of FS.
var Folders = []string{"metamodels", "models", "transforms"}

// FS holds each of Folders under its name.
var FS fs.FS = mounts{"metamodels": metamodels.FS, "models": models.FS, "transforms": transforms.FS}

type mounts map[string]fs.FS

func (m mounts) Open(name string) (fs.File, error) {
	folder, rest, nested := strings.Cut(name, "/")
	if !nested {
		rest = "."
	}
	if mounted, ok := m[folder]; ok {
		return mounted.Open(rest)
	}
	return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
}
