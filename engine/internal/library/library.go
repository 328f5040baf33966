// Package library has the functions that rules can call without declaring them. Each is a signature, from which
// the checker types its calls, a sentence for the manual, and a body.
package library

import (
	"slices"
	"strings"
	"sync"

	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// Effect says what a function does besides giving a result.
type Effect uint8

// The effects.
const (
	Pure Effect = iota
	// Outward is a change outside the objects, or of their ids.
	Outward
	// Copying makes objects of any class.
	Copying
)

// Function is one overload of a built-in function.
//
// In Signature, T, U, K and V stand for any type, N for a number, S for a type that can be sorted and C for a class.
// `T -> U` is an expression per element, and Type<C> the name of a type.
type Function struct {
	Signature string
	Doc       string
	// Run is nil for the few functions that the compiler builds itself.
	Run    func(m *machine.Machine, c *Call) store.Value
	Effect Effect
	// Own marks a function in Go that the compiler knows nothing of, whatever its name.
	Own bool
}

// Name is what rules call it by.
func (f *Function) Name() string {
	name, _, _ := strings.Cut(f.Signature, "(")
	return name
}

// Call is one place where a function is called.
type Call struct {
	Pos    syntax.Pos
	Name   string
	Args   []machine.Eval
	Types  []*types.Type
	Result *types.Type
	// Lambdas has, at the index of each argument that is an expression per element, where that finds its variables.
	Lambdas []Lambda
	// cache keeps what the call last compiled from a text argument.
	cache     any
	cachedFor string
}

// Lambda is the slots of an element, its `#index` and, in reduce, `#acc`.
type Lambda struct{ Element, Index, Accumulator int }

// apply evaluates argument arg for the element at index.
func (c *Call) apply(m *machine.Machine, arg, index int, element store.Value) store.Value {
	l := &c.Lambdas[arg]
	m.Vars[l.Element], m.Vars[l.Index] = element, store.Int(int64(index))
	return c.Args[arg](m)
}

// each yields the elements of the first argument, each with the value of the second for it, or again where the
// call has no second.
func (c *Call) each(m *machine.Machine, list []store.Value, yield func(i int, element, result store.Value) bool) {
	mapped := len(c.Types) > 1 && c.Types[1].Kind == types.KindLambda
	for i, element := range list {
		result := element
		if mapped {
			result = c.apply(m, 1, i, element)
		}
		if !m.Running() || !yield(i, element, result) {
			return
		}
	}
}

func (c *Call) list(m *machine.Machine, arg int) []store.Value { return c.Args[arg](m).List() }

func (c *Call) text(m *machine.Machine, arg int) string { return c.Args[arg](m).Text() }

func (c *Call) number(m *machine.Machine, arg int) store.Value {
	v := c.Args[arg](m)
	if v.IsNil() {
		m.Fail(c.Pos, "argument %d of %s is nil, and must be a number", arg+1, c.Name)
	}
	return v
}

func (c *Call) integer(m *machine.Machine, arg int) int64 { return c.number(m, arg).Int() }

// object is the first argument.
func (c *Call) object(m *machine.Machine) *store.Object {
	o := c.Args[0](m).Object()
	if o == nil {
		m.Fail(c.Pos, "argument 1 of %s is nil, and must be an object", c.Name)
	}
	return o
}

// compiled compiles a text argument, again only when it differs from the last.
func compiled[T any](m *machine.Machine, c *Call, text string, compile func(string) (T, error)) (T, bool) {
	if cached, ok := c.cache.(T); ok && c.cachedFor == text {
		return cached, true
	}
	made, err := compile(text)
	if m.Check(c.Pos, err); err != nil {
		return made, false
	}
	c.cache, c.cachedFor = made, text
	return made, true
}

// Section is the functions under one heading of the manual.
type Section struct {
	Title     string
	Functions []Function
}

// Sections lists all built-in functions.
var Sections = sync.OnceValue(func() []Section {
	return []Section{
		{"Lists", listFunctions},
		{"Per element", elementFunctions},
		{"Sorting, grouping and maps", groupFunctions},
		{"Graphs", graphFunctions},
		{"Numbers", numberFunctions},
		{"Texts", textFunctions},
		{"Objects", objectFunctions},
		{"Files", fileFunctions},
		{"Algorithms", bindAll(slices.Concat(natives...))},
	}
})

// Table finds functions by name.
type Table map[string][]*Function

// NewTable holds the built-in functions and a caller's own, which hide those of their names.
func NewTable(own ...Function) Table {
	table := Table{}
	for _, section := range Sections() {
		for i := range section.Functions {
			f := &section.Functions[i]
			table[f.Name()] = append(table[f.Name()], f)
		}
	}
	for _, f := range own {
		table[f.Name()] = []*Function{&f}
	}
	return table
}
