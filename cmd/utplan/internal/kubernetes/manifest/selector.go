package manifest

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/selection"
)

// Selector is a label selector.
type Selector struct {
	Labels      map[string]string `yaml:"matchLabels"`
	Expressions []Expression      `yaml:"matchExpressions"`
}

type Expression struct {
	Key, Operator string
	Values        []string
}

// NodeTerm is one alternative of a required node affinity.
type NodeTerm struct {
	Expressions []Expression `yaml:"matchExpressions"`
	Fields      []Expression `yaml:"matchFields"`
}

var operators = map[string]selection.Operator{
	"In": selection.In, "NotIn": selection.NotIn, "Exists": selection.Exists, "DoesNotExist": selection.DoesNotExist,
	"Gt": selection.GreaterThan, "Lt": selection.LessThan,
}

// Compile returns Kubernetes' own matcher. A nil Selector matches everything.
func (s *Selector) Compile() (labels.Selector, error) {
	if s == nil {
		return labels.Everything(), nil
	}
	required, _ := labels.SelectorFromValidatedSet(s.Labels).Requirements()
	for _, e := range s.Expressions {
		operator, ok := operators[e.Operator]
		if !ok {
			return nil, fmt.Errorf("the operator %q is none of %s", e.Operator, strings.Join(slices.Sorted(maps.Keys(operators)), ", "))
		}
		requirement, err := labels.NewRequirement(e.Key, operator, e.Values)
		if err != nil {
			return nil, fmt.Errorf("the expression on %s is invalid: %w", e.Key, err)
		}
		required = append(required, *requirement)
	}
	return labels.NewSelector().Add(required...), nil
}

type Taint struct{ Key, Value, Effect string }

type Toleration struct{ Key, Operator, Value, Effect string }

func (t Toleration) Tolerates(taint Taint) bool {
	if t.Effect != "" && t.Effect != taint.Effect || t.Key != "" && t.Key != taint.Key {
		return false
	}
	switch t.Operator {
	case "Exists":
		return true
	case "", "Equal":
		return t.Value == taint.Value
	}
	limit, limitErr := strconv.ParseInt(t.Value, 10, 64)
	value, valueErr := strconv.ParseInt(taint.Value, 10, 64)
	return limitErr == nil && valueErr == nil && (t.Operator == "Gt" && value > limit || t.Operator == "Lt" && value < limit)
}
