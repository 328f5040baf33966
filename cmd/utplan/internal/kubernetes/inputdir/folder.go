package inputdir

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/yamltext"
)

const (
	recordName    = ".utplan-import"
	recordFormat  = 1
	recordComment = "# What utplan last imported, by which it tells your edits. Keep it with the files beside it, and don't edit it.\n"
)

// Settings are remembered from one import to the next.
type Settings struct {
	Namespace string `yaml:",omitempty"`
	Cluster   string `yaml:",omitempty"`
	// Names are those of the instances, by workload.
	Names map[string]string
}

type record struct {
	Format    int
	Settings  `yaml:",inline"`
	Generated yaml.Node
}

// Folder is an output folder as it was found.
type Folder struct {
	record
	path  string
	files []*file
	// foreign is a model in another spelling than YAML, or "".
	foreign string
}

// file is a YAML file in the folder.
type file struct {
	name      string
	documents []*yaml.Node
	// read is documents as they were before the merge.
	read []*yaml.Node
	crlf bool
}

// Open reads what a folder holds. It need not exist; afresh, it is taken to be empty.
func Open(path string, afresh bool) (*Folder, error) {
	f := &Folder{path: path}
	entries, err := os.ReadDir(path)
	if afresh || errors.Is(err, fs.ErrNotExist) {
		return f, nil
	} else if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		name := entry.Name()
		switch extension := strings.ToLower(filepath.Ext(name)); {
		case name == recordName:
			err = f.readRecord()
		case entry.IsDir() || strings.HasPrefix(name, "."):
		case extension == ".yaml" || extension == ".yml":
			var read *file
			read, err = f.readFile(name)
			f.files = append(f.files, read)
		case extension == ".csv" || extension == ".tsv" || extension == ".xmi":
			f.foreign = name
		}
		if err != nil {
			return nil, fmt.Errorf("%w\nMend that file, or pass --force to start afresh and lose your edits", err)
		}
	}
	return f, nil
}

// Name is the system's name, which is the folder's unless an earlier import gave it another.
func (f *Folder) Name() string {
	if name := text(get(&f.Generated, "System"), "name"); name != "" {
		return name
	}
	if absolute, err := filepath.Abs(f.path); err == nil {
		return filepath.Base(absolute)
	}
	return filepath.Base(f.path)
}

func (f *Folder) display(name string) string { return filepath.Join(f.path, name) }

func (f *Folder) readRecord() error {
	read, err := f.readFile(recordName)
	if err != nil {
		return err
	}
	if len(read.documents) != 1 || read.documents[0].Decode(&f.record) != nil || f.Format != recordFormat {
		return fmt.Errorf("%s is damaged, or from a later version of utplan", f.display(recordName))
	}
	return nil
}

func (f *Folder) readFile(name string) (*file, error) {
	data, err := os.ReadFile(f.display(name))
	if err != nil {
		return nil, err
	}
	content, err := yamltext.ReadText(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.display(name), err)
	}
	result := &file{name: name, crlf: bytes.Contains(data, []byte("\r"))}
	decoder := yaml.NewDecoder(strings.NewReader(content))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return result, nil
		} else if err != nil {
			return nil, fmt.Errorf("%s:%w", f.display(name), yamltext.SyntaxError(err))
		}
		// Decoding refuses repeated keys, and aliases that would make the copy endless or huge.
		if err := yamltext.Decode(&document, new(any)); err != nil {
			return nil, fmt.Errorf("%s:%w", f.display(name), err)
		}
		result.documents = append(result.documents, copyOf(&document))
		result.read = append(result.read, copyOf(&document))
	}
}

// objectsOf returns the objects of a class at the top of a file.
func (f *file) objectsOf(class string) []*yaml.Node {
	var objects []*yaml.Node
	for _, document := range f.documents {
		for _, object := range elements(get(document.Content[0], class)) {
			if object.Kind == yaml.MappingNode {
				objects = append(objects, object)
			}
		}
	}
	return objects
}

func (f *file) changed() bool { return !slices.EqualFunc(f.read, f.documents, equal) }

func (f *file) render() ([]byte, error) {
	data, err := encode(f.documents, f.documents...)
	if f.crlf {
		data = bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n"))
	}
	return data, err
}
