package files

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/textfile"
)

// A Source is a file or folder in FS or, if that is nil, on the disk.
type Source struct {
	FS   fs.FS
	Path string
}

// OnDisk makes sources of paths of this machine.
func OnDisk(paths ...string) []Source { return In(nil, paths...) }

// In makes sources of paths in fsys, which may be nil.
func In(fsys fs.FS, paths ...string) []Source {
	sources := make([]Source, len(paths))
	for i, p := range paths {
		sources[i] = Source{fsys, p}
	}
	return sources
}

func (s Source) open() (fs.File, error) {
	if s.FS == nil {
		return os.Open(s.Path)
	}
	return s.FS.Open(path.Clean(s.Path))
}

func (s Source) stat() (fs.FileInfo, error) {
	if s.FS == nil {
		return os.Stat(s.Path)
	}
	return fs.Stat(s.FS, path.Clean(s.Path))
}

// isFile keeps links away from devices and pipes.
func (s Source) isFile() bool {
	info, err := s.stat()
	return err == nil && info.Mode().IsRegular()
}

func (s Source) extension() string { return strings.ToLower(path.Ext(s.Path)) }

// entries are the visible files of a folder, by name.
func (s Source) entries() (files []Source, err error) {
	var entries []fs.DirEntry
	join := path.Join
	if s.FS == nil {
		entries, err = os.ReadDir(s.Path)
		join = filepath.Join
	} else {
		entries, err = fs.ReadDir(s.FS, path.Clean(s.Path))
	}
	for _, entry := range entries {
		// Editors leave backups and locks beside a file.
		name := entry.Name()
		isLitter := strings.ContainsAny(name[:1], ".~#") || strings.HasSuffix(name, "~") || slices.Contains([]string{".bak", ".orig", ".tmp"}, path.Ext(name))
		if file := (Source{s.FS, join(s.Path, name)}); !isLitter && file.isFile() {
			files = append(files, file)
		}
	}
	return files, err
}

// fault tells why the source can't be read, and which file may have been meant.
func (s Source) fault(err error) *diag.Diagnostic {
	if !errors.Is(err, fs.ErrNotExist) {
		if inner, ok := errors.AsType[*fs.PathError](err); ok {
			err = inner.Err
		}
		return diag.Errorf(diag.Pos{File: s.Path}, "%v", err)
	}
	neighbours, _ := Source{s.FS, path.Dir(filepath.ToSlash(s.Path))}.entries() // without them there is just no suggestion
	var names []string
	for _, neighbour := range neighbours {
		names = append(names, filepath.Base(neighbour.Path))
	}
	return diag.Errorf(diag.Pos{File: s.Path}, "no such file or folder%s", diag.DidYouMean(filepath.Base(s.Path), names))
}

// head is the start of the file if that is XML, and nil otherwise.
func (s Source) head() []byte {
	const size = 8 << 10
	file, err := s.open()
	if err != nil {
		return nil
	}
	defer file.Close()
	text, err := textfile.NewXMLReader(file)
	if err != nil {
		return nil
	}
	head, _ := io.ReadAll(io.LimitReader(text, size)) // what could be read decides
	if !bytes.HasPrefix(bytes.TrimSpace(head), []byte("<")) {
		return nil
	}
	return head
}

// sameBytes reports whether two files are there and hold the same.
func sameBytes(a, b Source) bool {
	if !a.isFile() || !b.isFile() {
		return false
	}
	var files [2]fs.File
	var blocks [2][32 << 10]byte
	for i, s := range []Source{a, b} {
		file, err := s.open()
		if err != nil {
			return false
		}
		defer file.Close()
		files[i] = file
	}
	for {
		n, errA := io.ReadFull(files[0], blocks[0][:])
		m, errB := io.ReadFull(files[1], blocks[1][:])
		if same := bytes.Equal(blocks[0][:n], blocks[1][:m]); !same || errA != nil || errB != nil {
			return same
		}
	}
}

// expand replaces each folder by the files that pick chooses from it.
func expand(sources []Source, what string, pick func([]Source) []Source) (files []Source, faults diag.List) {
	for _, source := range sources {
		info, err := source.stat()
		found := []Source{source}
		if err == nil && info.IsDir() {
			found, err = source.entries()
			found = pick(found)
		}
		switch {
		case err != nil:
			faults = append(faults, source.fault(err))
		case len(found) == 0:
			faults.Errorf(diag.Pos{File: source.Path}, "the folder holds no %s", what)
		default:
			files = append(files, found...)
		}
	}
	return files, faults
}

// filesystems numbers each fs.FS for the URIs of its files.
type filesystems []fs.FS

func sameFS(a, b fs.FS) bool {
	x, y := reflect.ValueOf(a), reflect.ValueOf(b)
	if x.Kind() == reflect.Map && y.Kind() == reflect.Map {
		return x.Pointer() == y.Pointer()
	}
	return x.Comparable() && y.Comparable() && a == b
}

func (all *filesystems) uriOf(s Source) string {
	if s.FS == nil {
		return diskURI(s.Path)
	}
	i := slices.IndexFunc(*all, func(known fs.FS) bool { return sameFS(known, s.FS) })
	if i < 0 {
		i, *all = len(*all), append(slices.Clip(*all), s.FS)
	}
	return joinURI(fsScheme+"//"+strconv.Itoa(i), s.Path)
}

// sourceOf undoes uriOf. What is no file gives a source that is none either.
func (all *filesystems) sourceOf(uri string) Source {
	if !isLocal(uri) {
		return Source{}
	}
	origin, p := splitURI(uri)
	if strings.HasPrefix(origin, fileScheme) {
		return Source{Path: diskPath(uri, onWindows)}
	}
	if i, err := strconv.Atoi(strings.TrimPrefix(origin, fsScheme+"//")); err == nil && i >= 0 && i < len(*all) {
		return Source{(*all)[i], strings.TrimPrefix(p, "/")}
	}
	return Source{}
}
