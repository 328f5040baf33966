package papyrustest

import (
	"regexp"
	"slices"
	"strings"
	"testing"
)

// A law is a rule of UML that UML2's validator leaves unchecked, or a constraint of UTP.
type law struct {
	name   string
	broken func(m *model, e *element) bool
	damage func(m *model) // breaks the law in the example
}

func TestPlansKeepTheLaws(t *testing.T) {
	eachOwnPlan(t, func(t *testing.T, dir string) { keepsTheLaws(t, readModel(t, dir)) })
}

func keepsTheLaws(t *testing.T, m *model) {
	t.Helper()
	for _, l := range slices.Concat(umlLaws, utpLaws) {
		for _, e := range m.elements {
			if l.broken(m, e) {
				t.Errorf("%s: not so at %s %q", l.name, e.tag, e.id())
			}
		}
	}
}

func TestEachLawCanBeBroken(t *testing.T) {
	for _, l := range slices.Concat(umlLaws, utpLaws) {
		t.Run(l.name, func(t *testing.T) {
			m := readModel(t, example(t))
			l.damage(m)
			m = index(m.root)
			if !anyOf(m.elements, func(e *element) bool { return l.broken(m, e) }) {
				t.Error("the damage went unnoticed")
			}
		})
	}
}

func (m *model) first(class string) *element { return ofClass(m.elements, class)[0] }
func (m *model) aCase() *element             { return m.with("TestCase")[0] }
func (m *model) aProcedure() *element        { return m.with("TestProcedure")[0] }

func (m *model) connect(source, target *element) {
	source.parent.add("edge", "xmi:type", "uml:ControlFlow", "source", source.id(), "target", target.id())
}

func (m *model) apply(stereotype string, e *element, tags ...string) {
	m.root.add("UTP:"+stereotype, append(tags, "base_Element", e.id())...)
}

// invoke makes caller call behavior with a role.
func (m *model) invoke(caller, behavior *element, role string) {
	m.apply("ProcedureInvocation", caller.add("node", "xmi:type", "uml:CallBehaviorAction", "xmi:id", "new", "behavior", behavior.id()), "role", role)
}

func (m *model) invokes(e *element, stereotypes ...string) bool {
	return anyOf(calls(e), func(call *element) bool { return m.is(m.ref(call, "behavior"), stereotypes...) })
}

// inFlowOrder lists the nodes that the token from an activity's initial node reaches. A node in a cycle is never reached.
func (m *model) inFlowOrder(activity *element) []*element {
	order := ofClass(activity.all("node"), "InitialNode")
	arrived := map[*element]int{}
	for i := 0; i < len(order); i++ {
		for _, edge := range m.out[order[i]] {
			next := m.ref(edge, "target")
			if arrived[next]++; arrived[next] == len(m.in[next]) && next.class() != "InitialNode" {
				order = append(order, next)
			}
		}
	}
	return order
}

func results(behavior *element) []*element {
	return where(behavior.all("ownedParameter"), func(p *element) bool { return p.attr["direction"] == "return" })
}

