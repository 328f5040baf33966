package match

import (
	"container/heap"
	"slices"

	"github.com/utplan/utplan/engine/internal/store"
)

// match is a full binding that has not fired. It is void once its node has another or none.
type match struct {
	node *node
	// rank is the keys of `order by`, then the roles' values in their written order.
	rank   []store.Value
	serial int
}

func (m *match) void() bool { return m.node.match != m }

// fired stands in a node for a match that has fired and still holds.
var fired = &match{}

// agenda gives matches in firing order. Most come in one nearly sorted batch, which needs no heap.
type agenda struct {
	descending []bool
	fresh      []*match
	batch      []*match
	later      []*match
}

func (a *agenda) compare(x, y *match) int {
	for i, v := range x.rank {
		order := store.Compare(v, y.rank[i])
		if order != 0 && i < len(a.descending) && a.descending[i] {
			return -order
		}
		if order != 0 {
			return order
		}
	}
	return x.serial - y.serial
}

func (a *agenda) Len() int           { return len(a.later) }
func (a *agenda) Less(i, j int) bool { return a.compare(a.later[i], a.later[j]) < 0 }
func (a *agenda) Swap(i, j int)      { a.later[i], a.later[j] = a.later[j], a.later[i] }
func (a *agenda) Push(m any)         { a.later = append(a.later, m.(*match)) } //nolint:forcetypeassert // only take pushes

func (a *agenda) Pop() any {
	last := a.later[len(a.later)-1]
	a.later = a.later[:len(a.later)-1]
	return last
}

// take removes and gives the first match that is not void, or nil.
func (a *agenda) take() *match {
	if len(a.batch) == 0 {
		slices.SortFunc(a.fresh, a.compare)
		a.batch, a.fresh = a.fresh, nil
	}
	for _, m := range a.fresh {
		heap.Push(a, m)
	}
	for a.fresh = a.fresh[:0]; len(a.batch)+len(a.later) > 0; {
		var first *match
		if len(a.later) == 0 || len(a.batch) > 0 && a.compare(a.batch[0], a.later[0]) < 0 {
			first, a.batch = a.batch[0], a.batch[1:]
		} else {
			first = a.later[0]
			heap.Pop(a)
		}
		if !first.void() {
			return first
		}
	}
	return nil
}
