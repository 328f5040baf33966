package outline

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

func (r *File) feature(o *store.Object, f *meta.Feature, n *Node) {
	nodes := valuesOf(n, f)
	if f.Containment && f.Many && n.Flow && r.isFlatList(o, f, n) {
		return
	}
	values := make([]value, 0, len(nodes))
	for _, item := range nodes {
		if v, ok := r.value(o, f, item, f.Many && !f.Containment); ok {
			values = append(values, v)
		}
	}
	if f.Many && n.Kind == List {
		o.InitList(f, make([]store.Value, 0, len(values)))
	}
	for _, v := range values {
		if v.link == nil {
			o.Init(f, v.stored(f))
		}
	}
	if slices.ContainsFunc(values, func(v value) bool { return v.link != nil }) {
		r.pending = append(r.pending, pending{r, o, f, values})
	}
}

// isFlatList refuses [a, b] for objects that are themselves written as lists: it could be one object or two.
func (r *File) isFlatList(o *store.Object, f *meta.Feature, n *Node) bool {
	inner := r.shorthand(f.Target)
	if inner == nil || !inner.Many || n.Kind != List || len(n.Items) < 2 ||
		slices.ContainsFunc(n.Items, func(item *Node) bool { return item.Kind != Scalar || IsSeparated(item.Text, inner) }) {
		return false
	}
	a, b := n.Items[0].Text, n.Items[1].Text
	r.Errorf(o, n.Place, "%s can be read in two ways; write [[%s, %s]] for one %s, or [[%s], [%s]] for one each", f.Name, a, b, f.Target.Name, a, b)
	return true
}

// value is one value of a feature. While link is not nil, it waits for its target.
type value struct {
	// of is the feature itself or, in a feature map, the entry's feature.
	of    *meta.Feature
	known store.Value
	link  *Node
}

func (v value) stored(f *meta.Feature) store.Value {
	if f.IsFeatureMap() {
		return store.EntryOf(v.of, v.known)
	}
	return v.known
}

func (r *File) value(o *store.Object, f *meta.Feature, n *Node, inList bool) (v value, ok bool) {
	v.of = f
	switch {
	case f.IsFeatureMap():
		return r.entry(o, f, n)
	case n.Kind == Blank:
		r.Errorf(o, n.Place, "%s has an empty item", f.Name)
		return v, false
	case n.Kind == Null && inList && (f.IsReference() || !acceptsNull(f)):
		r.Errorf(o, n.Place, "%s can't hold null; if that is a name, put it in quotes", f.Name)
		return v, false
	case n.Kind == Null:
		return v, f.IsReference() || acceptsNull(f)
	case f.Containment && n.Get(RefKey) == nil:
		v.known = store.Ref(r.Object(n, f.Target))
		if v.known.IsNil() {
			o.InitFaulty()
		}
		return v, !v.known.IsNil()
	case f.IsReference():
		v.link = n
		return v, true
	}
	var err error
	if v.known, err = parseAttribute(f, n); err != nil {
		r.Errorf(o, n.Place, "%s: %v", f.Name, err)
	}
	return v, err == nil
}

func (r *File) entry(o *store.Object, f *meta.Feature, n *Node) (value, bool) {
	if len(n.Keys) != 1 {
		r.Errorf(o, n.Place, "each item of %s is one feature's name, a colon and a value", f.Name)
		return value{}, false
	}
	key := n.Keys[0]
	of := r.Classes.feature(o.Class(), key.Name)
	if of == nil {
		r.Errorf(o, key.Place, "%s has no feature %q%s", o.Class().Name, key.Name, Suggest(key.Name, o.Class().FeatureNames()))
		return value{}, false
	}
	v, ok := r.value(o, of, n.Items[0], false)
	if ok && of.IsFeatureMap() {
		if v.link != nil {
			r.Errorf(o, key.Place, "a link can't stand in a feature map within a feature map")
			return v, false
		}
		v = value{of: of, known: v.stored(of)}
	}
	return v, ok
}
