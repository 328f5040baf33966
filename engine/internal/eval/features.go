package eval

import (
	"fmt"
	"math"
	"strconv"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
	"github.com/utplan/utplan/engine/internal/watch"
)

func isReferenceList(e *ir.Expr) bool {
	return e.Op == ir.Get && e.Feature.Many && e.Feature.IsReference()
}

// topic is 0 for a feature that the stage never changes.
func (c *Compiler) topic(f *meta.Feature) watch.Topic {
	if !c.Writes.Feature(f) {
		return 0
	}
	return c.Machine.Watches.Feature(f)
}

// owner compiles the object whose feature e names. It gives nil only after a fault.
func (c *Compiler) owner(e *ir.Expr) func(*machine.Machine) *store.Object {
	base := c.Expr(e.Args[0])
	return func(m *machine.Machine) *store.Object {
		o := base(m).Object()
		if o == nil {
			failOnNil(m, e)
		}
		return o
	}
}

func failOnNil(m *machine.Machine, e *ir.Expr) store.Value {
	return m.Fail(e.Pos, "can't reach %s: %s is nil; test it first, or read it with ?.", e.Feature.Name, describe(e.Args[0]))
}

func (c *Compiler) get(e *ir.Expr) machine.Eval {
	f, topic := e.Feature, c.topic(e.Feature)
	if isBig(f) {
		return c.reading(e, func(m *machine.Machine, o *store.Object) store.Value { return bigNumber(m, e, o.Get(f)) })
	}
	if v := e.Args[0].Loads(); v != nil && !v.Global && topic == 0 {
		slot := v.Slot
		return func(m *machine.Machine) store.Value {
			if o := m.Vars[slot].Object(); o != nil {
				return o.Get(f)
			}
			return failOnNil(m, e)
		}
	}
	base := c.Expr(e.Args[0])
	return func(m *machine.Machine) store.Value {
		o := base(m).Object()
		if o == nil {
			return failOnNil(m, e)
		}
		if topic != 0 {
			m.Read(watch.Fact{Subject: o, Topic: topic})
		}
		return o.Get(f)
	}
}

// reading compiles another way to look at the feature that e names.
func (c *Compiler) reading(e *ir.Expr, look func(*machine.Machine, *store.Object) store.Value) machine.Eval {
	owner, topic := c.owner(e), c.topic(e.Feature)
	return func(m *machine.Machine) store.Value {
		o := owner(m)
		if o == nil {
			return store.Value{}
		}
		if topic != 0 {
			m.Read(watch.Fact{Subject: o, Topic: topic})
		}
		return look(m, o)
	}
}

func isBig(f *meta.Feature) bool {
	return !f.IsReference() && (f.Type.Kind == meta.BigInteger || f.Type.Kind == meta.BigDecimal)
}

// valueFor compiles a value that goes into f. A big number that comes straight from a feature keeps all its digits.
func (c *Compiler) valueFor(f *meta.Feature, e *ir.Expr) machine.Eval {
	if e.Op == ir.Get && isBig(e.Feature) && isBig(f) {
		return c.reading(e, func(_ *machine.Machine, o *store.Object) store.Value { return o.Get(e.Feature) })
	}
	return c.Expr(e)
}

// bigNumber reads the text that the store holds for an EBigInteger or an EBigDecimal.
func bigNumber(m *machine.Machine, e *ir.Expr, v store.Value) store.Value {
	switch {
	case v.IsNil():
		return v
	case v.Kind() == store.KindList:
		list := make([]store.Value, len(v.List()))
		for i, item := range v.List() {
			list[i] = bigNumber(m, e, item)
		}
		return store.List(list)
	case e.Feature.Type.Kind == meta.BigDecimal:
		x, _ := strconv.ParseFloat(v.Text(), 64) // one out of range is infinite
		return store.Float(x)
	}
	n, err := strconv.ParseInt(v.Text(), 10, 64)
	if err != nil {
		return m.Fail(e.Pos, "%s is too large for an Int", v.Text())
	}
	return store.Int(n)
}

