// Package schema describes a metamodel's YAML spelling as a JSON Schema, by which editors complete and check files.
package schema

import (
	"bytes"
	"encoding/json"
	"net/url"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
)

// node is a schema of draft 7, the newest that all common editors know.
type node struct {
	Schema      string   `json:"$schema,omitempty"`
	Ref         string   `json:"$ref,omitempty"`
	Title       string   `json:"title,omitempty"`
	Description string   `json:"description,omitempty"`
	Type        []string `json:"type,omitempty"`
	Enum        []any    `json:"enum,omitempty"`
	Default     any      `json:"default,omitempty"`
	Pattern     string   `json:"pattern,omitempty"`
	Minimum     *int64   `json:"minimum,omitempty"`
	Maximum     *int64   `json:"maximum,omitempty"`

	Items    *node `json:"items,omitempty"`
	MinItems int   `json:"minItems,omitempty"`
	MaxItems int   `json:"maxItems,omitempty"`

	Properties map[string]*node `json:"properties,omitempty"`
	Required   []string         `json:"required,omitempty"`
	Additional *bool            `json:"additionalProperties,omitempty"`

	AnyOf []*node `json:"anyOf,omitempty"`
	AllOf []*node `json:"allOf,omitempty"`
	If    *node   `json:"if,omitempty"`
	Then  *node   `json:"then,omitempty"`
	Else  *node   `json:"else,omitempty"`

	Definitions map[string]*node `json:"definitions,omitempty"`
}

func ofType(types ...string) *node { return &node{Type: types} }

func closed(properties map[string]*node, required ...string) *node {
	return &node{Type: []string{"object"}, Properties: properties, Required: required, Additional: new(bool)}
}

// choose is a choice by a test, which gives editors better messages than anyOf does.
func choose(test, then, otherwise *node) *node { return &node{If: test, Then: then, Else: otherwise} }

type generator struct {
	classes     *outline.Classes
	all         []*meta.Class
	definitions map[string]*node
}

// Generate returns the schema of the YAML files of some packages.
func Generate(packages []*meta.Package) ([]byte, error) {
	g := &generator{classes: outline.NewClasses(append(slices.Clone(packages), ecore.Package())), definitions: map[string]*node{}}
	g.all = slices.Clone(g.classes.Own)
	if !slices.Contains(g.all, ecore.Package().Classes[0]) {
		g.all = append(g.all, ecore.Package().Classes...)
	}
	top := closed(map[string]*node{
		outline.DefsKey:   {Description: "A place for anchors. It is no part of the model."},
		outline.SchemaKey: ofType("string"),
	})
	for _, class := range g.classes.Own {
		if !class.Abstract || len(g.subclasses(class)) > 0 {
			roots := choose(ofType("array", "null"), &node{Items: g.object(class)}, g.object(class))
			roots.Description = class.Documentation()
			top.Properties[g.classes.Spell(class, nil)] = roots
		}
	}
	top.Schema, top.Definitions = "http://json-schema.org/draft-07/schema#", g.definitions
	if len(packages) > 0 {
		top.Title, top.Description = packages[0].Name, packages[0].Documentation()
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(top)
	return text.Bytes(), err
}

var pointerEscapes = strings.NewReplacer("~", "~0", "/", "~1")

// define refers to the definition of that name, which it builds the first time.
func (g *generator) define(name string, build func() *node) *node {
	if _, ok := g.definitions[name]; !ok {
		g.definitions[name] = nil // a class may contain itself
		g.definitions[name] = build()
	}
	return &node{Ref: "#/definitions/" + url.PathEscape(pointerEscapes.Replace(name))}
}

// subclasses are the concrete classes below class.
func (g *generator) subclasses(class *meta.Class) []*meta.Class {
	return slices.DeleteFunc(slices.Clone(g.all), func(c *meta.Class) bool { return c == class || c.Abstract || !c.Is(class) })
}

// object describes an object of a class or, by its $class, of a subclass.
func (g *generator) object(class *meta.Class) *node {
	below := g.subclasses(class)
	if len(below) == 0 {
		return g.exactly(class)
	}
	return g.define("any-"+g.classes.Spell(class, nil), func() *node {
		if !class.Abstract {
			below = append([]*meta.Class{class}, below...)
		}
		names := &node{}
		named := &node{Properties: map[string]*node{outline.ClassKey: names}}
		for _, c := range below {
			spellings := []any{g.classes.Spell(c, class)}
			if qualified := c.Package.Name + "." + c.Name; qualified != spellings[0] && spellings[0] == c.Name {
				spellings = append(spellings, qualified)
			}
			names.Enum = append(names.Enum, spellings...)
			test := &node{Properties: map[string]*node{outline.ClassKey: {Enum: spellings}}, Required: []string{outline.ClassKey}}
			named.AllOf = append(named.AllOf, choose(test, g.exactly(c), nil))
		}
		if class.Abstract {
			named.Type, named.Required = []string{"object"}, []string{outline.ClassKey}
			return named
		}
		return choose(having(outline.ClassKey), named, g.exactly(class))
	})
}

func having(key string) *node { return &node{Type: []string{"object"}, Required: []string{key}} }

func (g *generator) exactly(class *meta.Class) *node {
	return g.define(g.classes.Spell(class, nil), func() *node {
		full := closed(map[string]*node{
			outline.ClassKey: {Type: []string{"string"}, Description: "The object's class, where it is not the one that its place implies."},
			outline.IDKey:    {Type: anyScalar, Description: "The object's xmi:id."},
		})
		full.Title, full.Description = class.Name, class.Documentation()
		for _, f := range class.Features {
			if f.Transient {
				continue
			}
			key := g.classes.FeatureKey(class, f)
			full.Properties[key] = g.feature(f)
			if outline.IsRequired(f) {
				full.Required = append(full.Required, key)
			}
		}
		short := outline.Shorthand(class)
		if short == nil {
			return full
		}
		return choose(ofType("object", "null"), full, g.feature(short))
	})
}

func (g *generator) feature(f *meta.Feature) *node {
	value := g.value(f)
	var n *node
	switch {
	case f.Many:
		list := &node{Items: value, MinItems: f.Lower, MaxItems: max(f.Upper, 0)}
		if !f.IsReference() && f.Type.Nullable {
			list.Items = orNull(value)
		}
		n = choose(ofType("array", "null"), list, value)
	case f.Lower > 0 && (f.IsReference() || !f.Type.Nullable):
		n = &node{AllOf: []*node{value}} // draft 7 ignores what stands beside $ref
	default:
		n = orNull(value)
	}
	n.Description, n.Default = f.Documentation(), defaultOf(f)
	return n
}

func orNull(n *node) *node { return choose(ofType("null"), &node{}, n) }

func (g *generator) value(f *meta.Feature) *node {
	if !f.IsReference() {
		return attribute(f)
	}
	link := g.define("link-by-uri", func() *node {
		return closed(map[string]*node{outline.RefKey: ofType("string"), outline.ClassKey: ofType("string")}, outline.RefKey)
	})
	if f.Containment {
		return choose(having(outline.RefKey), link, g.object(f.Target))
	}
	return g.define("link", func() *node { return choose(ofType("object"), link, ofType(anyScalar...)) })
}
