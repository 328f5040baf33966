package xmi

import (
	"hash/maphash"
	"math/bits"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// A Finder translates between the objects of a document and the fragments of links to them: an xmi:id, the
// value of an ID attribute, or a path. It builds its indexes as it needs them, so it serves until the next edit.
type Finder struct {
	document *store.Document
	// byID and byAttribute are built together.
	byID, byAttribute *idTable
	names             map[*store.Object]*nameIndex
	keys              map[keyedList]map[string]*store.Object
	chain             []*store.Object
	modelElement      *meta.Class
	lastFeature       *meta.Feature
	lastClass         *meta.Class
}

// NewFinder returns a finder for d.
func NewFinder(d *store.Document) *Finder {
	return &Finder{
		document: d, names: map[*store.Object]*nameIndex{}, keys: map[keyedList]map[string]*store.Object{},
		modelElement: ecore.Package().Class("EModelElement"),
	}
}

// Find returns the object that a fragment leads to, or nil.
func (x *Finder) Find(fragment string) *store.Object {
	o, _ := x.find(fragment)
	return o
}

// find also reports whether the fragment is the one of its kind that appendFragment gives.
func (x *Finder) find(fragment string) (o *store.Object, regular bool) {
	// Some tools add a description between question marks.
	if rest, ok := strings.CutSuffix(fragment, "?"); ok {
		if i := strings.LastIndexByte(rest, '?'); i > 0 {
			fragment = rest[:i]
			o, _ = x.findPlain(fragment)
			return o, false
		}
	}
	if o, regular = x.findPlain(fragment); o == nil && strings.Contains(fragment, "%") && fragment[0] != '/' {
		o, _ = x.findPlain(Unescape(fragment))
	}
	return o, regular
}

func (x *Finder) findPlain(fragment string) (o *store.Object, regular bool) {
	if strings.HasPrefix(fragment, "/") {
		return x.follow(fragment[1:])
	}
	x.index()
	if o = x.byID.find(fragment); o != nil {
		return o, isSafeID(fragment)
	}
	o = x.byAttribute.find(fragment)
	return o, o != nil && o.ID == "" && isSafeID(fragment)
}

// isSafeID reports whether EMF would read id, in a list of links, as that id.
func isSafeID(id string) bool {
	for i := range len(id) {
		if c := id[i]; c <= ' ' || c == '#' || c == ':' {
			return false
		}
	}
	return id != "" && id[0] != '/' && id[len(id)-1] != '?'
}

// Fragment is how a link leads to o: by the first of xmi:id, ID attribute and path that is sure to find it.
func (x *Finder) Fragment(o *store.Object) string { return string(x.appendFragment(nil, o, false)) }

func (x *Finder) appendFragment(dst []byte, o *store.Object, asPath bool) []byte {
	if !asPath && (o.ID != "" || o.Class().ID != nil) {
		x.index()
		if isSafeID(o.ID) && (!x.byID.repeats || x.byID.find(o.ID) == o) {
			return append(dst, o.ID...)
		}
		if id := attributeID(o); isSafeID(id) && x.byID.find(id) == nil && (!x.byAttribute.repeats || x.byAttribute.find(id) == o) {
			return append(dst, id...)
		}
	}
	return x.appendPath(dst, o)
}

func (x *Finder) appendPath(dst []byte, o *store.Object) []byte {
	chain := x.chain[:0]
	for ; !o.IsRoot() && o.Container() != nil; o = o.Container() {
		chain = append(chain, o)
	}
	x.chain = chain
	if dst = append(dst, '/'); x.document.RootCount() > 1 {
		dst = strconv.AppendInt(dst, int64(o.Index()), 10)
	}
	for i := len(chain) - 1; i >= 0; i-- {
		dst = x.appendSegment(append(dst, '/'), chain[i])
	}
	return dst
}

func xmiID(o *store.Object) string { return o.ID }

func attributeID(o *store.Object) string {
	if f := o.Class().ID; f != nil && f.Type != nil && !f.Many && o.IsSet(f) && !o.Get(f).IsNil() {
		return ecore.Format(f.Type, o.Get(f))
	}
	return ""
}

func (x *Finder) index() {
	if x.byID != nil {
		return
	}
	var ids, attributes int
	for o := range x.document.Objects() {
		if o.ID != "" {
			ids++
		}
		if o.Class().ID != nil {
			attributes++
		}
	}
	x.byID, x.byAttribute = newIDTable(ids, xmiID), newIDTable(attributes, attributeID)
	for o := range x.document.Objects() {
		// As in EMF, the last of equal xmi:ids counts, and the first of equal ID attributes.
		x.byID.add(o, true)
		x.byAttribute.add(o, false)
	}
}

// ids lists what links could have meant.
func (x *Finder) ids() (ids []string) {
	const most = 20_000
	for o := range x.document.Objects() {
		if ids = append(ids, o.ID, attributeID(o)); len(ids) > most {
			break
		}
	}
	return ids
}

// An idTable is a hash table that takes its keys from the objects, in a fifth of a map's memory.
type idTable struct {
	objects []*store.Object
	// marks hold a byte of each key's hash, or 0 at a free place, so that a search seldom looks at a wrong object.
	marks   []byte
	key     func(*store.Object) string
	seed    maphash.Seed
	repeats bool
}

func newIDTable(n int, key func(*store.Object) string) *idTable {
	size := n + n/3 + 1
	return &idTable{objects: make([]*store.Object, size), marks: make([]byte, size), key: key, seed: maphash.MakeSeed()}
}

// place is where id is, or else the free place where it would go.
func (t *idTable) place(id string) (at int, mark byte) {
	hash := maphash.String(t.seed, id)
	start, _ := bits.Mul64(hash, uint64(len(t.marks)))
	at, mark = int(start), max(byte(hash), 1)
	for t.marks[at] != 0 && (t.marks[at] != mark || t.key(t.objects[at]) != id) {
		if at++; at == len(t.marks) {
			at = 0
		}
	}
	return at, mark
}

func (t *idTable) find(id string) *store.Object {
	at, _ := t.place(id)
	return t.objects[at]
}

func (t *idTable) add(o *store.Object, replace bool) {
	id := t.key(o)
	if id == "" {
		return
	}
	at, mark := t.place(id)
	taken := t.marks[at] != 0
	if t.repeats = t.repeats || taken; replace || !taken {
		t.objects[at], t.marks[at] = o, mark
	}
}
