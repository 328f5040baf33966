// Package parameters reads NAME=VALUE settings and hands each to the programs that have that parameter.
package parameters

import (
	"errors"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine"
)

// Values are settings in the order given.
type Values []setting

type setting struct{ name, value string }

// Add reads one NAME=VALUE.
func (v *Values) Add(text string) error {
	name, value, ok := strings.Cut(text, "=")
	if !ok {
		return errors.New("write NAME=VALUE")
	}
	*v = append(*v, setting{strings.TrimSpace(name), strings.TrimSpace(value)})
	return nil
}

// For returns the options of each program. A name that none has goes to the last, whose run then reports it.
func (v Values) For(programs ...*engine.Program) [][]engine.RunOption {
	options := make([][]engine.RunOption, len(programs))
	for _, s := range v {
		taken := false
		for i, program := range programs {
			if slices.Contains(program.Parameters(), s.name) || !taken && i == len(programs)-1 {
				options[i], taken = append(options[i], engine.Set(s.name, s.value)), true
			}
		}
	}
	return options
}
