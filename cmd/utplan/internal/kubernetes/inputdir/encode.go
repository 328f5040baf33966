package inputdir

import (
	"bytes"
	"crypto/rand"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/yamltext"
)

// longList is the length from which a list is written by itself.
const longList = 16

// encode writes documents, which are or hold the given trees. The library keeps some hundred bytes for each value until
// it has written the last, and every instance lists its nodes. So long lists are written one by one and put in afterwards.
func encode[T any](trees []*yaml.Node, documents ...T) ([]byte, error) {
	var lists []*yaml.Node
	for _, tree := range trees {
		yamltext.Walk(tree, func(n *yaml.Node) {
			if isLongList(n) {
				lists = append(lists, n)
			}
		})
	}
	mark, written := "list"+rand.Text(), map[string][]byte{}
	for i, list := range lists {
		values, name := list.Content, mark+strconv.Itoa(i)
		line, err := yaml.Marshal(&yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle, Content: values})
		if err != nil {
			return nil, err
		}
		written["["+name+"]"] = bytes.TrimSpace(line)
		list.Content = []*yaml.Node{scalar(name)}
		defer func() { list.Content = values }()
	}

	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	for _, document := range documents {
		if err := encoder.Encode(document); err != nil {
			return nil, err
		}
	}
	err := encoder.Close()
	marks := regexp.MustCompile(`\[` + mark + `\d+\]`)
	return marks.ReplaceAllFunc(out.Bytes(), func(name []byte) []byte { return written[string(name)] }), err
}

// isLongList holds only for lists that take one line.
func isLongList(n *yaml.Node) bool {
	needsLines := func(value *yaml.Node) bool {
		return value.Kind != yaml.ScalarNode || value.HeadComment+value.LineComment+value.FootComment != "" ||
			strings.Contains(value.Value, "\n")
	}
	return n.Kind == yaml.SequenceNode && n.Style == yaml.FlowStyle && len(n.Content) >= longList &&
		!slices.ContainsFunc(n.Content, needsLines)
}
