package outline

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// Renderer makes the trees of a document's objects. Whatever still means what it meant when it was read
// is rendered as the very node that was read.
type Renderer struct {
	scope    Scope
	classes  *Classes
	names    *names
	document *store.Document
	origins  Origins
	order    documentOrder
	layouts  map[*meta.Class]layout
	depth    int
	// Err is the first reason why an object could not be rendered.
	Err error
}

type layout struct {
	// features has the name first and the children last.
	features  []*meta.Feature
	shorthand *meta.Feature
}

// NewRenderer makes a renderer for d. Origins may be nil.
func NewRenderer(scope Scope, d *store.Document, origins Origins) *Renderer {
	return &Renderer{
		scope: scope, classes: NewClasses(scope.Packages), names: newNames(scope.Store), document: d,
		origins: origins, order: documentOrder{}, layouts: map[*meta.Class]layout{},
	}
}

// Roots renders the document as maps from classes to roots. It starts another map where a class comes up again after another.
func (r *Renderer) Roots() []*Node {
	tops := []*Node{{Kind: Map}}
	for roots := r.document.Roots(); len(roots) > 0; {
		class, list := roots[0].Class(), &Node{Kind: List}
		for ; len(roots) > 0 && roots[0].Class() == class; roots = roots[1:] {
			list.Items = append(list.Items, r.Object(roots[0], class))
		}
		key := r.classes.Spell(class, nil)
		if tops[len(tops)-1].Get(key) != nil {
			tops = append(tops, &Node{Kind: Map})
		}
		if len(list.Items) == 1 && list.Items[0].Kind != List {
			list = list.Items[0]
		}
		tops[len(tops)-1].Put(Key{Name: key}, list)
	}
	return tops
}

func (r *Renderer) layoutOf(class *meta.Class) layout {
	l, ok := r.layouts[class]
	if !ok {
		rank := func(f *meta.Feature) int {
			switch {
			case f.Containment:
				return 2
			case f.Name == "name":
				return 0
			}
			return 1
		}
		l = layout{slices.Clone(class.Features), Shorthand(class)}
		slices.SortStableFunc(l.features, func(a, b *meta.Feature) int { return rank(a) - rank(b) })
		r.layouts[class] = l
	}
	return l
}

// stated is the map that o was read from, with a shorthand spelt out; nil if o was not read from this file.
func (r *Renderer) stated(o *store.Object) *Node {
	was := r.origins[o]
	if f := r.layoutOf(o.Class()).shorthand; was != nil && was.Kind != Map && f != nil {
		return &Node{Kind: Map, Keys: []Key{{Name: f.Name}}, Items: []*Node{was}}
	}
	return was
}

// Object renders o where an object of class declared is expected. It is a map unless it was read as a shorthand.
func (r *Renderer) Object(o *store.Object, declared *meta.Class) *Node {
	n := &Node{Kind: Map, Origin: r.origins[o]}
	if r.depth += 2; r.depth > MaxDepth-4 {
		r.Err = cmp.Or(r.Err, fmt.Errorf("%v lies more than %d objects deep, which only XMI can hold", o, MaxDepth/2-2))
	}
	defer func() { r.depth -= 2 }()
	if r.Err != nil {
		return n
	}
	was := r.stated(o)
	if class := was.Get(ClassKey); o.Class() != declared || class != nil && class.Kind != Blank {
		n.Put(Key{Name: ClassKey}, kept(Text(r.classes.Spell(o.Class(), declared)), class))
	}
	if o.ID != "" {
		n.Put(Key{Name: IDKey}, kept(Text(o.ID), was.Get(IDKey)))
	}
	for _, f := range r.layoutOf(o.Class()).features {
		key := r.classes.FeatureKey(o.Class(), f)
		if value := r.feature(o, f, was.Get(key)); value != nil {
			n.Put(Key{Name: key}, value)
		}
	}
	if was == nil {
		return n
	}
	n.Flow = was.Flow
	if n = inOrderOf(was, n); slices.Equal(n.Items, was.Items) && slices.Equal(n.Keys, was.Keys) {
		return n.Origin
	}
	return n
}

func kept(n, was *Node) *Node {
	if was != nil && was.Equal(n) {
		return was
	}
	return n
}

// inOrderOf puts the keys that were read in their old order, and new keys after them.
func inOrderOf(was, n *Node) *Node {
	sorted := &Node{Kind: Map, Flow: n.Flow, Origin: n.Origin}
	for _, key := range was.Keys {
		if value := n.Get(key.Name); value != nil {
			sorted.Put(key, value)
		}
	}
	for i, key := range n.Keys {
		if was.Get(key.Name) == nil {
			sorted.Put(key, n.Items[i])
		}
	}
	return sorted
}

