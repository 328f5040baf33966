package ecore

import (
	"sync"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// mirror is a built-in package as objects, which is what the links of an .ecore file lead to.
type mirror struct {
	objects  store.Store
	document *store.Document
	parts    parts
}

var (
	ecoreMirror   = sync.OnceValue(func() *mirror { return newMirror(Package()) })
	xmlTypeMirror = sync.OnceValue(func() *mirror { return newMirror(XMLType()) })
)

func mirrorOf(namespace string) *mirror {
	switch namespace {
	case Namespace:
		return ecoreMirror()
	case XMLTypeNamespace:
		return xmlTypeMirror()
	}
	return nil
}

// Document has the objects of the built-in package of that namespace, frozen. It is nil for any other.
func Document(namespace string) *store.Document {
	if m := mirrorOf(namespace); m != nil {
		return m.document
	}
	return nil
}

func newMirror(p *meta.Package) *mirror {
	m := &mirror{parts: newParts()}
	m.document = m.objects.NewDocument(p.NsURI)
	m.document.URI, m.document.Linked = p.NsURI, true
	root := m.add(nil, "", "EPackage", p.Name)
	put(root, "nsURI", store.String(p.NsURI))
	put(root, "nsPrefix", store.String(p.NsPrefix))
	m.document.InitRoot(root)
	classes, types := map[*meta.Class]store.Value{}, map[*meta.DataType]store.Value{}
	for _, c := range p.Classes {
		o := m.add(root, "eClassifiers", "EClass", c.Name)
		put(o, "abstract", store.Bool(c.Abstract))
		m.parts.classes[o], classes[c] = c, store.Ref(o)
	}
	for _, t := range p.DataTypes {
		o := m.add(root, "eClassifiers", "EDataType", t.Name)
		class, _ := t.Detail(Namespace, javaClassKey)
		put(o, javaClassKey, store.String(class))
		m.parts.types[o], types[t] = t, store.Ref(o)
	}
	for _, c := range p.Classes {
		for _, super := range c.Supers {
			put(classes[c].Object(), "eSuperTypes", classes[super])
		}
		for _, f := range c.Declared {
			if f.IsReference() {
				put(m.addFeature(classes[c].Object(), "EReference", f, classes[f.Target]), "containment", store.Bool(f.Containment))
			} else {
				m.addFeature(classes[c].Object(), "EAttribute", f, types[f.Type])
			}
		}
	}
	m.document.Freeze()
	return m
}

func (m *mirror) add(parent *store.Object, feature, class, name string) *store.Object {
	o := m.objects.Allocate(m.document, Package().Class(class))
	put(o, "name", store.String(name))
	if parent != nil {
		put(parent, feature, store.Ref(o))
	}
	return o
}

func (m *mirror) addFeature(owner *store.Object, class string, f *meta.Feature, eType store.Value) *store.Object {
	o := m.add(owner, "eStructuralFeatures", class, f.Name)
	put(o, "upperBound", store.Int(int64(f.Upper)))
	put(o, "transient", store.Bool(f.Transient))
	put(o, "derived", store.Bool(f.Derived))
	put(o, "eType", eType)
	m.parts.features[o] = f
	return o
}

func put(o *store.Object, feature string, v store.Value) { o.Init(o.Class().Feature(feature), v) }

// get reads a feature by name. It gives nil if there is no object or no such feature.
func get(o *store.Object, feature string) store.Value {
	if o == nil || o.Class().Feature(feature) == nil {
		return store.Value{}
	}
	return o.Get(o.Class().Feature(feature))
}

// targets are the objects of a many-valued reference.
func targets(o *store.Object, feature string) []*store.Object {
	var objects []*store.Object
	for _, v := range get(o, feature).List() {
		if target := v.Object(); target != nil {
			objects = append(objects, target)
		}
	}
	return objects
}

func is(o *store.Object, class string) bool { return o.Class().Is(Package().Class(class)) }
