package kubernetes

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/inputdir"
)

// name gives each workload the shortest name that tells it from the others. A name given by an earlier import stays,
// since the user's files refer to it.
func (im *importer) name(earlier map[string]string) map[string]string {
	names, taken, uses := map[string]string{}, map[string]bool{}, map[string]int{}
	spellings := func(w *workload) []string {
		qualified := w.Namespace + "/" + w.Name
		return []string{w.Name, qualified, qualified + "/" + strings.ToLower(w.Kind)}
	}
	for _, w := range im.workloads {
		if name := earlier[w.ID()]; name != "" && !taken[name] {
			names[w.ID()], taken[name] = name, true
		}
		for _, spelling := range spellings(w) {
			uses[spelling]++
		}
	}
	for _, w := range im.workloads {
		for _, spelling := range spellings(w) {
			if names[w.ID()] == "" && !taken[spelling] && uses[spelling] == 1 {
				names[w.ID()] = spelling
			}
		}
		w.instance.Name = cmp.Or(names[w.ID()], w.ID())
	}
	return names
}

func byName(a, b *workload) int { return cmp.Compare(a.instance.Name, b.instance.Name) }

// model returns the planning input, with a starter suite of one item for each workload and each call.
func (im *importer) model(name string) *inputdir.Model {
	m := &inputdir.Model{}
	m.System.Name = name
	m.TestSuite.Objective = "Check every workload and every call of " + name + " in production"
	for _, node := range im.cluster.nodes {
		m.System.Nodes = append(m.System.Nodes, inputdir.Node{Name: node.Name, Location: location(node)})
	}
	running := slices.DeleteFunc(slices.Clone(im.workloads), func(w *workload) bool { return !w.runs() })
	slices.SortFunc(running, byName)
	stated, called := map[*workload]figures{}, map[*workload]bool{}
	var spares []int
	for _, w := range running {
		stated[w] = im.figuresOf(w)
		if n, ok := stated[w][spareNodes]; ok {
			spares = append(spares, int(n))
		}
		for callee := range w.calls {
			called[callee] = true
		}
	}
	if spares != nil {
		m.System.SpareNodes = slices.Min(spares)
	} else {
		m.System.Assumed = []string{"spareNodes"}
	}
	if im.cluster.assumed {
		m.System.Assumed = append(m.System.Assumed, "nodes")
	}
	for _, w := range running {
		addInstance(m, w, stated[w], w.exposed || !called[w])
	}
	for _, w := range running {
		for _, callee := range slices.SortedFunc(maps.Keys(w.calls), byName) {
			if callee.runs() {
				call := inputdir.Call{From: w.instance.Name, To: callee.instance.Name, Source: w.calls[callee]}
				call.Tolerance = stated[callee].get(tolerance, "tolerance", &call.Assumed)
				m.CallGraph.Calls = append(m.CallGraph.Calls, call)
				addItem(m, stated[w], call.From+" to "+call.To, call.From, call.To)
			}
		}
	}
	return m
}

// addInstance gives a client tolerance to a workload with clients that are no instances. Where no caller was found
// they are taken to exist, as an instance without any tolerance could be stopped unnoticed.
func addInstance(m *inputdir.Model, w *workload, stated figures, hasClients bool) {
	instance := w.instance
	instance.Criticality = int(stated[criticality])
	if _, ok := stated[clientTolerance]; ok || hasClients {
		instance.ClientTolerance = new(stated.get(clientTolerance, "clientTolerance", &instance.Assumed))
	}
	service := inputdir.Service{Name: instance.Name}
	service.AcceptableOutage = stated.get(acceptableOutage, "acceptableOutage", &service.Assumed)
	instance.Services = []inputdir.Service{service}
	m.System.Instances = append(m.System.Instances, instance)

	row := inputdir.Isolation{Instance: instance.Name}
	row.Risk = stated.get(risk, "risk", &row.Assumed) != 0
	row.Snapshot = stated.get(snapshot, "snapshot", &row.Assumed)
	row.Clone = stated.get(clone, "clone", &row.Assumed)
	row.Relocation = stated.get(relocation, "relocation", &row.Assumed)
	m.IsolationMatrix.Rows = append(m.IsolationMatrix.Rows, row)

	addItem(m, stated, "check "+instance.Name, instance.Name)
}

func addItem(m *inputdir.Model, stated figures, name string, path ...string) {
	item := inputdir.Item{Name: name, Paths: [][]string{path}}
	item.Duration = stated.get(testDuration, "duration", &item.Assumed)
	m.TestSuite.Items = append(m.TestSuite.Items, item)
}
