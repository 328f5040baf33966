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
	for _, o := range objects {
		if o != nil && o.ID == "" && o.parent != nil && o.parent.parent != nil {
			sum += len(o.parent.parent.slots) + int(o.parent.parent.Form)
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
