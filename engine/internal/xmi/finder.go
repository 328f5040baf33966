package xmi

import (
	"slices"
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
	census            census
	names             map[*store.Object]*nameIndex
	keys              map[keyedList]map[string]*store.Object
	chain             []*store.Object
	modelElement      *meta.Class
	lastFeature       *meta.Feature
	lastClass         *meta.Class
	// withoutRows is nil unless edits may have put children after the rows of a table.
	withoutRows map[end]*savedList
	// tree serves while the file is being linked.
	tree *treeIndex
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
	if id == "" || id[0] == '/' || id[len(id)-1] == '?' {
		return false
	}
	for i := range len(id) {
		if c := id[i]; c <= ' ' || c == '#' || c == ':' {
			return false
		}
	}
	return true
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
	for _, link := range slices.Backward(chain) {
		dst = x.appendSegment(append(dst, '/'), link)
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
	if x.census == (census{}) {
		for o := range x.document.Objects() {
			x.census.count(o)
		}
	}
	// As in EMF, the last of equal xmi:ids counts, and the first of equal ID attributes.
	x.byID, x.byAttribute = newIDTable(x.census.ids, xmiID, true), newIDTable(x.census.attributes, attributeID, false)
	batch := make([]*store.Object, 0, batchSize)
	add := func() {
		x.byID.addAll(batch)
		x.byAttribute.addAll(batch)
		batch = batch[:0]
	}
	for o := range x.document.Objects() {
		if batch = append(batch, o); len(batch) == batchSize {
			add()
		}
	}
	add()
}

// A census is how many objects a document has at most, and how many with each kind of id.
type census struct{ objects, ids, attributes int }

func (c *census) count(o *store.Object) {
	c.objects++
	if o.ID != "" {
		c.ids++
	}
	if o.Class().ID != nil {
		c.attributes++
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
