package match_test

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// graphMetamodel has one feature of each kind, and a subclass.
func graphMetamodel() (*meta.Package, error) {
	integer := &meta.DataType{Named: meta.Named{Name: "Whole"}, Kind: meta.Int}
	node, leaf := &meta.Class{Named: meta.Named{Name: "Node"}}, &meta.Class{Named: meta.Named{Name: "Leaf"}}
	add := func(name string, f meta.Feature) *meta.Feature {
		f.Name = name
		node.Declared = append(node.Declared, &f)
		return &f
	}
	for _, name := range []string{"id", "size", "tag"} {
		add(name, meta.Feature{Type: integer, Default: meta.Scalar{Present: true}})
	}
	add("next", meta.Feature{Target: node})
	add("reach", meta.Feature{Target: node, Many: true})
	owner, owned := add("owner", meta.Feature{Target: node}), add("owned", meta.Feature{Target: node, Many: true})
	parent, children := add("parent", meta.Feature{Target: node}), add("children", meta.Feature{Target: node, Many: true, Containment: true})
	owner.Opposite, owned.Opposite, parent.Opposite, children.Opposite = owned, owner, children, parent
	leaf.Supers = []*meta.Class{node}
	p := &meta.Package{Named: meta.Named{Name: "graph"}, Classes: []*meta.Class{node, leaf}}
	return p, meta.Seal(p)
}

// randomGraph is the same for the same seed. Some of its links lead into a file that is in no extent.
func randomGraph(seed uint64, p *meta.Package) *store.Store {
	random, s, node := rand.New(rand.NewPCG(seed, 1)), &store.Store{}, p.Class("Node")
	document := s.NewDocument("graph.xmi")
	nodes := make([]*store.Object, 3+random.IntN(10))
	for i := range nodes {
		nodes[i] = s.Allocate(document, p.Classes[random.IntN(3)/2])
		nodes[i].Init(node.Feature("id"), store.Int(int64(i)))
		if i == 0 || random.IntN(3) == 0 {
			document.InitRoot(nodes[i])
		} else {
			nodes[random.IntN(i)].Init(node.Feature("children"), store.Ref(nodes[i]))
		}
	}
	targets := nodes
	if random.IntN(4) == 0 {
		linked := s.NewDocument("linked.xmi")
		linked.Linked, targets = true, append(targets, s.Allocate(linked, node))
		targets[len(nodes)].Init(node.Feature("id"), store.Int(-1))
		linked.InitRoot(targets[len(nodes)])
	}
	for _, o := range nodes {
		o.Init(node.Feature("size"), store.Int(random.Int64N(4)))
		o.Init(node.Feature("tag"), store.Int(random.Int64N(3)))
		for i, at := range random.Perm(len(targets))[:random.IntN(4)] {
			o.Init(node.Feature([]string{"next", "reach", "reach"}[i]), store.Ref(targets[at]))
		}
		if owner := nodes[random.IntN(len(nodes))]; random.IntN(2) == 0 {
			o.Init(node.Feature("owner"), store.Ref(owner))
			owner.Init(node.Feature("owned"), store.Ref(o))
		}
	}
	return s
}

const prelude = `
let turn = 0
let made = 100
function weight(n : Node) : Int = n.size + len(n.reach)
function namesakes(n : Node) : List<Node> = filter(Node.all, .tag == n.tag)
function alike(a : Node, b : Node) : Bool = a != nil && b != nil && a.tag == b.size && a.next?.tag != 1
function linked(a : Node, b : Node) : Bool = b in a.reach && !alike(a, b)
function above(a : Node, b : Node) : Bool = a == b || b.parent != nil && above(a, b.parent)
`

