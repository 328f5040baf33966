package check

import (
	"maps"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// namedPackage is a package with the dotted name by which this stage knows it.
type namedPackage struct {
	*meta.Package
	path string
}

func (c *checker) addPackages(packages []*meta.Package, alias string) {
	for i, root := range packages {
		for _, p := range meta.Flatten(packages[i : i+1]) {
			path := pathOf(p)
			known := slices.IndexFunc(c.packages, func(n namedPackage) bool { return n.Package == p })
			if alias != "" && i == 0 {
				path = alias + strings.TrimPrefix(path, root.Name)
			}
			if known < 0 {
				c.packages = append(c.packages, namedPackage{p, path})
			} else if alias != "" {
				c.packages[known].path = path
			}
		}
	}
}

func pathOf(p *meta.Package) string {
	if p.Parent == nil {
		return p.Name
	}
	return pathOf(p.Parent) + "." + p.Name
}

// classifier is a class or a data type that a name may stand for.
type classifier struct {
	qualified string
	typ       *types.Type
	class     *meta.Class
}

// classifiers finds all that a path of packages and a name may stand for.
func (c *checker) classifiers(path []string) []classifier {
	name, qualifier := path[len(path)-1], strings.Join(path[:len(path)-1], ".")
	var found []classifier
	search := func(p namedPackage) {
		if qualifier != "" && p.path != qualifier && !strings.HasSuffix(p.path, "."+qualifier) {
			return
		}
		if class := p.Class(name); class != nil {
			found = append(found, classifier{p.path + "." + name, types.OfClass(class), class})
		} else if data := p.DataType(name); data != nil {
			found = append(found, classifier{p.path + "." + name, types.OfData(data), nil})
		}
	}
	for _, p := range c.packages {
		search(p)
	}
	for _, p := range c.Fallback {
		if found == nil {
			search(namedPackage{p, p.Name})
		}
	}
	return found
}

// typeNamed gives nil if nothing has the name.
func (c *checker) typeNamed(pos syntax.Pos, path []string) *types.Type {
	name := strings.Join(path, ".")
	if alias := c.aliases[name]; alias != nil {
		return alias
	}
	found := c.classifiers(path)
	for _, simple := range types.Simple {
		// A metamodel's own class hides Object, Xml and Output, which rules seldom need to spell.
		if simple.Name == name && (found == nil || simple.Kind <= types.KindString || found[0].class == nil) {
			return simple
		}
	}
	switch {
	case found == nil:
		return nil
	case len(found) == 1:
		return found[0].typ
	case found[0].qualified == found[1].qualified:
		return c.errorf(pos, `two metamodels have a %s; give one another name with: metamodel "file.ecore" as other`, found[0].qualified).Type
	}
	return c.errorf(pos, "%s is ambiguous; write %s or %s", name, found[0].qualified, found[1].qualified).Type
}

func (c *checker) typeNames(qualified bool) []string {
	names := append([]string{"Int", "Float", "Bool", "String", "Object", "List", "Map"}, slices.Sorted(maps.Keys(c.aliases))...)
	all := slices.Clone(c.packages)
	for _, p := range c.Fallback {
		all = append(all, namedPackage{p, p.Name})
	}
	for _, p := range all {
		prefix := ""
		if qualified {
			prefix = p.path + "."
		}
		for _, class := range p.Classes {
			names = append(names, prefix+class.Name)
		}
		for _, data := range p.DataTypes {
			names = append(names, prefix+data.Name)
		}
	}
	return names
}

func (c *checker) requireType(pos syntax.Pos, path []string) *types.Type {
	if t := c.typeNamed(pos, path); t != nil {
		return t
	}
	name := strings.Join(path, ".")
	hint := diag.DidYouMean(name, c.typeNames(len(path) > 1))
	if ours, ok := foreignTypes[name]; ok {
		hint = "; write " + ours
	} else if hint == "" && len(c.packages) == 0 {
		hint = `; no metamodel is loaded: add a line metamodel "file.ecore", or give one with -m`
	}
	return c.errorf(pos, "unknown type %q%s", name, hint).Type
}

// resolve gives the type that t spells. Only a built-in's signature has variables.
func (c *checker) resolve(t *syntax.Type, signature bool) *types.Type {
	var args []*types.Type
	for _, arg := range t.Args {
		args = append(args, c.resolve(arg, signature))
	}
	switch name := strings.Join(t.Path, "."); {
	case t.Result != nil && !signature:
		return c.errorf(t.Pos, "only built-in functions take an expression per element").Type
	case t.Result != nil:
		return &types.Type{Kind: types.KindLambda, Key: variable(name), Elem: c.resolve(t.Result, true)}
	case t.Path == nil:
		return c.resolveRecord(t, signature)
	case signature && len(name) == 1:
		return variable(name)
	case signature && name == "Type":
		return &types.Type{Kind: types.KindTypeName, Elem: args[0]}
	case name == "List" && len(args) == 1:
		return types.ListOf(args[0])
	case name == "Map" && len(args) == 2:
		return types.MapOf(args[0], args[1])
	case (name == "List" || name == "Map") && c.classifiers(t.Path) == nil || args != nil && c.typeNamed(t.Pos, t.Path) != nil:
		return c.errorf(t.Pos, "the types with arguments are List<T> and Map<K, V>").Type
	default:
		return c.requireType(t.Pos, t.Path)
	}
}

// maxTypeParts keeps types that are built from each other from doubling at every step.
const maxTypeParts = 5000

// limited is t, unless that is too large.
func (c *checker) limited(pos syntax.Pos, t *types.Type) *types.Type {
	if t.Parts(maxTypeParts) > maxTypeParts {
		return c.errorf(pos, "a type has at most %d parts", maxTypeParts).Type
	}
	return t
}

func variable(name string) *types.Type { return &types.Type{Kind: types.KindVariable, Name: name} }

func (c *checker) resolveRecord(t *syntax.Type, signature bool) *types.Type {
	record := &types.Type{Kind: types.KindRecord}
	for _, f := range t.Fields {
		if record.Field(f.Name.Text) >= 0 {
			c.errorf(f.Name.Pos, "the record has %q twice", f.Name.Text)
		}
		record.Fields = append(record.Fields, types.Field{Name: f.Name.Text, Type: c.resolve(f.Type, signature)})
	}
	return record
}

// dotted is the names in `a.b.c`, or nil if e is something else.
func dotted(e *syntax.Expr) []string {
	if e.Kind == syntax.Ident {
		return []string{e.Name}
	}
	if e.Kind == syntax.Member {
		if path := dotted(e.Args[0]); path != nil {
			return append(path, e.Name)
		}
	}
	return nil
}

// typeOperand is the type that e names where a value might stand too, or nil.
func (c *checker) typeOperand(e *syntax.Expr) *types.Type {
	path := dotted(e)
	if path == nil {
		return nil
	}
	if v := c.scope.lookup(path[0]); v != nil && (len(path) == 1 || slices.Contains(memberNames(v.Type), path[1])) {
		return nil
	}
	return c.typeNamed(e.Start(), path)
}

// typeArgument is the type that e must name.
func (c *checker) typeArgument(e *syntax.Expr) *types.Type {
	if path := dotted(e); path != nil {
		return c.requireType(e.Start(), path)
	}
	return c.errorf(e.Start(), "expected the name of a type").Type
}

// classOf is the class of an object type, also of the type of all objects.
func classOf(t *types.Type) *meta.Class {
	if t.Class != nil {
		return t.Class
	}
	return anyObject
}

var anyObject = &meta.Class{Named: meta.Named{Name: "Object"}, Abstract: true, Universal: true}

// overlap reports whether some value other than nil could have both types.
func (c *checker) overlap(a, b *types.Type) bool {
	switch {
	case a.Fits(b) || b.Fits(a):
		return true
	case a.Kind == types.KindList && b.Kind == types.KindList:
		return c.overlap(a.Elem, b.Elem)
	case a.Kind != types.KindObject || b.Kind != types.KindObject:
		return types.Join(a, b) != nil
	}
	return slices.ContainsFunc(c.packages, func(p namedPackage) bool {
		return slices.ContainsFunc(p.Classes, func(class *meta.Class) bool { return class.Is(a.Class) && class.Is(b.Class) })
	})
}
