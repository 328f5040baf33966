package xmi

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// The segments of a path are @feature, @feature.index, @feature[key='value'], and among Ecore's objects
// name, name.count and %source%.

// follow walks a path, given without its first slash.
func (x *Finder) follow(path string) (o *store.Object, regular bool) {
	segment, path, more := strings.Cut(path, "/")
	o, regular = x.rootAt(segment)
	for more && o != nil {
		var exact bool
		segment, path, more = strings.Cut(path, "/")
		if strings.HasPrefix(segment, "@") {
			o, exact = x.childByFeature(o, segment[1:])
		} else {
			o, exact = x.childByName(o, segment)
		}
		regular = regular && exact && o != nil && !o.IsRoot()
	}
	return o, regular
}

func (x *Finder) rootAt(segment string) (o *store.Object, regular bool) {
	if segment == "" {
		return x.document.Root(0), x.document.RootCount() == 1
	}
	rank, exact := parseIndex(segment)
	return x.document.Root(rank), exact && x.document.RootCount() > 1
}

// parseIndex is negative for what is no index, and exact if the number has no leading zero.
func parseIndex(text string) (n int, exact bool) {
	const mostDigits = 9
	if text == "" || len(text) > mostDigits {
		return -1, false
	}
	for _, c := range []byte(text) {
		if c < '0' || c > '9' {
			return -1, false
		}
		n = 10*n + int(c-'0')
	}
	return n, text[0] != '0' || n == 0 && len(text) == 1
}

func (x *Finder) featureOf(o *store.Object, name string) *meta.Feature {
	if x.lastClass != o.Class() || x.lastFeature == nil || x.lastFeature.Name != name {
		x.lastClass, x.lastFeature = o.Class(), o.Class().Feature(name)
	}
	return x.lastFeature
}

func (x *Finder) childByFeature(o *store.Object, segment string) (child *store.Object, exact bool) {
	if strings.HasSuffix(segment, "]") {
		name, predicate, _ := strings.Cut(segment[:len(segment)-1], "[")
		if f := x.featureOf(o, name); f != nil && f.Many {
			child = x.childByKeys(o, f, predicate)
		}
		return child, child != nil && child.Container() == o && string(x.appendSegment(nil, child)) == "@"+segment
	}
	name, index := segment, -1
	if dot := strings.LastIndexByte(segment, '.'); dot >= 0 {
		if index, exact = parseIndex(segment[dot+1:]); index >= 0 {
			name = segment[:dot]
		}
	}
	f := x.featureOf(o, name)
	switch {
	case f == nil, f.IsFeatureMap() && x.document.Changed: // edits of its members leave a map's entries behind
		return nil, false
	case f.IsFeatureMap():
		return entryAt(o, f, index), false
	case !f.Many && index < 0:
		child, exact = o.Get(f).Object(), true
	default:
		child, exact = x.childAt(o, f, index), exact && f.Keys == nil
	}
	return child, exact && child != nil && f.Containment && !x.goesByName(o, child)
}

// entryAt is the object of a feature map's entry.
func entryAt(o *store.Object, group *meta.Feature, index int) *store.Object {
	entries := o.Get(group).List()
	if index < 0 || index >= len(entries) {
		return nil
	}
	member, before := o.Class().Feature(entries[index].Text()), 0
	for _, entry := range entries[:index] {
		if entry.Text() == entries[index].Text() {
			before++
		}
	}
	if member != nil {
		if values := (end{o, member}).values(); before < len(values) {
			return values[before].Object()
		}
	}
	return nil
}

func (x *Finder) appendSegment(dst []byte, o *store.Object) []byte {
	parent, f := o.Container(), o.ContainingFeature()
	if x.goesByName(parent, o) {
		return append(dst, x.namesIn(parent).segments[o]...)
	}
	dst = append(append(dst, '@'), f.Name...)
	if !f.Many {
		return dst
	}
	if f.Keys != nil {
		if predicate := predicateOf(o, f.Keys); x.keyed(parent, f, f.Keys)[predicate] == o {
			return append(append(append(dst, '['), predicate...), ']')
		}
	}
	index := x.indexOf(o)
	if index >= 10 {
		return strconv.AppendInt(append(dst, '.'), int64(index), 10)
	}
	return append(dst, '.', '0'+byte(index))
}

func (x *Finder) goesByName(parent, child *store.Object) bool {
	return x.hasNames(parent.Class()) && isNamed(child)
}

func (x *Finder) hasNames(c *meta.Class) bool { return len(c.Supers) > 0 && c.Is(x.modelElement) }

func isNamed(child *store.Object) bool {
	return child.Class().Is(ecore.Package().Class("ENamedElement")) || child.Class().Is(ecore.Package().Class("EAnnotation"))
}

// A nameIndex has the children of one object by their segments, and the other way round.
type nameIndex struct {
	children map[countedName]*store.Object
	segments map[*store.Object]string
}

type countedName struct {
	name  string
	count int
}

// nameOf is the escaped name or source of o, where a lone % stands for none.
func nameOf(o *store.Object) (name string, ok bool) {
	f, format := o.Class().Feature("name"), "%s"
	escape := escapeName
	if o.Class().Is(ecore.Package().Class("EAnnotation")) {
		f, format, escape = o.Class().Feature("source"), "%%%s%%", escapeSource
	}
	switch {
	case f == nil:
		return "", false
	case o.Get(f).IsNil():
		return fmt.Sprintf(format, "%"), true
	}
	return fmt.Sprintf(format, escape(o.Get(f).Text())), true
}

func (x *Finder) namesIn(parent *store.Object) *nameIndex {
	if index := x.names[parent]; index != nil {
		return index
	}
	index := &nameIndex{map[countedName]*store.Object{}, map[*store.Object]string{}}
	counts := map[string]int{}
	for _, child := range parent.Children() {
		// UML2 names its own elements in paths too; they count only where no Ecore object could be meant.
		name, ok := nameOf(child)
		if !ok || parent.Class().Package == ecore.Package() && !x.goesByName(parent, child) {
			continue
		}
		count := counts[name]
		counts[name]++
		index.children[countedName{name, count}], index.segments[child] = child, name
		if plain, _ := splitCount(name); count > 0 || plain != name || name == "" || name[0] == '@' {
			index.segments[child] = name + "." + strconv.Itoa(count)
		}
		if strings.HasPrefix(name, "@") {
			index.segments[child] = "%40" + index.segments[child][1:]
		}
	}
	x.names[parent] = index
	return index
}

func splitCount(segment string) (name string, count int) {
	if dot := strings.LastIndexByte(segment, '.'); dot >= 0 {
		if count, _ = parseIndex(segment[dot+1:]); count >= 0 {
			return segment[:dot], count
		}
	}
	return segment, 0
}

func (x *Finder) childByName(o *store.Object, segment string) (child *store.Object, exact bool) {
	index := x.namesIn(o)
	name, count := splitCount(segment)
	for _, wanted := range [...]countedName{{name, count}, {normalName(name), count}, {normalName(segment), 0}} {
		if child = index.children[wanted]; child != nil {
			return child, index.segments[child] == segment && x.goesByName(o, child)
		}
	}
	return nil, false
}

// normalName escapes a name or source as nameOf does, however it was escaped before.
func normalName(name string) string {
	if len(name) >= 2 && name[0] == '%' && name[len(name)-1] == '%' {
		return "%" + escapeSource(Unescape(name[1:len(name)-1])) + "%"
	}
	return escapeName(Unescape(name))
}