var safeID = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_.-]*$`)

var umlLaws = []law{{
	"an id is an XML name",
	func(_ *model, e *element) bool { return e.id() != "" && !safeID.MatchString(e.id()) },
	func(m *model) { m.aCase().attr["xmi:id"] = "a:b" },
}, {
	"an id is used once",
	func(m *model, e *element) bool { return e.id() != "" && m.byID[e.id()] != e },
	func(m *model) { m.aCase().attr["xmi:id"] = m.aProcedure().id() },
}, {
	"a fork has one incoming edge",
	func(m *model, e *element) bool { return e.class() == "ForkNode" && len(m.in[e]) != 1 },
	func(m *model) { m.connect(m.first("JoinNode"), m.first("ForkNode")) },
}, {
	"a join has one outgoing edge",
	func(m *model, e *element) bool { return e.class() == "JoinNode" && len(m.out[e]) != 1 },
	func(m *model) { m.connect(m.first("JoinNode"), m.first("ForkNode")) },
}, {
	"an action has one edge in and one out",
	func(m *model, e *element) bool {
		return e.class() == "CallBehaviorAction" && (len(m.in[e]) != 1 || len(m.out[e]) != 1)
	},
	func(m *model) { m.out[calls(m.aCase())[0]][0].remove() },
}, {
	"no edge leads into an initial node",
	func(m *model, e *element) bool { return e.class() == "InitialNode" && len(m.in[e]) > 0 },
	func(m *model) { m.connect(m.first("CallBehaviorAction"), m.first("InitialNode")) },
}, {
	"no edge leaves a final node",
	func(m *model, e *element) bool { return e.class() == "ActivityFinalNode" && len(m.out[e]) > 0 },
	func(m *model) { m.connect(m.first("ActivityFinalNode"), m.first("CallBehaviorAction")) },
}, {
	"an edge stays in its activity",
	func(m *model, e *element) bool {
		return e.tag == "edge" && anyOf([]*element{m.ref(e, "source"), m.ref(e, "target")}, func(end *element) bool {
			if end.tag == "result" {
				end = end.parent
			}
			return end.parent != e.parent
		})
	},
	func(m *model) { m.connect(m.first("ForkNode"), calls(m.aCase())[0]) },
}, {
	"the flow reaches every node and one end",
	func(m *model, e *element) bool {
		if e.class() != "Activity" {
			return false
		}
		order := m.inFlowOrder(e)
		return len(order) != len(e.all("node"))-len(ofClass(e.all("node"), "ActivityParameterNode")) || len(ofClass(order, "ActivityFinalNode")) != 1
	},
	func(m *model) { m.connect(calls(m.aCase())[2], calls(m.aCase())[0]) },
}, {
	"an activity lists its nodes",
	func(m *model, e *element) bool { return !slices.Equal(m.refs(e, "node"), e.all("node")) },
	func(m *model) { delete(m.aCase().attr, "node") },
}, {
	"pins match the parameters of the called behaviour",
	func(m *model, e *element) bool {
		return e.class() == "CallBehaviorAction" && !slices.EqualFunc(e.all("result"), m.ref(e, "behavior").all("ownedParameter"),
			func(pin, parameter *element) bool { return pin.attr["type"] == parameter.attr["type"] })
	},
	func(m *model) { calls(m.aCase())[1].one("result").remove() },
}, {
	"an activity's parameter has a node that is fed",
	func(m *model, e *element) bool {
		return e.tag == "ownedParameter" && e.parent.class() == "Activity" &&
			!anyOf(e.parent.all("node"), func(n *element) bool { return m.ref(n, "parameter") == e && len(m.in[n]) == 1 })
	},
	func(m *model) { m.first("ActivityParameterNode").remove() },
}, {
	"each body has a language",
	func(_ *model, e *element) bool {
		return strings.HasPrefix(e.class(), "Opaque") && len(e.all("body")) != len(e.all("language"))
	},
	func(m *model) { m.aProcedure().add("body") },
}, {
	"a constraint is an expression of no type but Boolean",
	func(_ *model, e *element) bool {
		specification := e.one("specification")
		return e.tag == "ownedRule" && (specification.class() != "OpaqueExpression" || specification.attr["type"] != "")
	},
	func(m *model) { m.first("OpaqueExpression").attr["xmi:type"] = "uml:LiteralInteger" },
}, {
	"a stereotype is applied to an element once",
	func(m *model, e *element) bool { return len(m.applications[e]) > 1 },
	func(m *model) { m.apply("TestCase", m.aCase()) },
}}

var utpLaws = []law{{
	"every call is a procedure invocation with a role",
	func(m *model, e *element) bool {
		return e.class() == "CallBehaviorAction" && !slices.Contains([]string{"setup", "main", "teardown"}, m.role(e))
	},
	func(m *model) { delete(m.applications[calls(m.aCase())[0]][0].attr, "role") },
}, {
	"a test case sets up, calls a main test procedure and tears down",
	func(m *model, e *element) bool {
		if !m.is(e, "TestCase") {
			return false
		}
		var roles []string
		for _, call := range ofClass(m.inFlowOrder(e), "CallBehaviorAction") {
			if (m.role(call) == "main") != m.is(m.ref(call, "behavior"), "TestProcedure") {
				return true
			}
			roles = append(roles, m.role(call))
		}
		return !slices.Equal(roles, []string{"setup", "main", "teardown"})
	},
	func(m *model) { m.applications[m.aProcedure()][0].remove() },
}, {
	"a test case invokes no test case and no schedule",
	func(m *model, e *element) bool {
		return m.is(e, "TestCase") && m.invokes(e, "TestCase", "TestExecutionSchedule")
	},
	func(m *model) { m.invoke(m.aCase(), m.with("TestCase")[1], "main") },
}, {
	"a test procedure invokes no test case and no schedule",
	func(m *model, e *element) bool {
		return m.is(e, "TestProcedure") && m.invokes(e, "TestCase", "TestExecutionSchedule")
	},
	func(m *model) { m.invoke(m.aProcedure(), m.aCase(), "") },
}, {
	"a test procedure's invocations have no role",
	func(m *model, e *element) bool {
		return m.is(e, "TestProcedure") && anyOf(calls(e), func(call *element) bool { return m.role(call) != "" })
	},
	func(m *model) { m.invoke(m.aProcedure(), m.with("TestProcedure")[1], "main") },
}, {
	"a schedule invokes no test procedure",
	func(m *model, e *element) bool {
		return m.is(e, "TestExecutionSchedule") && m.invokes(e, "TestProcedure")
	},
	func(m *model) { m.invoke(m.with("TestExecutionSchedule")[0], m.aProcedure(), "main") },
}, {
	"a plain procedure invokes only plain procedures",
	func(m *model, e *element) bool {
		return len(m.applications[e]) == 0 && m.invokes(e, "TestProcedure", "TestCase", "TestExecutionSchedule")
	},
	func(m *model) { m.applications[m.with("TestExecutionSchedule")[1]][0].remove() },
}, {
	"a test procedure has a run",
	func(m *model, e *element) bool {
		return m.is(e, "TestProcedure") && !strings.HasPrefix(e.one("body").text, "run ")
	},
	func(m *model) { m.aProcedure().one("body").text = "" },
}, {
	"a test case has one configuration, of test items and test components",
	func(m *model, e *element) bool {
		if !m.is(e, "TestCase") {
			return false
		}
		configurations := where(e.all("ownedRule"), func(c *element) bool { return m.is(c, "TestConfiguration") })
		if len(configurations) != 1 {
			return true
		}
		roles := m.refs(configurations[0], "constrainedElement")
		return !anyOf(roles, func(r *element) bool { return m.is(r, "TestItem") }) ||
			anyOf(roles, func(r *element) bool { return !m.is(r, "TestItem", "TestComponent") })
	},
	func(m *model) {
		m.aCase().one("ownedRule").attr["constrainedElement"] = m.with("TestComponent")[0].id()
	},
}, {
	"a test case returns a verdict",
	func(m *model, e *element) bool {
		return m.is(e, "TestCase") && !anyOf(results(e), func(p *element) bool { return m.ref(p, "type").name() == "Verdict" })
	},
	func(m *model) { results(m.aCase())[0].attr["direction"] = "in" },
}, {
	"a behaviour has at most one precondition and one postcondition",
	func(m *model, e *element) bool {
		return max(len(m.refs(e, "precondition")), len(m.refs(e, "postcondition"))) > 1
	},
	func(m *model) { m.aCase().attr["postcondition"] = "a b" },
}, {
	"a test case holds no test case",
	func(m *model, e *element) bool {
		return m.is(e, "TestCase") && anyOf(e.tree()[1:], func(inner *element) bool { return m.is(inner, "TestCase") })
	},
	func(m *model) { m.apply("TestCase", m.aCase().add("ownedUseCase", "xmi:id", "new")) },
}, {
	"a test case has at most one arbitration specification, a test context one level and one type",
	func(m *model, e *element) bool {
		return max(len(m.refs(e, "testCaseAS")), len(m.refs(e, "testLevel")), len(m.refs(e, "testType"))) > 1
	},
	func(m *model) { m.applications[m.aCase()][0].attr["testCaseAS"] = "a b" },
}, {
	"objectives and requirements are classes, and the test context is the model",
	func(m *model, e *element) bool {
		return m.is(e, "TestObjective", "TestRequirement") && e.class() != "Class" || m.is(e, "TestContext") != (e.class() == "Model")
	},
	func(m *model) { m.apply("TestRequirement", m.aCase()) },
}}
