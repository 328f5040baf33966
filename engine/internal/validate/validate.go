// Package validate holds loaded models against their metamodel. Readers tolerate these faults, as EMF's do.
package validate

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
)

// Check reports broken multiplicities, values of the wrong type, dangling links, one-sided opposites,
// and repeated values, ids and keys.
func Check(documents []*store.Document) diag.List {
	var faults diag.List
	for _, d := range documents {
		c := checker{faults: &faults, ids: map[string]*store.Object{}, unchecked: map[string]bool{}}
		for o := range d.Objects() {
			c.object(o)
		}
	}
	return faults
}

// checker checks one document.
type checker struct {
	faults *diag.List
	ids    map[string]*store.Object
	// unchecked has the URIs of the files that have been warned of.
	unchecked map[string]bool
}

func (c *checker) object(o *store.Object) {
	if o.Class().Abstract {
		c.faults.Errorf(o.Pos(), "%v is of an abstract class", o)
	}
	c.id(o, o.ID, o.Pos())
	if f := o.Class().ID; f != nil && !f.Many && o.IsSet(f) && !o.Get(f).IsNil() {
		c.id(o, outline.AttributeText(f.Type, o.Get(f)), o.FeaturePos(f))
	}
	for _, f := range o.Class().Features {
		// What a file does not hold is worked out by Java code, which the engine lacks.
		if f.Transient || f.Derived && !o.IsSet(f) {
			continue
		}
		c.multiplicity(o, f)
		if !o.IsSet(f) {
			continue
		}
		if f.IsReference() {
			c.links(o, f)
		}
		if f.Many && o.Len(f) > 1 {
			c.repeats(o, f)
			c.keys(o, f)
		}
	}
}

func (c *checker) id(o *store.Object, id string, pos diag.Pos) {
	switch first := c.ids[id]; {
	case id == "" || first == o:
	case first == nil:
		c.ids[id] = o
	default:
		c.faults.Errorf(pos, "the id %q of this %s is already that of the %s on line %d", id, o.Class().Name, first.Class().Name, first.Line)
	}
}

func (c *checker) multiplicity(o *store.Object, f *meta.Feature) {
	n := o.Len(f)
	if !f.Many && (f.Unsettable && o.IsSet(f) || !f.Unsettable && !o.Get(f).IsNil()) {
		n = 1
	}
	switch {
	case f.Many && f.Upper > 0 && n > f.Upper:
		c.faults.Errorf(o.FeaturePos(f), "%v has %s for %s, and may have at most %d", o, values(n), f.Name, f.Upper)
	case n >= f.Lower || o.Faulty(): // the reader has said why a value is missing
	case f.Many:
		c.faults.Errorf(o.FeaturePos(f), "%v has %s for %s, and needs at least %d", o, values(n), f.Name, f.Lower)
	case n == 0:
		c.faults.Errorf(o.FeaturePos(f), "%v lacks the required feature %s", o, f.Name)
	}
}

func values(n int) string {
	if n == 1 {
		return "1 value"
	}
	return strconv.Itoa(n) + " values"
}

func (c *checker) links(o *store.Object, f *meta.Feature) {
	for _, v := range outline.Values(o, f) {
		switch target := v.Object(); {
		case target == nil:
		case target.Proxy() != "":
			c.dangling(o, f, outline.RelativeURI(o.Document(), target.Proxy()))
		case !target.Class().Is(f.Target):
			c.faults.Errorf(o.FeaturePos(f), "%s of %v takes a %s, not %v", f.Name, o, f.Target.Name, target)
		case target.Document() == nil:
			c.faults.Errorf(o.FeaturePos(f), "%s of %v links to %v, which is in no file", f.Name, o, target)
		case f.Opposite != nil && !f.Opposite.Transient && !target.Document().Linked && !target.Refers(f.Opposite, o):
			c.faults.Errorf(o.FeaturePos(f), "%s of %v has %v, whose %s does not link back", f.Name, o, target, f.Opposite.Name)
		}
	}
}

// dangling only warns of a URI such as pathmap://X/y.uml, which may well resolve in the user's Eclipse.
func (c *checker) dangling(o *store.Object, f *meta.Feature, uri string) {
	file, _, _ := strings.Cut(uri, "#")
	parsed, err := url.Parse(file)
	switch {
	case err != nil || len(parsed.Scheme) <= len("C") || parsed.Scheme == "file":
		c.faults.Errorf(o.FeaturePos(f), "%s of %v is a dangling link: there is nothing at %s", f.Name, o, uri)
	case !c.unchecked[file]:
		c.unchecked[file] = true
		c.faults.Warnf(o.FeaturePos(f), "the link %s is unresolved; to check links into that file, map its URI to a copy on this disk", uri)
	}
}

func (c *checker) repeats(o *store.Object, f *meta.Feature) {
	if !f.Unique || f.Containment {
		return
	}
	var seen store.Map
	for _, v := range o.Get(f).List() {
		if _, added := seen.Intern(v); !added {
			c.faults.Errorf(o.FeaturePos(f), "%s of %v has %s more than once", f.Name, o, show(f, v))
		}
	}
}

func (c *checker) keys(o *store.Object, f *meta.Feature) {
	if len(f.Keys) == 0 {
		return
	}
	holders := map[string]*store.Object{}
	for _, v := range o.Get(f).List() {
		target := v.Object()
		if target == nil || target.Proxy() != "" || target.Faulty() {
			continue
		}
		parts := make([]string, len(f.Keys))
		for i, key := range f.Keys {
			parts[i] = key.Name + " " + show(key, target.Get(key))
		}
		key, pos := strings.Join(parts, " and "), o.FeaturePos(f)
		if f.Containment {
			pos = target.Pos()
		}
		if first := holders[key]; first == nil {
			holders[key] = target
		} else if first != target {
			c.faults.Errorf(pos, "two %s of %v have the %s; the first is at %v", f.Name, o, key, first.Pos())
		}
	}
}

func show(f *meta.Feature, v store.Value) string {
	switch v.Kind() {
	case store.KindNil:
		return "null"
	case store.KindObject:
		return v.Object().String()
	case store.KindList:
		items := make([]string, len(v.List()))
		for i, item := range v.List() {
			items[i] = show(f, item)
		}
		return fmt.Sprint(items)
	default:
		return strconv.Quote(outline.AttributeText(f.Type, v))
	}
}
