package store

import "runtime"

// Objects that are reached by links lie all over memory. Reading a little of many of them in one tight loop lets
// the processor fetch them side by side, so that the real work finds them in its cache.

// Touch fetches objects with their ids and containers. Some may be nil.
func Touch(objects []*Object) {
	sum := 0
	for _, o := range objects {
		if o != nil {
			sum += len(o.slots) + len(o.ID) + int(o.Form)
		}
	}
	for _, o := range objects {
		switch {
		case o == nil:
		case o.ID != "":
			sum += int(o.ID[0])
		case o.parent != nil:
			sum += len(o.parent.slots) + int(o.parent.Form)
		}
	}
	runtime.KeepAlive(sum) // or the compiler would drop the loads
}

// TouchTargets fetches what the single-valued references of objects lead to.
func TouchTargets(objects []Value) {
	var targets [128]*Object
	n := 0
	for _, v := range objects {
		if o := v.Object(); o != nil {
			for _, slot := range o.slots {
				if target := slot.Object(); target != nil && n < len(targets) {
					targets[n] = target
					n++
				}
			}
		}
	}
	Touch(targets[:n])
}

// TouchLists fetches the lists of children of at most 64 objects. Some may be nil.
func TouchLists(objects []*Object) {
	var slots [64]*Value
	var lists [64]*sequence
	for i, o := range objects {
		if o != nil && o.flags&parenting != 0 {
			slots[i] = &o.slots[o.class.Containments[len(o.class.Containments)-1]]
		}
	}
	for i, slot := range slots[:len(objects)] {
		if slot != nil {
			lists[i] = slot.sequence()
		}
	}
	var items [64][]Value
	for i, q := range lists[:len(objects)] {
		if q != nil {
			items[i] = q.items
		}
	}
	var sum uint64
	for _, list := range items[:len(objects)] {
		if len(list) > 0 {
			sum += list[0].word + list[len(list)/2].word + list[len(list)-1].word
		}
	}
	runtime.KeepAlive(sum)
}
