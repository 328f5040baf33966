package files

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/csvmodel"
	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmi"
	"github.com/utplan/utplan/engine/internal/yamlmodel"
)

// A Set is the model files of one run. It is for one goroutine at a time.
type Set struct {
	*loader
	metamodels *Metamodels
	// base is the registry of the metamodels that the loader's own was made from.
	base      *registry
	documents []*store.Document
	created   map[*store.Document]bool
	outlines  *outline.Loader
	stale     map[*store.Document]staleness
}

type staleness struct {
	edits uint64
	stale bool
}

// NewSet returns an empty set, whose objects go into objects. It never changes the metamodels.
func NewSet(metamodels *Metamodels, objects *store.Store) *Set {
	s := &Set{loader: newLoader(nil, objects), metamodels: metamodels, created: map[*store.Document]bool{}, stale: map[*store.Document]staleness{}}
	s.readOther = s.readOutline
	s.catchUp()
	return s
}

// catchUp takes the metamodels as they are now, while no file has been read against them.
func (s *Set) catchUp() {
	if current := s.metamodels.current.Load(); current != s.base && len(s.byURI) == 0 {
		own := *current
		s.base, s.registry = current, &own
	}
}

// Packages are those of the metamodels, and those that the models brought along.
func (s *Set) Packages() []*meta.Package { return slices.Clip(s.registry.packages) }

// Documents are the files that were given to Load or made by Create, in order.
func (s *Set) Documents() []*store.Document { return slices.Clip(s.documents) }

// Unreadable reports whether a file was missing or malformed, or of no known metamodel.
func (s *Set) Unreadable() bool { return s.unreadable }

type format uint8

const (
	xmlFormat format = iota
	yamlFormat
	csvFormat
	tsvFormat
)

func formatOf(path string) format {
	return map[string]format{
		".yaml": yamlFormat, ".yml": yamlFormat, ".json": yamlFormat, ".csv": csvFormat, ".tsv": tsvFormat,
	}[Source{Path: path}.extension()]
}

// Load reads files, and folders of them, by their extensions. It reports all mistakes, and keeps what it could read.
func (s *Set) Load(sources ...Source) diag.List {
	s.catchUp()
	var metamodels []Source
	files, faults := expand(sources, "model", func(all []Source) []Source {
		models, ecores := s.pickModels(all)
		metamodels = append(metamodels, ecores...)
		return models
	})
	s.faults, s.unreadable = faults, s.unreadable || faults != nil
	if metamodels != nil {
		// They were not asked for, so a model that needs one that is broken will say so.
		s.registry, _, _ = s.registry.with(metamodels)
	}
	for _, file := range files {
		s.read(file)
	}
	if s.outlines != nil {
		s.outlines.PlaceRows() // links of XMI files may lead to them
	}
	for s.link(); s.outlines != nil; s.link() {
		outlines := s.outlines
		s.outlines = nil
		s.unreadable = s.unreadable || outlines.Incomplete
		outlines.Incomplete = s.unreadable
		outlines.Link()
		clear(s.finders)
	}
	return s.faults
}

// pickModels chooses from the files of a folder. Beside other models, .ecore files are their metamodels.
func (s *Set) pickModels(all []Source) (models, metamodels []Source) {
	for _, file := range all {
		switch extension := file.extension(); {
		case extension == ".ecore":
			metamodels = append(metamodels, file)
		case extension == ".json" || extension == ".xsd" || extension == ".genmodel" || extension == ".aird":
		case extension == ".xmi" || formatOf(file.Path) != xmlFormat || s.isModel(file.head()):
			models = append(models, file)
		}
	}
	if models == nil {
		return metamodels, nil
	}
	return models, metamodels
}

func (s *Set) isModel(head []byte) bool {
	return bytes.Contains(head, []byte("xmlns:xmi")) || slices.ContainsFunc(s.registry.packages, func(p *meta.Package) bool {
		return p.NsURI != "" && bytes.Contains(head, []byte(`="`+p.NsURI+`"`))
	})
}

func (s *Set) read(file Source) {
	uri := s.registry.filesystems.uriOf(file)
	if d := s.byURI[uri]; d != nil {
		if d.Linked {
			d.Linked, s.documents = false, append(s.documents, d)
		}
		return
	}
	d := s.store.NewDocument(file.Path)
	d.URI, s.byURI[uri], s.documents = uri, d, append(s.documents, d)
	if !s.readOutline(file, d) {
		s.accept(s.readXMI(file, d), false)
	}
}