// feature is nil for a feature that need not be written.
func (r *Renderer) feature(o *store.Object, f *meta.Feature, was *Node) *Node {
	old := valuesOf(was, f)
	switch {
	case f.Transient || f.IsContainer() && (!o.IsRoot() || isLodger(o)):
		return nil
	case !o.IsSet(f) && was != nil && leavesUnset(was, f):
		return was
	case !o.IsSet(f) && (was == nil || f.Many || f.IsReference() || f.Unsettable || o.Get(f).IsNil()):
		return nil
	case f.Opposite != nil && !f.Containment && r.implied(o, f):
		return nil
	}
	list := &Node{Kind: List, Flow: was != nil && was.Flow && was.Kind == List}
	var seen store.Map
	for _, v := range Values(o, f) {
		if f.Containment && v.Object() != nil && v.Object().Document() != r.document && isLodger(v.Object()) {
			continue
		}
		var before *Node
		if len(list.Items) < len(old) {
			before = old[len(list.Items)]
		}
		if refusesRepeats(f) && !v.IsNil() {
			if _, added := seen.Intern(v); !added { // XMI tolerates a repeat, which as a name would be taken for a mistake
				list.Items = append(list.Items, kept(r.uri(f, v.Object()), before))
				continue
			}
		}
		list.Items = append(list.Items, r.value(f, v, before))
	}
	switch {
	case was != nil && slices.Equal(list.Items, old) && (len(old) > 0 || was.Kind == List || !f.Unsettable):
		return was
	case !f.Many && len(list.Items) == 1:
		return list.Items[0]
	case len(list.Items) == 0 && !f.Unsettable:
		return nil
	case f.Containment && isAmbiguous(list.Items, r.layoutOf(f.Target).shorthand):
		for i, item := range list.Items {
			list.Items[i] = &Node{Kind: List, Items: []*Node{item}, Origin: item}
		}
	}
	return list
}

// leavesUnset reports whether n, read as the value of f, leaves f unset.
func leavesUnset(n *Node, f *meta.Feature) bool {
	switch n.Kind {
	case Null:
		return f.Many || !f.IsReference() && !acceptsNull(f) || !f.Unsettable && !f.Default.Present
	case List:
		return len(n.Items) == 0 && !f.Unsettable
	default:
		return n.Kind == Blank
	}
}

func isLodger(o *store.Object) bool {
	if d := o.Document(); d != nil && o.IsRoot() {
		_, ok := d.Form.(Lodger)
		return ok
	}
	return false
}

// leads reports whether f is the end of an opposite pair to write for o: the one that the file had,
// else the single-valued one, else the first by name.
func (r *Renderer) leads(o *store.Object, f *meta.Feature) bool {
	switch back := f.Opposite; {
	case f.Transient:
		return false
	case r.origins[o] != nil:
		return r.stated(o).Get(f.Name) != nil
	case f.Many != back.Many:
		return back.Many
	default:
		return f.Name <= back.Name
	}
}

// implied reports whether loading the opposite ends would give f its values, in their order.
func (r *Renderer) implied(o *store.Object, f *meta.Feature) bool {
	values := Values(o, f)
	if len(values) == 0 || f.Opposite.Opposite != f || f.IsContainer() || r.leads(o, f) {
		return false
	}
	last := -1
	for _, v := range values {
		target := v.Object()
		if target == nil || target.Document() != r.document || !target.Refers(f.Opposite, o) ||
			!r.leads(target, f.Opposite) || r.order.of(target) <= last {
			return false
		}
		last = r.order.of(target)
	}
	return true
}

func (r *Renderer) value(f *meta.Feature, v store.Value, was *Node) *Node {
	target := v.Object()
	switch {
	case v.IsNil():
		return kept(&Node{Kind: Null}, was)
	case target == nil:
		return renderAttribute(f, v, was)
	case f.Containment && target.Document() == r.document && target.Proxy() == "":
		return r.child(target, f.Target)
	case f.Containment || target.Proxy() != "":
	case was != nil && was.Kind == Scalar && r.names.means(r.document, f.Target, was.Text, target):
		return was
	case was.Get(RefKey) == nil:
		if name := r.names.spell(r.document, f.Target, target); name != "" {
			return Text(name)
		}
	}
	return kept(r.uri(f, target), was)
}

// child is written short where it has nothing but its one required feature, unless it was read in full.
func (r *Renderer) child(o *store.Object, declared *meta.Class) *Node {
	n, f := r.Object(o, declared), r.layoutOf(o.Class()).shorthand
	if was := r.origins[o]; f == nil || len(n.Keys) != 1 || n.Keys[0].Name != f.Name || was != nil && was.Kind == Map {
		return n
	}
	short := *n.Items[0]
	if short.Kind != Scalar && short.Kind != List {
		return n
	}
	short.Origin = n.Origin
	return &short
}

func (r *Renderer) uri(f *meta.Feature, target *store.Object) *Node {
	n := &Node{Kind: Map, Flow: true}
	uri, base := r.scope.Links.URI(r.document, target), f.Target
	n.Put(Key{Name: RefKey}, Text(uri))
	if !target.Class().Is(base) {
		base = nil
	}
	dangles := target.Proxy() != "" && strings.HasPrefix(uri, "#")
	if base == nil || dangles || target.Document() != r.document && target.Class() != base {
		n.Put(Key{Name: ClassKey}, Text(r.classes.Spell(target.Class(), base)))
	}
	return n
}
