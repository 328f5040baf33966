package store

import (
	"cmp"
	"hash/maphash"
	"math"
	"slices"
)

// Equal compares objects by identity, numbers by value and everything else by content.
func Equal(a, b Value) bool {
	if a.Same(b) {
		return true
	}
	kind, other := a.Kind(), b.Kind()
	if isNumber(kind) && isNumber(other) {
		return compareNumbers(a, b) == 0
	}
	if kind != other {
		return false
	}
	switch kind {
	case KindString:
		return a.Text() == b.Text()
	case KindList:
		return slices.EqualFunc(a.List(), b.List(), Equal)
	case KindMap:
		return a.Map().equal(b.Map())
	case KindForeign:
		return a.Foreign() == b.Foreign()
	default:
		return false
	}
}

func isNumber(kind Kind) bool { return kind == KindInt || kind == KindFloat }

// Compare orders values: nil first, objects in document order, literals as in their enum, lists item by item.
func Compare(a, b Value) int {
	kind, other := a.Kind(), b.Kind()
	if isNumber(kind) && isNumber(other) {
		return compareNumbers(a, b)
	}
	if kind != other {
		return cmp.Compare(kind, other)
	}
	switch kind {
	case KindObject:
		return cmp.Compare(a.Object().order, b.Object().order)
	case KindString:
		return cmp.Compare(a.Text(), b.Text())
	case KindBool:
		return cmp.Compare(a.word, b.word)
	case KindLiteral:
		return cmp.Compare(a.Literal().Index, b.Literal().Index)
	case KindList:
		return slices.CompareFunc(a.List(), b.List(), Compare)
	default:
		return 0
	}
}

// compareNumbers is exact also for integers that no float can hold.
func compareNumbers(a, b Value) int {
	if a.IsInt() && b.IsInt() {
		return cmp.Compare(a.Int(), b.Int())
	}
	if order := cmp.Compare(a.Float(), b.Float()); order != 0 || a.IsInt() == b.IsInt() {
		return order
	}
	x, xWhole := whole(a)
	y, yWhole := whole(b)
	switch {
	case !xWhole:
		return 1
	case !yWhole:
		return -1
	}
	return cmp.Compare(x, y)
}

// whole is the integer that equals the number v, if there is one.
func whole(v Value) (int64, bool) {
	if v.IsInt() {
		return v.Int(), true
	}
	x := v.Float()
	return int64(x), x == math.Trunc(x) && x >= -1<<63 && x < 1<<63
}

var seed = maphash.MakeSeed()

// Hash is the same for Equal values. It differs between processes, so no order may rest on it.
func Hash(v Value) uint64 {
	switch v.Kind() {
	case KindObject:
		return mix(uint64(v.Object().serial))
	case KindString:
		return maphash.String(seed, v.Text())
	case KindInt, KindFloat:
		if n, ok := whole(v); ok {
			return mix(uint64(n))
		}
		if math.IsNaN(v.Float()) {
			return 0
		}
		return mix(v.word)
	case KindLiteral:
		return mix(uint64(v.Literal().Index))
	case KindList:
		h := uint64(1)
		for _, item := range v.List() {
			h = mix(h*31 + Hash(item))
		}
		return h
	case KindMap:
		var h uint64
		for i, key := range v.Map().Keys() {
			h += mix(Hash(key)*31 + Hash(v.Map().Values()[i]))
		}
		return h
	case KindForeign:
		return maphash.Comparable(seed, v.Foreign())
	default:
		return mix(v.word)
	}
}

func mix(h uint64) uint64 {
	h *= 0x9e3779b97f4a7c15
	return h ^ h>>32
}
