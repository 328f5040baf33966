// Package inputdir keeps a folder of planning input up to date. It merges what an import generates with what the
// user has stated since the last one, which it tells from a record of what that generated.
package inputdir

// Model is planning input, in the YAML spelling of metamodels/input.ecore.
type Model struct {
	System struct {
		Name       string
		SpareNodes int      `yaml:"spareNodes"`
		Assumed    []string `yaml:",omitempty"`
		Nodes      []Node
		Instances  []Instance
	} `yaml:"System"`
	CallGraph       struct{ Calls []Call }     `yaml:"CallGraph"`
	IsolationMatrix struct{ Rows []Isolation } `yaml:"IsolationMatrix"`
	TestSuite       struct {
		Objective string
		Items     []Item
	} `yaml:"TestSuite"`
}

type Node struct {
	Name     string
	Location string `yaml:",omitempty"`
}

type Instance struct {
	Name            string
	Nodes           []string
	Components      int
	Criticality     int      `yaml:",omitempty"`
	CoolDown        int      `yaml:"coolDown,omitempty"`
	ScalingStep     *int     `yaml:"scalingStep,omitempty"`
	ClientTolerance *float64 `yaml:"clientTolerance,omitempty"`
	Assumed         []string `yaml:",omitempty"`
	Services        []Service
}

type Service struct {
	Name             string
	AcceptableOutage float64  `yaml:"acceptableOutage"`
	Assumed          []string `yaml:",omitempty"`
}

type Call struct {
	From, To  string
	Tolerance float64
	Assumed   []string `yaml:",omitempty"`
	Source    []string
}

type Isolation struct {
	Instance                    string
	Risk                        bool
	Snapshot, Clone, Relocation float64
	Assumed                     []string `yaml:",omitempty"`
}

type Item struct {
	Name     string
	Paths    [][]string
	Duration float64
	Assumed  []string `yaml:",omitempty"`
}

// roots are the top-level keys, each with the file that it is first written to.
var roots = []struct{ class, file, comment string }{
	{"System", "system.yaml", "The nodes and the workloads. Times are in seconds."},
	{"CallGraph", "calls.yaml", "Who calls whom, and for how many seconds the caller can do without an answer."},
	{"IsolationMatrix", "isolation.yaml", "Whether a test can disturb a workload, and the seconds that it takes to isolate it."},
	{"TestSuite", "suite.yaml", "A starter suite: one item for each workload and each call."},
}

const advice = "`assumed` names the values that are guesses. To state one, correct it and take it off that list.\n" +
	"Importing again keeps what you state, add and delete."

// identities gives, for each list of objects, the features that tell its objects apart.
var identities = map[string][]string{
	"nodes": {"name"}, "instances": {"name"}, "services": {"name"}, "calls": {"from", "to"}, "rows": {"instance"}, "items": {"name"},
}