// In the templates X is the latest role, Y any role so far, K a small number and T a class. No guard fails where it
// is tested in its written order, but several would ahead of their turn.
var (
	guards = strings.Split(`X.size > K
X.tag == K
X.tag != K
X.size == Y.size
X.tag == Y.size
X.size == Y.size && X.tag == Y.tag
X.size + 1 == Y.size
X.size < Y.size
X != Y
X.next == Y
Y.next == X
Y.parent == X
X.owner == Y.owner
X in Y.reach
Y in X.reach
Y in X.reach && X != Y
Y in X.owned
any(T.all, n => X in n.reach)
none(T.all, n => X in n.reach)
X not in Y.reach
Y in X.children
X in Y.owned
X in [Y, Y.next]
X.next != nil && X.next.size == Y.size
Y.next != nil && Y.next.size == X.size
Y.next != nil && X == Y.next.next
X.size != 0 && 6 % X.size == Y.tag
X.next?.tag == K
X.eContainer() == Y
len(X.eAllContents()) > K
len(X.reach) == Y.tag
weight(X) == weight(Y)
len(namesakes(X)) > K
above(X, Y)
alike(X, Y)
alike(Y.next, X)
alike(X.next, Y)
linked(X, Y)
linked(Y, X)
any(T.all, alike(#, X))
X.size == turn % 4
X.is(Leaf) || Y.size == K
any(T.all, .next == X)
any(T.all, n => X in n.reach && n.size > Y.size)
none(T.all, .size > X.size + K)
none(T.all, .tag == K && .size == K)
all(T.all, .owner != X || .size > K)
count(T.all, .size == X.size) == K
one(T.all, n => n in X.reach)
find(T.all, .tag == X.tag) == Y
any(X.reach, .size == K)
first(T.all)?.size == X.size
len(T.all) % 2 == 0`, "\n")
	domains = []string{"Y.next", "Y.reach", "Y.children", "Y.parent", "Y.owned", "Y.next?.reach", "namesakes(Y)", "[Y, Y.next]", "Leaf.all"}
	edits   = strings.Split(`Y.size = (Y.size + 1) % 4
Y.size = K
Y.tag = K
X.tag = Y.size % 3
X.next = Y
Y.next = nil
X.reach += Y
Y.reach += X
X.reach -= Y
Y.reach -= X
Y.reach = reverse(X.reach)
X.owner = Y
Y.owned = []
if !above(Y, X) { X.children += Y }
Y.parent = nil
turn += 1
made += 1; Y.children += new T {id: made, size: K, tag: K, next: X}
Y.size = count(Node.all, .tag == X.tag) % 4`, "\n")
)

type author struct {
	*rand.Rand
	roles []string
}

func (a *author) pick(from []string) string { return from[a.IntN(len(from))] }

func (a *author) fill(template, latest string) string {
	return strings.NewReplacer(
		"X", latest, "Y", a.pick(append([]string{latest}, a.roles...)), "K", a.pick([]string{"0", "1", "2"}), "T", a.class(),
	).Replace(template)
}

func (a *author) class() string { return a.pick([]string{"Node", "Node", "Node", "Leaf"}) }

// role also gives how to print it.
func (a *author) role(name string) (text, shown string) {
	text = name + " : " + a.class()
	form := 9
	if len(a.roles) > 0 {
		form = a.IntN(10)
	}
	if form == 0 {
		text += "[1..2]"
	}
	if len(a.roles) > 0 && a.IntN(3) == 0 {
		text += " from: " + a.fill(a.pick(domains), a.pick(a.roles))
	}
	var tests []string
	for range a.IntN(3) {
		tests = append(tests, "("+a.fill(a.pick(guards), name)+")")
	}
	if tests != nil {
		text += " guard: " + strings.Join(tests, " && ")
	}
	switch form {
	case 0:
		return text, "map(" + name + ", .id)"
	case 1, 2:
		return "no " + text, "0"
	case 3:
		return "optional " + text, name + "?.id"
	case 4:
		return text + " active: " + a.pick(a.roles) + ".size > 1", name + "?.id"
	}
	a.roles = append(a.roles, name)
	return text, name + ".id"
}

func (a *author) pattern(number int) string {
	a.roles = nil
	var roles, shown, body []string
	for _, name := range []string{"a", "b", "c", "d"}[:1+a.IntN(4)] {
		role, show := a.role(name)
		roles, shown = append(roles, role), append(shown, "string("+show+")")
	}
	for range a.IntN(3) {
		body = append(body, a.fill(a.pick(edits), a.pick(a.roles)))
	}
	if a.IntN(8) == 0 {
		body = append(body, "delete "+a.pick(a.roles))
	}
	order := a.pick([]string{"", "", "order by Y.size desc", "order by Y.tag, weight(X)"})
	return fmt.Sprintf("%spattern P%d\n  %s %s {\n  do {\n    print([\"P%[2]d\", %[5]s])\n    if %s {\n      %s\n    }\n  }\n}\n",
		a.pick([]string{"", "", "", "", "", "repeat "}), number, strings.Join(roles, ",\n  "), a.fill(order, a.pick(a.roles)),
		strings.Join(shown, ", "), "all(["+strings.Join(a.roles, ", ")+"], .id >= 0)", strings.Join(body, "\n      "))
}

func randomRules(seed uint64) string {
	a, rules := &author{Rand: rand.New(rand.NewPCG(seed, 2))}, prelude
	for number := range 1 + a.IntN(3) {
		rules += a.pattern(number)
	}
	return rules
}
