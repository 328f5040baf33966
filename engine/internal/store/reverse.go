package store

import (
	"cmp"
	"slices"

	"github.com/utplan/utplan/engine/internal/meta"
)

// reverseIndex finds the sources of references. It covers a feature from the first time that it is asked about it,
// so a model that is only read and written pays nothing.
type reverseIndex struct {
	features map[*meta.Feature]bool
	// complete is true once a delete has needed all features.
	complete bool
	// ofFrozen stands in for Object.incoming on objects that other stores share.
	ofFrozen map[*Object]**inbound
}

// inbound lists the objects that have referred to one target by one feature. Links that are undone stay
// listed until the next query, which keeps unlinking constant in time.
type inbound struct {
	feature *meta.Feature
	sources []*Object
	next    *inbound
	first   [1]*Object
}

func (r *reverseIndex) head(target *Object) **inbound {
	if !target.frozen() {
		return &target.incoming
	}
	if r.ofFrozen == nil {
		r.ofFrozen = map[*Object]**inbound{}
	}
	if r.ofFrozen[target] == nil {
		r.ofFrozen[target] = new(*inbound)
	}
	return r.ofFrozen[target]
}

func (r *reverseIndex) add(source *Object, f *meta.Feature, target *Object) {
	if r.covers(f) {
		r.record(source, f, target)
	}
}

// covers leaves out containment, where the child knows its one source.
func (r *reverseIndex) covers(f *meta.Feature) bool {
	return !f.Containment && (r.complete || r.features[f])
}

func (r *reverseIndex) record(source *Object, f *meta.Feature, target *Object) {
	head := r.head(target)
	for in := *head; in != nil; in = in.next {
		if in.feature == f {
			in.sources = append(in.sources, source)
			return
		}
	}
	in := &inbound{feature: f, next: *head, first: [1]*Object{source}}
	in.sources, *head = in.first[:], in
}

func (r *reverseIndex) recordSlot(source *Object, slot int) {
	items := source.slots[slot : slot+1]
	if q := items[0].sequence(); q != nil {
		items = q.items
	}
	for _, v := range items {
		if target := v.Object(); target != nil {
			r.record(source, source.class.Features[slot], target)
		}
	}
}

// reverse records the existing links of the features that wanted accepts and the index does not yet cover.
func (s *Store) reverse(wanted func(*meta.Feature) bool) {
	if s.byClass == nil {
		s.Reindex()
	}
	for _, class := range s.classes {
		for slot, f := range class.Features {
			if f.IsReference() && !f.Containment && !s.reversed.covers(f) && wanted(f) {
				for _, o := range s.byClass[class] {
					s.reversed.recordSlot(o, slot)
				}
			}
		}
	}
}

func (s *Store) reverseAll() {
	if !s.reversed.complete {
		s.reverse(func(*meta.Feature) bool { return true })
		s.reversed.complete = true
	}
}

// Referrers are the live objects whose reference f holds target, in document order.
func (s *Store) Referrers(target *Object, f *meta.Feature) []Value {
	if f.Containment {
		if target.via == f && target.parent.Live() {
			return []Value{Ref(target.parent)}
		}
		return nil
	}
	if !s.reversed.covers(f) {
		s.reverse(func(g *meta.Feature) bool { return g == f })
		if s.reversed.features == nil {
			s.reversed.features = map[*meta.Feature]bool{}
		}
		s.reversed.features[f] = true
	}
	in := *s.reversed.head(target)
	for in != nil && in.feature != f {
		in = in.next
	}
	if in == nil {
		return nil
	}
	in.sources = slices.DeleteFunc(in.sources, func(o *Object) bool { return !o.Live() || !o.Refers(f, target) })
	slices.SortFunc(in.sources, func(a, b *Object) int { return cmp.Compare(a.order, b.order) })
	in.sources = slices.Compact(in.sources)
	found := make([]Value, len(in.sources))
	for i, o := range in.sources {
		found[i] = Ref(o)
	}
	return found
}

// LeadsOutside reports whether some reference leads to an instance of class that is in no extent: a proxy, or an
// object of a linked file or a metamodel.
func (s *Store) LeadsOutside(class *meta.Class) bool {
	outside := func(v Value) bool {
		target := v.Object()
		return target != nil && target.flags&indexed == 0 && target.class.Is(class)
	}
	for _, c := range s.classes {
		for slot, f := range c.Features {
			if f.IsReference() && slices.ContainsFunc(s.byClass[c], func(o *Object) bool {
				q := o.slots[slot].sequence()
				return outside(o.slots[slot]) || q != nil && slices.ContainsFunc(q.items, outside)
			}) {
				return true
			}
		}
	}
	return false
}
