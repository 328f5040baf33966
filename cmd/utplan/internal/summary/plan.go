// Package summary tells a person what a plan holds, and why, from its plan.json alone.
package summary

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Plan is the part of plan.json that a summary needs. Its JSON form is what "plan --json" prints.
type Plan struct {
	System       string       `json:"system"`
	Strategy     string       `json:"strategy"`
	Verified     bool         `json:"verified"`
	Faults       []string     `json:"faults,omitempty"`
	Totals       Totals       `json:"totals"`
	Instances    []Instance   `json:"instances"`
	LongestChain []string     `json:"longestChain"`
	Bottlenecks  []Bottleneck `json:"bottlenecks"`
	Assumptions  []Assumption `json:"assumptions"`

	blocks []block
}

type Totals struct {
	Blocks      int                `json:"blocks"`
	Cases       int                `json:"cases"`
	Runs        int                `json:"runs"`
	Seconds     float64            `json:"seconds"`
	LowerBound  float64            `json:"lowerBound"`
	Relocations map[string]int     `json:"relocations"`
	Outage      map[string]float64 `json:"outage"`
}

type Instance struct {
	Name string `json:"name"`
	// Methods counts the blocks in which the instance takes each method.
	Methods     map[string]int `json:"methods"`
	Relocations int            `json:"relocations"`
	Outage      float64        `json:"outage"`
	Budget      float64        `json:"budget"`
}

// Bottleneck is an instance on the longest chain, with the least time that its runs take in any plan.
type Bottleneck struct {
	Instance   string  `json:"instance"`
	LowerBound float64 `json:"lowerBound"`
}

// Assumption is a value of the input that was guessed.
type Assumption struct {
	Kind    string `json:"kind"`
	Name    string `json:"name"`
	Feature string `json:"feature"`
	Value   string `json:"value"`
}

type block struct {
	Name    string            `json:"name"`
	Seconds float64           `json:"seconds"`
	Methods map[string]string `json:"methods"`
	Reasons map[string]Choice `json:"reasons"`
}

// Parse reads plan.json.
func Parse(planJSON []byte) (*Plan, error) {
	var file struct {
		Plan
		Format int     `json:"format"`
		Blocks []block `json:"blocks"`
	}
	if err := json.Unmarshal(planJSON, &file); err != nil {
		return nil, fmt.Errorf("not a plan.json: %w", err)
	}
	if file.Format != 1 {
		return nil, fmt.Errorf(`not a plan.json of format 1: its "format" is %d`, file.Format)
	}
	plan := &file.Plan
	plan.blocks = file.Blocks
	methods := map[string]map[string]int{}
	for i, instance := range plan.Instances {
		plan.Instances[i].Methods = map[string]int{}
		methods[instance.Name] = plan.Instances[i].Methods
	}
	for _, b := range plan.blocks {
		for instance, method := range b.Methods {
			if counts, ok := methods[instance]; ok {
				counts[method]++
			}
		}
	}
	return plan, nil
}

// Count returns "1 case" or "2 cases".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// exactSeconds is for figures that are held against a limit.
func exactSeconds(seconds float64) string { return strconv.FormatFloat(seconds, 'f', -1, 64) + " s" }

// duration is for estimates, and keeps the two largest units.
func duration(seconds float64) string {
	whole := math.Round(seconds)
	if whole < 60 {
		return exactSeconds(math.Round(seconds*10) / 10)
	}
	if whole < 3600 {
		return strings.TrimSuffix(fmt.Sprintf("%.0f min %.0f s", math.Floor(whole/60), math.Mod(whole, 60)), " 0 s")
	}
	minutes := math.Round(seconds / 60)
	return strings.TrimSuffix(fmt.Sprintf("%.0f h %.0f min", math.Floor(minutes/60), math.Mod(minutes, 60)), " 0 min")
}
