// Package scenario makes planning input for tests: seeded random systems with their suites, as one YAML file with
// times in plain seconds.
package scenario

import (
	"os"
	"path/filepath"
	"testing"

	"go.yaml.in/yaml/v3"
)

// Scenario mirrors the four roots of metamodels/input.ecore. A test may change it before it is written.
type Scenario struct {
	System struct {
		Name       string      `yaml:"name"`
		SpareNodes int         `yaml:"spareNodes"`
		Nodes      []Node      `yaml:"nodes"`
		Instances  []*Instance `yaml:"instances"`
	} `yaml:"System"`
	CallGraph struct {
		Calls []*Call `yaml:"calls"`
	} `yaml:"CallGraph"`
	IsolationMatrix struct {
		Rows []*Isolation `yaml:"rows"`
	} `yaml:"IsolationMatrix"`
	TestSuite struct {
		Objective  string      `yaml:"objective"`
		Frameworks []Framework `yaml:"frameworks"`
		Items      []*Item     `yaml:"items"`
	} `yaml:"TestSuite"`
}

// Node is a machine.
type Node struct {
	Name     string `yaml:"name"`
	Location string `yaml:"location,omitempty"`
}

// Instance is a configured instance.
type Instance struct {
	Name            string     `yaml:"name"`
	Nodes           []string   `yaml:"nodes,flow"`
	Components      int        `yaml:"components"`
	Criticality     int        `yaml:"criticality"`
	CoolDown        float64    `yaml:"coolDown,omitempty"`
	ScalingStep     int        `yaml:"scalingStep,omitempty"`
	ClientTolerance float64    `yaml:"clientTolerance,omitempty"`
	Services        []*Service `yaml:"services,omitempty"`
}

// Service is a workload of an instance.
type Service struct {
	Name             string   `yaml:"name"`
	AcceptableOutage float64  `yaml:"acceptableOutage"`
	DependsOn        []string `yaml:"dependsOn,flow,omitempty"`
}

// Call is an edge of the call graph.
type Call struct {
	From      string  `yaml:"from"`
	To        string  `yaml:"to"`
	Tolerance float64 `yaml:"tolerance"`
}

// Isolation is a row of the isolation matrix.
type Isolation struct {
	Instance   string  `yaml:"instance"`
	Risk       bool    `yaml:"risk"`
	Snapshot   float64 `yaml:"snapshot"`
	Clone      float64 `yaml:"clone"`
	Relocation float64 `yaml:"relocation"`
}

// Framework is a test runtime.
type Framework struct {
	Name    string   `yaml:"name"`
	Options []Option `yaml:"options,flow"`
}

// Option is a way to deploy a framework.
type Option struct {
	Kind string  `yaml:"kind"`
	Time float64 `yaml:"time"`
}

// Item is a test suite item.
type Item struct {
	Name      string     `yaml:"name"`
	Paths     [][]string `yaml:"paths,flow,omitempty"`
	Services  []string   `yaml:"services,flow,omitempty"`
	Coverage  string     `yaml:"coverage"`
	Width     int        `yaml:"width"`
	Duration  float64    `yaml:"duration"`
	Framework string     `yaml:"framework,omitempty"`
	After     []string   `yaml:"after,flow,omitempty"`
}

// Write saves the scenario as NAME.yaml in a folder, and returns that file's path.
func (s *Scenario) Write(t testing.TB, dir string) string {
	t.Helper()
	text, err := yaml.Marshal(s)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(dir, s.System.Name+".yaml")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
