package files

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmi"
)

// A loader reads files and those that they link to: models for a Set, or packages for a registry.
type loader struct {
	registry     *registry
	store        *store.Store
	onlyPackages bool
	// readOther reads a file that is not XML, and reports whether it is of such a format.
	readOther func(Source, *store.Document) bool

	byURI    map[string]*store.Document
	readings []*xmi.Reading
	faults   diag.List
	// unreadable is true once a file that was asked for could not be read at all.
	unreadable bool

	origins map[*store.Document]*origin
	proxies map[proxyKey]*store.Object
	finders map[*store.Document]*xmi.Finder
	// edits is the store's count when the finders were made.
	edits uint64
}

func newLoader(r *registry, objects *store.Store) *loader {
	return &loader{
		registry: r, store: objects, byURI: map[string]*store.Document{}, origins: map[*store.Document]*origin{},
		proxies: map[proxyKey]*store.Object{}, finders: map[*store.Document]*xmi.Finder{},
	}
}

func (l *loader) finder(d *store.Document) *xmi.Finder {
	if l.edits != l.store.Edits() {
		l.edits = l.store.Edits()
		clear(l.finders)
	}
	if l.finders[d] == nil {
		l.finders[d] = xmi.NewFinder(d).Among(l.store.Documents)
	}
	return l.finders[d]
}

// readXMI makes the objects of a file.
func (l *loader) readXMI(file Source, d *store.Document) *xmi.Reading {
	content, err := file.open()
	if err != nil {
		return &xmi.Reading{Document: d, Faults: diag.List{file.fault(err)}, Broken: true}
	}
	defer content.Close()
	return xmi.Read(content, l.store, d, xmi.Options{
		ParseTyped:   outline.ParseText,
		OnlyPackages: l.onlyPackages,
		Package:      func(namespace, location string) (*meta.Package, error) { return l.findPackage(d, namespace, location) },
	})
}

// accept queues a reading for linking. A file that only a link led to is not worth an error: if it has
// mistakes it is left out, and links to it stay proxies.
func (l *loader) accept(reading *xmi.Reading, linked bool) bool {
	if i := slices.IndexFunc(reading.Faults, func(d *diag.Diagnostic) bool { return !d.Warning }); i >= 0 && linked {
		l.faults.Warnf(reading.Faults[i].Pos, "links to this file are not followed: %s", reading.Faults[i].Message)
		return false
	}
	l.readings, l.unreadable = append(l.readings, reading), l.unreadable || reading.Broken
	l.originOf(reading.Document).quiet = linked
	return true
}

// link sets the references of all that has been read, which may read more.
func (l *loader) link() {
	for i, children := 0, 0; i < len(l.readings); i++ {
		for ; children < len(l.readings); children++ {
			l.readings[children].LinkChildren(l.resolver(l.readings[children].Document))
		}
		d := l.readings[i].Document
		l.readings[i].Link(l.finder(d), l.resolver(d))
	}
	for _, reading := range l.readings {
		reading.Finish()
		if !l.originOf(reading.Document).quiet {
			l.faults = append(l.faults, reading.Faults...)
		}
	}
	l.readings = nil
}

// readLinked reads the file at uri because a link from another leads there. It is nil if there is no such model.
func (l *loader) readLinked(from *store.Document, uri string) *store.Document {
	file, ok := l.linkedSource(from, uri)
	switch {
	case !ok:
		return nil
	case l.onlyPackages:
		return l.readMetamodel(file, uri, true)
	}
	d := &store.Document{Path: file.Path, URI: uri, Linked: true}
	if !l.readOther(file, d) && !l.accept(l.readXMI(file, d), true) {
		return nil
	}
	l.store.Documents = append(l.store.Documents, d)
	return d
}

// linkedSource is the file at uri, named as from is. A link does not lead to another server or out of an fs.FS.
func (l *loader) linkedSource(from *store.Document, uri string) (Source, bool) {
	origin, _ := splitURI(uri)
	home, _ := splitURI(from.URI)
	if origin != home && !slices.ContainsFunc(l.registry.mappings, func(m Mapping) bool { return mapsTo(m, origin) }) {
		return Source{}, false
	}
	file := l.registry.filesystems.sourceOf(uri)
	if way := relativeURI(from.URI, uri); file.FS == nil && !hasScheme(way) {
		if short := (Source{Path: filepath.Join(filepath.Dir(from.Path), filepath.FromSlash(xmi.Unescape(way)))}); diskURI(short.Path) == uri {
			file = short
		}
	}
	return file, file.isFile()
}

