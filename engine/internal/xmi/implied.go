package xmi

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// A file may leave out what follows from the rest: one end of a pair of opposites, or the erasure of a generic
// type. This file fills that in, and lets the writer leave it out again.

// An end is one object's side of a reference.
type end struct {
	object  *store.Object
	feature *meta.Feature
}

func (e end) values() []store.Value {
	v := e.object.Get(e.feature)
	switch {
	case e.feature.Many:
		return v.List()
	case v.IsNil():
		return nil
	}
	return []store.Value{v}
}

type impliedEnd struct {
	end
	sources []store.Value
}

type statedContainer struct {
	end
	container *store.Object
	line      int
}

// Finish fills in what the file implies. All files that it links to must have been linked.
func (r *Reading) Finish() {
	if r.layout == nil {
		return // the file could not be opened
	}
	for _, stated := range r.containers {
		r.checkContainer(stated)
	}
	implied := map[end]bool{}
	var ends []end
	for _, stated := range r.paired {
		for _, v := range stated.values() {
			other := end{v.Object(), stated.feature.Opposite}
			if wasEmpty, ok := r.answer(stated, other); ok && wasEmpty && !implied[other] {
				implied[other], ends = true, append(ends, other)
			}
		}
	}
	for _, e := range ends {
		imply(e)
	}
	if r.layout.namespaces[ecore.Package()] != "" {
		r.erase()
	}
	r.linking = linking{}
}

func imply(e end) {
	if l, ok := e.object.Document().Form.(*Layout); ok && !e.feature.Transient {
		l.implied = append(l.implied, impliedEnd{e, e.values()})
		l.noteSeats(e.object)
		for _, source := range e.values() {
			l.noteSeats(source.Object())
		}
	}
}

// answer sets the other end of a link, if the file did not.
func (r *Reading) answer(stated, other end) (wasEmpty, ok bool) {
	o, back := other.object, other.feature
	if o == nil || o.Proxy() != "" || o.Document().Frozen() || o.Class().Slot(back) < 0 || o.Refers(back, stated.object) {
		return false, false
	}
	if rival := o.Get(back).Object(); rival != nil {
		if rival.Proxy() == "" && !back.Transient {
			r.warnf(int(stated.object.Line), "%s of %v is %v, but its %s is %v", stated.feature.Name, stated.object, o, back.Name, rival)
		}
		return false, false
	}
	wasEmpty = o.Len(back) == 0
	o.Init(back, store.Ref(stated.object))
	return wasEmpty, true
}

func (r *Reading) checkContainer(stated statedContainer) {
	o, container, down := stated.object, stated.container, stated.feature.Opposite
	switch {
	case o.Container() == container && o.ContainingFeature() == down:
	case o.Container() != nil:
		r.warnf(stated.line, "%s of %v is passed over, since it lies within %v", stated.feature.Name, o, o.Container())
	case container.Proxy() != "" || container.Document().Frozen() || container.Get(down).Object() != nil:
		o.Init(stated.feature, store.Ref(container))
	case container.Class().Slot(down) >= 0 && r.canContain(container, down, o, stated.line):
		container.Init(down, store.Ref(o))
	}
}

// omittedEnds are the implied ends, provided that all of them would be implied again just as they are.
// EMF reads one end alone well only in some orders, so after any change to them both ends are written.
func (l *Layout) omittedEnds() map[end]bool {
	omitted := map[end]bool{}
	for _, e := range l.implied {
		if !slices.EqualFunc(e.values(), e.sources, store.Value.Same) {
			return nil
		}
		omitted[e.end] = true
	}
	for o, was := range l.seats {
		if seatOf(o) != was {
			return nil
		}
	}
	return omitted
}

// A seat is where an object is among the others.
type seat struct {
	document *store.Document
	within   end
	index    int
}

func seatOf(o *store.Object) seat {
	return seat{o.Document(), end{o.Container(), o.ContainingFeature()}, o.Index()}
}

// noteSeats records where o and its containers are, since that decides the order of an implied list.
func (l *Layout) noteSeats(o *store.Object) {
	if l.seats == nil {
		l.seats = map[*store.Object]seat{}
	}
	for ; o != nil && l.seats[o] == (seat{}); o = o.Container() {
		l.seats[o] = seatOf(o)
	}
}

func erasuresOf(e end) (erasures []store.Value) {
	for _, generic := range e.values() {
		if erasure := ecore.Erasure(generic.Object()); erasure != nil {
			erasures = append(erasures, store.Ref(erasure))
		}
	}
	return erasures
}

// erase gives eType and its like the values that the generic types come down to.
func (r *Reading) erase() {
	for o := range r.Document.Objects() {
		for _, twins := range ecore.GenericTwins() {
			if !o.Stated(twins.Generic) || o.Stated(twins.Plain) {
				continue
			}
			erasures := erasuresOf(end{o, twins.Generic})
			for _, v := range erasures {
				o.Init(twins.Plain, v)
			}
			if r.layout.erasures == nil {
				r.layout.erasures = map[end][]store.Value{}
			}
			r.layout.erasures[end{o, twins.Plain}] = erasures
		}
	}
}

// withoutTwins are the values to write for one of Ecore's generic twins. Where a rule has changed the plain one,
// the generic types that it no longer has are left out, as EMF would drop them.
func (l *Layout) withoutTwins(o *store.Object, f *meta.Feature, values []store.Value) []store.Value {
	for _, twins := range ecore.GenericTwins() {
		if f != twins.Plain && f != twins.Generic || !o.IsSet(twins.Generic) {
			continue
		}
		plain := end{o, twins.Plain}
		asRead, wasErased := l.erasures[plain]
		untouched := wasErased && slices.EqualFunc(plain.values(), asRead, store.Value.Same) || !wasErased && !o.IsSet(twins.Plain)
		if f == twins.Plain {
			erasures := erasuresOf(end{o, twins.Generic})
			return slices.DeleteFunc(slices.Clone(values), func(v store.Value) bool { return untouched || slices.ContainsFunc(erasures, v.Same) })
		}
		if !untouched && (wasErased || !f.Many) {
			return slices.DeleteFunc(slices.Clone(values), func(v store.Value) bool { return !o.Refers(twins.Plain, ecore.Erasure(v.Object())) })
		}
	}
	return values
}
