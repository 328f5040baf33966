package library

import (
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
	"github.com/utplan/utplan/engine/internal/watch"
)

var objectFunctions = []Function{
	{Signature: "is(x : Object, class : Type<C>) : Bool", Doc: "Whether x is an instance of the class or of a subclass.", Run: is},
	{Signature: "as(x : Object, class : Type<C>) : C", Doc: "x if it is an instance of the class, else nil.", Run: as},
	{Signature: "ofType(xs : List<Object>, class : Type<C>) : List<C>", Doc: "The instances of the class among xs.", Run: ofType},
	{Signature: "eClassName(x : Object) : String", Doc: "The name of its own class.", Run: ofObject(className)},
	{Signature: "eContainer(x : Object) : Object", Doc: "The object that contains it, or nil.", Run: ofObject(container)},
	{Signature: "eContents(x : Object) : List<Object>", Doc: "The objects that it contains directly.", Run: ofObject(contents)},
	{Signature: "eAllContents(x : Object) : List<Object>", Doc: "All that it contains at any depth, in document order.", Run: ofObject(allContents)},
	{Signature: "isSet(feature : T) : Bool", Doc: "As in `isSet(x.name)`: whether the feature is set, in EMF's sense."},
	{Signature: "unset(feature : T)", Doc: "As in `unset(x.name)`: gives the feature its default again.", Effect: Outward},
	{Signature: "valueText(x : Object, feature : String) : String", Doc: "The feature of that name as a text, with objects by name; nil if there is none.", Run: valueText},
	{Signature: "xmiId(x : Object) : String", Doc: "Its xmi:id, or nil.", Run: ofObject(xmiID)},
	{Signature: "setXmiId(x : Object, id : String)", Doc: "Sets its xmi:id.", Run: setXMIID, Effect: Outward},
	{Signature: "place(x : Object) : String", Doc: "The file and line that it was read from.", Run: ofObject(place)},
	{Signature: "hasErrors(x : Object) : Bool", Doc: "Whether reading it gave an error, so that some of its features are missing.", Run: ofObject(hasErrors)},
	{Signature: "isProxy(x : Object) : Bool", Doc: "Whether it stands for an object in a file that is not loaded.", Run: ofObject(isProxy)},
	{Signature: "proxy(class : Type<C>, uri : String) : C", Doc: "A link to an object in a file that is not loaded.", Run: proxy},
	{Signature: "copy(x : C) : C", Doc: "A new object like x, with copies of its contents.", Run: copyTree, Effect: Copying},
	{Signature: "literals(enum : Type<T>) : List<T>", Doc: "The literals of an enum.", Run: literals},
	{Signature: "equivalent(source : Object, class : Type<C>) : C", Doc: "The first target of the class that a rule made from the source, or nil."},
	{Signature: "equivalents(source : Object, class : Type<C>) : List<C>", Doc: "All such targets."},
	{Signature: "equivalents(sources : List<Object>, class : Type<C>) : List<C>", Doc: "All such targets of each source."},
}

// Conforms reports whether v is an object of class, which is nil for any.
func Conforms(v store.Value, class *meta.Class) bool {
	o := v.Object()
	return o != nil && (class == nil || o.Class().Is(class))
}

func is(m *machine.Machine, c *Call) store.Value {
	return store.Bool(Conforms(c.Args[0](m), c.Types[1].Elem.Class))
}

func as(m *machine.Machine, c *Call) store.Value {
	if v := c.Args[0](m); Conforms(v, c.Types[1].Elem.Class) {
		return v
	}
	return store.Value{}
}

func ofType(m *machine.Machine, c *Call) store.Value {
	list := c.list(m, 0)
	other := func(v store.Value) bool { return !Conforms(v, c.Types[1].Elem.Class) }
	if slices.ContainsFunc(list, other) {
		list = slices.DeleteFunc(slices.Clone(list), other)
	}
	return store.List(list)
}

func ofObject(f func(*machine.Machine, *store.Object) store.Value) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value {
		if o := c.object(m); o != nil {
			return f(m, o)
		}
		return store.Value{}
	}
}

func className(_ *machine.Machine, o *store.Object) store.Value { return store.String(o.Class().Name) }

