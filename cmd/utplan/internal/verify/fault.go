package verify

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Kind says what a fault means for whoever would run the plan.
type Kind string

// The kinds of fault.
const (
	Unsafe     Kind = "unsafe"     // running the plan could harm the system, or a test could run too early
	Malformed  Kind = "malformed"  // the file does not say what will happen
	Incomplete Kind = "incomplete" // the runs are not those that the suite asks for
	Stale      Kind = "stale"      // the plan was made for another input
	Policy     Kind = "policy"     // safe, but not what the built-in rules would choose
)

// A Fault is one finding, at an element of the plan.
type Fault struct {
	Kind    Kind   `json:"kind"`
	Rule    string `json:"rule"`
	File    string `json:"file"`
	Line    int    `json:"line"`
	Element string `json:"element"`
	Message string `json:"message"`
}

func (f Fault) String() string {
	return fmt.Sprintf("%s:%d: %s: %s [%s: %s]", f.File, f.Line, f.Element, f.Message, f.Kind, f.Rule)
}

type rule struct {
	kind Kind
	name string
}

// docs/verify.md explains each rule.
var (
	badModel     = rule{Malformed, "model"}
	badFlow      = rule{Malformed, "flow"}
	badStatement = rule{Malformed, "statement"}
	badShape     = rule{Malformed, "shape"}

	unknownName      = rule{Stale, "name"}
	otherEnvironment = rule{Stale, "environment"}
	changedInput     = rule{Stale, "input"}
	otherTotals      = rule{Stale, "totals"}

	noMethod     = rule{Unsafe, "method"}
	badPlacement = rule{Unsafe, "placement"}
	overCapacity = rule{Unsafe, "capacity"}
	badSingle    = rule{Unsafe, "single-step"}
	badBigFlip   = rule{Unsafe, "big-flip"}
	badSmallFlip = rule{Unsafe, "small-flip"}
	badRolling   = rule{Unsafe, "rolling-paths"}
	badSpares    = rule{Unsafe, "spares"}
	overBudget   = rule{Unsafe, "outage"}
	unordered    = rule{Unsafe, "sharing"}
	tooEarly     = rule{Unsafe, "order"}
	notDeployed  = rule{Unsafe, "deployment"}
	notRemoved   = rule{Unsafe, "teardown"}

	badRun      = rule{Incomplete, "run"}
	uncovered   = rule{Incomplete, "coverage"}
	noFramework = rule{Incomplete, "framework"}

	leftOut     = rule{Policy, "left-out"}
	otherOption = rule{Policy, "framework-option"}
)

// A place is an element of the plan and its line.
type place struct {
	element string
	line    int
}

func (p place) String() string { return fmt.Sprintf("%s (line %d)", p.element, p.line) }

type findings struct {
	file             string
	faults, warnings []Fault
}

func (f *findings) fault(r rule, at place, format string, args ...any) {
	f.faults = append(f.faults, Fault{r.kind, r.name, f.file, at.line, at.element, fmt.Sprintf(format, args...)})
}

func (f *findings) warn(r rule, at place, format string, args ...any) {
	f.warnings = append(f.warnings, Fault{r.kind, r.name, f.file, at.line, at.element, fmt.Sprintf(format, args...)})
}

// number hides the noise of adding floats.
func number(x float64) string { return strconv.FormatFloat(math.Round(x*1e6)/1e6, 'f', -1, 64) }

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// braces writes names as a plan does, but only the first few.
func braces(names []string) string {
	const most = 12
	if len(names) > most {
		return fmt.Sprintf("{%s and %d more}", strings.Join(names[:most], ","), len(names)-most)
	}
	return "{" + strings.Join(names, ",") + "}"
}
