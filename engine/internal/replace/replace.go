// Package replace writes files so that each is, at every moment, either wholly old or wholly new.
package replace

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// File is a file to write, by its path inside a folder.
type File struct {
	Name   string
	Render func(io.Writer) error
}

// Path replaces the file that the user named, or the one that it links to.
func Path(ctx context.Context, path string, render func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		// A device or a pipe must stay what it is.
		out, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(fill(ctx, out, render), out.Close())
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return Files(ctx, filepath.Dir(path), []File{{filepath.Base(path), render}})
}

// Files writes drafts of all files inside dir, and only then renames them. No name and no link leads it out of dir.
func Files(ctx context.Context, dir string, files []File) error {
	for _, file := range files {
		if !filepath.IsLocal(file.Name) {
			return fmt.Errorf("%s would be outside the output folder", file.Name)
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("can't make the output folder: %w", err)
	}
	root, err := os.OpenRoot(dir)
	if err != nil {
		return err
	}
	defer root.Close()
	var drafts []string
	defer func() {
		for _, draft := range drafts {
			_ = root.Remove(draft) // gone already, if all went well
		}
	}()
	for i, file := range files {
		drafts = append(drafts, filepath.Join(filepath.Dir(file.Name), ".utplan-draft-"+rand.Text()))
		if err := writeDraft(ctx, root, drafts[i], file); err != nil {
			return cantWrite(dir, file, err)
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for i, file := range files {
		if err := root.Rename(drafts[i], file.Name); err != nil {
			return cantWrite(dir, file, err)
		}
	}
	return nil
}

func writeDraft(ctx context.Context, root *os.Root, draft string, file File) error {
	old, err := root.Lstat(file.Name)
	if err == nil && old.IsDir() {
		return errors.New("a folder has that name")
	}
	if err := root.MkdirAll(filepath.Dir(draft), 0o777); err != nil {
		return err
	}
	out, err := root.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if old != nil && old.Mode().IsRegular() {
		_ = out.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	if err = fill(ctx, out, file.Render); err == nil {
		err = out.Sync()
	}
	return errors.Join(err, out.Close())
}

func fill(ctx context.Context, out io.Writer, render func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(writerFunc(func(data []byte) (int, error) {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		return out.Write(data)
	}), 64<<10)
	if err := render(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(data []byte) (int, error) { return f(data) }

// cantWrite names the file, and not its draft.
func cantWrite(dir string, file File, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("can't write %s: %w", filepath.Join(dir, file.Name), err)
}
