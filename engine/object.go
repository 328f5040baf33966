package engine

import (
	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// Object is a read-only view of an object in a model. Two views of one object are equal, so they serve as map keys.
//
// An unset feature reads as its default. A feature that the class lacks or that has another type reads as the zero
// value, and so does everything of the zero Object, which stands for no object.
type Object struct{ object *store.Object }

// IsNil reports whether o stands for no object.
func (o Object) IsNil() bool { return o.object == nil }

// String names the object for a person: its class, then its name or id.
func (o Object) String() string {
	if o.IsNil() {
		return "nil"
	}
	return o.object.String()
}

// Class returns the name of the object's own class.
func (o Object) Class() string {
	if o.IsNil() {
		return ""
	}
	return o.object.Class().Name
}

// ID returns the object's xmi:id.
func (o Object) ID() string {
	if o.IsNil() {
		return ""
	}
	return o.object.ID
}

// Container returns the object that contains o.
func (o Object) Container() Object {
	if o.IsNil() {
		return o
	}
	return Object{o.object.Container()}
}

// Position returns where the object was read. One that a rule made has no position.
func (o Object) Position() Position {
	if o.IsNil() {
		return Position{}
	}
	return position(o.object.Pos())
}

// FeaturePosition returns where the feature's value was read or, failing that, where the object was.
func (o Object) FeaturePosition(feature string) Position {
	if f := o.feature(feature); f != nil {
		return position(o.object.FeaturePos(f))
	}
	return o.Position()
}

// Has reports whether the object's class has the feature.
func (o Object) Has(feature string) bool { return o.feature(feature) != nil }

// IsSet reports whether the feature is set, as EMF's eIsSet does.
func (o Object) IsSet(feature string) bool {
	f := o.feature(feature)
	return f != nil && o.object.IsSet(f)
}

// Bool returns the value of a Boolean attribute.
func (o Object) Bool(feature string) bool { return o.get(feature).Bool() }

// Int returns the value of an integer attribute.
func (o Object) Int(feature string) int { return int(o.get(feature).Int()) }

// Float returns the value of a floating-point or integer attribute.
func (o Object) Float(feature string) float64 { return o.get(feature).Float() }

// Text returns the value of an attribute of any type as text. For an enum, that is the literal's name.
func (o Object) Text(feature string) string {
	if texts := o.Texts(feature); len(texts) > 0 {
		return texts[0]
	}
	return ""
}

// Texts returns all values of an attribute, each as [Object.Text] would.
func (o Object) Texts(feature string) []string {
	f := o.feature(feature)
	if f == nil || f.IsReference() {
		return nil
	}
	var texts []string
	for _, v := range o.values(f) {
		if literal := v.Literal(); literal != nil {
			texts = append(texts, literal.Name)
		} else if !v.IsNil() {
			texts = append(texts, ecore.Format(f.Type, v))
		}
	}
	return texts
}

// Ref returns the target of a single-valued reference.
func (o Object) Ref(feature string) Object { return Object{o.get(feature).Object()} }

// Refs returns all targets of a reference.
func (o Object) Refs(feature string) []Object {
	if f := o.feature(feature); f != nil {
		return objects(o.values(f))
	}
	return nil
}

func (o Object) feature(name string) *meta.Feature {
	if o.IsNil() {
		return nil
	}
	return o.object.Class().Feature(name)
}

func (o Object) get(feature string) store.Value {
	if f := o.feature(feature); f != nil {
		return o.object.Get(f)
	}
	return store.Value{}
}

func (o Object) values(f *meta.Feature) []store.Value {
	if f.Many {
		return o.object.Get(f).List()
	}
	return []store.Value{o.object.Get(f)}
}

// objects returns the objects among values.
func objects(values []store.Value) []Object {
	var all []Object
	for _, v := range values {
		if object := v.Object(); object != nil {
			all = append(all, Object{object})
		}
	}
	return all
}
