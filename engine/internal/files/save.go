package files

import (
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/csvmodel"
	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmi"
	"github.com/utplan/utplan/engine/internal/yamlmodel"
)

// Destinations are the paths that the documents of one save go to. One that is not listed stays where it was
// read or, if it is new, goes beside the one being written.
type Destinations map[*store.Document]string

// Write writes d as it should stand at its destination, in the format of that name's extension.
func (s *Set) Write(w io.Writer, d *store.Document, to Destinations) error {
	name, listed := to[d]
	v := &saving{Set: s, document: d, to: to, home: d.URI, names: map[string]string{}, fresh: map[lead]string{}}
	if listed {
		v.home = diskURI(name)
	} else {
		name = d.Path
	}
	if err := s.Losses(d, name).Err(); err != nil {
		return err
	}
	switch formatOf(name) {
	case yamlFormat:
		if (Source{Path: name}).extension() == ".json" {
			return yamlmodel.WriteJSON(w, d, s.scope(v))
		}
		return yamlmodel.Write(w, d, s.scope(v))
	case csvFormat:
		return csvmodel.Write(w, d, s.scope(v))
	case tsvFormat:
		return csvmodel.WriteTabs(w, d, s.scope(v))
	default:
		layout, ok := d.Form.(*xmi.Layout)
		if !ok {
			layout = xmi.NewLayout(name)
		}
		if err := xmi.Write(w, d, layout, s.finder(d), v); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		return nil
	}
}

// Losses tells what of d a file of that name has no place for. To lose part of the model is an error.
func (s *Set) Losses(d *store.Document, name string) (losses diag.List) {
	if formatOf(name) == xmlFormat {
		return nil
	}
	for _, u := range xmi.UnheldIn(d) {
		if pos := (diag.Pos{File: d.Path, Line: u.Line}); u.OfModel {
			losses.Errorf(pos, "%s is of no metamodel that was given, so only XML can keep it, and %s would lose it", u.What, name)
		} else {
			losses.Warnf(pos, "only XML can keep %s, so %s is without it, here and further on", u.What, name)
		}
	}
	for _, file := range s.broughtAlong(d) {
		losses.Warnf(diag.Pos{File: d.Path}, "%s can't say where its metamodels are, so read it with -m %s", name, file)
	}
	return losses
}

// broughtAlong lists the metamodel files that d's objects need and that were found without being given.
func (s *Set) broughtAlong(d *store.Document) (paths []string) {
	if len(s.registry.files) == len(s.base.files) {
		return nil
	}
	used := map[*meta.Package]bool{}
	for o := range d.Objects() {
		used[o.Class().Package] = true
	}
	for _, file := range s.registry.files {
		packages := meta.Flatten(s.registry.packagesOf(file))
		if !slices.Contains(s.base.files, file) && slices.ContainsFunc(packages, func(p *meta.Package) bool { return used[p] }) {
			paths = append(paths, file.Path)
		}
	}
	return paths
}

// URI is a link to target as from would have it where it was read.
func (s *Set) URI(from *store.Document, target *store.Object) string {
	v := &saving{Set: s, document: from, home: from.URI, names: map[string]string{}, fresh: map[lead]string{}}
	return v.URI(from, target)
}

// A saving is one document on its way to its destination, home.
type saving struct {
	*Set
	document *store.Document
	to       Destinations
	home     string
	// names has what each file name that the document spelt becomes, and fresh the name of each other file.
	names map[string]string
	fresh map[lead]string
}

func (v *saving) Package(namespace string) *meta.Package { return v.registry.byNamespace[namespace] }

func (v *saving) Profile(p *meta.Package) string {
	for _, d := range v.registry.files {
		for _, root := range d.Roots() {
			if xmi.IsExtract(d) && v.registry.packageOf(root) == p && root.ID != "" {
				file := lead{v.byURI[d.URI], d.URI}
				return v.nameOf(file) + "#" + root.ID
			}
		}
	}
	return ""
}

// Untouched is false beside other files, since their links may have set opposites in this one.
func (v *saving) Untouched() bool {
	return v.store.Edits() == 0 && !v.document.Changed && len(v.store.Documents) == 1
}

func (v *saving) URI(_ *store.Document, target *store.Object) string {
	href, _ := v.Href(target, "")
	return href
}

func (v *saving) Href(target *store.Object, spelt string) (href string, kept bool) {
	name, fragment, _ := strings.Cut(spelt, "#")
	if to, known := v.originOf(v.document).leads[name]; known && spelt != "" {
		if target.Proxy() != "" {
			kept = target.Proxy() == v.proxyURI(v.document, spelt)
		} else {
			kept = to.document == target.Document() && v.finder(to.document).Find(fragment) == target
		}
		if kept {
			return v.moved(name, to) + spelt[len(name):], true
		}
	}
	if target.Proxy() == "" {
		d := target.Document()
		return v.nameOf(lead{d, d.URI}) + "#" + v.finder(d).Fragment(target), false
	}
	name, _, _ = strings.Cut(target.Proxy(), "#")
	if !isLocal(name) {
		return target.Proxy(), false
	}
	return v.nameOf(lead{v.byURI[name], name}) + target.Proxy()[len(name):], false
}

func (v *saving) Location(spelt string) string {
	name, _, _ := strings.Cut(spelt, "#")
	var to lead
	to.document, to.uri = v.locate(v.document, name)
	return v.moved(name, to) + spelt[len(name):]
}

// placeOf is the URI of a file after the save.
func (v *saving) placeOf(to lead) string {
	if destination, ok := v.to[to.document]; ok {
		return diskURI(destination)
	}
	if v.created[to.document] {
		return resolveURI(v.home, relativeURI(v.document.URI, to.uri))
	}
	return to.uri
}

// moved is what a file's name becomes at the destination. It stays as it is wherever it can.
func (v *saving) moved(name string, to lead) string {
	moved, known := v.names[name]
	if known || name == "" {
		return moved
	}
	place, leadsNow := v.placeOf(to), resolveURI(v.home, name)
	isByPath := !hasScheme(name) && resolveURI(v.document.URI, name) == to.uri && strings.HasPrefix(to.uri, fileScheme)
	source := v.registry.filesystems.sourceOf
	moved = name
	// A link to a file that is not there has nothing to keep up with, and a copy of that file serves as well.
	if leadsNow != place && (place != to.uri || isByPath && source(place).isFile() && !sameBytes(source(place), source(leadsNow))) {
		moved = relativeURI(v.home, place)
	}
	v.names[name] = moved
	return moved
}

// nameOf is how a new link names a file: as the document's other links do, or else as EMF would.
func (v *saving) nameOf(to lead) string {
	name, known := v.fresh[to]
	if known || to.document == v.document {
		return name
	}
	place := v.placeOf(to)
	if spelt, ok := v.originOf(v.document).spelt[to]; ok {
		name = v.moved(spelt, to)
	} else if name = v.aliasOf(to); name == "" || place != to.uri {
		name = relativeURI(v.home, place)
	}
	v.fresh[to] = name
	return name
}

// aliasOf is a name for a file that is better than its path, or "".
func (v *saving) aliasOf(to lead) string {
	for _, d := range v.store.Documents {
		if spelt := v.originOf(d).spelt[to]; hasScheme(spelt) && !isLocal(spelt) {
			return spelt
		}
	}
	if !strings.HasPrefix(to.uri, fsScheme) || strings.HasPrefix(v.home, fsScheme) {
		return ""
	}
	if to.document != nil && to.document.Frozen() {
		return namespaceOf(to.document.Root(0))
	}
	return path.Base(to.uri)
}
