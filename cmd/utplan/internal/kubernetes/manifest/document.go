package manifest

import (
	"cmp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/yamltext"
)

// document finds the objects in one YAML or JSON document.
type document struct {
	*reader
	yamltext.Document
	file, origin string
	visited      map[*yaml.Node]bool // an alias may list an object again, or a list within itself
}

func (d *document) at(line int) Place { return Place{d.file, line} }

func (d *document) read() {
	if d.Err != nil {
		if line := d.lineOf("{{", "{%"); line > 0 {
			d.unrendered(line)
		} else {
			d.mistake(d.at(d.Err.Line), d.Err.Message)
		}
		return
	}
	if line := d.tidy(); line > 0 {
		d.unrendered(line)
		return
	}
	d.visited = map[*yaml.Node]bool{}
	d.readNode(d.Root, "")
}

// lineOf returns the first line outside comments that holds one of marks, or 0.
func (d *document) lineOf(marks ...string) int {
	number := d.Line
	for line := range strings.Lines(d.Text) {
		line, _, _ = strings.Cut(line, "#")
		if slices.ContainsFunc(marks, func(mark string) bool { return strings.Contains(line, mark) }) {
			return number
		}
		number++
	}
	return 0
}

func (d *document) unrendered(line int) {
	d.notice(d.at(line), "an unrendered template is left out; render it first, as in: helm template CHART | utplan import kubernetes -")
}

// tidy lets the last of two equal keys win, as kubectl does. It returns the line of a {{ placeholder }}, which YAML
// takes for a mapping whose key is a mapping, or 0.
func (d *document) tidy() (placeholder int) {
	yamltext.Walk(d.Root, func(node *yaml.Node) {
		if node.Kind != yaml.MappingNode {
			return
		}
		index := make(map[string]int, len(node.Content)/2)
		kept := node.Content[:0]
		for pair := range slices.Chunk(node.Content, 2) {
			key := pair[0]
			at, repeated := index[key.Value]
			switch {
			case key.Kind == yaml.MappingNode:
				placeholder = cmp.Or(placeholder, key.Line)
			case !repeated:
				index[key.Value] = len(kept)
				kept = append(kept, pair...)
			case node == d.Root && key.Value == "kind":
				d.mistake(d.at(key.Line), "a second object starts with no --- line before it")
			default:
				kept[at+1] = pair[1]
			}
		}
		node.Content = kept
	})
	return placeholder
}

// readNode reads an object or a list of them. The items of a typed list may leave their kind to the list.
func (d *document) readNode(node *yaml.Node, impliedKind string) {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	if d.visited[node] {
		return
	}
	d.visited[node] = true
	kind, items := impliedKind, field(node, "items")
	if stated := field(node, "kind"); stated != nil {
		kind = stated.Value
	}
	switch {
	case node.Kind == yaml.SequenceNode && slices.ContainsFunc(node.Content, func(n *yaml.Node) bool { return field(n, "metadata") != nil }):
		for _, item := range node.Content {
			d.readNode(item, impliedKind)
		}
	case items != nil && (kind == "" || strings.HasSuffix(kind, "List")):
		for _, item := range items.Content {
			d.readNode(item, strings.TrimSuffix(kind, "List"))
		}
	case kind != "":
		d.readObject(node, kind)
	case field(field(node, "status"), "nodeInfo") != nil, field(field(field(node, "metadata"), "labels"), "kubernetes.io/hostname") != nil:
		d.readObject(node, "Node")
	default:
		d.notice(d.at(node.Line), "this has no kind, so it is no Kubernetes object and is left out")
	}
}

// decode reports whether node could be read into value.
func decode[T any](d *document, node *yaml.Node, value *T) bool {
	err := yamltext.Decode(node, value)
	if err == nil {
		return true
	}
	placeholder := false
	yamltext.Walk(node, func(n *yaml.Node) { placeholder = placeholder || n.Line == err.Line && IsTemplate(n.Value) })
	if placeholder {
		d.unrendered(err.Line)
	} else {
		d.mistake(d.at(err.Line), err.Message)
	}
	return false
}

// IsTemplate reports whether a name or a number is still to be filled in by Helm, envsubst or the like.
func IsTemplate(text string) bool { return strings.Contains(text, "{{") || strings.Contains(text, "$") }

// field returns the value of a key, or nil.
func field(node *yaml.Node, key string) *yaml.Node {
	if node == nil || node.Kind != yaml.MappingNode {
		return nil
	}
	for pair := range slices.Chunk(node.Content, 2) {
		if pair[0].Value == key {
			return cmp.Or(pair[1].Alias, pair[1])
		}
	}
	return nil
}
