// Package eval compiles checked expressions and statements to closures. A search of an extent becomes a look-up
// where its condition allows, and a read is recorded only if the stage can change what was read.
package eval

import (
	"github.com/utplan/utplan/engine/internal/index"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
)

// Tracer knows what rules have made.
type Tracer interface {
	// Targets appends what a Targets expression asks for of one source.
	Targets(found []store.Value, source *store.Object, wanted *ir.Expr) []store.Value
}

// Compiler compiles the code of one stage for one machine.
type Compiler struct {
	Machine *machine.Machine
	Writes  *ir.Writes
	Indexes *index.Set
	Tracer  Tracer
	// MaxRounds bounds one `while` loop.
	MaxRounds int
	// Unindexed makes every search a scan, for tests to compare with.
	Unindexed bool

	functions map[*ir.Function]*function
	// returned carries a `return` statement's value to the call.
	returned store.Value
	// depth estimates the Go stack in use, in nested closures.
	depth int
}

// NewCompiler makes a compiler for a stage with these writes.
func NewCompiler(m *machine.Machine, writes *ir.Writes) *Compiler {
	return &Compiler{Machine: m, Writes: writes, Indexes: index.NewSet(m, writes.Deletes), functions: map[*ir.Function]*function{}}
}

// Run runs a body in a frame of its own, and gives what it returns.
func (c *Compiler) Run(body *ir.Body) store.Value {
	m := c.Machine
	m.Vars, c.returned = make([]store.Value, body.Frame), store.Value{}
	c.Block(body.Stmts)(m)
	return c.returned
}

func (c *Compiler) all(exprs []*ir.Expr) []machine.Eval {
	compiled := make([]machine.Eval, len(exprs))
	for i, e := range exprs {
		compiled[i] = c.Expr(e)
	}
	return compiled
}
