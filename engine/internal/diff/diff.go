// Package diff tells how two models differ, by object and feature. Its time grows almost linearly with their size.
package diff

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
)

// Kind is the kind of a Change.
type Kind string

// The kinds of change. What is added or removed takes its contents with it.
const (
	Added   Kind = "added"
	Removed Kind = "removed"
	Moved   Kind = "moved"
	Changed Kind = "changed"
)

// Change is one difference.
type Change struct {
	Kind Kind
	// Object is a path such as Library/books[Emma], in the new model unless the object was removed.
	Object, Class string
	// Feature is the one that was changed.
	Feature string
	// Old and New are the values of the feature, or the places of an object that was moved.
	Old, New       string
	OldPos, NewPos diag.Pos
}

func (c Change) String() string {
	var text string
	switch c.Kind {
	case Changed:
		text = fmt.Sprintf("changed %s of %s: %s -> %s", c.Feature, c.Object, c.Old, c.New)
	case Moved:
		text = fmt.Sprintf("moved %s %s: %s -> %s", c.Class, c.Object, c.Old, c.New)
	default:
		text = fmt.Sprintf("%s %s %s", c.Kind, c.Class, c.Object)
	}
	if place := cmp.Or(c.NewPos, c.OldPos).String(); place != "" {
		return place + ": " + text
	}
	return text
}

// Compare lists what turns the model with roots a into that with roots b: first what is removed, then the rest
// in b's order. The two may come from separate loads of one metamodel.
func Compare(a, b []*store.Object) []Change {
	r := &report{a: newSide(a, true), b: newSide(b, false), rootOrderCounts: inOneFile(a) && inOneFile(b)}
	match(r.a, r.b)
	for _, n := range r.a.nodes {
		if n.partner == nil && n.parent.partner != nil {
			r.add(Change{Kind: Removed, OldPos: n.Pos()}, n)
		}
	}
	for _, n := range r.b.nodes {
		if n.partner != nil {
			r.place(n.partner, n)
			r.features(n.partner, n)
		} else if n.parent.partner != nil {
			r.add(Change{Kind: Added, NewPos: n.Pos()}, n)
		}
	}
	return r.changes
}

func inOneFile(roots []*store.Object) bool {
	return !slices.ContainsFunc(roots, func(o *store.Object) bool { return o.Document() != roots[0].Document() })
}

type report struct {
	a, b            *side
	rootOrderCounts bool
	changes         []Change
}

func (r *report) add(c Change, n *node) {
	c.Object, c.Class = n.path(), n.Class().Name
	r.changes = append(r.changes, c)
}

func (r *report) place(a, b *node) {
	c := Change{Kind: Moved, OldPos: a.Pos(), NewPos: b.Pos()}
	switch {
	case a.parent.partner != b.parent || a.slot() != b.slot():
		c.Old, c.New = a.home(), b.home()
	case a.displaced && (a.slot() != "" || r.rootOrderCounts):
		c.Old, c.New = "index "+strconv.Itoa(a.index), "index "+strconv.Itoa(b.index)
	default:
		return
	}
	r.add(c, b)
}

func (n *node) home() string {
	if n.slot() == "" {
		return "the top of the file"
	}
	return n.parent.path() + "/" + n.slot()
}

func (r *report) features(a, b *node) {
	if a.ID != b.ID {
		r.add(Change{Kind: Changed, Feature: outline.IDKey, Old: spellID(a.ID), New: spellID(b.ID), OldPos: a.Pos(), NewPos: b.Pos()}, b)
	}
	for _, g := range b.Class().Features {
		f := g
		if a.Class().Slot(g) < 0 {
			f = a.Class().Feature(g.Name)
		}
		if f == nil || !isCompared(g) || !a.IsSet(f) && !b.IsSet(g) {
			continue
		}
		old, now := r.a.items(a, f, r.b), r.b.items(b, g, r.a)
		// Children are reported on their own. Only a list that is set to be empty would go unseen.
		sameState := a.IsSet(f) == b.IsSet(g) || !g.Unsettable || g.Containment && len(a.children)+len(b.children) > 0
		if sameState && sameItems(old, now, g.Unordered) {
			continue
		}
		c := Change{Kind: Changed, Feature: g.Name, OldPos: a.FeaturePos(f), NewPos: b.FeaturePos(g)}
		c.Old, c.New = show(a, f, old, now), show(b, g, now, old)
		r.add(c, b)
	}
}