func (s *Set) scope(links outline.Links) outline.Scope {
	return outline.Scope{Store: s.store, Packages: append(s.Packages(), ecore.Package(), ecore.XMLType()), Links: links}
}

func (s *Set) readOutline(file Source, d *store.Document) bool {
	if formatOf(file.Path) == xmlFormat {
		return false
	}
	content, err := file.open()
	if err != nil {
		s.faults, s.unreadable = append(s.faults, file.fault(err)), true
		return true
	}
	defer content.Close()
	if s.outlines == nil {
		s.outlines = outline.NewLoader(s.scope(&saving{Set: s}), &s.faults)
	}
	faults := len(s.faults)
	if formatOf(file.Path) == yamlFormat {
		yamlmodel.Read(s.outlines, d, content)
		s.unreadable = s.unreadable || d.RootCount() == 0 && s.faults[faults:].Err() != nil
	} else {
		csvmodel.Read(s.outlines, d, content)
	}
	return true
}

// Resolve serves the readers of other formats.
func (v *saving) Resolve(from *store.Document, uri string, class *meta.Class) (*store.Object, error) {
	if target := v.resolve(from, uri); target != nil {
		return target, nil
	}
	if strings.HasPrefix(uri, "#") {
		return nil, fmt.Errorf("%q leads to no object of this file", uri)
	}
	return v.proxy(class, v.proxyURI(from, uri), false), nil
}

// Create adds an empty file. The extension of its name chooses the ways in which it is written.
func (s *Set) Create(name string) *store.Document {
	d := s.store.NewDocument(name)
	d.URI, d.Changed = diskURI(name), true
	if formatOf(name) == xmlFormat {
		d.Form = xmi.NewLayout(name)
	}
	s.documents, s.created[d] = append(s.documents, d), true
	return d
}

// Proxy is a link to an object that is not loaded. A relative URI is written as it is given.
func (s *Set) Proxy(class *meta.Class, uri string) *store.Object { return s.proxy(class, uri, true) }

// SetSchemaLocation adds a pair to the xsi:schemaLocation of d. Other formats than XMI have none.
func (s *Set) SetSchemaLocation(d *store.Document, namespace, location string) {
	if layout, ok := d.Form.(*xmi.Layout); ok {
		layout.SetSchemaLocation(namespace, location)
		d.Changed = true
	}
}

// SetXMIVersion chooses the version of a file made by Create.
func (s *Set) SetXMIVersion(d *store.Document, version string) error {
	layout, ok := d.Form.(*xmi.Layout)
	if !ok {
		return errors.New(d.Path + " is no XMI file")
	}
	return layout.SetVersion(version)
}

// NeedsSaving reports whether d is new or changed, or has a link whose target has moved from under it.
func (s *Set) NeedsSaving(d *store.Document) bool {
	if d.Changed {
		return true
	}
	if s.stale[d].edits != s.store.Edits() {
		s.stale[d] = staleness{s.store.Edits(), s.hasStaleLink(d)}
	}
	return s.stale[d].stale
}

// Unsaved lists the documents that need saving.
func (s *Set) Unsaved() []*store.Document {
	return slices.DeleteFunc(slices.Clone(s.documents), func(d *store.Document) bool { return !s.NeedsSaving(d) })
}

func (s *Set) hasStaleLink(d *store.Document) bool {
	if _, isXMI := d.Form.(*xmi.Layout); isXMI {
		return slices.ContainsFunc(s.originOf(d).outgoing, func(link outgoing) bool {
			return link.document.Changed && s.finder(link.document).Find(link.fragment) != link.target
		})
	}
	// Other formats link by name, and any change may take a name away or make it ambiguous.
	for o := range d.Objects() {
		for _, f := range o.Class().Features {
			if f.IsReference() && !f.Containment && !f.IsContainer() && slices.ContainsFunc(outline.Values(o, f), func(v store.Value) bool {
				return v.Object() != nil && v.Object().Document() != nil && v.Object().Document().Changed
			}) {
				return true
			}
		}
	}
	return false
}