func (c *Compiler) setness(e *ir.Expr) machine.Eval {
	return c.reading(e, func(m *machine.Machine, o *store.Object) store.Value {
		if e.Op == ir.Unset && m.Fault == nil {
			m.Check(e.Pos, m.Store.Unset(o, e.Feature))
		}
		return store.Bool(o.IsSet(e.Feature))
	})
}

// holds compiles `item in owner.references`, which depends on that one link and not on the whole list.
func (c *Compiler) holds(list, item *ir.Expr) machine.Test {
	f, owner, target, topic := list.Feature, c.owner(list), c.Expr(item), c.topic(list.Feature)
	return func(m *machine.Machine) bool {
		t, o := target(m).Object(), owner(m)
		if t == nil || o == nil {
			return false
		}
		if topic != 0 {
			m.Read(watch.Fact{Subject: o, Other: t, Topic: topic.As(watch.Holds)})
		}
		return o.Refers(f, t)
	}
}

// extent compiles Type.all or, if counted, its length.
func (c *Compiler) extent(e *ir.Expr, counted bool) machine.Eval {
	born := c.Machine.Watches.Class(e.Class)
	grows, shrinks := c.Writes.Creates(e.Class), c.Writes.Deletes
	return func(m *machine.Machine) store.Value {
		if grows {
			m.Read(watch.Fact{Topic: born})
		}
		if shrinks {
			m.Read(watch.Fact{Topic: born.As(watch.Died)})
		}
		if counted {
			return store.Int(int64(m.Store.Count(e.Class)))
		}
		return store.List(m.Store.All(e.Class))
	}
}

func (c *Compiler) creation(e *ir.Expr) machine.Eval {
	args := make([]machine.Eval, len(e.Args))
	for i, arg := range e.Args {
		args[i] = c.valueFor(e.Features[i], arg)
	}
	return func(m *machine.Machine) store.Value {
		values := m.Frame(len(args))
		defer m.Release(values)
		for i, arg := range args {
			values[i] = arg(m)
		}
		if m.Fault != nil {
			return store.Value{}
		}
		o := m.Store.Create(e.Class)
		for i, f := range e.Features {
			m.Check(e.Args[i].Pos, edit(m.Store.Set, o, f, values[i]))
		}
		return store.Ref(o)
	}
}

// edit changes a feature with a value in the form in which its data type is held.
func edit(change func(*store.Object, *meta.Feature, store.Value) error, o *store.Object, f *meta.Feature, v store.Value) error {
	if f.IsReference() || f.Many && v.IsNil() {
		return change(o, f, v)
	}
	v, err := storable(f.Type, v)
	if err != nil {
		return fmt.Errorf("can't set %v: %w", f, err)
	}
	return change(o, f, v)
}

func storable(t *meta.DataType, v store.Value) (store.Value, error) {
	const word, single = 64, 32
	switch {
	case v.Kind() == store.KindList:
		list := make([]store.Value, len(v.List()))
		for i, item := range v.List() {
			var err error
			if list[i], err = storable(t, item); err != nil {
				return v, err
			}
		}
		return store.List(list), nil
	case v.IsNil() && !t.Nullable && t.Kind != meta.String:
		return v, fmt.Errorf("%s has no nil; give the value a default with ??", t.Name)
	case v.IsNil():
	case t.Kind == meta.Int && 0 < t.Bits && t.Bits < word && v.Int()<<(word-t.Bits)>>(word-t.Bits) != v.Int():
		return v, fmt.Errorf("%d is outside the range of %s", v.Int(), t.Name)
	case t.Kind == meta.Float && (t.Bits != single || math.IsInf(v.Float(), 0)):
		return store.Float(v.Float()), nil
	case t.Kind == meta.Char && len([]rune(v.Text())) != 1:
		return v, fmt.Errorf("%s holds one character, not %q", t.Name, v.Text())
	case t.Kind == meta.Float || t.Kind == meta.BigInteger || t.Kind == meta.BigDecimal || t.Kind == meta.Date || t.Kind == meta.Bytes:
		return ecore.Parse(t, types.Text(v, types.Float))
	}
	return v, nil
}
