package library

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
)

var listFunctions = []Function{
	{Signature: "len(xs : List<T>) : Int", Doc: "The number of elements.", Run: length},
	{Signature: "isEmpty(xs : List<T>) : Bool", Doc: "Whether there is no element.", Run: isEmpty},
	{Signature: "first(xs : List<T>) : T", Doc: "The first element, or nil.", Run: firstElement},
	{Signature: "last(xs : List<T>) : T", Doc: "The last element, or nil.", Run: lastElement},
	{Signature: "get(xs : List<T>, index : Int) : T", Doc: "The element at an index, or nil.", Run: getElement},
	{Signature: "take(xs : List<T>, n : Int) : List<T>", Doc: "The first n elements, or all.", Run: take},
	{Signature: "drop(xs : List<T>, n : Int) : List<T>", Doc: "All but the first n elements.", Run: drop},
	{Signature: "slice(xs : List<T>, from : Int, to : Int) : List<T>", Doc: "The same as `xs[from:to]`.", Run: sliceList},
	{Signature: "range(from : Int, to : Int) : List<Int>", Doc: "The same as `from..to`, both included.", Run: rangeList},
	{Signature: "indices(xs : List<T>) : List<Int>", Doc: "0 to the last index.", Run: indices},
	{Signature: "indexOf(xs : List<T>, x : T) : Int", Doc: "The first index of x, or -1.", Run: indexOfElement},
	{Signature: "reverse(xs : List<T>) : List<T>", Doc: "The elements from last to first.", Run: reverse},
	{Signature: "concat(xs : List<T>, ys : List<T>) : List<T>", Doc: "The same as `xs + ys`; takes further lists.", Run: concat},
	{Signature: "flatten(lists : List<List<T>>) : List<T>", Doc: "The lists one after another.", Run: flatMap},
	{Signature: "compact(xs : List<T>) : List<T>", Doc: "The elements that are not nil.", Run: compact},
	{Signature: "uniq(xs : List<T>) : List<T>", Doc: "The first of all equal elements.", Run: uniq},
	{Signature: "without(xs : List<T>, ys : List<T>) : List<T>", Doc: "The elements of xs that ys lacks.", Run: keepIfShared(false)},
	{Signature: "intersect(xs : List<T>, ys : List<T>) : List<T>", Doc: "The elements of xs that ys has.", Run: keepIfShared(true)},
	{Signature: "containsAll(xs : List<T>, ys : List<T>) : Bool", Doc: "Whether xs has every element of ys.", Run: containsAll},
	{Signature: "repeat(text : String, n : Int) : String", Doc: "The text n times over.", Run: repeatText},
	{Signature: "repeat(x : T, n : Int) : List<T>", Doc: "A list of n times x.", Run: repeatElement},
	{Signature: "insertAt(xs : List<T>, index : Int, x : T) : List<T>", Doc: "The list with x put at the index.", Run: insertAt},
}

func size(v store.Value) int { return len(v.List()) + v.Map().Len() }

func length(m *machine.Machine, c *Call) store.Value { return store.Int(int64(size(c.Args[0](m)))) }

func isEmpty(m *machine.Machine, c *Call) store.Value {
	v := c.Args[0](m)
	return store.Bool(size(v) == 0 && v.Text() == "")
}

// At is the element at an index, counted from the end if it is negative.
func At(list []store.Value, index int64) (store.Value, bool) {
	if index < 0 {
		index += int64(len(list))
	}
	if index < 0 || index >= int64(len(list)) {
		return store.Value{}, false
	}
	return list[index], true
}

func firstElement(m *machine.Machine, c *Call) store.Value {
	v, _ := At(c.list(m, 0), 0)
	return v
}

func lastElement(m *machine.Machine, c *Call) store.Value {
	v, _ := At(c.list(m, 0), -1)
	return v
}

func getElement(m *machine.Machine, c *Call) store.Value {
	v, _ := At(c.list(m, 0), c.integer(m, 1))
	return v
}

func clamp(n int64, length int) int { return int(min(max(n, 0), int64(length))) }

func take(m *machine.Machine, c *Call) store.Value {
	list := c.list(m, 0)
	return store.List(list[:clamp(c.integer(m, 1), len(list))])
}

func drop(m *machine.Machine, c *Call) store.Value {
	list := c.list(m, 0)
	return store.List(list[clamp(c.integer(m, 1), len(list)):])
}

