package outline

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

func (r *File) feature(o *store.Object, f *meta.Feature, n *Node) {
	nodes := valuesOf(n, f)
	if f.Containment && n.Flow && isAmbiguous(nodes, r.shorthand(f.Target)) {
		a, b := nodes[0].Text, nodes[1].Text
		r.Errorf(o, n.Place, "%s can be read in two ways; write [[%s, %s]] for one %s, or [[%s], [%s]] for one each", f.Name, a, b, f.Target.Name, a, b)
		return
	}
	values := make([]value, 0, len(nodes))
	for _, item := range nodes {
		if v, ok := r.value(o, f, item); ok {
			values = append(values, v)
		}
	}
	if f.Many && n.Kind == List {
		o.InitList(f, make([]store.Value, 0, len(values)))
	}
	for _, v := range values {
		if v.link == nil {
			o.Init(f, v.known)
		}
	}
	if slices.ContainsFunc(values, func(v value) bool { return v.link != nil }) {
		r.pending = append(r.pending, pending{r, o, f, values})
	}
}

// isAmbiguous reports whether items such as a and b could be one object or two, as each is short for a list of inner.
func isAmbiguous(items []*Node, inner *meta.Feature) bool {
	return inner != nil && inner.Many && len(items) > 1 &&
		!slices.ContainsFunc(items, func(item *Node) bool { return item.Kind != Scalar || IsSeparated(item.Text, inner) })
}

// value is one value of a feature. While link is not nil, it waits for its target.
type value struct {
	known store.Value
	link  *Node
}

func (r *File) value(o *store.Object, f *meta.Feature, n *Node) (v value, ok bool) {
	switch {
	case n.Kind == Blank:
		r.Errorf(o, n.Place, "%s has an empty item", f.Name)
		return v, false
	case n.Kind == Null && f.Many && !f.Containment && (f.IsReference() || !acceptsNull(f)):
		r.Errorf(o, n.Place, "%s can't hold null; if that is a name, put it in quotes", f.Name)
		return v, false
	case n.Kind == Null:
		return v, f.IsReference() || acceptsNull(f)
	case f.Containment && n.Get(RefKey) == nil:
		child := r.Object(n, f.Target)
		if child == nil {
			o.InitFaulty()
		}
		return value{known: store.Ref(child)}, child != nil
	case f.IsReference():
		return value{link: n}, true
	}
	var err error
	if v.known, err = parseAttribute(f, n); err != nil {
		r.Errorf(o, n.Place, "%s: %v", f.Name, err)
	}
	return v, err == nil
}
