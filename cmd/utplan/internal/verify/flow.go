package verify

import (
	"cmp"
	"slices"
	"strings"
)

const (
	initialNode = "InitialNode"
	finalNode   = "ActivityFinalNode"
	forkNode    = "ForkNode"
	joinNode    = "JoinNode"
	callNode    = "CallBehaviorAction"
)

// A flow is an activity's control flow. Every node waits for all that is before it, and is numbered after that.
type flow struct {
	owner  place
	nodes  []*element
	before graph
}

func (f *flow) at(node *element) place { return place{f.owner.element, node.Line} }

// readFlow returns nil unless the activity's order follows from its edges alone, whatever happens at run time.
func (m *model) readFlow(activity *element) *flow {
	f, faults := &flow{owner: placeOf(activity)}, len(m.faults)
	index := map[*element]int{}
	for _, child := range activity.Children {
		switch child.Tag {
		case "node", "ownedNode":
			if child.Type != "ActivityParameterNode" {
				m.checkNode(f, child)
				index[child] = len(f.nodes)
				f.nodes = append(f.nodes, child)
			}
		case "structuredNode", "generalization":
			m.refuse(badFlow, f.at(child), "a plan has no %s", child.Tag)
		}
	}
	f.before = make(graph, len(f.nodes))
	for _, edge := range m.edgesOf(f, activity) {
		from, fromHere := index[edge.source]
		to, toHere := index[edge.target]
		switch {
		case edge.Type == "ObjectFlow" && edge.target != nil && edge.target.Type == "ActivityParameterNode" && !fromHere:
			// The verdict holds nothing up.
		case edge.Type != "ControlFlow":
			m.refuse(badFlow, f.at(edge.element), "%s is an %s; only control flows order a plan", nameOf(edge.element), cmp.Or(edge.Type, "untyped edge"))
		case !fromHere || !toHere:
			m.refuse(badFlow, f.at(edge.element), "the edge %s does not join two nodes of this activity", nameOf(edge.element))
		default:
			m.checkEdge(f, edge.element)
			f.before[to] = append(f.before[to], from)
		}
	}
	if len(m.faults) > faults {
		return nil
	}
	order := f.before.sorted()
	if len(order) < len(f.nodes) {
		node := f.nodes[f.before.onCircle(order)]
		m.refuse(badFlow, f.at(node), "the flow runs in a circle through %s", nameOf(node))
		return nil
	}
	f.renumber(order)
	m.checkDegrees(f)
	return f
}

func (f *flow) renumber(order []int) {
	position, nodes, before := make([]int, len(order)), make([]*element, len(order)), make(graph, len(order))
	for i, v := range order {
		position[v], nodes[i], before[i] = i, f.nodes[v], f.before[v]
		for k, u := range before[i] {
			before[i][k] = position[u]
		}
	}
	f.nodes, f.before = nodes, before
}

func (m *model) checkNode(f *flow, node *element) {
	switch node.Type {
	case initialNode, finalNode, forkNode:
	case joinNode:
		for _, condition := range node.Tagged("joinSpec") {
			if literal(condition) != "and" {
				m.refuse(badFlow, f.at(condition), "the join %s has a condition of its own, so it may not wait for all", nameOf(node))
			}
		}
	case callNode:
		if waits := strings.TrimSpace(node.Attr("isSynchronous")); waits != "" && waits != "true" {
			m.refuse(badFlow, f.at(node), "%s does not wait for what it calls", nameOf(node))
		}
		for _, extra := range node.Tagged("argument", "handler") {
			m.refuse(badFlow, f.at(extra), "%s has an %s element, which may hold it up or divert it", nameOf(node), extra.Tag)
		}
	default:
		m.refuse(badFlow, f.at(node), "%s is of type %q; a plan has only calls, forks, joins, a start and an end", nameOf(node), node.Type)
	}
}

// checkEdge lets pass the guard and the weight that modelling tools write for an ordinary edge.
func (m *model) checkEdge(f *flow, edge *element) {
	for _, child := range edge.Children {
		if child.Tag == "guard" && literal(child) != "true" || child.Tag == "weight" && literal(child) != "1" {
			m.refuse(badFlow, f.at(child), "the edge %s has a %s, so it may never be taken", nameOf(edge), child.Tag)
		}
	}
	if len(ids(edge, "interrupts")) > 0 {
		m.refuse(badFlow, f.at(edge), "the edge %s interrupts a region", nameOf(edge))
	}
}

func literal(specification *element) string {
	if bodies := texts(specification, "body"); len(bodies) == 1 {
		return strings.TrimSpace(bodies[0].Text)
	}
	return specification.Attr("value")
}

type edge struct {
	*element
	source, target *element
}

