package match

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/eval"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/watch"
)

// node is a partial match: its value for one step, after its ancestors' for the earlier ones. It keeps two
// computations current: its check, the step's tests; and while those hold its domain, which is the next step's
// candidates or, after the last step, its keys in the order.
type node struct {
	matcher *Matcher
	parent  *node
	value   store.Value
	depth   int32
	// The generations of the two computations.
	check, domain uint32
	holds         bool
	children      []*node
	more          *branch
	match         *match
}

// branch is what only a node with a changing domain needs.
type branch struct {
	hasChild map[*store.Object]bool
	// shared are the facts that the node watches for its failed candidates, which then need no node each.
	shared []watch.Fact
}

type (
	checkWatcher  node
	domainWatcher node
)

func (w *checkWatcher) Generation() uint32 { return w.check }

func (w *checkWatcher) Wake() {
	w.check++
	w.matcher.schedule(task{node: (*node)(w), generation: w.check}, checks)
}

func (w *domainWatcher) Generation() uint32 { return w.domain }

func (w *domainWatcher) Wake() {
	w.domain++
	w.matcher.schedule(task{node: (*node)(w), generation: w.domain}, domains)
}

func (w *domainWatcher) Offer(candidate *store.Object) {
	w.matcher.schedule(task{(*node)(w), candidate, w.domain}, offers)
}

// passes runs the node's tests. Its roles must be bound.
func (n *node) passes() bool {
	m := n.matcher.machine
	for _, test := range n.matcher.steps[n.depth].tests {
		if passed := test(m); !passed || m.Fault != nil {
			n.matcher.noteFault(n)
			return false
		}
	}
	return true
}

// watchSince subscribes w to what was read since mark, and reports whether that is anything.
func (x *Matcher) watchSince(mark int, w watch.Watcher) bool {
	m := x.machine
	reads := m.Reads[mark:]
	if m.Reads = m.Reads[:mark]; len(reads) == 0 {
		return false
	}
	m.Watches.Watch(w, reads, m.Store.Size())
	return true
}

// recheck runs the tests of a node that exists, and grows or cuts its subtree if their answer has changed.
func (n *node) recheck() {
	mark := len(n.matcher.machine.Reads)
	holds := n.passes()
	n.matcher.watchSince(mark, (*checkWatcher)(n))
	if holds == n.holds {
		return
	}
	if n.holds = holds; holds {
		n.expand()
	} else {
		n.collapse()
	}
}

func (n *node) collapse() {
	for _, child := range n.children {
		child.kill()
	}
	n.domain++
	n.holds, n.children, n.more, n.match = false, nil, nil, nil
}

func (n *node) kill() {
	n.check++
	n.collapse()
}

// expand computes the domain, and reports whether the node has or may come to have a match below it.
// Children that are still candidates stay as they are, so a match that goes on holding is not a new one.
func (n *node) expand() (promising bool) {
	x, m := n.matcher, n.matcher.machine
	mark := len(m.Reads)
	if int(n.depth) == len(x.steps)-1 {
		x.enlist(n)
		x.watchSince(mark, (*domainWatcher)(n))
		return true
	}
	next := &x.steps[n.depth+1]
	candidates, growth := next.source(m)
	x.noteFault(n)
	promising = x.watchSince(mark, (*domainWatcher)(n))
	for _, fact := range growth {
		if fact.Topic != 0 && m.Tracking {
			m.Watches.Collect((*domainWatcher)(n), fact)
			promising = true
		}
	}
	n.adopt(next, candidates)
	return promising || len(n.children) > 0 || n.more != nil
}

func (n *node) adopt(next *step, candidates []store.Value) {
	former := n.children
	n.children, n.more = nil, nil
	// known has the former children first, so that an index tells them from new candidates.
	var known store.Map
	for _, child := range former {
		known.Intern(child.value)
	}
	remember := len(former) > 0 || next.repeats && len(candidates) > 1
	for i := 0; i < len(candidates) && n.matcher.searching(); i++ {
		v, at, fresh := candidates[i], 0, true
		if !next.admits(v) {
			continue
		}
		if remember {
			at, fresh = known.Intern(v)
		}
		if fresh {
			n.try(v)
		} else if at < len(former) && former[at] != nil {
			n.children, former[at] = append(n.children, former[at]), nil
		}
	}
	for _, child := range former {
		if child != nil {
			child.kill()
		}
	}
}

