package outdir

import (
	"bufio"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

const stagePrefix = ".utplan-stage-"

// stage is a hidden folder inside the output folder. New files wait there, and old ones go there to be removed.
type stage struct {
	root *os.Root
	name string
	keep bool // it holds old files that could not be put back
}

// move is a rename inside the output folder.
type move struct{ from, to string }

func newStage(root *os.Root) (*stage, error) {
	s := &stage{root: root, name: stagePrefix + rand.Text()}
	return s, root.Mkdir(s.name, 0o700)
}

func (s *stage) slot(kind string, i int) string { return path.Join(s.name, kind+strconv.Itoa(i)) }

func (s *stage) display(name string) string {
	return filepath.Join(s.root.Name(), filepath.FromSlash(name))
}

func (s *stage) replace(ctx context.Context, files []File, options Options) error {
	sums, err := s.renderAll(ctx, files)
	if err != nil {
		return err
	}
	leaving, err := s.survey(files, sums, options)
	if err != nil {
		return err
	}
	if options.Record != "" {
		record := Bytes(options.Record, formatRecord(files, sums))
		if _, err := s.render(ctx, record, s.slot("new", len(files))); err != nil {
			return err
		}
		files = append(slices.Clip(files), record)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := s.commit(s.moves(leaving, files)); err != nil {
		return err
	}
	s.removeAbandoned()
	return nil
}

func (s *stage) renderAll(ctx context.Context, files []File) ([]string, error) {
	sums := make([]string, len(files))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(8) // more than there are cores, since much of the time is spent waiting for the disk
	for i, file := range files {
		group.Go(func() (err error) {
			sums[i], err = s.render(ctx, file, s.slot("new", i))
			return err
		})
	}
	return sums, group.Wait()
}

// render writes a file to its slot and returns its checksum.
func (s *stage) render(ctx context.Context, file File, slot string) (string, error) {
	out, err := s.root.OpenFile(slot, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", s.cantWrite(file.Name, err)
	}
	if old, err := s.root.Lstat(file.Name); err == nil && old.Mode().IsRegular() {
		_ = out.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	hash := sha256.New()
	buffer := bufio.NewWriterSize(interruptible{ctx.Err, io.MultiWriter(out, hash)}, 64<<10)
	err = file.Render(buffer)
	if err == nil {
		err = buffer.Flush()
	}
	if err == nil {
		err = out.Sync()
	}
	if err = errors.Join(err, out.Close()); err != nil {
		return "", s.cantWrite(file.Name, err)
	}
	return hex.EncodeToString(hash.Sum(nil)), nil
}

// cantWrite names the file as the user knows it, and not its slot.
func (s *stage) cantWrite(name string, err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathError.Err
	}
	return fmt.Errorf("can't write %s: %w", s.display(name), err)
}

// moves returns the renames that take the old set out and bring the new one in.
func (s *stage) moves(leaving []string, files []File) []move {
	var moves []move
	if len(files) > 1 { // a lone file is replaced by one rename, with no moment at which there is none
		for i, name := range leaving {
			moves = append(moves, move{name, s.slot("old", i)})
		}
	}
	for i, file := range slices.Backward(files) {
		moves = append(moves, move{s.slot("new", i), file.Name})
	}
	return moves
}

// commit makes all the moves, or takes back those that it made.
func (s *stage) commit(moves []move) error {
	for i, m := range moves {
		err := s.root.MkdirAll(path.Dir(m.to), 0o777)
		if err == nil {
			err = s.root.Rename(m.from, m.to)
		}
		if err == nil {
			continue
		}
		for _, made := range slices.Backward(moves[:i]) {
			if s.root.Rename(made.to, made.from) != nil {
				s.keep = true
				return fmt.Errorf("can't replace the files in %s: %w; the old ones are in %s", s.root.Name(), err, s.display(s.name))
			}
		}
		return fmt.Errorf("can't replace the files in %s, so the old ones stay: %w", s.root.Name(), err)
	}
	return nil
}

func (s *stage) remove() {
	if !s.keep {
		_ = s.root.RemoveAll(s.name) // what stays is hidden, and a later write clears it away
	}
}

// removeAbandoned clears away the stages of processes that were killed.
func (s *stage) removeAbandoned() {
	entries, _ := fs.ReadDir(s.root.FS(), ".")
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), stagePrefix) {
			continue
		}
		if info, err := entry.Info(); err == nil && time.Since(info.ModTime()) > time.Hour {
			_ = s.root.RemoveAll(entry.Name())
		}
	}
}

// interruptible is a writer that fails once the work is called off.
type interruptible struct {
	calledOff func() error
	to        io.Writer
}

func (w interruptible) Write(data []byte) (int, error) {
	if err := w.calledOff(); err != nil {
		return 0, err
	}
	return w.to.Write(data)
}