// bounds reads a slice's bounds: nil is open, and a negative one counts from the end.
func (c *Call) bounds(m *machine.Machine, length int) (from, to int) {
	ends := [...]int{0, length}
	for i := range ends {
		if v := c.Args[i+1](m); v.Int() < 0 {
			ends[i] = clamp(v.Int()+int64(length), length)
		} else if !v.IsNil() {
			ends[i] = clamp(v.Int(), length)
		}
	}
	return min(ends[0], ends[1]), ends[1]
}

func sliceList(m *machine.Machine, c *Call) store.Value {
	list := c.list(m, 0)
	from, to := c.bounds(m, len(list))
	return store.List(list[from:to])
}

func counting(from int64, n int) store.Value {
	items := make([]store.Value, n)
	for i := range items {
		items[i] = store.Int(from + int64(i))
	}
	return store.List(items)
}

func rangeList(m *machine.Machine, c *Call) store.Value {
	from, to := c.integer(m, 0), c.integer(m, 1)
	if to < from || !m.Fits(c.Pos, int64(min(uint64(to-from), machine.MaxListLength))+1) {
		return store.List(nil)
	}
	return counting(from, int(to-from+1))
}

func indices(m *machine.Machine, c *Call) store.Value { return counting(0, len(c.list(m, 0))) }

// IndexOf is the first index of v in list, or -1.
func IndexOf(list []store.Value, v store.Value) int {
	if v.Kind() == store.KindObject {
		return slices.IndexFunc(list, v.Same)
	}
	return slices.IndexFunc(list, func(w store.Value) bool { return store.Equal(v, w) })
}

func indexOfElement(m *machine.Machine, c *Call) store.Value {
	return store.Int(int64(IndexOf(c.list(m, 0), c.Args[1](m))))
}

func reverse(m *machine.Machine, c *Call) store.Value {
	list := slices.Clone(c.list(m, 0))
	slices.Reverse(list)
	return store.List(list)
}

func concat(m *machine.Machine, c *Call) store.Value {
	return m.List(c.Pos, slices.Concat(c.list(m, 0), c.list(m, 1)))
}

func compact(m *machine.Machine, c *Call) store.Value {
	return store.List(slices.DeleteFunc(slices.Clone(c.list(m, 0)), store.Value.IsNil))
}

func uniq(m *machine.Machine, c *Call) store.Value {
	var seen store.Map
	var kept []store.Value
	c.each(m, c.list(m, 0), func(_ int, element, key store.Value) bool {
		if _, added := seen.Intern(key); added {
			kept = append(kept, element)
		}
		return true
	})
	return store.List(kept)
}

// membership tests for the elements of list, by hashing where that pays for so many questions.
func membership(list []store.Value, questions int) func(store.Value) bool {
	const few = 12
	if min(len(list), questions) <= few {
		return func(v store.Value) bool { return IndexOf(list, v) >= 0 }
	}
	var set store.Map
	for _, v := range list {
		set.Intern(v)
	}
	return func(v store.Value) bool { return set.Find(v) >= 0 }
}

func keepIfShared(shared bool) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value {
		list := c.list(m, 0)
		has := membership(c.list(m, 1), len(list))
		return store.List(slices.DeleteFunc(slices.Clone(list), func(v store.Value) bool { return has(v) != shared }))
	}
}

func containsAll(m *machine.Machine, c *Call) store.Value {
	list, wanted := c.list(m, 0), c.list(m, 1)
	has := membership(list, len(wanted))
	return store.Bool(!slices.ContainsFunc(wanted, func(v store.Value) bool { return !has(v) }))
}

func repeatElement(m *machine.Machine, c *Call) store.Value {
	v, n := c.Args[0](m), max(c.integer(m, 1), 0)
	if !m.Fits(c.Pos, n) {
		return store.Value{}
	}
	return store.List(slices.Repeat([]store.Value{v}, int(n)))
}

func insertAt(m *machine.Machine, c *Call) store.Value {
	list, at, v := c.list(m, 0), c.integer(m, 1), c.Args[2](m)
	if at < 0 || at > int64(len(list)) {
		return m.Fail(c.Pos, "can't insert %s at index %d of a list of %d", types.Show(v, c.Types[2]), at, len(list))
	}
	return store.List(slices.Concat(list[:at], []store.Value{v}, list[at:]))
}