func spellID(id string) string {
	if id == "" {
		return "unset"
	}
	return strconv.Quote(id)
}

// item is a value in a form that can be compared across the sides.
type item struct {
	// identity is the same node for two partners.
	identity *node
	text     string
}

type shownItem struct {
	item
	target *node
}

// items lists the values of a feature, but for children.
func (s *side) items(n *node, f *meta.Feature, other *side) []shownItem {
	var items []shownItem
	for i, v := range outline.Values(n.Object, f) {
		switch target := s.of[v.Object()]; {
		case f.Containment && (target != nil || !f.Many && v.IsNil()):
		case v.Object() == nil:
			items = append(items, shownItem{item: item{text: spell(f, v)}})
		case target == nil:
			file, fragment := address(v.Object())
			if file == n.Document().URI {
				file = ""
			} else if !other.linked[file] { // the sides may lie in two folders, each with its own copy of that file
				file = outline.RelativeURI(n.Document(), file)
			}
			if f.Containment && f.Many && !f.Unordered { // its siblings are not in this list to show its place
				fragment += " at index " + strconv.Itoa(i)
			}
			items = append(items, shownItem{item: item{text: file + "#" + fragment}})
		case s.isOld && target.partner != nil:
			items = append(items, shownItem{item{identity: target.partner}, target})
		default:
			items = append(items, shownItem{item{identity: target}, target})
		}
	}
	return items
}

func sameItems(a, b []shownItem, inAnyOrder bool) bool {
	if len(a) != len(b) || !inAnyOrder {
		return slices.EqualFunc(a, b, func(x, y shownItem) bool { return x.item == y.item })
	}
	counts := map[item]int{}
	for _, x := range a {
		counts[x.item]++
	}
	for _, y := range b {
		if counts[y.item]--; counts[y.item] < 0 {
			return false
		}
	}
	return true
}

// show spells a feature's values. Of a long list it shows the part in which it differs from other.
func show(n *node, f *meta.Feature, items, other []shownItem) string {
	const most = 8
	if !n.IsSet(f) && (f.Unsettable || !f.Many && n.Get(f).IsNil()) {
		return "unset"
	}
	from, to := 0, len(items)
	if shorter := min(len(items), len(other)); max(len(items), len(other)) > most {
		for from < shorter && items[from].item == other[from].item {
			from++
		}
		for same := 1; from+same <= shorter && items[to-1].item == other[len(other)-same].item; same++ {
			to--
		}
		from, to = max(from-1, 0), min(to+1, from+most, len(items))
	}
	var texts []string
	if from > 0 {
		texts = append(texts, "...")
	}
	for _, each := range items[from:to] {
		texts = append(texts, each.show(other))
	}
	if to < len(items) {
		texts = append(texts, "...")
	}
	if !f.Many {
		return cmp.Or(strings.Join(texts, ""), "null")
	}
	return "[" + strings.Join(texts, ", ") + "]"
}

// show calls a target by its name, unless that would hide the difference from a namesake among other.
func (i shownItem) show(other []shownItem) string {
	if i.target == nil {
		return i.text
	}
	name := i.target.Name()
	if name == "" || slices.ContainsFunc(other, func(o shownItem) bool { return o.target != nil && o.item != i.item && o.target.Name() == name }) {
		return i.target.path()
	}
	return name
}
