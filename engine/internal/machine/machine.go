// Package machine is the state that compiled rules run on: variables, the record of what they read, and the first
// fault. A fault does not unwind: every later step sees it, does nothing and gives nil.
package machine

import (
	"context"
	"fmt"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
	"github.com/utplan/utplan/engine/internal/watch"
)

// Limits on what a running rule may build.
const (
	MaxListLength = 1 << 25
	MaxTextLength = types.MaxTextLength
)

// Eval is a compiled expression.
type Eval func(*Machine) store.Value

// Test is a compiled condition.
type Test func(*Machine) bool

// Host is what rules can reach outside the store.
type Host interface {
	Print(line string) error
	WriteFile(name, text string) error
	// XML is the document in a plain XML file, the same one each time.
	XML(name string) (store.Value, error)
	Proxy(class *meta.Class, uri string) *store.Object
	SetSchemaLocation(d *store.Document, nsURI, location string)
	SetXMIVersion(d *store.Document, version string) error
}

// Cause tells why a run ended early.
type Cause uint8

// The causes.
const (
	// Mistake is an operation that can't be done, such as reading a feature of nil.
	Mistake Cause = iota
	// Refusal is a `fail` statement.
	Refusal
	// Violation is a constraint that does not hold.
	Violation
	// Interruption is the end of the context.
	Interruption
)

// Fault is why a run ended early.
type Fault struct {
	Cause Cause
	*diag.Diagnostic
}

// Machine runs one stage.
type Machine struct {
	Store   *store.Store
	Host    Host
	Watches *watch.Table
	// Vars is the running function's or pattern's frame.
	Vars    []store.Value
	Globals []store.Value
	Fault   *Fault
	// Warnings are what `warn` has said.
	Warnings diag.List

	// Reads grows by each fact that is read while Tracking is on.
	Reads    []watch.Fact
	Tracking bool

	ctx   context.Context //nolint:containedctx // closures take the machine alone, for speed
	ticks uint32
	stack []store.Value
}

// New makes a machine that stops when ctx ends.
func New(ctx context.Context, s *store.Store, host Host) *Machine {
	return &Machine{ctx: ctx, Store: s, Host: host, Watches: watch.NewTable()}
}

// Context is the run's context.
func (m *Machine) Context() context.Context { return m.ctx }

// Fail records a mistake at pos, unless there is a fault already, and gives nil.
func (m *Machine) Fail(pos syntax.Pos, format string, args ...any) store.Value {
	if m.Fault == nil {
		m.Fault = &Fault{Mistake, pos.Errorf(format, args...)}
	}
	return store.Value{}
}

// Check records err, if there is one, as a mistake at pos.
func (m *Machine) Check(pos syntax.Pos, err error) {
	if err != nil && m.Poll() {
		m.Fail(pos, "%v", err)
	}
}

// Note adds a line to the report of a mistake.
func (m *Machine) Note(format string, args ...any) {
	if m.Fault != nil && m.Fault.Cause == Mistake {
		m.Fault.Notes = append(m.Fault.Notes, fmt.Sprintf(format, args...))
	}
}

// Forgive drops a mistake, for work that is tried ahead of its turn. It reports whether there was one.
func (m *Machine) Forgive() bool {
	if m.Fault == nil || m.Fault.Cause == Interruption {
		return false
	}
	m.Fault = nil
	return true
}

// Running reports whether to go on. Every loop asks it once a round.
func (m *Machine) Running() bool {
	const pollEvery = 1 << 12
	if m.ticks++; m.ticks%pollEvery == 0 {
		return m.Poll()
	}
	return m.Fault == nil
}

// Poll is Running with a look at the context now.
func (m *Machine) Poll() bool {
	if err := m.ctx.Err(); err != nil && m.Fault == nil {
		m.Fault = &Fault{Interruption, &diag.Diagnostic{Message: err.Error()}}
	}
	return m.Fault == nil
}

// Read records that the running computation depends on a fact.
func (m *Machine) Read(fact watch.Fact) {
	if m.Tracking {
		m.Reads = append(m.Reads, fact)
	}
}

// Frame takes n nil variables from the stack. Release gives them back, in reverse order.
func (m *Machine) Frame(n int) []store.Value {
	const chunk = 1024
	if cap(m.stack)-len(m.stack) < n {
		m.stack = make([]store.Value, 0, n+max(chunk, 2*cap(m.stack)))
	}
	top := len(m.stack)
	m.stack = m.stack[:top+n]
	return m.stack[top : top+n : top+n]
}

// Release gives back the frame last taken.
func (m *Machine) Release(frame []store.Value) {
	clear(frame)
	// A frame from before the stack grew is simply dropped.
	if top := len(m.stack) - len(frame); len(frame) > 0 && top >= 0 && &m.stack[top] == &frame[0] {
		m.stack = m.stack[:top]
	}
}

// List makes a list, within the limit.
func (m *Machine) List(pos syntax.Pos, items []store.Value) store.Value {
	if !m.Fits(pos, int64(len(items))) {
		return store.Value{}
	}
	return store.List(items)
}

// Fits checks the length of a list that is about to be built.
func (m *Machine) Fits(pos syntax.Pos, length int64) bool {
	if length > MaxListLength {
		m.Fail(pos, "a list holds at most %d elements", MaxListLength)
	}
	return m.Fault == nil
}

// FitsText checks the length of a text that is about to be built.
func (m *Machine) FitsText(pos syntax.Pos, length int64) bool {
	if length > MaxTextLength {
		m.Fail(pos, "a text holds at most %d bytes", MaxTextLength)
	}
	return m.Fault == nil
}

// ReadAlive records that the running computation depends on o's not being deleted.
func (m *Machine) ReadAlive(o *store.Object) { m.Read(watch.Fact{Subject: o, Topic: watch.Alive}) }
