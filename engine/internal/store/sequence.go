package store

import "slices"

// sequence holds the values of a many-valued feature or the roots of a document.
// Removing an object leaves a hole that the next whole read closes, so no edit scans the list.
type sequence struct {
	items []Value
	// places finds objects in a long list that does not own them. It is built when first asked.
	places map[*Object]int32
	holes  int32
	// owns is true where the items are children or roots, which know their own place.
	owns bool
	// top is true where they are roots.
	top bool
	// lent is true while a reader may hold items, which must then be copied before any edit but an append.
	lent bool
	// repeats is true where a file listed an object twice, which places can't express.
	repeats bool
	frozen  bool
}

const shortSequence = 16

func (q *sequence) len() int {
	if q == nil {
		return 0
	}
	return len(q.items) - int(q.holes)
}

// view is the items without holes. It stays as it is whatever happens to q.
func (q *sequence) view() []Value {
	if q == nil {
		return nil
	}
	q.compact()
	if !q.lent {
		q.lent = true
	}
	return slices.Clip(q.items)
}

func (q *sequence) compact() {
	if q.holes > 0 {
		q.replace(slices.DeleteFunc(q.items, func(v Value) bool { return v.Kind() == kindNull }))
	}
}

// replace takes items over, which no reader may hold.
func (q *sequence) replace(items []Value) {
	q.items, q.holes, q.lent, q.places = items, 0, false, nil
	if q.owns {
		for i, v := range items {
			if o := v.Object(); o != nil {
				*q.placeOf(o) = int32(i)
			}
		}
	}
}

func (q *sequence) placeOf(o *Object) *int32 {
	if q.top {
		return &o.rank
	}
	return &o.place
}

func (q *sequence) append(v Value) {
	if o := v.Object(); o != nil {
		q.note(o, len(q.items))
	}
	q.items = append(q.items, v)
}

func (q *sequence) note(o *Object, at int) {
	if q.owns {
		*q.placeOf(o) = int32(at)
	} else if q.places != nil {
		known := len(q.places)
		q.places[o] = int32(at)
		q.repeats = q.repeats || len(q.places) == known
	}
}

// find is a position of o in items, or -1.
func (q *sequence) find(o *Object) int {
	switch {
	case q == nil:
		return -1
	case len(q.items) <= shortSequence || q.frozen || q.repeats:
		return slices.IndexFunc(q.items, Ref(o).Same)
	case q.owns:
		if at := int(*q.placeOf(o)); at < len(q.items) && q.items[at].Object() == o {
			return at
		}
		return -1
	case q.places == nil:
		q.places = make(map[*Object]int32, len(q.items))
		for i, v := range q.items {
			if item := v.Object(); item != nil {
				q.note(item, i)
			}
		}
	}
	if at, ok := q.places[o]; ok {
		return int(at)
	}
	return -1
}

// remove takes out every occurrence of o, and reports whether there was one.
func (q *sequence) remove(o *Object) (removed bool) {
	for at := q.find(o); at >= 0; at = q.find(o) {
		if q.lent {
			q.items, q.lent = slices.Clone(q.items), false
		}
		q.items[at], removed = null(), true
		q.holes++
		delete(q.places, o)
	}
	if removed && int(q.holes) > shortSequence+q.len() {
		q.compact()
	}
	return removed
}
