// Package types has the static types of the rule language, their subtyping, and how their values are shown.
package types

import (
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
)

// Kind is the kind of a Type.
type Kind uint8

// The kinds of types.
const (
	// KindInvalid is the type of a faulty expression. It fits everywhere, so that one fault gives one message.
	KindInvalid Kind = iota
	KindVoid
	// KindNil is the type of nil, and of the elements of an empty list.
	KindNil
	KindBool
	KindInt
	KindFloat
	KindString
	KindEnum
	KindObject
	KindList
	KindMap
	// KindRecord values are held as lists of their fields.
	KindRecord
	// KindXML values are held as lists of their place and, last, the node.
	KindXML
	KindOutput
	// The rest occur only in the signatures of built-in functions.
	KindVariable
	KindLambda
	KindTypeName
)

// Type is a static type. It is never changed once made.
type Type struct {
	Kind Kind
	// Name is that of a simple type or a type variable.
	Name string
	// Class is nil for the type of all objects.
	Class *meta.Class
	Enum  *meta.DataType
	// Key and Elem are a map's key and value, or a lambda's parameter and result. Lists and type names have an Elem.
	Key, Elem *Type
	Fields    []Field
}

// Field is a field of a record.
type Field struct {
	Name string
	Type *Type
}

// The simple types.
var (
	Invalid = &Type{Kind: KindInvalid, Name: "?"}
	Void    = &Type{Kind: KindVoid, Name: "nothing"}
	Nil     = &Type{Kind: KindNil, Name: "nil"}
	Bool    = &Type{Kind: KindBool, Name: "Bool"}
	Int     = &Type{Kind: KindInt, Name: "Int"}
	Float   = &Type{Kind: KindFloat, Name: "Float"}
	String  = &Type{Kind: KindString, Name: "String"}
	Object  = &Type{Kind: KindObject, Name: "Object"}
	XML     = &Type{Kind: KindXML, Name: "Xml"}
	Output  = &Type{Kind: KindOutput, Name: "Output"}
)

// Simple are the types that a plain name stands for.
var Simple = []*Type{Bool, Int, Float, String, Object, XML, Output}

// ListOf is the type of lists of elem.
func ListOf(elem *Type) *Type { return &Type{Kind: KindList, Elem: elem} }

// MapOf is the type of maps from key to elem.
func MapOf(key, elem *Type) *Type { return &Type{Kind: KindMap, Key: key, Elem: elem} }

// OfClass is the type of a class's instances.
func OfClass(c *meta.Class) *Type {
	if c.Universal {
		return Object
	}
	return &Type{Kind: KindObject, Name: c.Name, Class: c}
}

// OfData is the type that rules see for a data type.
func OfData(t *meta.DataType) *Type {
	switch t.Kind {
	case meta.Bool:
		return Bool
	case meta.Int, meta.BigInteger:
		return Int
	case meta.Float, meta.BigDecimal:
		return Float
	case meta.Enum:
		return &Type{Kind: KindEnum, Name: t.Name, Enum: t}
	default:
		return String
	}
}

// OfFeature is the type of a feature's value: a list, if it is many-valued.
func OfFeature(f *meta.Feature) *Type {
	var t *Type
	if f.IsReference() {
		t = OfClass(f.Target)
	} else {
		t = OfData(f.Type)
	}
	if f.Many {
		return ListOf(t)
	}
	return t
}

// IsNumber is true of Int and Float.
func (t *Type) IsNumber() bool { return t.Kind == KindInt || t.Kind == KindFloat }

// Field is the index of a record's field, or -1.
func (t *Type) Field(name string) int {
	return slices.IndexFunc(t.Fields, func(f Field) bool { return f.Name == name })
}

// Has reports whether t or any part of it is of one of the kinds.
func (t *Type) Has(kinds ...Kind) bool {
	return t != nil && (slices.Contains(kinds, t.Kind) || t.Key.Has(kinds...) || t.Elem.Has(kinds...) ||
		slices.ContainsFunc(t.Fields, func(f Field) bool { return f.Type.Has(kinds...) }))
}

// Parts counts the types that t is spelt with, and stops soon after limit.
func (t *Type) Parts(limit int) int {
	if t == nil {
		return 0
	}
	n := 1 + t.Key.Parts(limit-1)
	n += t.Elem.Parts(limit - n)
	for i := 0; i < len(t.Fields) && n <= limit; i++ {
		n += t.Fields[i].Type.Parts(limit - n)
	}
	return n
}

// Ordered reports whether values of t can be sorted.
func (t *Type) Ordered() bool { return !t.Has(KindMap, KindOutput, KindVoid) }

func (t *Type) String() string {
	switch t.Kind {
	case KindList:
		return "List<" + t.Elem.String() + ">"
	case KindMap:
		return "Map<" + t.Key.String() + ", " + t.Elem.String() + ">"
	case KindTypeName:
		return "Type<" + t.Elem.String() + ">"
	case KindLambda:
		return t.Key.String() + " -> " + t.Elem.String()
	case KindRecord:
		fields := make([]string, len(t.Fields))
		for i, f := range t.Fields {
			fields[i] = f.Name + " : " + f.Type.String()
		}
		return "{" + strings.Join(fields, ", ") + "}"
	default:
		return t.Name
	}
}
