package ecore

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// parts has what each object of an .ecore file became.
type parts struct {
	packages map[*store.Object]*meta.Package
	classes  map[*store.Object]*meta.Class
	types    map[*store.Object]*meta.DataType
	features map[*store.Object]*meta.Feature
}

func newParts() parts {
	return parts{
		map[*store.Object]*meta.Package{}, map[*store.Object]*meta.Class{},
		map[*store.Object]*meta.DataType{}, map[*store.Object]*meta.Feature{},
	}
}

// A Builder turns EPackage objects into metamodels, which may use those that it built before.
type Builder struct{ built parts }

// NewBuilder returns a builder that knows the built-in packages.
func NewBuilder() *Builder { return &Builder{newParts()} }

// Clone returns a builder that goes on from here without changing b.
func (b *Builder) Clone() *Builder {
	p := b.built
	return &Builder{parts{maps.Clone(p.packages), maps.Clone(p.classes), maps.Clone(p.types), maps.Clone(p.features)}}
}

// PackageOf is what an EPackage object became, or nil.
func (b *Builder) PackageOf(o *store.Object) *meta.Package { return b.built.packages[o] }

func (b *Builder) partsOf(o *store.Object) parts {
	if o != nil && o.Document() != nil {
		if m := mirrorOf(o.Document().URI); m != nil {
			return m.parts
		}
	}
	return b.built
}

// batch is one call of Build.
type batch struct {
	*Builder
	packages                 []*meta.Package
	classes, types, features []*store.Object
	missed                   map[string]bool
	faults                   diag.List
}

// Build makes and seals the packages among roots, which may link to each other. What EMF would load
// though it is wrong, such as a type that is nowhere to be found, gets a warning and a stand-in.
func (b *Builder) Build(roots []*store.Object) diag.List {
	job := &batch{Builder: b, missed: map[string]bool{}}
	for _, root := range roots {
		if is(root, "EPackage") {
			job.packages = append(job.packages, job.declarePackage(root))
		}
	}
	for _, o := range job.classes {
		job.inherit(o)
	}
	job.deriveTypes()
	for _, o := range job.features {
		job.setType(o)
	}
	job.faults.Add(meta.Seal(job.packages...))
	for _, o := range job.features {
		job.relate(o)
	}
	job.mapToXML()
	return job.faults
}

func named(o *store.Object) meta.Named {
	n := meta.Named{Name: get(o, "name").Text(), Pos: o.Pos()}
	for _, annotation := range targets(o, "eAnnotations") {
		details := map[string]string{}
		for _, detail := range slices.Backward(targets(annotation, "details")) {
			details[get(detail, "key").Text()] = get(detail, "value").Text()
		}
		n.Annotations = append(n.Annotations, meta.Annotation{Source: get(annotation, "source").Text(), Details: details})
	}
	return n
}

// owned leaves out what lies in a file that was not found, and what an earlier batch has built.
func owned(o *store.Object, feature string) []*store.Object {
	return slices.DeleteFunc(targets(o, feature), func(child *store.Object) bool { return child.Proxy() != "" || child.IsRoot() })
}

func (b *batch) declarePackage(o *store.Object) *meta.Package {
	p := &meta.Package{Named: named(o), NsURI: get(o, "nsURI").Text(), NsPrefix: get(o, "nsPrefix").Text()}
	b.built.packages[o] = p
	for _, classifier := range owned(o, "eClassifiers") {
		if is(classifier, "EClass") {
			p.Classes = append(p.Classes, b.declareClass(classifier))
		} else {
			p.DataTypes = append(p.DataTypes, b.declareType(classifier, p))
		}
	}
	for _, sub := range owned(o, "eSubpackages") {
		p.Subpackages = append(p.Subpackages, b.declarePackage(sub))
	}
	return p
}

func (b *batch) declareClass(o *store.Object) *meta.Class {
	c := &meta.Class{Named: named(o), Abstract: get(o, "abstract").Bool()}
	b.built.classes[o], b.classes = c, append(b.classes, o)
	for _, feature := range owned(o, "eStructuralFeatures") {
		upper := int(get(feature, "upperBound").Int())
		f := &meta.Feature{
			Named: named(feature), Lower: int(get(feature, "lowerBound").Int()), Upper: upper, Many: upper > 1 || upper == -1,
			Containment: get(feature, "containment").Bool(), IsID: get(feature, "iD").Bool(),
			Unique: get(feature, "unique").Bool(), Unordered: !get(feature, "ordered").Bool(),
			Unsettable: get(feature, "unsettable").Bool(), Transient: get(feature, "transient").Bool(),
			Derived: get(feature, "derived").Bool(), Unchangeable: !get(feature, "changeable").Bool(),
			Local: is(feature, "EReference") && !get(feature, "resolveProxies").Bool(),
		}
		b.built.features[feature], b.features = f, append(b.features, feature)
		c.Declared = append(c.Declared, f)
	}
	return c
}