// edgesOf finds each edge's ends. XMI may state them on the edge, on the nodes or on both.
func (m *model) edgesOf(f *flow, activity *element) []edge {
	elements := activity.Tagged("edge")
	edges, index := make([]edge, len(elements)), make(map[*element]int, len(elements))
	set := func(end **element, node, of *element) {
		if *end != nil && *end != node {
			m.refuse(badFlow, f.at(of), "the edge %s is attached both to %s and to %s", nameOf(of), placeOf(*end), placeOf(node))
		}
		*end = node
	}
	for i, e := range elements {
		edges[i].element, index[e] = e, i
		for _, node := range m.references(e, "source", f.at(e)) {
			set(&edges[i].source, node, e)
		}
		for _, node := range m.references(e, "target", f.at(e)) {
			set(&edges[i].target, node, e)
		}
	}
	for _, node := range activity.Tagged("node", "ownedNode") {
		for _, feature := range []string{"outgoing", "incoming"} {
			for _, e := range m.references(node, feature, f.at(node)) {
				switch i, here := index[e]; {
				case !here:
					m.refuse(badFlow, f.at(node), "%s names %s, which is no edge of this activity", nameOf(node), placeOf(e))
				case feature == "outgoing":
					set(&edges[i].source, node, e)
				default:
					set(&edges[i].target, node, e)
				}
			}
		}
	}
	return edges
}

// checkDegrees makes sure that each node runs exactly once, between the start and the end. As in UML, a call may stand
// for the join before it and the fork after it. The order is known despite these faults, so checking goes on.
func (m *model) checkDegrees(f *flow) {
	leaving, kinds := make([]int, len(f.nodes)), map[string]int{}
	for _, before := range f.before {
		for _, u := range before {
			leaving[u]++
		}
	}
	for v, node := range f.nodes {
		kinds[node.Type]++
		in, out, name := len(f.before[v]), leaving[v], nameOf(node)
		switch {
		case node.Type == initialNode && in > 0, node.Type == finalNode && out > 0:
			m.fault(badFlow, f.at(node), "an edge passes through %s, which is the start or the end", name)
		case node.Type != initialNode && in == 0:
			m.fault(badFlow, f.at(node), "no edge leads to %s, so nothing decides when it starts", name)
		case in > 1 && node.Type != joinNode && node.Type != callNode:
			m.fault(badFlow, f.at(node), "%d edges lead to %s, which goes on at the first of them; it needs a join", in, name)
		}
		switch {
		case node.Type != finalNode && out == 0:
			m.fault(badFlow, f.at(node), "no edge leaves %s, so nothing waits for it", name)
		case out > 1 && node.Type != forkNode && node.Type != callNode:
			m.fault(badFlow, f.at(node), "%d edges leave %s, and only one of them is taken; it needs a fork", out, name)
		}
	}
	if kinds[initialNode] != 1 || kinds[finalNode] != 1 {
		m.fault(badFlow, f.owner, "has %d initial and %d final nodes; it needs one of each", kinds[initialNode], kinds[finalNode])
	}
}

// A frontier is the last calls that a node waits for: those of the latest layer, which is numbered from 1.
type frontier struct {
	layer int
	calls []int
}

// layers returns the flow's calls as a sequence of groups that run side by side, if it is such a sequence.
func (m *model) layers(f *flow) ([][]*element, bool) {
	var layers [][]*element
	waits, done := make([]frontier, len(f.nodes)), make([]frontier, len(f.nodes))
	for v, node := range f.nodes {
		waits[v] = latest(done, f.before[v])
		if done[v] = waits[v]; node.Type == callNode {
			if waits[v].layer == len(layers) {
				layers = append(layers, nil)
			}
			layers[waits[v].layer] = append(layers[waits[v].layer], node)
			done[v] = frontier{waits[v].layer + 1, []int{v}}
		}
	}
	for v, node := range f.nodes {
		if w := waits[v]; node.Type == callNode && w.layer > 0 && len(w.calls) < len(layers[w.layer-1]) {
			missed := slices.Clone(layers[w.layer-1])
			for _, u := range w.calls {
				missed = slices.DeleteFunc(missed, func(e *element) bool { return e == f.nodes[u] })
			}
			m.refuse(badShape, f.at(node), "%s does not wait for %s; each step must wait for the whole step before it", nameOf(node), placeOf(missed[0]))
			return nil, false
		}
	}
	return layers, true
}

func latest(done []frontier, before []int) frontier {
	if len(before) == 1 {
		return done[before[0]]
	}
	var union frontier
	for _, u := range before {
		if done[u].layer > union.layer {
			union = frontier{layer: done[u].layer}
		}
		if done[u].layer == union.layer {
			union.calls = append(union.calls, done[u].calls...)
		}
	}
	slices.Sort(union.calls)
	union.calls = slices.Compact(union.calls)
	return union
}
