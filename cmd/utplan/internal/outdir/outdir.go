// Package outdir writes a set of files that belong together into a folder: all of them or none, never outside the
// folder, and never over a file that the user has changed.
package outdir

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// File is a file to write.
type File struct {
	// Name is the slash-separated path inside the folder.
	Name string
	// Render writes the content. Files are rendered side by side.
	Render func(io.Writer) error
}

// Bytes returns a file whose content is at hand.
func Bytes(name string, data []byte) File {
	return File{Name: name, Render: func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}}
}

// Paths returns where files stand once they are written to dir.
func Paths(dir string, files []File) []string {
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = filepath.Join(dir, filepath.FromSlash(file.Name))
	}
	return paths
}

// Options say which of the files already in the folder may be replaced. With none set, only equal ones may.
type Options struct {
	// Force replaces any file.
	Force bool
	// Record names a file of checksums kept in the folder. A file that is still as the record says may be
	// replaced, and is removed if the new set lacks it.
	Record string
}

// ChangedError names the files that would be lost.
type ChangedError struct{ Paths []string }

func (e *ChangedError) Error() string {
	subject := " has"
	if len(e.Paths) > 1 {
		subject = " have"
	}
	return strings.Join(e.Paths, ", ") + subject + " been changed or not been written by utplan, so nothing was written.\n" +
		"Choose another folder, or pass --force to overwrite"
}

// Write puts files into dir, which it makes if need be.
//
// All files are on disk before the first is put in place, and the old set leaves before the new one arrives. The
// first of files leaves first and arrives last. So even after a crash the folder never holds both old and new files,
// and the first file is there only if all the others are.
func Write(ctx context.Context, dir string, files []File, options Options) (err error) {
	for _, file := range files {
		if !filepath.IsLocal(filepath.FromSlash(file.Name)) {
			return fmt.Errorf("%s would be outside the output folder", file.Name)
		}
	}
	if _, statErr := os.Lstat(dir); errors.Is(statErr, fs.ErrNotExist) {
		defer func() {
			if err != nil {
				_ = os.Remove(dir) // fails, as it should, if anything else has been put there since
			}
		}()
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("can't make the output folder: %w", err)
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	stage, err := newStage(root)
	if err != nil {
		return fmt.Errorf("can't write to %s: %w", dir, err)
	}
	defer stage.remove()
	return stage.replace(ctx, files, options)
}

// WriteFile replaces one file that the user has named, or the one that it links to.
func WriteFile(ctx context.Context, path string, data []byte) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, data, 0o666) // a device or a pipe must stay what it is
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return Write(ctx, filepath.Dir(path), []File{Bytes(filepath.Base(path), data)}, Options{Force: true})
}
