package library

import (
	"cmp"
	"slices"

	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
)

var groupFunctions = []Function{
	{Signature: "sort(xs : List<S>) : List<S>", Doc: "Rising: objects in document order, literals as in their enum, lists and records part by part.", Run: sortList},
	{Signature: "sort(xs : List<S>, order : String) : List<S>", Doc: `In "asc" or "desc" order.`, Run: sortList},
	{Signature: "sortBy(xs : List<T>, key : T -> S) : List<T>", Doc: "By rising key. Equal ones keep their order.", Run: sortList},
	{Signature: "sortBy(xs : List<T>, key : T -> S, order : String) : List<T>", Doc: `By key, in "asc" or "desc" order.`, Run: sortList},
	{Signature: "minBy(xs : List<T>, key : T -> S) : T", Doc: "The first element with the least key, or nil.", Run: extreme(-1)},
	{Signature: "maxBy(xs : List<T>, key : T -> S) : T", Doc: "The first element with the greatest key, or nil.", Run: extreme(1)},
	{Signature: "uniqBy(xs : List<T>, key : T -> K) : List<T>", Doc: "The first element for each key.", Run: uniq},
	{Signature: "groupBy(xs : List<T>, key : T -> K) : Map<K, List<T>>", Doc: "The elements by key.", Run: groupBy},
	{Signature: "countBy(xs : List<T>, key : T -> K) : Map<K, Int>", Doc: "How many elements have each key.", Run: countBy},
	{Signature: "toMap(xs : List<T>, key : T -> K, value : T -> V) : Map<K, V>", Doc: "For each key, the value of the last element that has it.", Run: toMap},
	{Signature: "keys(m : Map<K, V>) : List<K>", Doc: "The keys in order of insertion.", Run: keys},
	{Signature: "values(m : Map<K, V>) : List<V>", Doc: "The values in the order of their keys.", Run: values},
	{Signature: "get(m : Map<K, V>, key : K) : V", Doc: "The same as `m[key]`.", Run: getValue},
	{Signature: "without(m : Map<K, V>, keys : List<K>) : Map<K, V>", Doc: "The map without these keys.", Run: withoutKeys},
	{Signature: "len(m : Map<K, V>) : Int", Doc: "The number of keys.", Run: length},
	{Signature: "isEmpty(m : Map<K, V>) : Bool", Doc: "Whether there is no key.", Run: isEmpty},
}

func (c *Call) direction(m *machine.Machine) int {
	last := len(c.Args) - 1
	if c.Types[last].Kind != types.KindString {
		return 1
	}
	order := c.text(m, last)
	if order == "desc" {
		return -1
	}
	if order != "asc" {
		m.Fail(c.Pos, `the order of %s is "asc" or "desc", not %q`, c.Name, order)
	}
	return 1
}

func sortList(m *machine.Machine, c *Call) store.Value {
	type keyed struct {
		key   store.Value
		index int
	}
	list := c.list(m, 0)
	order := make([]keyed, 0, len(list))
	c.each(m, list, func(i int, _, key store.Value) bool {
		order = append(order, keyed{key, i})
		return true
	})
	sign := c.direction(m)
	slices.SortFunc(order, func(a, b keyed) int {
		return cmp.Or(sign*store.Compare(a.key, b.key), a.index-b.index)
	})
	sorted := make([]store.Value, len(order))
	for i, k := range order {
		sorted[i] = list[k.index]
	}
	return store.List(sorted)
}

// extreme finds the first element whose key lies furthest in the direction of sign. A nil key never wins.
func extreme(sign int) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value {
		var best, bestKey store.Value
		c.each(m, c.list(m, 0), func(_ int, element, key store.Value) bool {
			if !key.IsNil() && (bestKey.IsNil() || sign*store.Compare(key, bestKey) > 0) {
				best, bestKey = element, key
			}
			return true
		})
		return best
	}
}

func groupBy(m *machine.Machine, c *Call) store.Value {
	grouped := &store.Map{}
	var groups [][]store.Value
	c.each(m, c.list(m, 0), func(_ int, element, key store.Value) bool {
		i, added := grouped.Intern(key)
		if added {
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], element)
		return true
	})
	for i, group := range groups {
		grouped.Values()[i] = store.List(group)
	}
	return store.MapOf(grouped)
}

func countBy(m *machine.Machine, c *Call) store.Value {
	counts := &store.Map{}
	c.each(m, c.list(m, 0), func(_ int, _, key store.Value) bool {
		i, _ := counts.Intern(key)
		counts.Values()[i] = store.Int(counts.Values()[i].Int() + 1)
		return true
	})
	return store.MapOf(counts)
}

func toMap(m *machine.Machine, c *Call) store.Value {
	made := &store.Map{}
	c.each(m, c.list(m, 0), func(i int, element, key store.Value) bool {
		made.Put(key, c.apply(m, 2, i, element))
		return true
	})
	return store.MapOf(made)
}

// A map's keys are only ever appended to, so they can be shared. Its values can't: its variable may change them.
func keys(m *machine.Machine, c *Call) store.Value { return store.List(c.Args[0](m).Map().Keys()) }

func values(m *machine.Machine, c *Call) store.Value {
	return store.List(slices.Clone(c.Args[0](m).Map().Values()))
}

func getValue(m *machine.Machine, c *Call) store.Value { return c.Args[0](m).Map().Get(c.Args[1](m)) }

func withoutKeys(m *machine.Machine, c *Call) store.Value {
	whole, rest := c.Args[0](m).Map(), &store.Map{}
	dropped := membership(c.list(m, 1), whole.Len())
	for i, key := range whole.Keys() {
		if !dropped(key) {
			rest.Put(key, whole.Values()[i])
		}
	}
	return store.MapOf(rest)
}
