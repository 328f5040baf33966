package manifest

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/yamltext"
)

// Sources say what to read.
type Sources struct {
	// Paths are files, folders, or "-" for Stdin.
	Paths []string
	Stdin io.Reader
	// Namespace is that of the objects that state none.
	Namespace string
	// Output is a folder that is not searched.
	Output string
}

// Read returns the objects in sources, or all the mistakes that it meets.
func Read(ctx context.Context, sources Sources) (*Set, error) {
	r := reader{Sources: sources, objects: map[string]kept{}, unread: map[string]*unreadKind{}, files: map[string]bool{}}
	r.set.Irrelevant = map[string]int{}
	r.output, _ = os.Stat(sources.Output)
	for _, name := range sources.Paths {
		if name == "-" {
			r.readStream(sources.Stdin, "<stdin>", "")
		} else {
			r.readPath(ctx, name, "")
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if len(r.mistakes) > 0 {
		return nil, errors.Join(r.mistakes...)
	}
	return r.finish(), nil
}

type reader struct {
	Sources
	output   fs.FileInfo
	files    map[string]bool // by real path, so that links neither repeat a file nor lead in a circle
	objects  map[string]kept
	unread   map[string]*unreadKind
	set      Set
	mistakes []error
}

func (r *reader) notice(place Place, format string, args ...any) {
	r.set.Notices = append(r.set.Notices, Notice{place, fmt.Sprintf(format, args...)})
}

func (r *reader) mistake(place Place, message string) {
	r.mistakes = append(r.mistakes, errors.New(Notice{place, message}.String()))
}

func (r *reader) cantRead(name string, err error) {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	r.mistake(Place{File: name}, err.Error())
}

// readPath reads a file or a folder. below is its name under the path that was given, or "" for that path itself.
func (r *reader) readPath(ctx context.Context, name, below string) {
	info, err := os.Stat(name)
	isFolder := err == nil && info.IsDir()
	isManifest := slices.Contains([]string{".yaml", ".yml", ".json"}, strings.ToLower(filepath.Ext(name)))
	switch {
	case ctx.Err() != nil:
	case below != "" && !isFolder && !isManifest:
		r.set.Irrelevant["other files"]++
	case err != nil:
		r.cantRead(name, err)
	case below != "" && r.output != nil && os.SameFile(info, r.output), r.seen(name):
	case isFolder:
		r.readFolder(ctx, name, below)
	default:
		file, err := os.Open(name)
		if err != nil {
			r.cantRead(name, err)
			return
		}
		defer file.Close()
		if below == "" && info.Mode().IsRegular() {
			below = filepath.Base(name)
		}
		r.readStream(file, name, below)
	}
}

func (r *reader) seen(name string) bool {
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		name = resolved
	}
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	before := r.files[name]
	r.files[name] = true
	return before
}

func (r *reader) readFolder(ctx context.Context, name, below string) {
	entries, err := os.ReadDir(name)
	if err != nil {
		r.cantRead(name, err)
	}
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			r.readPath(ctx, filepath.Join(name, entry.Name()), path.Join(below, entry.Name()))
		}
	}
}

func (r *reader) readStream(stream io.Reader, name, origin string) {
	text, err := yamltext.ReadText(stream)
	if err != nil {
		r.cantRead(name, err)
		return
	}
	for parsed := range yamltext.Documents(text) {
		d := document{reader: r, Document: parsed, file: name, origin: origin}
		d.read()
	}
}