func place(_ *machine.Machine, o *store.Object) store.Value { return store.String(o.Pos().String()) }

func hasErrors(_ *machine.Machine, o *store.Object) store.Value { return store.Bool(o.Faulty()) }

func isProxy(_ *machine.Machine, o *store.Object) store.Value { return store.Bool(o.Proxy() != "") }

func container(m *machine.Machine, o *store.Object) store.Value {
	m.Read(watch.Fact{Subject: o, Topic: watch.Container})
	return store.Ref(o.Container())
}

func readContents(m *machine.Machine, o *store.Object) {
	if m.Tracking {
		for _, slot := range o.Class().Containments {
			m.Read(watch.Fact{Subject: o, Topic: m.Watches.Feature(o.Class().Features[slot])})
		}
	}
}

func contents(m *machine.Machine, o *store.Object) store.Value {
	readContents(m, o)
	var list []store.Value
	for _, child := range o.Children() {
		list = append(list, store.Ref(child))
	}
	return store.List(list)
}

func allContents(m *machine.Machine, o *store.Object) store.Value {
	var list []store.Value
	for inner := range o.Tree() {
		readContents(m, inner)
		list = append(list, store.Ref(inner))
	}
	return store.List(list[1:])
}

func valueText(m *machine.Machine, c *Call) store.Value {
	o, name := c.object(m), c.text(m, 1)
	if o == nil || o.Class().Feature(name) == nil {
		return store.Value{}
	}
	f := o.Class().Feature(name)
	m.Read(watch.Fact{Subject: o, Topic: m.Watches.Feature(f)})
	items := []store.Value{o.Get(f)}
	if f.Many {
		items = items[0].List()
	}
	texts := make([]string, len(items))
	for i, v := range items {
		texts[i] = types.Label(v, types.Invalid)
	}
	return store.String(strings.Join(texts, ", "))
}

func xmiID(m *machine.Machine, o *store.Object) store.Value {
	if m.Read(watch.Fact{Subject: o, Topic: watch.ID}); o.ID == "" {
		return store.Value{}
	}
	return store.String(o.ID)
}

func setXMIID(m *machine.Machine, c *Call) store.Value {
	if o, id := c.object(m), c.text(m, 1); m.Fault == nil {
		m.Check(c.Pos, m.Store.SetID(o, id))
	}
	return store.Value{}
}

func proxy(m *machine.Machine, c *Call) store.Value {
	class, uri := c.Types[0].Elem.Class, c.text(m, 1)
	if class == nil || uri == "" {
		return m.Fail(c.Pos, "a proxy needs a class and a URI")
	}
	return store.Ref(m.Host.Proxy(class, uri))
}

func literals(_ *machine.Machine, c *Call) store.Value {
	enum := c.Types[0].Elem.Enum
	list := make([]store.Value, len(enum.Literals))
	for i, l := range enum.Literals {
		list[i] = store.Literal(l)
	}
	return store.List(list)
}

func copyTree(m *machine.Machine, c *Call) store.Value {
	top := c.object(m)
	if m.Fault != nil {
		return store.Value{}
	}
	originals, copies := slices.Collect(top.Tree()), map[*store.Object]*store.Object{}
	for _, o := range originals {
		copies[o] = m.Store.Create(o.Class())
	}
	for _, o := range originals {
		for _, f := range o.Class().Features {
			if o.IsSet(f) && !f.IsContainer() && m.Running() {
				m.Check(c.Pos, m.Store.Set(copies[o], f, copiedValue(o.Get(f), f, copies)))
			}
		}
	}
	return store.Ref(copies[top])
}

// copiedValue redirects links into the copied tree, and drops those out of it that would change their target.
func copiedValue(v store.Value, f *meta.Feature, copies map[*store.Object]*store.Object) store.Value {
	switch target := v.Object(); {
	case v.Kind() == store.KindList && f.IsReference():
		list := slices.Clone(v.List())
		for i, item := range list {
			list[i] = copiedValue(item, f, copies)
		}
		return store.List(list)
	case target != nil && (copies[target] != nil || f.Opposite != nil || f.Containment):
		return store.Ref(copies[target])
	}
	return v
}
