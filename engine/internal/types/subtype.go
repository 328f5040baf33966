package types

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/meta"
)

// Fits reports whether every value of t is a value of want.
func (t *Type) Fits(want *Type) bool {
	switch {
	case t.Kind == KindInvalid || want.Kind == KindInvalid:
		return true
	case t.Kind == KindVoid || want.Kind == KindVoid:
		return false
	case t.Kind == KindNil || t.Kind == KindInt && want.Kind == KindFloat:
		return true
	case t.Kind != want.Kind:
		return false
	}
	switch t.Kind {
	case KindEnum:
		return t.Enum == want.Enum
	case KindObject:
		return want.Class == nil || t.Class != nil && t.Class.Is(want.Class)
	case KindList:
		return t.Elem.Fits(want.Elem)
	case KindMap:
		return t.Key.Fits(want.Key) && t.Elem.Fits(want.Elem)
	case KindRecord:
		return slices.EqualFunc(t.Fields, want.Fields, func(a, b Field) bool { return a.Name == b.Name && a.Type.Fits(b.Type) })
	default:
		return true
	}
}

// Join is the narrowest type that both fit, or nil if there is none.
func Join(a, b *Type) *Type {
	switch {
	case a.Kind == KindInvalid || b.Kind == KindInvalid:
		return Invalid
	case a.Fits(b):
		return b
	case b.Fits(a):
		return a
	case a.Kind != b.Kind:
		return nil
	}
	switch a.Kind {
	case KindObject:
		return commonAncestor(a.Class, b.Class)
	case KindList:
		if elem := Join(a.Elem, b.Elem); elem != nil {
			return ListOf(elem)
		}
	case KindMap:
		if key, elem := Join(a.Key, b.Key), Join(a.Elem, b.Elem); key != nil && elem != nil {
			return MapOf(key, elem)
		}
	case KindRecord:
		return joinRecords(a, b)
	default:
	}
	return nil
}

func joinRecords(a, b *Type) *Type {
	if len(a.Fields) != len(b.Fields) {
		return nil
	}
	joined := &Type{Kind: KindRecord}
	for i, f := range a.Fields {
		t := Join(f.Type, b.Fields[i].Type)
		if t == nil || f.Name != b.Fields[i].Name {
			return nil
		}
		joined.Fields = append(joined.Fields, Field{f.Name, t})
	}
	return joined
}

// commonAncestor takes, of those that both have, the one with the most features.
func commonAncestor(a, b *meta.Class) *Type {
	var best *meta.Class
	for pending := slices.Clone(a.Supers); len(pending) > 0; pending = pending[1:] {
		c := pending[0]
		switch {
		case !b.Is(c):
			for _, super := range c.Supers {
				if super != c && c.Is(super) && !slices.Contains(pending, super) {
					pending = append(pending, super)
				}
			}
		case best == nil || c.Is(best) || len(c.Features) > len(best.Features):
			best = c
		}
	}
	if best == nil {
		return Object
	}
	return OfClass(best)
}
