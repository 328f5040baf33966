// Package outline maps models to and from trees of texts, lists and maps: the form that YAML and CSV files share.
// A key is a feature's name, a link is its target's name, and the metamodel says what each text means.
package outline

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// MaxDepth is how deep lists and maps may nest. A level of containment takes one or two.
const MaxDepth = 5000

// The keys that name no feature.
const (
	ClassKey = "$class"
	IDKey    = "$id"
	RefKey   = "$ref"
	// DefsKey and SchemaKey stand at the top of a file, for YAML's anchors and for editors. They are no part of the model.
	DefsKey   = "$defs"
	SchemaKey = "$schema"
)

// Kind is the kind of a Node.
type Kind uint8

// The kinds of nodes. Blank is a key or cell with nothing in it, which leaves its feature unset; Null is nil.
const (
	Blank Kind = iota
	Null
	Scalar
	List
	Map
)

// Place is a line and a column, counted from 1.
type Place struct{ Line, Col int32 }

// Key is a key of a map.
type Key struct {
	Name string
	Place
}

// Node is a part of a tree. Trees share nodes, so a finished node is never changed.
type Node struct {
	Kind Kind
	// Bare marks a scalar that needs no quotes: a number, a Boolean, or one that was read without them.
	Bare bool
	// Flow marks a list or map that stands in brackets.
	Flow bool
	// Borrowed marks a node whose items stand elsewhere in the file, as an alias's do.
	Borrowed bool
	Place
	Text string
	// Items are a list's items, or the values of a map's Keys.
	Items []*Node
	Keys  []Key
	// Origin is the node that was read for the object that this one now renders.
	Origin *Node
}

// Text makes a scalar.
func Text(text string) *Node { return &Node{Kind: Scalar, Text: text} }

// Get is the value of a map's key, or nil. The node may be nil.
func (n *Node) Get(key string) *Node {
	if n != nil {
		if i := n.Index(key); i >= 0 {
			return n.Items[i]
		}
	}
	return nil
}

// Index is the position of a map's key, or -1.
func (n *Node) Index(key string) int {
	return slices.IndexFunc(n.Keys, func(k Key) bool { return k.Name == key })
}

// Put appends an entry to a map.
func (n *Node) Put(key Key, value *Node) {
	n.Keys, n.Items = append(n.Keys, key), append(n.Items, value)
}

// Equal reports whether two trees say the same, wherever and however they are written.
func (n *Node) Equal(other *Node) bool {
	return n == other || n.Kind == other.Kind && (n.Kind != Scalar || n.Text == other.Text) &&
		slices.EqualFunc(n.Keys, other.Keys, func(a, b Key) bool { return a.Name == b.Name }) &&
		slices.EqualFunc(n.Items, other.Items, (*Node).Equal)
}

func (n *Node) describe() string {
	return [...]string{Blank: "nothing", Null: "null", Scalar: "a single value", List: "a list", Map: "keys and values"}[n.Kind]
}

// Scope is what the names in a tree can stand for.
type Scope struct {
	// Store has the objects: a name is looked up in all its documents that are not Linked.
	Store *store.Store
	// Packages have the classes. Of two classes with one name, Ecore's own gives way.
	Packages []*meta.Package
	Links    Links
}

// Links translates between objects and the URIs by which XMI would link to them.
type Links interface {
	// Resolve returns the object at uri, or a proxy of class if that lies in a file that can't be read.
	Resolve(from *store.Document, uri string, class *meta.Class) (*store.Object, error)
	URI(from *store.Document, target *store.Object) string
}

// Origins records the node that each object of a file was read from, so that a save can keep the file's spelling.
type Origins map[*store.Object]*Node

// RelativeURI is uri as a link in d would have it, if both lie in one file system. Otherwise it is uri.
func RelativeURI(d *store.Document, uri string) string {
	scheme, _, _ := strings.Cut(d.URI, ":")
	file, _, _ := strings.Cut(uri, "#")
	way, err := filepath.Rel(path.Dir(d.URI), file)
	if err != nil || !strings.HasPrefix(uri, scheme+":") {
		return uri
	}
	return filepath.ToSlash(way) + uri[len(file):]
}
