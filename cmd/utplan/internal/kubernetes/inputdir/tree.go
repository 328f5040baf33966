package inputdir

import (
	"cmp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/yamltext"
)

// The user's files are edited as trees, which keep comments, order and keys that only the user's own rules know.
// A nil tree is an absent value.

func scalar(text string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: text}
}

func list(texts []string) *yaml.Node {
	node := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
	for _, text := range texts {
		node.Content = append(node.Content, scalar(text))
	}
	return node
}

func indexOf(object *yaml.Node, key string) int {
	if object != nil && object.Kind == yaml.MappingNode {
		for i := 0; i < len(object.Content); i += 2 {
			if strings.EqualFold(object.Content[i].Value, key) {
				return i
			}
		}
	}
	return -1
}

func get(object *yaml.Node, key string) *yaml.Node {
	if i := indexOf(object, key); i >= 0 {
		return object.Content[i+1]
	}
	return nil
}

// set gives a key a copy of value, or removes it for nil. Comments on the old value stay.
func set(object *yaml.Node, key string, value *yaml.Node) {
	switch i := indexOf(object, key); {
	case equal(get(object, key), value):
	case value == nil:
		object.Content = slices.Delete(object.Content, i, i+2)
	case i < 0:
		object.Content = append(object.Content, scalar(key), copyOf(value))
	default:
		old, replacement := object.Content[i+1], copyOf(value)
		replacement.HeadComment, replacement.LineComment, replacement.FootComment = old.HeadComment, old.LineComment, old.FootComment
		object.Content[i+1] = replacement
	}
}

func keys(object *yaml.Node) []string {
	var names []string
	if object != nil && object.Kind == yaml.MappingNode {
		for pair := range slices.Chunk(object.Content, 2) {
			names = append(names, pair[0].Value)
		}
	}
	return names
}

// elements takes a single value for a list of one.
func elements(node *yaml.Node) []*yaml.Node {
	switch {
	case node == nil || node.ShortTag() == "!!null":
		return nil
	case node.Kind == yaml.SequenceNode:
		return node.Content
	}
	return []*yaml.Node{node}
}

func texts(node *yaml.Node) []string {
	var values []string
	for _, element := range elements(node) {
		values = append(values, element.Value)
	}
	return values
}

func text(object *yaml.Node, key string) string { return strings.Join(texts(get(object, key)), ", ") }

// equal disregards style, comments and the order of keys.
func equal(a, b *yaml.Node) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case a.Kind != b.Kind || a.Value != b.Value || len(a.Content) != len(b.Content):
		return false
	case a.Kind == yaml.MappingNode:
		return !slices.ContainsFunc(keys(a), func(key string) bool { return !equal(get(a, key), get(b, key)) })
	}
	return slices.EqualFunc(a.Content, b.Content, equal)
}

// copyOf writes out aliases and merged keys, so that changing one object changes no other.
func copyOf(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode {
		return copyOf(node.Alias)
	}
	result := *node
	result.Anchor, result.Content = "", nil
	var merged []*yaml.Node
	for i := 0; i < len(node.Content); i++ {
		if node.Kind == yaml.MappingNode && i%2 == 0 && node.Content[i].ShortTag() == "!!merge" {
			i++
			merged = append(merged, elements(copyOf(node.Content[i]))...)
		} else {
			result.Content = append(result.Content, copyOf(node.Content[i]))
		}
	}
	for _, defaults := range merged {
		for _, key := range keys(defaults) {
			if get(&result, key) == nil {
				set(&result, key, get(defaults, key))
			}
		}
	}
	return &result
}

// treeOf spells a model with one line for each object, but for those that hold other objects.
func treeOf(model *Model) (*yaml.Node, error) {
	tree, err := plainTree(model)
	if err != nil {
		return nil, err
	}
	isObject := func(n *yaml.Node) bool { return n.Kind == yaml.MappingNode }
	holdsObjects := func(n *yaml.Node) bool { return isObject(n) || slices.ContainsFunc(n.Content, isObject) }
	yamltext.Walk(tree, func(n *yaml.Node) {
		if n.Kind != yaml.ScalarNode && !slices.ContainsFunc(n.Content, holdsObjects) {
			n.Style = yaml.FlowStyle
		}
	})
	for _, root := range roots {
		get(tree, root.class).Style = 0
	}
	return tree, nil
}

// plainTree lets the instances share the names of the system's nodes, which would otherwise be most of the tree.
func plainTree(model *Model) (*yaml.Node, error) {
	bare := *model
	bare.System.Instances = slices.Clone(model.System.Instances)
	for i := range bare.System.Instances {
		bare.System.Instances[i].Nodes = nil
	}
	var tree yaml.Node
	if err := tree.Encode(&bare); err != nil {
		return nil, err
	}
	system, names := get(&tree, "System"), map[string]*yaml.Node{}
	for _, node := range elements(get(system, "nodes")) {
		names[text(node, "name")] = get(node, "name")
	}
	for i, instance := range elements(get(system, "instances")) {
		nodes := get(instance, "nodes")
		for _, name := range model.System.Instances[i].Nodes {
			nodes.Content = append(nodes.Content, cmp.Or(names[name], scalar(name)))
		}
	}
	return &tree, nil
}