func mapsTo(m Mapping, origin string) bool {
	target, _ := applyMappings([]Mapping{m}, m.From)
	to, _ := splitURI(target)
	return to == origin
}

// findPackage looks among the metamodels, and then where --map or xsi:schemaLocation says.
func (l *loader) findPackage(from *store.Document, namespace, location string) (*meta.Package, error) {
	if p := l.registry.byNamespace[namespace]; p != nil {
		return p, nil
	}
	if l.onlyPackages {
		return nil, fmt.Errorf("a metamodel can't hold objects of %q", namespace)
	}
	if mapped, ok := applyMappings(l.registry.mappings, namespace); ok {
		if p := l.registry.byNamespace[mapped]; p != nil {
			return p, nil
		}
		location = mapped
	}
	if location != "" {
		if p := l.packageAt(from, namespace, location); p != nil {
			return p, nil
		}
	}
	return l.guessPackage(namespace, location)
}

func (l *loader) packageAt(from *store.Document, namespace, location string) *meta.Package {
	base, fragment, _ := strings.Cut(location, "#")
	d, uri := l.locate(from, base)
	if d == nil || !d.Frozen() {
		file, ok := l.linkedSource(from, uri)
		if !ok || file.extension() == ".xsd" {
			return nil
		}
		next, documents, faults := l.registry.with([]Source{file})
		if l.registry, l.faults = next, append(l.faults, faults...); documents == nil {
			return nil
		}
		d = documents[0]
	}
	if p := l.registry.packageOf(xmi.NewFinder(d).Find(fragment)); p != nil && fragment != "" && fragment[0] != '/' {
		return p
	}
	packages := meta.Flatten(l.registry.packagesOf(d))
	if i := slices.IndexFunc(packages, func(p *meta.Package) bool { return p.NsURI == namespace }); i >= 0 {
		return packages[i]
	}
	if fragment == "" {
		fragment = "/"
	}
	return l.registry.packageOf(xmi.NewFinder(d).Find(fragment))
}

// guessPackage finds the package of elements in no namespace or in an older one, or else explains what is missing.
func (l *loader) guessPackage(namespace, location string) (*meta.Package, error) {
	known := []string{ecore.Namespace}
	for _, p := range l.registry.packages {
		if qualified, _ := p.Detail(meta.ExtendedSource, "qualified"); namespace == "" && (qualified == "false" || p.NsURI == "" && p.NsPrefix == "") {
			return p, nil
		}
		if ecore.IsOtherVersion(p, namespace) {
			return p, nil
		}
		known = append(known, p.NsURI)
	}
	switch near := diag.Nearest(namespace, known); {
	case namespace == "":
		return nil, fmt.Errorf("the element is in no namespace, so it names no metamodel; give it a prefix and declare that as the package's nsURI")
	case near != "" && strings.Map(withoutDigits, near) == strings.Map(withoutDigits, namespace):
		return nil, fmt.Errorf("no metamodel has the namespace %q; to read it as another version, add --map %s=%s", namespace, namespace, near)
	case location != "":
		return nil, fmt.Errorf("no metamodel has the namespace %q, and none is at its schema location %s; name its .ecore file with -m", namespace, location)
	default:
		return nil, fmt.Errorf("no metamodel has the namespace %q; name its .ecore file with -m%s", namespace, closeNamespace(namespace, near))
	}
}

func withoutDigits(r rune) rune {
	if r >= '0' && r <= '9' {
		return -1
	}
	return r
}

// closeNamespace suggests only what looks like a slip, since namespaces often share most of their text.
func closeNamespace(wrong, near string) string {
	const slip = 3
	a, b := strings.ToLower(wrong), strings.ToLower(near)
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	if near == "" || max(len(a), len(b)) > slip {
		return ""
	}
	return fmt.Sprintf(", or did you mean %q?", near)
}
