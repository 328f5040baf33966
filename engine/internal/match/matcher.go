package match

import (
	"strings"

	"github.com/utplan/utplan/engine/internal/eval"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
)

// Matcher keeps the matches of one pattern.
type Matcher struct {
	// Found counts the matches that have come to hold.
	Found int

	pattern  *ir.Pattern
	kind     string
	compiler *eval.Compiler
	machine  *machine.Machine
	steps    []step
	keys     []machine.Eval
	frame    []store.Value
	// watching is false for a search that looks once, and limit is the most that such a search finds.
	watching bool
	limit    int
	noted    bool

	root   *node
	agenda agenda
	// tasks are by depth and kind. Shallow ones go first, so no test runs under a binding that has ceased to hold.
	tasks   [][taskKinds][]task
	pending bool

	spare     []*node
	nodeSlab  []node
	matchSlab []match
	rankSlab  []store.Value
}

type task struct {
	node       *node
	candidate  *store.Object
	generation uint32
}

const (
	checks = iota
	domains
	offers
	taskKinds
)

// New makes a matcher that follows the store's changes. It looks at nothing before its first Next.
func New(c *eval.Compiler, pattern *ir.Pattern) *Matcher {
	x := Once(c, "pattern", &pattern.Body, &pattern.Query)
	x.pattern, x.watching = pattern, true
	for _, order := range pattern.Order {
		x.keys, x.agenda.descending = append(x.keys, c.Expr(order.Key)), append(x.agenda.descending, order.Descending)
	}
	return x
}

// Once makes a matcher for the matches that a query has at its first Next. kind is what messages call its owner.
func Once(c *eval.Compiler, kind string, body *ir.Body, query *ir.Query) *Matcher {
	return &Matcher{
		pattern: &ir.Pattern{Body: *body, Query: *query}, kind: kind, compiler: c, machine: c.Machine,
		frame: make([]store.Value, body.Frame), limit: -1,
	}
}

// Next takes the first match that has not fired, and makes the machine's frame one with its roles bound.
// It reports false if there is none. Update must have run since the last change.
func (x *Matcher) Next() bool {
	if x.root == nil {
		x.steps = plan(x.compiler, &x.pattern.Query)
		x.tasks = make([][taskKinds][]task, len(x.steps))
		x.root = &node{matcher: x}
		x.work(x.root.recheck)
	}
	for x.machine.Fault == nil {
		m := x.agenda.take()
		if m == nil {
			break
		}
		if m.node.bind() {
			m.node.match, x.machine.Vars = fired, x.frame
			if x.pattern.Repeat {
				(*domainWatcher)(m.node).Wake()
			}
			return true
		}
	}
	return false
}

func (x *Matcher) work(do func()) {
	m := x.machine
	m.Vars, m.Tracking = x.frame, x.watching
	do()
	m.Tracking = false
}

func (x *Matcher) schedule(t task, kind int) {
	queue := &x.tasks[t.node.depth][kind]
	*queue, x.pending = append(*queue, t), true
}

// Stale reports whether Update has work to do, given that the indexes are current.
func (x *Matcher) Stale() bool { return x.pending }

// Update looks again at what has changed.
func (x *Matcher) Update() {
	x.pending = false
	x.work(func() {
		for depth := range x.tasks {
			for kind := range x.tasks[depth] {
				queue := &x.tasks[depth][kind]
				for i := 0; i < len(*queue) && x.machine.Running(); i++ {
					(*queue)[i].run(kind)
				}
				*queue = (*queue)[:0]
			}
		}
	})
}

func (t task) run(kind int) {
	n, current := t.node, t.node.domain
	if kind == checks {
		current = n.check
	}
	switch {
	case t.generation != current || !n.bind():
	case kind == checks:
		n.recheck()
	case kind == domains:
		n.expand()
	default:
		n.offer(t.candidate)
	}
}

func (x *Matcher) searching() bool { return x.Found != x.limit && x.machine.Running() }

// fromSlab saves an allocation for each of many small things.
func fromSlab[T any](slab *[]T, n, made int) []T {
	const smallest, largest = 4, 512
	if len(*slab) < n {
		*slab = make([]T, n*min(max(made, smallest), largest))
	}
	taken := (*slab)[:n:n]
	*slab = (*slab)[n:]
	return taken
}

func (x *Matcher) newNode(parent *node, v store.Value) (n *node) {
	if last := len(x.spare) - 1; last >= 0 {
		n, x.spare = x.spare[last], x.spare[:last]
	} else {
		n = &fromSlab(&x.nodeSlab, 1, x.Found)[0]
	}
	*n = node{matcher: x, parent: parent, value: v, depth: parent.depth + 1}
	return n
}

// enlist puts a full binding on the agenda, or moves it there after a change of its keys.
func (x *Matcher) enlist(n *node) {
	if n.match == fired && !x.pattern.Repeat {
		return
	}
	if n.match == nil {
		x.Found++
	}
	n.match = &fromSlab(&x.matchSlab, 1, x.Found)[0]
	rank := fromSlab(&x.rankSlab, len(x.keys)+len(x.pattern.Roles), x.Found)
	for i, key := range x.keys {
		rank[i] = key(x.machine)
	}
	for i, role := range x.pattern.Roles {
		rank[len(x.keys)+i] = x.frame[role.Var.Slot]
	}
	x.noteFault(n)
	*n.match = match{n, rank, x.Found}
	x.agenda.fresh = append(x.agenda.fresh, n.match)
}

// noteFault adds to a fault, if there is one, which objects were being tried.
func (x *Matcher) noteFault(n *node) {
	if x.machine.Fault == nil || x.noted {
		return
	}
	var bound []*ir.Var
	for _, s := range x.steps[1 : n.depth+1] {
		bound = append(bound, s.role.Var)
	}
	x.noted = true
	x.machine.Note("while matching %s", x.describe(bound))
}

// Describe names the pattern and the match that Next last gave.
func (x *Matcher) Describe() string { return x.describe(x.pattern.Vars()) }

func (x *Matcher) describe(vars []*ir.Var) string {
	return Describe(x.kind, &x.pattern.Body, vars, x.frame)
}

// Describe names a pattern, rule or constraint with its place and the values of its variables.
func Describe(kind string, body *ir.Body, vars []*ir.Var, frame []store.Value) string {
	place := body.Pos.Place()
	place.Col = 0
	text := kind + " " + body.Name + " (" + place.String() + ")"
	if len(vars) > 0 {
		text += " with " + strings.Join(eval.Bindings(vars, frame), ", ")
	}
	return text
}

// Started reports whether Next has been called.
func (x *Matcher) Started() bool { return x.root != nil }
