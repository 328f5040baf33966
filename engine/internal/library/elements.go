package library

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
)

var elementFunctions = []Function{
	{Signature: "filter(xs : List<T>, test : T -> Bool) : List<T>", Doc: "The elements that pass.", Run: filter},
	{Signature: "map(xs : List<T>, f : T -> U) : List<U>", Doc: "The value of f for each element.", Run: mapList},
	{Signature: "flatMap(xs : List<T>, f : T -> List<U>) : List<U>", Doc: "The lists that f gives, one after another.", Run: flatMap},
	{Signature: "all(xs : List<T>, test : T -> Bool) : Bool", Doc: "Whether every element passes.", Run: quantifier(false, false)},
	{Signature: "any(xs : List<T>, test : T -> Bool) : Bool", Doc: "Whether some element passes.", Run: quantifier(true, true)},
	{Signature: "none(xs : List<T>, test : T -> Bool) : Bool", Doc: "Whether no element passes.", Run: quantifier(true, false)},
	{Signature: "one(xs : List<T>, test : T -> Bool) : Bool", Doc: "Whether exactly one element passes.", Run: one},
	{Signature: "count(xs : List<T>, test : T -> Bool) : Int", Doc: "How many elements pass.", Run: count},
	{Signature: "count(xs : List<Bool>) : Int", Doc: "How many elements are true.", Run: count},
	{Signature: "find(xs : List<T>, test : T -> Bool) : T", Doc: "The first element that passes, or nil.", Run: finder(false, false)},
	{Signature: "findLast(xs : List<T>, test : T -> Bool) : T", Doc: "The last element that passes, or nil.", Run: finder(true, false)},
	{Signature: "findIndex(xs : List<T>, test : T -> Bool) : Int", Doc: "The index of the first element that passes, or nil.", Run: finder(false, true)},
	{Signature: "findLastIndex(xs : List<T>, test : T -> Bool) : Int", Doc: "The index of the last element that passes, or nil.", Run: finder(true, true)},
	{Signature: "reduce(xs : List<T>, f : T -> U, start : U) : U", Doc: "The last value of f, in which `#acc` is its value so far.", Run: reduce},
	{Signature: "reduce(xs : List<T>, f : T -> T) : T", Doc: "The same, starting from the first element.", Run: reduce},
	{Signature: "closure(xs : List<T>, next : T -> List<T>) : List<T>", Doc: "The elements and all that next leads to in any number of steps, nearest first.", Run: closure},
}

func filter(m *machine.Machine, c *Call) store.Value {
	list := c.list(m, 0)
	var kept []store.Value
	for i := 0; i < len(list) && m.Running(); i++ {
		if !c.apply(m, 1, i, list[i]).Bool() {
			continue
		}
		if kept == nil {
			const likely = 8
			kept = make([]store.Value, 0, min(len(list)-i, likely))
		}
		kept = append(kept, list[i])
	}
	return store.List(kept)
}

func mapList(m *machine.Machine, c *Call) store.Value {
	list := c.list(m, 0)
	results := make([]store.Value, len(list))
	for i := 0; i < len(list) && m.Running(); i++ {
		results[i] = c.apply(m, 1, i, list[i])
	}
	return store.List(results)
}

func flatMap(m *machine.Machine, c *Call) store.Value {
	var results []store.Value
	c.each(m, c.list(m, 0), func(_ int, _, part store.Value) bool {
		results = append(results, part.List()...)
		return m.Fits(c.Pos, int64(len(results)))
	})
	return store.List(results)
}

// quantifier gives answer if the test of some element comes out as decisive, and the opposite otherwise.
func quantifier(decisive, answer bool) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value {
		list := c.list(m, 0)
		before := len(m.Reads)
		for i := 0; i < len(list) && m.Running(); i++ {
			mark := len(m.Reads)
			if c.apply(m, 1, i, list[i]).Bool() == decisive {
				// While this element decides, the ones before it don't matter.
				m.Reads = slices.Delete(m.Reads, before, mark)
				return store.Bool(answer)
			}
		}
		return store.Bool(!answer)
	}
}

func count(m *machine.Machine, c *Call) store.Value {
	var n int64
	c.each(m, c.list(m, 0), func(_ int, _, passes store.Value) bool {
		if passes.Bool() {
			n++
		}
		return true
	})
	return store.Int(n)
}

func one(m *machine.Machine, c *Call) store.Value { return store.Bool(count(m, c).Int() == 1) }

func finder(backwards, wantIndex bool) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value {
		list := c.list(m, 0)
		for n := 0; n < len(list) && m.Running(); n++ {
			i := n
			if backwards {
				i = len(list) - 1 - n
			}
			switch {
			case !c.apply(m, 1, i, list[i]).Bool():
			case wantIndex:
				return store.Int(int64(i))
			default:
				return list[i]
			}
		}
		return store.Value{}
	}
}

func reduce(m *machine.Machine, c *Call) store.Value {
	list, i := c.list(m, 0), 0
	var total store.Value
	if len(c.Args) > 2 {
		total = c.Args[2](m)
	} else if len(list) > 0 {
		total, i = list[0], 1
	}
	for ; i < len(list) && m.Running(); i++ {
		m.Vars[c.Lambdas[1].Accumulator] = total
		total = c.apply(m, 1, i, list[i])
	}
	return total
}

func closure(m *machine.Machine, c *Call) store.Value {
	var reached store.Map
	reach := func(list []store.Value) {
		for _, v := range list {
			if !v.IsNil() {
				reached.Intern(v)
			}
		}
	}
	reach(c.list(m, 0))
	for i := 0; i < reached.Len() && m.Running() && m.Fits(c.Pos, int64(reached.Len())); i++ {
		reach(c.apply(m, 1, i, reached.Keys()[i]).List())
	}
	return store.List(reached.Keys())
}
