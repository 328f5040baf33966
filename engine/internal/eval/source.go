package eval

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
	"github.com/utplan/utplan/engine/internal/watch"
)

// Growth is the facts that are announced with each object that may have joined a source's candidates.
// One with no topic is unused.
type Growth [2]watch.Fact

// Source gives candidates. Its user must still test their class and all conditions. Only Direct's come in any
// order, or twice. What it reads besides the candidates themselves goes to the machine's Reads.
type Source func(m *machine.Machine) ([]store.Value, Growth)

// Source compiles an access. Where a value that it needs can't be computed it scans, so that the conditions
// decide, in their written order, whether that is a mistake.
func (c *Compiler) Source(a Access) Source {
	scan := c.scan(a)
	var narrow Source
	switch a.Way {
	case Scan:
		return scan
	case Direct:
		narrow = c.direct(a.From)
	case Reverse:
		narrow = c.reverse(a)
	default:
		narrow = c.indexed(a, scan)
	}
	return func(m *machine.Machine) ([]store.Value, Growth) {
		if m.Fault != nil {
			return nil, Growth{}
		}
		candidates, growth := narrow(m)
		if m.Forgive() {
			return scan(m)
		}
		return candidates, growth
	}
}

func (c *Compiler) scan(a Access) Source {
	var growth Growth
	if c.Writes.Creates(a.Class) {
		growth[0].Topic = c.Machine.Watches.Class(a.Class)
	}
	return func(m *machine.Machine) ([]store.Value, Growth) { return m.Store.All(a.Class), growth }
}

func (c *Compiler) direct(from *ir.Expr) Source {
	if isReferenceList(from) {
		owner, topic := c.owner(from), c.topic(from.Feature)
		return func(m *machine.Machine) ([]store.Value, Growth) {
			o := owner(m)
			if o == nil {
				return nil, Growth{}
			}
			return o.Get(from.Feature).List(), Growth{{Subject: o, Topic: topic}}
		}
	}
	value := c.Expr(from)
	if from.Type.Kind == types.KindList {
		return func(m *machine.Machine) ([]store.Value, Growth) { return value(m).List(), Growth{} }
	}
	return func(m *machine.Machine) ([]store.Value, Growth) {
		if v := value(m); !v.IsNil() {
			return []store.Value{v}, Growth{}
		}
		return nil, Growth{}
	}
}

func (c *Compiler) reverse(a Access) Source {
	target, topic := c.Expr(a.From), c.topic(a.Feature)
	if topic != 0 {
		topic = topic.As(watch.Referred)
	}
	return func(m *machine.Machine) ([]store.Value, Growth) {
		t := target(m).Object()
		if t == nil {
			return nil, Growth{}
		}
		return m.Store.Referrers(t, a.Feature), Growth{{Subject: t, Topic: topic}}
	}
}

func hashAll(m *machine.Machine, parts []machine.Eval) (hash uint64) {
	const prime = 1099511628211
	for _, part := range parts {
		hash = hash*prime + store.Hash(part(m))
	}
	return hash
}

func (c *Compiler) indexed(a Access, scan Source) Source {
	parts := slices.Concat(a.Keys, a.Filters)
	keys, probes, slot, size := c.all(a.Keys), c.all(a.Probes), a.Var.Slot, frameSize(parts)
	filters := make([]machine.Test, len(a.Filters))
	for i, filter := range a.Filters {
		filters[i] = c.Test(filter)
	}
	// The index runs between any two steps of a rule, so it has a frame of its own.
	frame := make([]store.Value, size)
	table := c.Indexes.New(a.Class, func(m *machine.Machine, o *store.Object) (hash uint64, belongs bool) {
		caller := m.Vars
		m.Vars, frame[slot] = frame, store.Ref(o)
		if belongs = !slices.ContainsFunc(filters, func(test machine.Test) bool { return !test(m) }); belongs {
			hash = hashAll(m, keys)
		}
		m.Vars = caller
		return hash, belongs
	})
	changes := c.Writes.Creates(a.Class) || slices.ContainsFunc(parts, c.mayChange)
	canFail := slices.ContainsFunc(parts, func(e *ir.Expr) bool { return !e.Safe() })
	scans := 0
	return func(m *machine.Machine) ([]store.Value, Growth) {
		// A search that runs once or twice is cheaper without an index.
		if scans++; scans <= 2 && !m.Tracking && !table.Built() {
			return scan(m)
		}
		hash := hashAll(m, probes)
		if m.Fault != nil {
			return nil, Growth{}
		}
		var growth Growth
		if changes {
			if growth[0] = table.Fact(hash); canFail {
				growth[1] = table.WildFact()
			}
		}
		return table.Lookup(hash), growth
	}
}

func frameSize(exprs []*ir.Expr) (size int) {
	walker := ir.Walker{Expr: func(e *ir.Expr) {
		for _, v := range e.Vars {
			size = max(size, v.Slot+1)
		}
	}}
	for _, e := range exprs {
		walker.WalkExpr(e)
	}
	return size
}

// mayChange reports whether the stage can change the value that e has for one object.
func (c *Compiler) mayChange(e *ir.Expr) (changes bool) {
	(&ir.Walker{Deep: true, Expr: func(part *ir.Expr) {
		v := part.Loads()
		reflects := part.Op == ir.Builtin && slices.ContainsFunc(part.Args, func(arg *ir.Expr) bool { return arg.Type.Kind == types.KindObject })
		changes = changes || reflects || v != nil && v.Global && v.Mutable || part.Feature != nil && c.Writes.Feature(part.Feature)
	}}).WalkExpr(e)
	return changes
}
