package verify

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/utplan/utplan/engine"
)

// maxPaths bounds the chains of one item's services, whose number can grow exponentially.
const maxPaths = 1_000_000

// An inputReader turns models into a system. It reports the mistakes that would make a verdict meaningless.
type inputReader struct {
	models   *engine.Models
	system   *system
	calls    map[[2]string]bool
	mistakes []error
}

func readSystem(models *engine.Models) (*system, error) {
	s := &system{
		instances: map[string]*instance{}, environmentOf: map[string]*environment{},
		items: map[string]*item{}, frameworks: map[string][]option{},
	}
	r := &inputReader{models: models, system: s, calls: map[[2]string]bool{}}
	systems := models.All("System")
	if len(systems) != 1 || len(models.All("TestSuite")) == 0 {
		return nil, fmt.Errorf("the input needs one System and a TestSuite, and has %d and %d", len(systems), len(models.All("TestSuite")))
	}
	s.spareNodes = r.count(systems[0], "spareNodes", 0)
	for _, class := range []string{"Node", "Instance", "Framework", "Item"} {
		r.checkNames(class)
	}
	if len(r.mistakes) == 0 {
		r.readInstances()
		r.readEnvironments()
		r.readCosts()
		r.readSuite()
	}
	return s, errors.Join(r.mistakes...)
}

func (r *inputReader) mistake(at engine.Position, format string, args ...any) {
	r.mistakes = append(r.mistakes, fmt.Errorf("%s: %s", at, fmt.Sprintf(format, args...)))
}

func name(o engine.Object) string { return o.Text("name") }

func names(objects []engine.Object) []string {
	list := make([]string, len(objects))
	for i, o := range objects {
		list[i] = name(o)
	}
	return list
}

func (r *inputReader) checkNames(class string) {
	seen := map[string]bool{}
	for _, o := range r.models.All(class) {
		if seen[name(o)] {
			r.mistake(o.Position(), "a second %s is named %q", class, name(o))
		}
		seen[name(o)] = true
	}
}

// complete matters to safety: a missing risk would read as false, and a missing time as 0.
func (r *inputReader) complete(o engine.Object, features ...string) {
	for _, feature := range features {
		if !o.IsSet(feature) {
			r.mistake(o.Position(), "this %s has no %s", o.Class(), feature)
		}
	}
}

func (r *inputReader) count(o engine.Object, feature string, least int) int {
	if n := o.Int(feature); n < least {
		r.mistake(o.FeaturePosition(feature), "%s is %d; it must be at least %d", feature, n, least)
	}
	return o.Int(feature)
}

func (r *inputReader) seconds(o engine.Object, feature string) float64 {
	if t := o.Float(feature); t < 0 || math.IsNaN(t) {
		r.mistake(o.FeaturePosition(feature), "%s is %g, which is no time", feature, t)
	}
	return o.Float(feature)
}

func (r *inputReader) readInstances() {
	for _, o := range r.models.All("Instance") {
		in := &instance{
			name: name(o), components: r.count(o, "components", 0), scalingStep: r.count(o, "scalingStep", 0),
			coolDown: r.seconds(o, "coolDown"), tolerance: math.Inf(1),
		}
		if o.IsSet("clientTolerance") {
			in.tolerance = r.seconds(o, "clientTolerance")
		}
		for i, service := range o.Refs("services") {
			if outage := r.seconds(service, "acceptableOutage"); i == 0 || outage < in.budget {
				in.budget = outage
			}
		}
		r.system.instances[in.name] = in
	}
}

func (r *inputReader) readEnvironments() {
	s, hosted := r.system, map[engine.Object][]string{}
	for _, o := range r.models.All("Instance") {
		for _, node := range o.Refs("nodes") {
			hosted[node] = append(hosted[node], name(o))
		}
	}
	alike := map[[2]string]*environment{}
	for _, node := range r.models.All("Node") {
		instances := slices.Compact(slices.Sorted(slices.Values(hosted[node])))
		if len(instances) == 0 {
			continue
		}
		id := [2]string{node.Text("location"), key(instances)}
		if alike[id] == nil {
			alike[id] = &environment{location: id[0], instances: instances}
			s.environments = append(s.environments, alike[id])
		}
		alike[id].nodes = append(alike[id].nodes, name(node))
		s.environmentOf[name(node)] = alike[id]
	}
	for _, e := range s.environments {
		slices.Sort(e.nodes)
		for _, host := range e.instances {
			in := s.instances[host]
			in.environments, in.nodes = append(in.environments, e), in.nodes+len(e.nodes)
		}
	}
}

