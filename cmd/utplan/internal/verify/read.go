package verify

import (
	"slices"
	"strings"
)

const (
	scheduleStereotype = "TestExecutionSchedule"
	caseStereotype     = "TestCase"
)

// A reader follows the calls from the schedule down to the runs.
type reader struct {
	*model
	plan    *plan
	callers map[*element]place
}

// readPlan also says whether it understood the whole plan.
func readPlan(elements []*element, found *findings) (*plan, bool) {
	r := &reader{model: indexModel(elements, found), plan: &plan{deployments: map[string]statement{}}, callers: map[*element]place{}}
	schedule := r.findSchedule()
	if schedule == nil {
		return nil, false
	}
	r.readSchedule(schedule)
	for _, e := range elements {
		switch e.Type {
		case "ExecutionEnvironment":
			r.readEnvironment(e)
		case "Class", "Component":
			if r.is(e, "TestComponent") {
				r.readFramework(e)
			}
		case "Activity":
			if _, called := r.callers[e]; !called && !r.lost && e != schedule && (r.is(e, caseStereotype) || r.is(e, scheduleStereotype)) {
				r.warn(badShape, placeOf(e), "the schedule never calls it, so it is no part of the plan")
			}
		}
	}
	return r.plan, !r.lost
}

// findSchedule returns the «TestExecutionSchedule» that nothing calls and that is not a block.
func (r *reader) findSchedule() *element {
	called := map[string]bool{}
	var candidates []*element
	for _, e := range r.elements {
		if e.Type == callNode {
			for _, id := range ids(e, "behavior") {
				called[id] = true
			}
		} else if e.Type == "Activity" && r.is(e, scheduleStereotype) {
			candidates = append(candidates, e)
		}
	}
	silent := model{findings: &findings{}}
	candidates = slices.DeleteFunc(candidates, func(e *element) bool { return called[e.ID] || len(silent.rules(e, "methods")) > 0 })
	switch len(candidates) {
	case 1:
		return candidates[0]
	case 0:
		r.refuse(badModel, placeOf(r.elements[0]), "no activity is a «%s» that nothing calls, so the file holds no plan", scheduleStereotype)
	default:
		r.refuse(badModel, placeOf(candidates[1]), "it is a second schedule beside %s", placeOf(candidates[0]))
	}
	return nil
}

func (r *reader) readEnvironment(e *element) {
	rules := r.rules(e, "location", "instances", "nodes")
	if len(rules) == 0 {
		return
	}
	stated := statedEnvironment{placeOf(e), r.only(rules, "location"), r.only(rules, "instances"), r.only(rules, "nodes")}
	if len(stated.nodes.value.entries) == 0 {
		r.refuse(badStatement, stated.place, "states no nodes")
	}
	r.plan.environments = append(r.plan.environments, stated)
}

func (r *reader) readFramework(e *element) {
	s := r.only(r.rules(e, "deployment"), "deployment")
	if s.verb == "" {
		return
	}
	if other, twice := r.plan.deployments[nameOf(e)]; twice {
		r.refuse(badModel, s.place, "its deployment is also stated on line %d", other.line)
	}
	r.plan.deployments[nameOf(e)] = s
}

// A call is a call action, with the activity that it calls or else the statements.
type call struct {
	place      // in the caller
	name       string
	activity   *element
	statements []statement
	// kind is the activity's stereotype or the statements' verb, and "" if the call can't be understood.
	kind string
}

// roles are the only roles that calls of each kind may state.
var roles = map[string]string{
	scheduleStereotype: "main", caseStereotype: "main", "run": "main",
	"install": "setup", "prepare": "setup", "relocate": "setup", "deploy": "setup",
	"replace": "teardown", "remove": "teardown",
}

func (r *reader) readCall(f *flow, node *element) call {
	c := call{place: f.at(node), name: nameOf(node)}
	faults := len(r.faults)
	switch targets := r.references(node, "behavior", c.place); {
	case len(r.faults) > faults:
	case len(targets) != 1:
		r.refuse(badModel, c.place, "%s must call one behaviour", c.name)
	case targets[0].Type == "OpaqueBehavior":
		c.statements = r.statements(targets[0], f.owner.element)
		if len(r.faults) == faults {
			c.kind = r.verbOf(c)
		}
	default:
		c.activity, c.kind = targets[0], r.stereotypeOf(c, targets[0])
	}
	if invocation := r.stereotypes[application{node, "ProcedureInvocation"}]; invocation != nil && roles[c.kind] != "" {
		if role := invocation.Attr("role"); role != "" && !strings.EqualFold(role, roles[c.kind]) {
			r.fault(badShape, place{c.element, invocation.Line}, "%s has the role %s, but what it calls is %s", c.name, role, roles[c.kind])
		}
	}
	return c
}

func (r *reader) verbOf(c call) string {
	switch {
	case len(c.statements) == 0:
		r.refuse(badStatement, c.place, "%s calls a behaviour that does nothing", c.name)
	case len(c.statements) > 1 && slices.ContainsFunc(c.statements, func(s statement) bool { return s.verb != "run" }):
		r.refuse(badStatement, c.statements[1].place, "a behaviour holds either runs or one other statement")
	default:
		return c.statements[0].verb
	}
	return ""
}

