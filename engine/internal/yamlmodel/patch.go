package yamlmodel

import (
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/outline"
)

// patcher rewrites only those entries and items of a file that have changed.
type patcher struct {
	emitter
	source string
	// lines has the offset at which each line starts.
	lines []int
}

// patch edits the text that gave the trees old, so that it gives the trees now. It fails where that can't be done
// piece by piece, as when the value of an anchor has changed.
func patch(source string, old, now []*outline.Node) (string, bool) {
	if len(old) != len(now) {
		return "", false
	}
	now = slices.Clone(now)
	p := &patcher{source: source, lines: []int{0}}
	for line := range strings.Lines(source) {
		p.lines = append(p.lines, p.lines[len(p.lines)-1]+len(line))
	}
	done := 0
	for i, top := range old {
		if now[i] = withAsides(top, now[i]); top.Equal(now[i]) {
			continue
		}
		if !isBlock(top) || len(now[i].Items) == 0 {
			return "", false
		}
		end := len(source)
		if i+1 < len(old) {
			end = p.offset(old[i+1].Place)
		}
		start := p.start(top, 0)
		end = p.contentEnd(start, end)
		p.keep(done, start)
		p.collection(top, now[i], end)
		done = end
	}
	if p.keep(done, len(source)); done == 0 {
		return source, true
	}
	// Text can be laid out in more ways than the above foresees, so the result has to prove itself.
	ok := true
	again, fault := parse(string(p.out), func(outline.Place, string) { ok = false })
	return string(p.out), ok && fault == nil && slices.EqualFunc(again, now, (*outline.Node).Equal)
}

// withAsides puts the keys that are no part of the model back where they stood.
func withAsides(old, now *outline.Node) *outline.Node {
	top := &outline.Node{Kind: outline.Map, Keys: slices.Clone(now.Keys), Items: slices.Clone(now.Items)}
	for i, key := range old.Keys {
		if at := min(i, len(top.Keys)); key.Name == outline.DefsKey || key.Name == outline.SchemaKey {
			top.Keys, top.Items = slices.Insert(top.Keys, at, key), slices.Insert(top.Items, at, old.Items[i])
		}
	}
	return top
}

func isBlock(n *outline.Node) bool { return len(n.Items) > 0 && !n.Flow && !n.Borrowed }

func (p *patcher) keep(from, to int) {
	if from < to {
		p.write(p.source[from:to])
	}
}

func (p *patcher) offset(at outline.Place) int {
	start := p.lines[min(max(int(at.Line)-1, 0), len(p.lines)-1)]
	column := int32(1)
	for i := range p.source[start:] {
		if column >= at.Col {
			return start + i
		}
		column++
	}
	return len(p.source)
}

// start is the offset of a collection's i-th key or dash.
func (p *patcher) start(n *outline.Node, i int) int {
	if n.Kind == outline.Map {
		return p.offset(n.Keys[i].Place)
	}
	return max(len(strings.TrimRight(p.source[:p.offset(n.Items[i].Place)], " \n"))-1, 0)
}

// contentEnd moves end back over the comments and empty lines that belong to what follows.
func (p *patcher) contentEnd(start, end int) int {
	for end > start {
		lineStart := strings.LastIndexByte(p.source[:end-1], '\n') + 1
		line := strings.TrimSpace(p.source[lineStart:end])
		if lineStart <= start || line != "" && line[0] != '#' && line != "---" && line != "..." {
			break
		}
		end = lineStart
	}
	return max(start, end)
}

// collection writes now in place of the block old, from its first key or dash up to end.
func (p *patcher) collection(old, now *outline.Node, end int) {
	starts := make([]int, len(old.Items)+1)
	places := map[*outline.Node]int{}
	for i, item := range old.Items {
		starts[i], places[item] = p.start(old, i), i
	}
	starts[len(old.Items)] = end
	column := starts[0] - strings.LastIndexByte(p.source[:starts[0]], '\n') - 1
	for j, item := range now.Items {
		i := counterpart(old, now, j, places)
		switch {
		case j > 0 && i > 0:
			p.keep(p.contentEnd(starts[i-1], starts[i]), starts[i])
		case j > 0:
			p.pad(column)
		}
		if i < 0 {
			p.fresh(now, j, column)
			continue
		}
		was, from, to := old.Items[i], starts[i], p.contentEnd(starts[i], starts[i+1])
		switch {
		case was.Equal(item):
			p.keep(from, to)
		case isBlock(was) && was.Kind == item.Kind && len(item.Items) > 0:
			p.keep(from, p.start(was, 0))
			p.collection(was, item, to)
		default:
			at := len(p.out)
			p.fresh(now, j, column)
			at += slices.Index(p.out[at:], '\n')
			p.out = slices.Insert(p.out, at, []byte(trailingComment(p.source[from:to]))...)
		}
		if n := len(p.out); n > 0 && p.out[n-1] != '\n' {
			p.write("\n")
		}
	}
}

// counterpart is the index in old of now's j-th entry or item, or -1 if that is new.
func counterpart(old, now *outline.Node, j int, places map[*outline.Node]int) int {
	if old.Kind == outline.Map {
		return old.Index(now.Keys[j].Name)
	}
	for _, n := range [...]*outline.Node{now.Items[j], now.Items[j].Origin} {
		if i, ok := places[n]; ok {
			return i
		}
	}
	return -1
}

func (p *patcher) fresh(n *outline.Node, j, column int) {
	if n.Kind == outline.Map {
		p.entry(n.Keys[j].Name, n.Items[j], column)
	} else {
		p.item(n.Items[j], column)
	}
}

// trailingComment is the comment that ends the first line of text, with the spaces before it.
func trailingComment(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	var quote byte
	for i := 1; i < len(line); i++ {
		switch c := line[i]; {
		case quote == '"' && c == '\\':
			i++
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case (c == '"' || c == '\'') && strings.IndexByte(" [{,'", line[i-1]) >= 0:
			quote = c
		case c == '#' && line[i-1] == ' ':
			return line[len(strings.TrimRight(line[:i], " ")):]
		}
	}
	return ""
}
