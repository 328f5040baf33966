package engine

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/textfile"
)

// host gives running rules the files around their objects.
type host struct {
	models  *Models
	printed io.Writer
	dir     string
	xml     map[string]store.Value
}

func (h *host) Print(line string) error {
	_, err := fmt.Fprintln(h.printed, line)
	return err
}

func (h *host) WriteFile(name, text string) error {
	h.models.writeText(name, text)
	return nil
}

func (h *host) XML(name string) (store.Value, error) {
	if document, ok := h.xml[name]; ok {
		return document, nil
	}
	path := filepath.FromSlash(name)
	if !filepath.IsAbs(path) {
		path = filepath.Join(h.dir, path)
	}
	text, err := textfile.ReadXMLFile(path)
	if err != nil {
		return store.Value{}, err
	}
	document, err := library.ParseXML(name, text)
	if err != nil {
		return store.Value{}, err
	}
	if h.xml == nil {
		h.xml = map[string]store.Value{}
	}
	h.xml[name] = document
	return document, nil
}

func (h *host) Proxy(class *meta.Class, uri string) *store.Object {
	return h.models.set.Proxy(class, uri)
}

func (h *host) SetSchemaLocation(d *store.Document, nsURI, location string) {
	h.models.set.SetSchemaLocation(d, nsURI, location)
}

func (h *host) SetXMIVersion(d *store.Document, version string) error {
	return h.models.set.SetXMIVersion(d, version)
}

func (h *host) Output(name string) *store.Document { return h.models.output(name) }

func (h *host) Home() *store.Document {
	if documents := h.models.set.Documents(); len(documents) > 0 {
		return documents[0]
	}
	return nil
}
