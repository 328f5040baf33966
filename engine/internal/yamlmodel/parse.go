package yamlmodel

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/outline"
)

// MaxAliased is how many values a file's aliases may stand for in all. A long text counts once for each textPerValue bytes.
const (
	MaxAliased   = 1_000_000
	textPerValue = 100
)

// parser turns the library's trees into outlines, with aliases and merge keys worked out.
type parser struct {
	mistake func(at outline.Place, message string)
	fault   *diag.Diagnostic
	// anchored has nil for an anchor whose value is still being read.
	anchored map[*yaml.Node]*anchor
	// size counts values as if aliases were spelt out; aliased is the aliases' share.
	size, aliased int
	deepest       int
}

type anchor struct {
	node         *outline.Node
	size, height int
}

// parse returns the documents that are not empty. Mistakes leave the rest readable; a fault does not.
func parse(text string, mistake func(outline.Place, string)) ([]*outline.Node, *diag.Diagnostic) {
	p := &parser{mistake: mistake, anchored: map[*yaml.Node]*anchor{}}
	var tops []*outline.Node
	err := eachDocument(text, func(root *yaml.Node) bool {
		if top := p.node(root, 0); top.Kind != outline.Blank {
			tops = append(tops, top)
		}
		return p.fault == nil
	})
	if err != nil {
		return nil, syntaxFault(text, err)
	}
	return tops, p.fault
}

// ParseValue reads one value in YAML's brackets, such as [[a, b], [c]], as if it all stood at one place.
func ParseValue(text string, at outline.Place) (*outline.Node, bool) {
	ok := true
	tops, fault := parse(text, func(outline.Place, string) { ok = false })
	if !ok || fault != nil || len(tops) != 1 || !tops[0].Flow {
		return nil, false
	}
	moveTo(tops[0], at)
	return tops[0], true
}

func moveTo(n *outline.Node, at outline.Place) {
	n.Place = at
	for i := range n.Keys {
		n.Keys[i].Place = at
	}
	for _, item := range n.Items {
		moveTo(item, at)
	}
}

func eachDocument(text string, visit func(root *yaml.Node) bool) error {
	decoder := yaml.NewDecoder(strings.NewReader(text))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if len(document.Content) > 0 && !visit(document.Content[0]) {
			return nil
		}
	}
}

func placeOf(y *yaml.Node) outline.Place {
	return outline.Place{Line: int32(y.Line), Col: int32(y.Column)}
}

func (p *parser) fail(y *yaml.Node, format string, args ...any) *outline.Node {
	if p.fault == nil {
		p.fault = diag.Errorf(diag.Pos{Line: y.Line, Col: y.Column}, format, args...)
	}
	return &outline.Node{}
}

func (p *parser) node(y *yaml.Node, depth int) *outline.Node {
	switch {
	case p.fault != nil:
		return &outline.Node{}
	case y.Kind == yaml.AliasNode:
		return p.alias(y, depth)
	case y.Anchor == "":
		return p.content(y, depth)
	}
	size, deepest := p.size, p.deepest
	p.anchored[y], p.deepest = nil, depth
	n := p.content(y, depth)
	p.anchored[y] = &anchor{n, p.size - size, p.deepest - depth}
	p.deepest = max(p.deepest, deepest)
	return n
}

func (p *parser) alias(y *yaml.Node, depth int) *outline.Node {
	a := p.anchored[y.Alias]
	if a == nil {
		return p.fail(y, "the alias *%s stands inside its own anchor", y.Value)
	}
	p.size, p.aliased = p.size+a.size, p.aliased+a.size
	if p.aliased > MaxAliased {
		return p.fail(y, "the aliases stand for more than the limit of %d values", MaxAliased)
	}
	p.reach(y, depth+a.height)
	n := *a.node
	n.Place, n.Borrowed = placeOf(y), true
	return &n
}

func (p *parser) reach(y *yaml.Node, depth int) {
	if p.deepest = max(p.deepest, depth); depth > outline.MaxDepth {
		p.fail(y, "%s", tooDeep)
	}
}

var tooDeep = fmt.Sprintf("the file nests deeper than the limit of %d levels", outline.MaxDepth)