// try tests a candidate, and keeps a node for it unless nothing can come of it or n can watch in its place.
func (n *node) try(v store.Value) {
	x, m := n.matcher, n.matcher.machine
	child, mark := x.newNode(n, v), len(m.Reads)
	m.Vars[x.steps[child.depth].role.Var.Slot] = v
	child.holds = child.passes()
	if child.holds && !child.expand() || !child.holds && (len(m.Reads) == mark || n.share(v, m.Reads[mark:])) {
		m.Reads, x.spare = m.Reads[:mark], append(x.spare, child)
		return
	}
	x.watchSince(mark, (*checkWatcher)(child))
	if n.children = append(n.children, child); n.more != nil && n.more.hasChild != nil {
		n.more.hasChild[v.Object()] = true
	}
}

// share lets n watch for a failed candidate from a whole extent, if the tests read only the candidate's own
// features and n's roles. So a join that can't be indexed needs memory for its matches and not for all pairs.
func (n *node) share(candidate store.Value, reads []watch.Fact) bool {
	x := n.matcher
	own := func(fact watch.Fact) bool {
		return fact.Subject == candidate.Object() && fact.Topic.Kind() == watch.Value
	}
	foreign := func(fact watch.Fact) bool { return !own(fact) && !n.concerns(fact) }
	if x.steps[n.depth+1].way > eval.Filtered || slices.ContainsFunc(reads, foreign) {
		return false
	}
	if n.more == nil {
		n.more = &branch{}
	}
	for _, fact := range reads {
		// A candidate that is also one of n's roles may have been read as either.
		if n.concerns(fact) && n.firstToShare(fact) {
			x.machine.Watches.Watch((*domainWatcher)(n), []watch.Fact{fact}, 0)
		}
		if all := (watch.Fact{Topic: fact.Topic.As(watch.AnyValue)}); own(fact) && n.firstToShare(all) {
			x.machine.Watches.Collect((*domainWatcher)(n), all)
		}
	}
	return true
}

func (n *node) firstToShare(fact watch.Fact) bool {
	first := !slices.Contains(n.more.shared, fact)
	if first {
		n.more.shared = append(n.more.shared, fact)
	}
	return first
}

// concerns reports whether a fact is a stage's variable, or a value of one of the node's objects.
func (n *node) concerns(fact watch.Fact) bool {
	if kind := fact.Topic.Kind(); kind != watch.Value {
		return kind == watch.Variable
	}
	for n != nil && n.value.Object() != fact.Subject {
		n = n.parent
	}
	return n != nil
}

// offer tries an object that may have become a candidate.
func (n *node) offer(o *store.Object) {
	if n.matcher.steps[n.depth+1].admits(store.Ref(o)) && !n.has(o) {
		n.try(store.Ref(o))
	}
}

func (n *node) has(o *store.Object) bool {
	const few = 8
	if len(n.children) <= few {
		return slices.ContainsFunc(n.children, func(child *node) bool { return child.value.Object() == o })
	}
	if n.more == nil {
		n.more = &branch{}
	}
	if n.more.hasChild == nil {
		n.more.hasChild = make(map[*store.Object]bool, len(n.children))
		for _, child := range n.children {
			n.more.hasChild[child.value.Object()] = true
		}
	}
	return n.more.hasChild[o]
}

// bind puts the node's values into the frame. It reports false, and cuts the node off, if one has been deleted.
func (n *node) bind() bool {
	x := n.matcher
	for at := n; at.parent != nil; at = at.parent {
		if o := at.value.Object(); o != nil && o.Deleted() {
			at.kill()
			return false
		}
		x.frame[x.steps[at.depth].role.Var.Slot] = at.value
	}
	return true
}
