package ecore

import (
	"sync"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// Twins are a reference to types and the containment that says the same with type arguments.
// A file has one of the two, and EMF works out the other.
type Twins struct{ Plain, Generic *meta.Feature }

// GenericTwins lists Ecore's three pairs.
var GenericTwins = sync.OnceValue(func() []Twins {
	pair := func(class, plain, generic string) Twins {
		c := Package().Class(class)
		return Twins{c.Feature(plain), c.Feature(generic)}
	}
	return []Twins{
		pair("ETypedElement", "eType", "eGenericType"),
		pair("EClass", "eSuperTypes", "eGenericSuperTypes"),
		pair("EOperation", "eExceptions", "eGenericExceptions"),
	}
})

// Erasure is the classifier that an EGenericType comes down to, or nil if nothing bounds it.
func Erasure(generic *store.Object) *store.Object {
	const longestChain = 100 // bounds may form a circle
	for range longestChain {
		if classifier := get(generic, "eClassifier").Object(); classifier != nil || generic == nil {
			return classifier
		}
		if bounds := targets(get(generic, "eTypeParameter").Object(), "eBounds"); len(bounds) > 0 {
			generic = bounds[0]
		} else {
			generic = get(generic, "eUpperBound").Object()
		}
	}
	return nil
}
