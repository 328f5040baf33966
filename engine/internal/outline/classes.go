package outline

import (
	"fmt"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
)

// Classes knows the classes of some packages by all their spellings: Class, package.Class and nsURI#Class.
type Classes struct {
	// Own are the classes of all packages but the built-in ones, or of those if there are no others.
	Own        []*meta.Class
	bySpelling map[string][]*meta.Class
}

// NewClasses indexes packages and their subpackages.
func NewClasses(packages []*meta.Package) *Classes {
	c := &Classes{bySpelling: map[string][]*meta.Class{}}
	var builtIn []*meta.Class
	seen := map[*meta.Package]bool{}
	for _, p := range meta.Flatten(packages) {
		if seen[p] {
			continue
		}
		seen[p] = true
		for _, class := range p.Classes {
			for _, spelling := range spellings(class) {
				c.bySpelling[spelling] = append(c.bySpelling[spelling], class)
			}
		}
		if isBuiltIn(p) {
			builtIn = append(builtIn, p.Classes...)
		} else {
			c.Own = append(c.Own, p.Classes...)
		}
	}
	if len(c.Own) == 0 {
		c.Own = builtIn
	}
	return c
}

func isBuiltIn(p *meta.Package) bool {
	return p.NsURI == ecore.Namespace || p.NsURI == ecore.XMLTypeNamespace
}

func spellings(class *meta.Class) []string {
	return []string{class.Name, class.Package.Name + "." + class.Name, class.Package.NsURI + "#" + class.Name}
}

// matches are the classes of that spelling that conform to base, which may be nil.
func (c *Classes) matches(spelling string, base *meta.Class) []*meta.Class {
	found := c.bySpelling[spelling]
	if len(found) == 1 && (base == nil || found[0].Is(base)) {
		return found
	}
	found = slices.DeleteFunc(slices.Clone(found), func(class *meta.Class) bool { return base != nil && !class.Is(base) })
	if own := slices.DeleteFunc(slices.Clone(found), func(class *meta.Class) bool { return isBuiltIn(class.Package) }); len(own) > 0 {
		return own
	}
	return found
}

// Spell is the shortest name that tells class from the others that conform to base, which may be nil.
func (c *Classes) Spell(class, base *meta.Class) string {
	if found := c.matches(class.Name, base); len(found) == 0 || len(found) == 1 && found[0] == class {
		return class.Name
	}
	all := spellings(class)
	if found := c.matches(all[1], base); len(found) == 1 && found[0] == class {
		return all[1]
	}
	return all[2]
}

// Concrete lists the names of the classes that can stand where base, which may be nil, is wanted.
func (c *Classes) Concrete(base *meta.Class) []string {
	var names []string
	for _, class := range c.Own {
		if !class.Abstract && (base == nil || class.Is(base)) {
			names = append(names, c.Spell(class, base))
		}
	}
	return names
}

// find returns the class of that spelling. With an error it may return the class that was probably meant.
func (c *Classes) find(spelling string, base *meta.Class) (*meta.Class, error) {
	found := c.matches(spelling, base)
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return nil, fmt.Errorf("several classes are named %q; write %s or %s", spelling, c.Spell(found[0], base), c.Spell(found[1], base))
	case len(c.bySpelling[spelling]) > 0:
		return nil, fmt.Errorf("%s is no kind of %s%s", spelling, base.Name, oneOf(c.Concrete(base)))
	}
	names := c.Concrete(base)
	if near := c.matches(diag.Nearest(spelling, names), base); len(near) == 1 {
		return near[0], fmt.Errorf("unknown class %q%s", spelling, diag.DidYouMean(spelling, names))
	}
	if len(c.Own) == 0 || isBuiltIn(c.Own[0].Package) {
		return nil, fmt.Errorf("unknown class %q; no metamodel was given", spelling)
	}
	return nil, fmt.Errorf("unknown class %q%s", spelling, oneOf(names))
}

// FeatureKey is f's name, or Class.name where class has inherited two features of that name.
func (c *Classes) FeatureKey(class *meta.Class, f *meta.Feature) string {
	if class.Feature(f.Name) == f {
		return f.Name
	}
	return c.Spell(f.Owner, nil) + "." + f.Name
}

// feature undoes FeatureKey.
func (c *Classes) feature(class *meta.Class, key string) *meta.Feature {
	if f := class.Feature(key); f != nil {
		return f
	}
	for i, r := range key {
		if r != '.' {
			continue
		}
		if owners := c.matches(key[:i], nil); len(owners) == 1 && owners[0].Feature(key[i+1:]) != nil {
			return owners[0].Feature(key[i+1:])
		}
	}
	return nil
}

// Suggest is a clause to end a message with: the nearest of the names, or else the names themselves.
func Suggest(wrong string, names []string) string {
	if clause := diag.DidYouMean(wrong, names); clause != "" {
		return clause
	}
	return oneOf(names)
}

func oneOf(names []string) string {
	const most = 16
	switch {
	case len(names) == 0:
		return ""
	case len(names) > most:
		return fmt.Sprintf("; expected one of %s and %d more", strings.Join(names[:most-1], ", "), len(names)-most+1)
	}
	return "; expected one of " + strings.Join(names, ", ")
}