func (r *inputReader) readCosts() {
	for _, call := range r.models.All("Call") {
		r.complete(call, "from", "to", "tolerance")
		if callee := r.system.instances[name(call.Ref("to"))]; callee != nil {
			callee.tolerance = min(callee.tolerance, r.seconds(call, "tolerance"))
			r.calls[[2]string{name(call.Ref("from")), callee.name}] = true
		}
	}
	for _, row := range r.models.All("Isolation") {
		r.complete(row, "instance", "risk", "snapshot", "clone", "relocation")
		in := r.system.instances[name(row.Ref("instance"))]
		if in == nil {
			continue
		}
		if in.hasIsolation {
			r.mistake(row.Position(), "%s has a second isolation row", in.name)
		}
		in.hasIsolation, in.risk = true, row.Bool("risk")
		in.snapshot, in.clone, in.relocation = r.seconds(row, "snapshot"), r.seconds(row, "clone"), r.seconds(row, "relocation")
	}
}

func (r *inputReader) readSuite() {
	s := r.system
	for _, framework := range r.models.All("Framework") {
		options := []option{}
		for _, o := range framework.Refs("options") {
			r.complete(o, "kind", "time")
			options = append(options, option{o.Text("kind"), r.seconds(o, "time")})
		}
		s.frameworks[name(framework)] = options
	}
	objects, index := r.models.All("Item"), map[engine.Object]int{}
	for i, o := range objects {
		t := &item{
			name: name(o), coverage: o.Text("coverage"), framework: name(o.Ref("framework")), width: r.count(o, "width", 1),
			duration: r.seconds(o, "duration"), after: names(o.Refs("after")), pathIndex: map[string]int{},
		}
		for _, path := range r.pathsOf(o) {
			if _, known := t.pathIndex[key(path)]; !known {
				r.checkPath(o, path)
				t.pathIndex[key(path)], t.paths = len(t.paths), append(t.paths, path)
			}
		}
		s.items[t.name], s.itemOrder, index[o] = t, append(s.itemOrder, t), i
	}
	r.acyclic(objects, index, "after")
}

// acyclic looks for a circle of references among the objects.
func (r *inputReader) acyclic(objects []engine.Object, index map[engine.Object]int, feature string) (graph, bool) {
	g := make(graph, len(objects))
	for i, o := range objects {
		for _, target := range o.Refs(feature) {
			if k, among := index[target]; among {
				g[i] = append(g[i], k)
			}
		}
	}
	if order := g.sorted(); len(order) < len(g) {
		o := objects[g.onCircle(order)]
		r.mistake(o.FeaturePosition(feature), "%s runs in a circle through %s", feature, name(o))
		return nil, false
	}
	return g, true
}

func (r *inputReader) pathsOf(o engine.Object) [][]string {
	var paths [][]string
	for _, path := range o.Refs("paths") {
		paths = append(paths, names(path.Refs("instances")))
	}
	if (len(paths) == 0) == (len(o.Refs("services")) == 0) {
		r.mistake(o.Position(), "%s needs either paths or services", name(o))
	} else if len(paths) == 0 {
		return r.chains(o)
	}
	return paths
}

// chains are the longest dependsOn chains among an item's services, read as instances.
func (r *inputReader) chains(o engine.Object) [][]string {
	services, index := o.Refs("services"), map[engine.Object]int{}
	for i, service := range services {
		index[service] = i
	}
	needs, ok := r.acyclic(services, index, "dependsOn")
	if !ok {
		return nil
	}
	var paths [][]string
	var follow func(path []string, service int)
	follow = func(path []string, service int) {
		path = append(path, name(services[service].Container()))
		if len(needs[service]) == 0 {
			paths = append(paths, slices.Clone(path))
		}
		for _, next := range needs[service] {
			if len(paths) <= maxPaths {
				follow(path, next)
			}
		}
	}
	needed := map[int]bool{}
	for _, service := range slices.Concat(needs...) {
		needed[service] = true
	}
	for i := range services {
		if !needed[i] {
			follow(nil, i)
		}
	}
	if len(paths) > maxPaths {
		r.mistake(o.FeaturePosition("services"), "the services of %s form more than %d chains", name(o), maxPaths)
		return nil
	}
	return paths
}

func (r *inputReader) checkPath(o engine.Object, path []string) {
	if len(path) == 0 || !distinct(slices.Clone(path)) {
		r.mistake(o.Position(), "the path %s of %s is empty or names an instance twice", braces(path), name(o))
	}
	for i, step := range path {
		switch in := r.system.instances[step]; {
		case in == nil || in.nodes == 0:
			r.mistake(o.Position(), "%s tests %s, which has no node", name(o), step)
		case i > 0 && !r.calls[[2]string{path[i-1], step}]:
			r.mistake(o.Position(), "a path of %s goes from %s to %s, which is no call of the graph", name(o), path[i-1], step)
		}
	}
}