func (r *reader) stereotypeOf(c call, activity *element) string {
	if first, twice := r.callers[activity]; twice {
		r.refuse(badShape, c.place, "%s is called twice, first by %s, so its runs occur twice", nameOf(activity), first)
		return ""
	}
	r.callers[activity] = c.place
	for _, stereotype := range []string{caseStereotype, scheduleStereotype} {
		if activity.Type == "Activity" && r.is(activity, stereotype) {
			return stereotype
		}
	}
	r.refuse(badShape, c.place, "%s calls %s, which is no «%s» or «%s» activity", c.name, placeOf(activity), caseStereotype, scheduleStereotype)
	return ""
}

func (r *reader) misplaced(c call, shape string) {
	if c.kind != "" {
		r.refuse(badShape, c.place, "%s (%s) is out of place: %s", c.name, c.kind, shape)
	}
}

func (r *reader) readSchedule(activity *element) {
	p := r.plan
	p.place = placeOf(activity)
	p.claims = r.rules(activity, "format", "cases", "runs", "seconds", "relocations", "outage", "spareNodes", "instance", "item", "framework")
	if format := r.only(p.claims, "format"); format.verb != "" && format.value.name != "1" {
		r.refuse(badModel, format.place, "the plan has format %s; this utplan reads format 1", format.value.name)
		return
	}
	if p.flow = r.readFlow(activity); p.flow == nil {
		return
	}
	for v, node := range p.flow.nodes {
		if node.Type != callNode {
			continue
		}
		switch c := r.readCall(p.flow, node); {
		case c.kind == scheduleStereotype:
			p.blocks = append(p.blocks, r.readBlock(c.activity, v))
		case c.kind == "install" && p.install.verb == "":
			p.install, p.installNode = c.statements[0], v
		default:
			r.misplaced(c, "the schedule calls one install and then blocks")
		}
	}
}

// readLayers returns an activity's calls as a sequence of groups that run side by side.
func (r *reader) readLayers(activity *element) ([][]call, bool) {
	f := r.readFlow(activity)
	if f == nil {
		return nil, false
	}
	layers, ok := r.layers(f)
	calls := make([][]call, len(layers))
	for i, layer := range layers {
		for _, node := range layer {
			calls[i] = append(calls[i], r.readCall(f, node))
		}
	}
	return calls, ok
}

func (r *reader) readBlock(activity *element, node int) *block {
	rules := r.rules(activity, "methods", "spares")
	b := &block{place: placeOf(activity), node: node, methods: r.only(rules, "methods"), spares: r.only(rules, "spares")}
	for _, s := range []*statement{&b.methods, &b.spares} {
		if s.verb == "" {
			s.place = b.place
		}
	}
	layers, _ := r.readLayers(activity)
	var next step
	for i, layer := range layers {
		for _, c := range layer {
			switch alone := len(layer) == 1; {
			case c.kind == caseStereotype:
				next.cases = append(next.cases, r.readCase(c.activity))
			case alone && c.kind == "prepare" && i == 0:
				b.prepare = c.statements[0]
			case alone && c.kind == "relocate" && i+1 < len(layers) && slices.Contains([]string{caseStereotype, ""}, layers[i+1][0].kind):
				next.relocate = c.statements[0]
			case alone && c.kind == "replace" && i+1 == len(layers):
				b.replace = c.statements[0]
			default:
				r.misplaced(c, "a block is a prepare, then steps of cases, each after at most one relocate, then a replace; only cases run side by side")
			}
		}
		if len(next.cases) > 0 {
			b.steps, next = append(b.steps, next), step{}
		}
	}
	return b
}

func (r *reader) readCase(activity *element) *testCase {
	t := &testCase{place: placeOf(activity)}
	layers, ok := r.readLayers(activity)
	var remove statement
	for i, layer := range layers {
		for _, c := range layer {
			switch alone := len(layer) == 1; {
			case alone && c.kind == "deploy" && i == 0:
				t.deploy, t.deployLine = mixturesOf(c.statements[0].value), c.statements[0].line
			case alone && c.kind == "run":
				for _, s := range c.statements {
					t.runs = append(t.runs, run{s.place, s.item, s.index, mixturesOf(s.value)})
				}
			case alone && c.kind == "remove" && i+1 == len(layers):
				remove = c.statements[0]
			default:
				ok = false
				r.misplaced(c, "a case deploys, makes its runs one after another, and removes")
			}
		}
	}
	configuration := r.only(r.rules(activity, "deployed"), "deployed")
	if !ok {
		return t
	}
	if len(t.runs) == 0 {
		r.fault(badRun, t.place, "runs nothing")
	}
	if remove.verb == "" {
		remove.place = t.place
	}
	if removed := mixturesOf(remove.value); !sameMixtures(removed, t.deploy) {
		r.fault(notRemoved, remove.place, "deploys %s but removes %s", describe(t.deploy), describe(removed))
	}
	if stated := mixturesOf(configuration.value); configuration.verb != "" && !sameMixtures(stated, t.deploy) {
		r.fault(badShape, configuration.place, "deploys %s but its configuration says %s", describe(t.deploy), describe(stated))
	}
	return t
}
