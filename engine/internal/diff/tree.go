package diff

import (
	"hash/maphash"
	"slices"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
)

// node is an object of one side.
type node struct {
	*store.Object
	parent   *node
	children []*node
	// index is the position in the containing feature, or among the roots.
	index int
	// label stands for the object where others link to it; content covers its whole subtree.
	label, content uint64
	partner        *node
	// displaced is true of an object that has kept its container but not its place in the order.
	displaced bool
}

// side is one of the two models. Its top stands above the roots and has no object.
type side struct {
	top   *node
	nodes []*node
	of    map[*store.Object]*node
	isOld bool
	// linked has the URIs of the other files that it links to.
	linked map[string]bool
}

func newSide(roots []*store.Object, isOld bool) *side {
	s := &side{top: &node{}, of: map[*store.Object]*node{}, isOld: isOld, linked: map[string]bool{}}
	isRoot := map[*store.Object]bool{}
	for _, root := range roots {
		isRoot[root] = true
	}
	for _, root := range roots {
		if root.Container() != nil && isRoot[outermost(root)] {
			continue // it comes up in the tree of the other file
		}
		for o := range root.Tree() {
			n := &node{Object: o, parent: s.top}
			if o != root {
				n.parent = s.of[o.Container()]
			}
			if siblings := n.parent.children; len(siblings) > 0 && siblings[len(siblings)-1].slot() == n.slot() {
				n.index = siblings[len(siblings)-1].index + 1
			}
			n.parent.children = append(n.parent.children, n)
			s.nodes, s.of[o] = append(s.nodes, n), n
		}
	}
	for _, n := range s.nodes {
		n.label = s.labelOf(n)
	}
	for _, n := range slices.Backward(s.nodes) {
		n.content = n.label
		for _, trait := range s.traits(n) {
			n.content = combine(n.content, trait)
		}
	}
	return s
}

func outermost(o *store.Object) *store.Object {
	for o.Container() != nil {
		o = o.Container()
	}
	return o
}

// slot is the name of the containing feature, or "" for a root.
func (n *node) slot() string {
	if n.parent.Object == nil {
		return ""
	}
	return n.ContainingFeature().Name
}

// isCompared leaves out what a file does not hold.
func isCompared(f *meta.Feature) bool { return !f.Transient && !f.IsContainer() }

// The hashes only propose partners, whose features are then compared. So no result rests on the seed.
var seed = maphash.MakeSeed()

func hashText(text string) uint64 { return maphash.String(seed, text) }

func combine(a, b uint64) uint64 { return maphash.Comparable(seed, [2]uint64{a, b}) }

func hashClass(class *meta.Class) uint64 {
	return combine(hashText(class.Package.NsURI), hashText(class.Name))
}

func (s *side) labelOf(n *node) uint64 {
	label := hashClass(n.Class())
	if name := n.Name(); name != "" {
		return combine(label, hashText(name))
	}
	for _, f := range n.Class().Features {
		if isCompared(f) && !f.IsReference() && n.IsSet(f) {
			label = combine(label, s.trait(n, f))
		}
	}
	return label
}

// traits has a hash for each feature that is set.
func (s *side) traits(n *node) []uint64 {
	var traits []uint64
	for _, f := range n.Class().Features {
		if isCompared(f) && n.IsSet(f) {
			traits = append(traits, s.trait(n, f))
		}
	}
	return traits
}

func (s *side) trait(n *node, f *meta.Feature) uint64 {
	hash := hashText(f.Name)
	for _, v := range outline.Values(n.Object, f) {
		switch target := s.of[v.Object()]; {
		case v.Object() == nil:
			hash = combine(hash, hashText(spell(f, v)))
		case target == nil:
			file, fragment := address(v.Object())
			s.linked[file], hash = true, combine(hash, hashText(fragment))
		case f.Containment:
			hash = combine(hash, target.content)
		default:
			hash = combine(hash, target.label)
		}
	}
	return hash
}

// spell is the text of an attribute's value. Equal values have equal texts.
func spell(f *meta.Feature, v store.Value) string {
	switch {
	case v.IsNil():
		return "null"
	case v.Kind() == store.KindString:
		return strconv.Quote(v.Text())
	}
	return outline.AttributeText(f.Type, v)
}

// address says where an object lies that is part of neither side.
func address(o *store.Object) (file, fragment string) {
	if o.Proxy() != "" {
		file, fragment, _ = strings.Cut(o.Proxy(), "#")
		return file, fragment
	}
	if o.Document() != nil {
		file = o.Document().URI
	}
	var steps []string
	for ; o != nil; o = o.Container() {
		steps = append(steps, step(o, o.Container() == nil, o.Index(), true))
	}
	slices.Reverse(steps)
	return file, strings.Join(steps, "/")
}

// step tells an object from its siblings, for a person.
func step(o *store.Object, isRoot bool, index int, hasSiblings bool) string {
	text := o.Class().Name
	if !isRoot {
		text, hasSiblings = o.ContainingFeature().Name, o.ContainingFeature().Many
	}
	switch name := o.Name(); {
	case !hasSiblings:
		return text
	case name == "":
		return text + "[" + strconv.Itoa(index) + "]"
	case strings.ContainsAny(name, "[]\"\n") || name[0] >= '0' && name[0] <= '9':
		return text + "[" + strconv.Quote(name) + "]"
	default:
		return text + "[" + name + "]"
	}
}

// path leads to n from its root, or from some way above it.
func (n *node) path() string {
	const most = 8
	var steps []string
	for ; n.Object != nil; n = n.parent {
		if len(steps) == most {
			steps = append(steps, "...")
			break
		}
		steps = append(steps, step(n.Object, n.parent.Object == nil, n.index, n.parent.Object != nil || n.hasTwinRoot()))
	}
	slices.Reverse(steps)
	return strings.Join(steps, "/")
}

func (n *node) hasTwinRoot() bool {
	const few = 16
	roots := n.parent.children
	return len(roots) > few || slices.ContainsFunc(roots, func(other *node) bool { return other != n && other.Class() == n.Class() })
}
