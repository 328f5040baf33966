package verify

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/utplan/utplan/cmd/utplan/internal/verify/xmltree"
)

// JSONPlan is the part of plan.json that says what will happen.
type JSONPlan struct {
	Environments []JSONEnvironment `json:"environments"`
	Frameworks   []JSONFramework   `json:"frameworks"`
	Blocks       []*JSONBlock      `json:"blocks"`
}

type JSONEnvironment struct {
	Name      string   `json:"name"`
	Location  string   `json:"location"`
	Instances []string `json:"instances"`
	Nodes     []string `json:"nodes"`
}

type JSONFramework struct {
	Name       string `json:"name"`
	Deployment string `json:"deployment"`
}

type JSONBlock struct {
	Name    string            `json:"name"`
	After   []string          `json:"after"`
	Spares  []int             `json:"spares"`
	Methods map[string]string `json:"methods"`
	Steps   []*JSONStep       `json:"steps"`
}

type JSONStep struct {
	Relocate []string    `json:"relocate"`
	Cases    []*JSONCase `json:"cases"`
}

type JSONCase struct {
	Name   string              `json:"name"`
	Deploy map[string][]string `json:"deploy"`
	Runs   []JSONRun           `json:"runs"`
}

type JSONRun struct {
	Item  string              `json:"item"`
	Path  []string            `json:"path"`
	Under map[string][]string `json:"under"`
}

// ReadBack gives what the reader understands of a plan.uml.
func ReadBack(uml []byte) (*JSONPlan, error) {
	elements, err := xmltree.Parse(uml)
	if err != nil {
		return nil, err
	}
	found := &findings{}
	p, _ := readPlan(elements, found)
	if len(found.faults) > 0 {
		return nil, fmt.Errorf("%v", found.faults)
	}
	out := &JSONPlan{}
	for _, e := range p.environments {
		out.Environments = append(out.Environments, JSONEnvironment{e.element, e.location.value.name, e.instances.value.keys(), e.nodes.value.keys()})
	}
	for _, name := range p.install.value.keys() {
		out.Frameworks = append(out.Frameworks, JSONFramework{name, p.deployments[name].value.name})
	}
	// last are the blocks that a node's successors wait for directly.
	last := make([][]string, len(p.flow.nodes))
	for v, before := range p.flow.before {
		for _, u := range before {
			last[v] = append(last[v], last[u]...)
		}
		if i := slices.IndexFunc(p.blocks, func(b *block) bool { return b.node == v }); i >= 0 {
			out.Blocks = append(out.Blocks, blockAsJSON(p.blocks[i], last[v]))
			last[v] = []string{p.blocks[i].element}
		}
	}
	return out, nil
}

func blockAsJSON(b *block, after []string) *JSONBlock {
	out := &JSONBlock{Name: b.element, After: after, Methods: map[string]string{}}
	for _, e := range b.methods.value.entries {
		out.Methods[e.name] = e.value.name
	}
	for _, spare := range b.spares.value.keys() {
		n, _ := strconv.Atoi(spare)
		out.Spares = append(out.Spares, n)
	}
	for _, s := range b.steps {
		next := &JSONStep{Relocate: s.relocate.value.keys()}
		for _, t := range s.cases {
			c := &JSONCase{Name: t.element, Deploy: byInstance(t.deploy)}
			for _, r := range t.runs {
				c.Runs = append(c.Runs, JSONRun{r.item, r.path(), byInstance(r.under)})
			}
			next.Cases = append(next.Cases, c)
		}
		out.Steps = append(out.Steps, next)
	}
	return out
}

func byInstance(list []mixture) map[string][]string {
	out := map[string][]string{}
	for _, m := range list {
		out[m.instance] = m.environments
	}
	return out
}
