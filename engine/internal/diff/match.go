package diff

import (
	"slices"
	"sort"
)

// matcher finds for each object of a the object of b that it has become. The surest evidence is used first:
// ids, then content and names among siblings, then the same anywhere, and last likeness among siblings.
type matcher struct {
	a, b *side
	// paired has the nodes of a, in the order in which they found partners.
	paired []*node
}

func match(a, b *side) {
	m := &matcher{a: a, b: b}
	m.pair(a.top, b.top)
	m.pairUnique(a.nodes, b.nodes, xmiID)
	m.pairUnique(a.nodes, b.nodes, idAttribute)
	done := m.descend(0, m.pairSiblings)
	for _, key := range [...]keyFunc{content, name} {
		m.pairUnique(a.nodes, b.nodes, key)
		done = m.descend(done, m.pairSiblings)
	}
	m.descend(0, func(as, bs []*node) {
		m.pairSiblings(as, bs)
		m.pairAlike(single(as), single(bs))
	})
	m.descend(0, markDisplaced)
}

func (m *matcher) pair(a, b *node) {
	if a.partner == nil && b.partner == nil && (a.Object == nil || hashClass(a.Class()) == hashClass(b.Class())) {
		a.partner, b.partner, m.paired = b, a, append(m.paired, a)
	}
}

// descend visits the two lists of children of each containment of each pair, those that visit makes included.
func (m *matcher) descend(from int, visit func(as, bs []*node)) int {
	for ; from < len(m.paired); from++ {
		a := m.paired[from]
		theirs := map[string][]*node{}
		for _, list := range bySlot(a.partner.children) {
			theirs[list[0].slot()] = list
		}
		for _, list := range bySlot(a.children) {
			if bs := theirs[list[0].slot()]; bs != nil {
				visit(list, bs)
			}
		}
	}
	return from
}

func bySlot(children []*node) [][]*node {
	var lists [][]*node
	for start, i := 0, 1; i <= len(children); i++ {
		if i == len(children) || children[i].index == 0 {
			lists, start = append(lists, children[start:i]), i
		}
	}
	return lists
}

// A keyFunc gives what partners should share, or 0 if the node has nothing of the kind.
type keyFunc func(*node) uint64

func content(n *node) uint64 { return n.content }

func name(n *node) uint64 { return classAnd(n, n.Name()) }

func xmiID(n *node) uint64 { return classAnd(n, n.ID) }

func idAttribute(n *node) uint64 {
	if f := n.Class().ID; f != nil && n.IsSet(f) && !f.Many {
		return classAnd(n, spell(f, n.Get(f)))
	}
	return 0
}

func classAnd(n *node, text string) uint64 {
	if text == "" {
		return 0
	}
	return combine(hashClass(n.Class()), hashText(text))
}

func single(nodes []*node) []*node {
	return slices.DeleteFunc(slices.Clone(nodes), func(n *node) bool { return n.partner != nil })
}

func group(nodes []*node, key keyFunc) map[uint64][]*node {
	groups := map[uint64][]*node{}
	for _, n := range nodes {
		if n.partner == nil {
			if k := key(n); k != 0 {
				groups[k] = append(groups[k], n)
			}
		}
	}
	return groups
}

func (m *matcher) pairUnique(as, bs []*node, key keyFunc) {
	ours, theirs := group(as, key), group(bs, key)
	for _, a := range as {
		if k := key(a); len(ours[k]) == 1 && len(theirs[k]) == 1 {
			m.pair(a, theirs[k][0])
		}
	}
}

func (m *matcher) pairInOrder(as, bs []*node, key keyFunc) {
	theirs := group(bs, key)
	for _, a := range as {
		if k := key(a); a.partner == nil && len(theirs[k]) > 0 {
			m.pair(a, theirs[k][0])
			theirs[k] = theirs[k][1:]
		}
	}
}

func (m *matcher) pairSiblings(as, bs []*node) {
	// Equal ends go first, so that one of several equal siblings can come or go without moving the others.
	for ; len(as) > 0 && len(bs) > 0 && as[0].content == bs[0].content; as, bs = as[1:], bs[1:] {
		m.pair(as[0], bs[0])
	}
	for ; len(as) > 0 && len(bs) > 0 && as[len(as)-1].content == bs[len(bs)-1].content; as, bs = as[:len(as)-1], bs[:len(bs)-1] {
		m.pair(as[len(as)-1], bs[len(bs)-1])
	}
	if len(as) > 0 && len(bs) > 0 {
		m.pairInOrder(as, bs, content)
		m.pairInOrder(as, bs, name)
	}
}

// pairAlike pairs siblings that share most of their features, and then those that stand in the same place.
func (m *matcher) pairAlike(as, bs []*node) {
	const crowd = 8 // a trait that more siblings share tells nothing, and would make the search quadratic
	if len(as) == 0 || len(bs) == 0 {
		return
	}
	holders, traits := map[uint64][]*node{}, map[*node][]uint64{}
	for _, b := range bs {
		traits[b] = m.b.traits(b)
		for _, trait := range traits[b] {
			holders[trait] = append(holders[trait], b)
		}
	}
	type candidate struct {
		a, b   *node
		shared int
	}
	var candidates []candidate
	for _, a := range as {
		ours := m.a.traits(a)
		for _, trait := range ours {
			if len(holders[trait]) > crowd {
				continue
			}
			for _, b := range holders[trait] {
				if shared := common(ours, traits[b]); 2*shared >= max(len(ours), len(traits[b])) {
					candidates = append(candidates, candidate{a, b, shared})
				}
			}
		}
	}
	slices.SortStableFunc(candidates, func(x, y candidate) int { return y.shared - x.shared })
	for _, c := range candidates {
		m.pair(c.a, c.b)
	}
	as, bs = single(as), single(bs)
	m.pairInOrder(as, bs, func(n *node) uint64 {
		if n.ID != "" { // an id that differs says that this is another object
			return 0
		}
		return combine(hashClass(n.Class()), uint64(n.index))
	})
	if as, bs = single(as), single(bs); len(as) == len(bs) {
		m.pairInOrder(as, bs, func(n *node) uint64 {
			if n.ID != "" || n.Name() != "" {
				return 0
			}
			return hashClass(n.Class())
		})
	}
}

func common(ours, theirs []uint64) int {
	n := 0
	for _, trait := range ours {
		if slices.Contains(theirs, trait) {
			n++
		}
	}
	return n
}

// markDisplaced marks the fewest siblings whose moving explains the new order: all but a longest rising run.
func markDisplaced(as, bs []*node) {
	if as[0].slot() != "" && as[0].ContainingFeature().Unordered {
		return
	}
	var stayed []*node
	for _, a := range as {
		if b := a.partner; b != nil && b.parent == bs[0].parent && b.slot() == a.slot() {
			a.displaced, stayed = true, append(stayed, a)
		}
	}
	// tails[k] ends the best run of length k+1; before leads back along a run.
	var tails []int
	before := make([]int, len(stayed))
	for i, a := range stayed {
		k := sort.Search(len(tails), func(k int) bool { return stayed[tails[k]].partner.index > a.partner.index })
		if before[i] = -1; k > 0 {
			before[i] = tails[k-1]
		}
		if k == len(tails) {
			tails = append(tails, i)
		}
		tails[k] = i
	}
	if len(tails) > 0 {
		for i := tails[len(tails)-1]; i >= 0; i = before[i] {
			stayed[i].displaced = false
		}
	}
}
