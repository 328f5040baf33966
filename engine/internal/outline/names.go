package outline

import (
	"cmp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// A naming is a way to call an object: by its name after the names of that many containers, or by its id.
type naming int

const (
	plainName      naming = 0
	mostContainers naming = 3
	byID                  = mostContainers + 1
)

func (way naming) of(o *store.Object) string {
	if way == byID {
		return idOf(o)
	}
	name := o.Name()
	for ; way > plainName && name != ""; way-- {
		if o = o.Container(); o == nil || o.Name() == "" {
			return ""
		}
		name = o.Name() + "." + name
	}
	return name
}

func idOf(o *store.Object) string {
	f := o.Class().ID
	if f == nil || !o.IsSet(f) {
		return o.ID
	}
	id := o.Get(f)
	if id.IsInt() {
		return strconv.FormatInt(id.Int(), 10)
	}
	return cmp.Or(id.Text(), o.ID)
}

// names finds objects by what they are called. Each index is built when it is first needed.
type names struct {
	store   *store.Store
	groups  map[*store.Document][]*group
	indexes map[indexKey]map[string]holders
}

// group is the objects of one class in one document.
type group struct {
	class   *meta.Class
	objects []*store.Object
}

// indexKey's document is nil for the index of all documents.
type indexKey struct {
	document *store.Document
	class    *meta.Class
	way      naming
}

// holders are the first two objects of a name.
type holders struct{ first, second *store.Object }

func newNames(s *store.Store) *names {
	return &names{store: s, groups: map[*store.Document][]*group{}, indexes: map[indexKey]map[string]holders{}}
}

func (n *names) groupsOf(d *store.Document) []*group {
	if n.groups[d] == nil {
		byClass := map[*meta.Class]*group{}
		for o := range d.Objects() {
			g := byClass[o.Class()]
			if g == nil {
				g = &group{class: o.Class()}
				byClass[g.class], n.groups[d] = g, append(n.groups[d], g)
			}
			g.objects = append(g.objects, o)
		}
	}
	return n.groups[d]
}

// each visits the objects of a class in d or, if d is nil, in all documents that were given.
func (n *names) each(d *store.Document, class *meta.Class, visit func(*store.Object)) {
	if d == nil {
		for _, given := range n.store.Documents {
			if !given.Linked {
				n.each(given, class, visit)
			}
		}
		return
	}
	for _, g := range n.groupsOf(d) {
		if g.class.Is(class) {
			for _, o := range g.objects {
				visit(o)
			}
		}
	}
}

func (n *names) index(key indexKey) map[string]holders {
	index, ok := n.indexes[key]
	if ok {
		return index
	}
	index = map[string]holders{}
	n.each(key.document, key.class, func(o *store.Object) {
		name := norm.NFC.String(key.way.of(o))
		if name == "" {
			return
		}
		if found := index[name]; found.first == nil {
			index[name] = holders{first: o}
		} else if found.second == nil {
			index[name] = holders{found.first, o}
		}
	})
	n.indexes[key] = index
	return index
}

// find looks in the file of the link first, so that a file means the same whatever is loaded beside it.
func (n *names) find(from *store.Document, class *meta.Class, name string) holders {
	name = norm.NFC.String(name)
	dots := naming(strings.Count(name, "."))
	for _, d := range [...]*store.Document{from, nil} {
		for way := plainName; way <= byID; way++ {
			if way > dots && way != byID {
				continue
			}
			if found := n.index(indexKey{d, class, way})[name]; found.first != nil {
				return found
			}
		}
	}
	return holders{}
}

func (n *names) means(from *store.Document, class *meta.Class, name string, target *store.Object) bool {
	return n.find(from, class, name) == holders{first: target}
}

// spell is the plainest name that means target and nothing else, or "".
func (n *names) spell(from *store.Document, class *meta.Class, target *store.Object) string {
	for way := plainName; way <= byID; way++ {
		if name := way.of(target); name != "" && n.means(from, class, name, target) {
			return name
		}
	}
	return ""
}

// all lists the names of the objects of a class, for suggestions.
func (n *names) all(class *meta.Class) []string {
	var all []string
	n.each(nil, class, func(o *store.Object) {
		if name := cmp.Or(o.Name(), idOf(o)); name != "" {
			all = append(all, name)
		}
	})
	return all
}
