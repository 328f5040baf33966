package store

import (
	"math"
	"unsafe"

	"github.com/utplan/utplan/engine/internal/meta"
)

// Kind is the kind of a Value.
type Kind uint8

// The kinds of values. Those after KindForeign occur only inside slots.
const (
	KindNil Kind = iota
	KindBool
	KindObject
	KindString
	KindLiteral
	KindList
	KindMap
	KindInt
	KindFloat
	KindForeign
	kindSequence
	kindNull
)

// Value is anything that a slot or a variable holds, in two words and with no allocation. The zero Value is nil.
// Numbers keep all 64 bits in word and point at a marker; other kinds keep their kind in word's top byte.
// This file alone knows that layout. An accessor gives its zero result for a value of another kind.
type Value struct {
	_       [0]func() // == would compare strings by address: use Equal
	pointer unsafe.Pointer
	word    uint64
}

const (
	kindShift  = 56
	lengthMask = 1<<kindShift - 1
)

var intMarker, floatMarker byte

func tagged(kind Kind, pointer unsafe.Pointer, length int) Value {
	return Value{pointer: pointer, word: uint64(kind)<<kindShift | uint64(length)}
}

// Kind tells what v holds.
func (v Value) Kind() Kind {
	switch v.pointer {
	case unsafe.Pointer(&intMarker):
		return KindInt
	case unsafe.Pointer(&floatMarker):
		return KindFloat
	}
	return Kind(v.word >> kindShift)
}

func (v Value) pointerOf(kind Kind) unsafe.Pointer {
	if v.Kind() != kind {
		return nil
	}
	return v.pointer
}

// IsNil reports whether v is nil.
func (v Value) IsNil() bool { return v.pointer == nil && v.word == 0 }

// Same reports whether two values have the same bits: for all but texts, collections and floats, that is equality.
func (v Value) Same(w Value) bool { return v.pointer == w.pointer && v.word == w.word }

// Bool makes a Boolean.
func Bool(b bool) Value {
	if b {
		return tagged(KindBool, nil, 1)
	}
	return tagged(KindBool, nil, 0)
}

// Bool reports whether v is true.
func (v Value) Bool() bool { return v.word == uint64(KindBool)<<kindShift|1 && v.pointer == nil }

// Int makes an integer.
func Int(n int64) Value { return Value{pointer: unsafe.Pointer(&intMarker), word: uint64(n)} }

// IsInt reports whether v is an integer.
func (v Value) IsInt() bool { return v.pointer == unsafe.Pointer(&intMarker) }

// Int is v's integer.
func (v Value) Int() int64 {
	if !v.IsInt() {
		return 0
	}
	return int64(v.word)
}

// Float makes a floating-point number.
func Float(x float64) Value {
	return Value{pointer: unsafe.Pointer(&floatMarker), word: math.Float64bits(x)}
}

// Float is v's number, which may be an integer.
func (v Value) Float() float64 {
	if v.pointer == unsafe.Pointer(&floatMarker) {
		return math.Float64frombits(v.word)
	}
	return float64(v.Int())
}

// String makes a text.
func String(s string) Value { return tagged(KindString, unsafe.Pointer(unsafe.StringData(s)), len(s)) }

// Text is v's text.
func (v Value) Text() string {
	if v.Kind() != KindString {
		return ""
	}
	return unsafe.String((*byte)(v.pointer), int(v.word&lengthMask))
}

// List makes a list that shares items, which nobody may change afterwards.
func List(items []Value) Value {
	return tagged(KindList, unsafe.Pointer(unsafe.SliceData(items)), len(items))
}

// List is v's items, to be read only.
func (v Value) List() []Value {
	if v.Kind() != KindList {
		return nil
	}
	return unsafe.Slice((*Value)(v.pointer), int(v.word&lengthMask))
}

// Ref makes a reference to o, or nil.
func Ref(o *Object) Value {
	if o == nil {
		return Value{}
	}
	return tagged(KindObject, unsafe.Pointer(o), 0)
}

// Object is the object that v refers to.
func (v Value) Object() *Object { return (*Object)(v.pointerOf(KindObject)) }

// Literal makes an enum value.
func Literal(l *meta.Literal) Value { return tagged(KindLiteral, unsafe.Pointer(l), 0) }

// Literal is v's enum literal.
func (v Value) Literal() *meta.Literal { return (*meta.Literal)(v.pointerOf(KindLiteral)) }

// MapOf makes a value of m.
func MapOf(m *Map) Value { return tagged(KindMap, unsafe.Pointer(m), 0) }

// Map is v's map. The nil Map is empty.
func (v Value) Map() *Map { return (*Map)(v.pointerOf(KindMap)) }

// Foreign wraps a comparable Go value that the store knows nothing of.
func Foreign(payload any) Value { return tagged(KindForeign, unsafe.Pointer(&payload), 0) }

// Foreign is the wrapped Go value.
func (v Value) Foreign() any {
	if p := (*any)(v.pointerOf(KindForeign)); p != nil {
		return *p
	}
	return nil
}

func sequenceOf(q *sequence) Value { return tagged(kindSequence, unsafe.Pointer(q), 0) }

func (v Value) sequence() *sequence { return (*sequence)(v.pointerOf(kindSequence)) }

// null fills a slot that was set to nil, as opposed to never set.
func null() Value { return tagged(kindNull, nil, 0) }