func (p *parser) content(y *yaml.Node, depth int) *outline.Node {
	p.reach(y, depth)
	p.size += 1 + len(y.Value)/textPerValue
	n := &outline.Node{Place: placeOf(y), Flow: y.Style&yaml.FlowStyle != 0}
	if y.Style&yaml.TaggedStyle != 0 && (!strings.HasPrefix(y.Tag, "!!") || y.Tag == "!!binary") {
		p.mistake(n.Place, fmt.Sprintf("the tag %s has no meaning here; choose a class with %s, and put a text that starts with ! in quotes", y.Tag, outline.ClassKey))
	}
	switch {
	case y.Kind == yaml.SequenceNode:
		n.Kind, n.Items = outline.List, make([]*outline.Node, len(y.Content))
		for i, item := range y.Content {
			n.Items[i] = p.node(item, depth+1)
		}
	case y.Kind == yaml.MappingNode:
		p.mapping(n, y.Content, depth)
	case y.Tag != "!!null":
		// The text is kept as typed: the metamodel, not YAML, says whether 007 or no is a name.
		n.Kind, n.Text, n.Bare = outline.Scalar, y.Value, y.Style == 0
	case y.Value != "":
		n.Kind = outline.Null
	}
	y.Content = nil // the library's tree is the larger of the two, so let it go early
	return n
}

func (p *parser) mapping(n *outline.Node, content []*yaml.Node, depth int) {
	n.Kind = outline.Map
	n.Keys, n.Items = make([]outline.Key, 0, len(content)/2), make([]*outline.Node, 0, len(content)/2)
	keys := keySet{node: n}
	var merged []*outline.Node
	for i := 0; i+1 < len(content); i += 2 {
		key, value := p.node(content[i], depth+1), p.node(content[i+1], depth+1)
		if key.Kind == outline.Null {
			key = &outline.Node{Kind: outline.Scalar, Place: key.Place, Text: content[i].Value}
		}
		switch first := keys.index(key.Text); {
		case p.fault != nil:
			return
		case content[i].Tag == "!!merge" && value.Kind == outline.List:
			merged = append(merged, value.Items...)
		case content[i].Tag == "!!merge":
			merged = append(merged, value)
		case key.Kind != outline.Scalar:
			p.mistake(key.Place, "a key must be a name; is this an unfilled template?")
		case joinDecimals(n, key, value):
		case first >= 0:
			p.mistake(key.Place, fmt.Sprintf("the key %q is given twice, first on line %d", key.Text, n.Keys[first].Line))
		default:
			n.Put(outline.Key{Name: key.Text, Place: key.Place}, value)
		}
	}
	for _, source := range merged {
		if n.Borrowed = true; source.Kind != outline.Map {
			p.mistake(source.Place, "<< takes keys and values, or a list of those")
		}
		for i, key := range source.Keys {
			if keys.index(key.Name) < 0 {
				n.Put(key, source.Items[i])
			}
		}
	}
}

var (
	wholePart   = regexp.MustCompile(`^-?\d+$`)
	decimalPart = regexp.MustCompile(`^\d+[a-zµ]*$`)
)

// joinDecimals mends {time: 0,5}, which YAML reads as a time of 0 and a key 5. No feature's name starts with a digit.
func joinDecimals(n, key, value *outline.Node) bool {
	if !n.Flow || len(n.Items) == 0 || value.Kind != outline.Blank || !decimalPart.MatchString(key.Text) {
		return false
	}
	whole := *n.Items[len(n.Items)-1]
	after := outline.Place{Line: whole.Line, Col: whole.Col + int32(utf8.RuneCountInString(whole.Text)) + 1}
	if !whole.Bare || key.Place != after || !wholePart.MatchString(whole.Text) {
		return false
	}
	whole.Text += "," + key.Text
	n.Items[len(n.Items)-1] = &whole
	return true
}

// keySet finds the keys of a growing map, by hashing once there are too many to scan.
type keySet struct {
	node   *outline.Node
	places map[string]int
}

func (s *keySet) index(name string) int {
	const few = 16
	if len(s.node.Keys) <= few {
		return s.node.Index(name)
	}
	if s.places == nil {
		s.places = map[string]int{}
	}
	for i := len(s.places); i < len(s.node.Keys); i++ {
		s.places[s.node.Keys[i].Name] = i
	}
	if i, ok := s.places[name]; ok {
		return i
	}
	return -1
}
