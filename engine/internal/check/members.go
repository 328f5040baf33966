package check

import (
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

func memberNames(t *types.Type) []string {
	if t.Class != nil {
		return t.Class.FeatureNames()
	}
	var names []string
	for _, f := range t.Fields {
		names = append(names, f.Name)
	}
	return names
}

func (c *checker) member(e *syntax.Expr) *ir.Expr {
	name := syntax.Name{Pos: e.Pos, Text: e.Name}
	if t := c.typeOperand(e.Args[0]); t != nil && c.ecoreDataType(e.Args[0], t) == nil {
		return c.staticMember(t, name)
	}
	if path := dotted(e); len(path) == 2 && c.scope.lookup(path[0]) == nil && (c.isPackage(path[0]) || c.classifiers(path[1:]) != nil) {
		return c.typeAsValue(e, c.requireType(e.Start(), path))
	}
	return c.optionally(e, c.value(e.Args[0]), func(base *ir.Expr) *ir.Expr { return c.memberOf(base, name) })
}

func (c *checker) isPackage(name string) bool {
	return slices.ContainsFunc(c.packages, func(p namedPackage) bool { return p.path == name }) ||
		slices.ContainsFunc(c.Fallback, func(p *meta.Package) bool { return p.Name == name })
}

// typeAsValue checks the name of a type where a value must stand.
func (c *checker) typeAsValue(e *syntax.Expr, t *types.Type) *ir.Expr {
	name := strings.Join(dotted(e), ".")
	switch o := c.ecoreDataType(e, t); {
	case t.Kind == types.KindInvalid:
		return invalid(e.Pos)
	case o != nil:
		return constant(e.Pos, types.OfClass(o.Class()), store.Ref(o))
	case t.Kind == types.KindObject:
		return c.errorf(e.Pos, "%s is a type and no value; its instances are %[1]s.all", name)
	case t.Kind == types.KindEnum:
		return c.errorf(e.Pos, "%s is a type and no value; its literals are literals(%[1]s)", name)
	}
	return c.errorf(e.Pos, "%s is a type and no value", name)
}

// ecoreDataType is the object that an attribute's eType refers to, if e names a data type of Ecore such as EString.
func (c *checker) ecoreDataType(e *syntax.Expr, t *types.Type) *store.Object {
	path, p := dotted(e), ecore.Package()
	name := strings.TrimPrefix(strings.Join(path, "."), p.Name+".")
	if p.DataType(name) == nil || t.Has(types.KindObject, types.KindEnum) || !slices.Contains(c.Fallback, p) {
		return nil
	}
	for o := range ecore.Document(p.NsURI).Roots()[0].Tree() {
		if o.Class().Name == "EDataType" && o.Name() == name {
			return o
		}
	}
	return nil
}

// enumWith is the first enum that has such a literal, or nil.
func (c *checker) enumWith(literal string) *meta.DataType {
	for _, p := range c.packages {
		for _, t := range p.DataTypes {
			if t.Literal(literal) != nil {
				return t
			}
		}
	}
	return nil
}

func (c *checker) staticMember(t *types.Type, name syntax.Name) *ir.Expr {
	switch {
	case t.Kind == types.KindInvalid:
		return invalid(name.Pos)
	case t.Kind == types.KindEnum:
		if l := t.Enum.Literal(name.Text); l != nil {
			return constant(name.Pos, t, store.Literal(l))
		}
		if name.Text == "all" {
			return c.errorf(name.Pos, "%v is an enum; its literals are literals(%[1]v)", t)
		}
		var names []string
		for _, l := range t.Enum.Literals {
			names = append(names, l.Name)
		}
		return c.errorf(name.Pos, "%v has no literal %q%s", t, name.Text, diag.DidYouMean(name.Text, names))
	case t.Kind != types.KindObject:
		return c.errorf(name.Pos, "%v is a type and no value", t)
	case name.Text != "all":
		return c.errorf(name.Pos, "%v is a class, and has no %q; its instances are %v.all", t, name.Text, t)
	}
	return extent(name.Pos, t)
}

func extent(pos syntax.Pos, t *types.Type) *ir.Expr {
	return &ir.Expr{Op: ir.All, Pos: pos, Type: types.ListOf(t), Class: classOf(t)}
}

func (c *checker) memberOf(base *ir.Expr, name syntax.Name) *ir.Expr {
	t := base.Type
	switch {
	case t.Kind == types.KindInvalid:
		return base
	case t.Field(name.Text) >= 0:
		at := t.Field(name.Text)
		return node(ir.Index, name.Pos, t.Fields[at].Type, base, integer(name.Pos, at))
	case t.Kind == types.KindList && slices.Contains(memberNames(t.Elem), name.Text):
		return c.errorf(name.Pos, "this is a list of %v; for each one's %s, write .map(.%s)", t.Elem, name.Text, name.Text)
	case t.Kind != types.KindObject:
		return c.errorf(name.Pos, "%v has no %q%s", t, name.Text, c.memberHint(t, name.Text))
	}
	f := c.feature(classOf(t), name)
	switch {
	case f == nil:
		return invalid(name.Pos)
	case f.Derived && f.Transient:
		return c.derived(base, f, name.Pos)
	}
	return &ir.Expr{Op: ir.Get, Pos: name.Pos, Type: types.OfFeature(f), Feature: f, Args: []*ir.Expr{base}}
}

func (c *checker) feature(class *meta.Class, name syntax.Name) *meta.Feature {
	f := class.Feature(name.Text)
	if f == nil {
		c.errorf(name.Pos, "%s has no feature %q%s", class.Name, name.Text, c.memberHint(types.OfClass(class), name.Text))
	}
	return f
}

func (c *checker) memberHint(t *types.Type, name string) string {
	if t.Kind == types.KindObject {
		for _, p := range c.packages {
			for _, class := range p.Classes {
				if class.Feature(name) != nil && class.Is(classOf(t)) {
					return "; " + class.Name + " has it: write .as(" + class.Name + ")?." + name
				}
			}
		}
	}
	if t.Kind == types.KindEnum && name == "name" {
		return "; string(...) gives a literal's name"
	}
	if t.Kind == types.KindMap && t.Key.Kind == types.KindString && c.Library[name] == nil && foreignFunctions[name] == "" {
		return `; a key is written ["` + name + `"]`
	}
	if hint := diag.DidYouMean(name, memberNames(t)); hint != "" {
		return hint
	}
	if c.functions[name] != nil || c.Library[name] != nil {
		return "; the function is called as ." + name + "()"
	}
	if advice, ok := foreignFunctions[name]; ok {
		return "; " + advice
	}
	return ""
}

func (c *checker) checkChangeable(pos syntax.Pos, f *meta.Feature) {
	if f.Derived && f.Transient {
		c.errorf(pos, "%v is derived, and can't be set", f)
	}
}

// ecoreDerivations define the derived features of Ecore, of an object called self.
var ecoreDerivations = map[string]string{
	"eAttributes":            "self.eStructuralFeatures.ofType(ecore.EAttribute)",
	"eReferences":            "self.eStructuralFeatures.ofType(ecore.EReference)",
	"eAllSuperTypes":         "self.eSuperTypes.flatMap(s => closure([s], .eSuperTypes).reverse()).uniq()",
	"eAllStructuralFeatures": "(self.eAllSuperTypes + [self]).flatMap(.eStructuralFeatures)",
	"eAllOperations":         "(self.eAllSuperTypes + [self]).flatMap(.eOperations)",
	"eAllAttributes":         "self.eAllStructuralFeatures.ofType(ecore.EAttribute)",
	"eAllReferences":         "self.eAllStructuralFeatures.ofType(ecore.EReference)",
	"eAllContainments":       "self.eAllReferences.filter(.containment)",
	"eIDAttribute":           "self.eAllAttributes.find(.iD)",
	"eAttributeType":         "self.eType.as(ecore.EDataType)",
	"eReferenceType":         "self.eType.as(ecore.EClass)",
	"container":              "self.eOpposite?.containment ?? false",
	"many":                   "self.upperBound > 1 || self.upperBound == -1",
	"required":               "self.lowerBound > 0",
}

// derived reads a feature that no file holds, through the function of its name.
func (c *checker) derived(base *ir.Expr, f *meta.Feature, pos syntax.Pos) *ir.Expr {
	if function := bestOverload(c.functions[f.Name], []*ir.Expr{base}); function != nil {
		return &ir.Expr{Op: ir.Call, Pos: pos, Type: function.Result, Function: function, Args: []*ir.Expr{base}}
	}
	definition, err := syntax.ParseExpression(syntax.NewSource("", ecoreDerivations[f.Name]))
	if err != nil || !slices.Contains(c.Fallback, f.Owner.Package) {
		return c.errorf(pos, "%v is derived, so no file holds it; define it: function %s(x : %s) : %v = ...",
			f, f.Name, f.Owner.Name, types.OfFeature(f))
	}
	outer := c.scope
	c.scope = &scope{}
	self := c.declare(syntax.Name{Text: "self"}, base.Type)
	body := c.value(definition)
	c.scope = outer
	(&ir.Walker{Expr: func(e *ir.Expr) { e.Pos = pos }}).WalkExpr(body)
	return &ir.Expr{Op: ir.Let, Pos: pos, Type: body.Type, Vars: []*ir.Var{self}, Args: []*ir.Expr{base, body}}
}