// atlPrimitives are the types that ATL's and KM3's metamodels declare by name alone.
var atlPrimitives = map[string]string{"String": "java.lang.String", "Boolean": "boolean", "Integer": "int", "Double": "double"}

func (b *batch) declareType(o *store.Object, p *meta.Package) *meta.DataType {
	class := cmp.Or(get(o, javaClassKey).Text(), get(o, "instanceTypeName").Text())
	if class == "" && p.Name == "PrimitiveTypes" {
		class = atlPrimitives[get(o, "name").Text()]
	}
	t := javaType(class)
	t.Named = named(o)
	if is(o, "EEnum") {
		t.Kind, t.Nullable = meta.Enum, false
		for _, literal := range owned(o, "eLiterals") {
			l := &meta.Literal{Named: named(literal), Value: int(get(literal, "value").Int())}
			if l.Text = l.Name; !get(literal, "literal").IsNil() {
				l.Text = get(literal, "literal").Text()
			}
			t.Literals = append(t.Literals, l)
		}
	}
	if t.Name == "UnlimitedNatural" && t.Kind == meta.Int {
		t.Syntax = meta.UnlimitedSyntax
	}
	b.built.types[o], b.types = &t, append(b.types, o)
	return &t
}

func (b *batch) inherit(o *store.Object) {
	c := b.built.classes[o]
	supers := targets(o, "eSuperTypes")
	for _, generic := range targets(o, "eGenericSuperTypes") {
		supers = append(supers, Erasure(generic))
	}
	for _, object := range supers {
		if super := b.partsOf(object).classes[object]; super != nil && !slices.Contains(c.Supers, super) {
			c.Supers = append(c.Supers, super)
		} else if super == nil && object != nil {
			b.miss(c.Pos, "a superclass of "+c.Name, object)
		}
	}
}

// miss warns once for each file that is needed and not there.
func (b *batch) miss(pos diag.Pos, what string, link *store.Object) {
	if file, _, _ := strings.Cut(link.Proxy(), "#"); !b.missed[file] {
		b.missed[file] = true
		b.faults.Warnf(pos, "%s, %s, is in no metamodel that was given; name that one with -m too", what, cmp.Or(link.Proxy(), link.String()))
	}
}

func (b *batch) setType(o *store.Object) {
	f := b.built.features[o]
	eType := cmp.Or(Erasure(get(o, "eGenericType").Object()), get(o, "eType").Object())
	if is(o, "EReference") {
		f.Target = cmp.Or(b.partsOf(eType).classes[eType], Package().Class("EObject"))
	} else {
		f.Type = cmp.Or(b.partsOf(eType).types[eType], umlType(eType), Package().DataType("EJavaObject"))
		b.setDefault(f, get(o, "defaultValueLiteral"))
	}
	if eType != nil && eType.Proxy() != "" && umlType(eType) == nil {
		b.miss(f.Pos, "the type of "+f.Name, eType)
	}
	// EMF saves no value of a type that is not serializable.
	if f.Type != nil && eType != nil && is(eType, "EDataType") {
		f.Transient = f.Transient || !get(eType, "serializable").Bool() && !isFeatureMap(f)
	}
	readXMLForm(f, get(get(o.Container(), "ePackage").Object(), "nsURI").Text())
}

func (b *batch) setDefault(f *meta.Feature, literal store.Value) {
	f.Default = typeDefault(f.Type)
	if literal.IsNil() {
		return
	}
	// As in EMF, a default that is no value of the type counts for nothing.
	if v, _, err := ParseAsEMF(f.Type, literal.Text()); err == nil {
		f.Default = meta.Scalar{Present: true, Bool: v.Bool(), Int: v.Int(), Float: v.Float(), Text: v.Text(), Literal: v.Literal()}
	}
}

// relate sets what leads from one feature to others.
func (b *batch) relate(o *store.Object) {
	f := b.built.features[o]
	for _, key := range targets(o, "eKeys") {
		if attribute := b.partsOf(key).features[key]; attribute != nil && attribute.Type != nil {
			f.Keys = append(f.Keys, attribute)
		}
	}
	other := get(o, "eOpposite").Object()
	back := b.partsOf(other).features[other]
	if back == nil || !f.IsReference() {
		return
	}
	answer := get(other, "eOpposite").Object()
	switch {
	case !back.IsReference() || f.Containment && (back.Containment || back.Many) || back.Containment && f.Many:
		b.faults.Warnf(f.Pos, "%v can't be the opposite of %v, so the two are taken as unrelated", back, f)
	case answer == o:
		f.Opposite = back
	case answer == nil && back.Opposite == nil && other.Document() == o.Document():
		f.Opposite, back.Opposite = back, f
	default:
		b.faults.Warnf(f.Pos, "the opposite of %v is %v, but not the other way round, so the two are taken as unrelated", f, back)
	}
}
