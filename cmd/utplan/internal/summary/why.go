package summary

import (
	"fmt"
	"io"
	"text/tabwriter"
)

// Explanation is why an instance got its methods.
type Explanation struct {
	Instance
	Choices []Choice `json:"choices"`
}

// Choice is an instance's method in one block.
type Choice struct {
	Block       string      `json:"block"`
	Method      string      `json:"method"`
	Reason      string      `json:"reason"`
	Relocations int         `json:"relocations"`
	Outage      float64     `json:"outage"`
	Conditions  []Condition `json:"conditions"`
}

// Condition is a method's inequalities, with their numbers.
type Condition struct {
	Method string `json:"method"`
	Holds  bool   `json:"holds"`
	Text   string `json:"text"`
}

// Explain gathers the choices for one of p.Instances.
func (p *Plan) Explain(instance Instance) Explanation {
	explanation := Explanation{Instance: instance, Choices: []Choice{}}
	for _, b := range p.blocks {
		if method, ok := b.Methods[instance.Name]; ok {
			choice := b.Reasons[instance.Name]
			choice.Block, choice.Method = b.Name, method
			explanation.Choices = append(explanation.Choices, choice)
		}
	}
	return explanation
}

// Write prints each choice with the conditions of all methods.
func (e Explanation) Write(w io.Writer) {
	if len(e.Choices) == 0 {
		fmt.Fprintf(w, "%s has no method: the plan runs no test on it.\n", e.Name)
		return
	}
	for _, choice := range e.Choices {
		fmt.Fprintf(w, "%s in %s: %s\n  %s\n", e.Name, choice.Block, choice.Method, choice.Reason)
		table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
		for _, condition := range choice.Conditions {
			verdict := "fails"
			if condition.Holds {
				verdict = "holds"
			}
			fmt.Fprintf(table, "  %s\t%s\t%s\n", condition.Method, verdict, condition.Text)
		}
		table.Flush()
		fmt.Fprintln(w)
	}
	fmt.Fprintf(w, "In all: %s, and an outage of %s against a budget of %s.\n",
		Count(e.Relocations, "relocation"), exactSeconds(e.Outage), exactSeconds(e.Budget))
}
