// Package files is the set of files that a run works on. It finds metamodels and models, reads each by its
// format, follows the links between them and writes them to new places. It opens local files only.
package files

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// Metamodels are the packages that models can be read against. Concurrent runs may share them.
type Metamodels struct {
	loading sync.Mutex
	current atomic.Pointer[registry]
}

// A registry is never changed once others can see it: loading more makes a new one.
type registry struct {
	mappings    []Mapping
	filesystems filesystems
	builder     *ecore.Builder
	packages    []*meta.Package
	byNamespace map[string]*meta.Package
	// documents has the files by their URIs and by the namespaces of their packages.
	documents map[string]*store.Document
	files     []*store.Document
}

// NewMetamodels returns Ecore and XMLType. The mappings hold for all links, those of models too.
func NewMetamodels(mappings []Mapping) *Metamodels {
	m := &Metamodels{}
	m.current.Store(&registry{
		mappings: mappings, builder: ecore.NewBuilder(), documents: map[string]*store.Document{},
		byNamespace: map[string]*meta.Package{ecore.Namespace: ecore.Package(), ecore.XMLTypeNamespace: ecore.XMLType()},
	})
	return m
}

// Clone returns metamodels that can be added to without changing m.
func (m *Metamodels) Clone() *Metamodels {
	clone := &Metamodels{}
	clone.current.Store(m.current.Load())
	return clone
}

// Packages are all that were loaded, subpackages too, in order. The built-in ones are not among them.
func (m *Metamodels) Packages() []*meta.Package { return slices.Clip(m.current.Load().packages) }

// Load reads .ecore files, folders of them and UML profiles, with the files that they link to, and returns the
// root packages of the sources. A file or namespace that was loaded before gives the packages that it gave then.
func (m *Metamodels) Load(sources ...Source) ([]*meta.Package, diag.List) {
	m.loading.Lock()
	defer m.loading.Unlock()
	files, faults := expand(sources, ".ecore file", func(all []Source) []Source {
		return slices.DeleteFunc(all, func(s Source) bool { return s.extension() != ".ecore" })
	})
	next, documents, more := m.current.Load().with(files)
	m.current.Store(next)
	var packages []*meta.Package
	for _, d := range documents {
		for _, p := range next.packagesOf(d) {
			if !slices.Contains(packages, p) {
				packages = append(packages, p)
			}
		}
	}
	return packages, append(faults, more...)
}

func (r *registry) packagesOf(d *store.Document) (packages []*meta.Package) {
	for _, root := range d.Roots() {
		if p := r.packageOf(root); p != nil {
			packages = append(packages, p)
		}
	}
	return packages
}

func (r *registry) packageOf(o *store.Object) *meta.Package {
	if o != nil && ecore.Document(o.Document().URI) != nil {
		return r.byNamespace[o.Document().URI]
	}
	return r.builder.PackageOf(o)
}

// with returns a registry that has the files too, and the documents of those that could be read.
func (r *registry) with(files []Source) (*registry, []*store.Document, diag.List) {
	next := *r
	next.documents, next.byNamespace, next.builder = maps.Clone(r.documents), maps.Clone(r.byNamespace), r.builder.Clone()
	next.files, next.packages = slices.Clip(r.files), slices.Clip(r.packages)
	l := newLoader(&next, &store.Store{})
	l.onlyPackages = true
	var documents []*store.Document
	for _, file := range files {
		if d := l.readMetamodel(file, next.filesystems.uriOf(file), false); d != nil {
			documents = append(documents, d)
		}
	}
	l.link()
	var roots []*store.Object
	for _, d := range next.files[len(r.files):] {
		roots = append(roots, d.Roots()...)
	}
	l.faults = append(l.faults, next.builder.Build(roots)...)
	for _, d := range next.files[len(r.files):] {
		d.Freeze()
		next.register(next.packagesOf(d))
	}
	return &next, documents, l.faults
}

// register lets the first package of each namespace have it. ATL's have only names, which then serve.
func (r *registry) register(roots []*meta.Package) {
	for _, p := range meta.Flatten(roots) {
		namespace := p.NsURI
		if namespace == "" {
			namespace = p.Name
		}
		first := r.byNamespace[namespace]
		if first == nil {
			r.byNamespace[namespace] = p
		}
		// A profile keeps its older definitions after the newest, and each has the same classes.
		if first == nil || p.Parent != nil || first.Name != p.Name || p.NsURI == "" {
			r.packages = append(r.packages, p)
		}
	}
}

func namespaceOf(p *store.Object) string { return p.Get(p.Class().Feature("nsURI")).Text() }

// readMetamodel returns the document that has a file's packages, or nil.
func (l *loader) readMetamodel(file Source, uri string, linked bool) *store.Document {
	r := l.registry
	if d := r.documents[uri]; d != nil {
		return d
	}
	d := &store.Document{Path: file.Path, URI: uri, Linked: true}
	reading := l.readXMI(file, d)
	if !reading.Broken && d.RootCount() == 0 {
		reading.Faults.Errorf(diag.Pos{File: file.Path}, "the file holds no EPackage, so it is no metamodel")
	}
	if !l.accept(reading, linked) || d.RootCount() == 0 {
		return nil
	}
	namespace := namespaceOf(d.Root(0))
	if first := l.metamodelNamed(namespace); first != nil && d.RootCount() == 1 && first.RootCount() == 1 && namespaceOf(first.Root(0)) == namespace {
		if ecore.Document(namespace) == nil {
			l.warnOfRival(d, first)
		}
		l.readings = l.readings[:len(l.readings)-1]
		r.documents[uri] = first
		return first
	}
	r.documents[uri], r.files = d, append(r.files, d)
	for pending := d.Roots(); len(pending) > 0; pending = pending[1:] {
		p := pending[0]
		if namespace := namespaceOf(p); namespace != "" && p.Proxy() == "" && l.metamodelNamed(namespace) == nil {
			r.documents[namespace] = d
		}
		for _, sub := range p.Get(p.Class().Feature("eSubpackages")).List() {
			pending = append(pending, sub.Object())
		}
	}
	return d
}

func (l *loader) metamodelNamed(namespace string) *store.Document {
	if d := ecore.Document(namespace); d != nil {
		return d
	}
	return l.registry.documents[namespace]
}

// warnOfRival tells of a second file with the namespace of the first, unless it has the same elements.
func (l *loader) warnOfRival(second, first *store.Document) {
	names := func(d *store.Document) (names []string) {
		for o := range d.Objects() {
			if o.Name() != "" {
				names = append(names, o.Name())
			}
		}
		return names
	}
	if !slices.Equal(names(first), names(second)) {
		l.faults.Warnf(second.Root(0).Pos(), "%s has this nsURI too and was given first, so its classes are used", first.Path)
	}
}
