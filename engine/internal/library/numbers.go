package library

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/machine"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/types"
)

var numberFunctions = []Function{
	{Signature: "sum(xs : List<N>) : N", Doc: "The sum; 0 of no element.", Run: sum},
	{Signature: "sum(xs : List<T>, f : T -> N) : N", Doc: "The sum of f over the elements.", Run: sum},
	{Signature: "min(xs : List<S>) : S", Doc: "The least element that is not nil, or nil.", Run: extreme(-1)},
	{Signature: "max(xs : List<S>) : S", Doc: "The greatest element, or nil.", Run: extreme(1)},
	{Signature: "min(a : N, b : N) : N", Doc: "The lesser, ignoring nil; takes further numbers.", Run: extremeOfTwo(-1)},
	{Signature: "max(a : N, b : N) : N", Doc: "The greater, ignoring nil; takes further numbers.", Run: extremeOfTwo(1)},
	{Signature: "mean(xs : List<Float>) : Float", Doc: "The average, or nil.", Run: mean},
	{Signature: "median(xs : List<Float>) : Float", Doc: "The middle value, or nil.", Run: median},
	{Signature: "abs(x : N) : N", Doc: "The value without its sign.", Run: abs},
	{Signature: "floor(x : Float) : Int", Doc: "Rounded down.", Run: rounding(math.Floor)},
	{Signature: "ceil(x : Float) : Int", Doc: "Rounded up.", Run: rounding(math.Ceil)},
	{Signature: "round(x : Float) : Int", Doc: "The nearest integer, a half away from zero.", Run: rounding(math.Round)},
	{Signature: "round(x : Float, digits : Int) : Float", Doc: "Rounded to so many decimals.", Run: roundDigits},
	{Signature: "int(x : Float) : Int", Doc: "Rounded toward zero.", Run: rounding(math.Trunc)},
	{Signature: "int(text : String) : Int", Doc: "The integer that the text spells.", Run: parseInt},
	{Signature: "float(x : Float) : Float", Doc: "The same number as a Float.", Run: toFloat},
	{Signature: "float(text : String) : Float", Doc: "The number that the text spells.", Run: parseFloat},
	{Signature: "div(a : Int, b : Int) : Int", Doc: "The quotient, rounded toward zero.", Run: div},
	{Signature: "pow(base : Float, exponent : Float) : Float", Doc: "The same as `base ** exponent`.", Run: pow},
	{Signature: "sqrt(x : Float) : Float", Doc: "The square root.", Run: sqrt},
}

// Overflow is the message for an integer result that 64 bits can't hold.
const Overflow = "the result is too large for an Int"

// Add adds integers and reports whether the sum fits.
func Add(a, b int64) (int64, bool) {
	total := a + b
	return total, (total > a) == (b > 0)
}

func sum(m *machine.Machine, c *Call) store.Value {
	var whole int64
	var total float64
	integral := c.Result.Kind != types.KindFloat
	c.each(m, c.list(m, 0), func(i int, _, term store.Value) bool {
		fits := true
		if total += term.Float(); integral {
			whole, fits = Add(whole, term.Int())
		}
		if term.IsNil() {
			m.Fail(c.Pos, "term %d of the sum is nil; write `?? 0` to count it as nothing", i+1)
		} else if !fits {
			m.Fail(c.Pos, Overflow)
		}
		return true
	})
	if integral {
		return store.Int(whole)
	}
	return store.Float(total)
}

func extremeOfTwo(sign int) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value {
		a, b := c.Args[0](m), c.Args[1](m)
		if a.IsNil() || !b.IsNil() && sign*store.Compare(b, a) > 0 {
			return b
		}
		return a
	}
}

func (c *Call) floats(m *machine.Machine) []float64 {
	var numbers []float64
	for _, v := range c.list(m, 0) {
		if !v.IsNil() {
			numbers = append(numbers, v.Float())
		}
	}
	return numbers
}

func average(numbers []float64) store.Value {
	if len(numbers) == 0 {
		return store.Value{}
	}
	var total float64
	for _, x := range numbers {
		total += x
	}
	return store.Float(total / float64(len(numbers)))
}

func mean(m *machine.Machine, c *Call) store.Value { return average(c.floats(m)) }

func median(m *machine.Machine, c *Call) store.Value {
	numbers := c.floats(m)
	slices.Sort(numbers)
	outer := max(len(numbers)-1, 0) / 2
	return average(numbers[outer : len(numbers)-outer])
}

func abs(m *machine.Machine, c *Call) store.Value {
	switch v := c.number(m, 0); {
	case !v.IsInt():
		return store.Float(math.Abs(v.Float()))
	case v.Int() == math.MinInt64:
		return m.Fail(c.Pos, Overflow)
	default:
		return store.Int(max(v.Int(), -v.Int()))
	}
}

func rounding(round func(float64) float64) func(*machine.Machine, *Call) store.Value {
	return func(m *machine.Machine, c *Call) store.Value {
		v := c.number(m, 0)
		if v.IsInt() {
			return v
		}
		if x := round(v.Float()); x >= math.MinInt64 && x < math.MaxInt64 {
			return store.Int(int64(x))
		}
		return m.Fail(c.Pos, "%s has no Int for %s", c.Name, types.Show(v, types.Float))
	}
}

func roundDigits(m *machine.Machine, c *Call) store.Value {
	const precision = 1 << 53
	x, scale := c.number(m, 0).Float(), math.Pow(10, float64(c.integer(m, 1)))
	switch {
	case scale == 0:
		return store.Float(0)
	case math.Abs(x*scale) < precision:
		return store.Float(math.Round(x*scale) / scale)
	}
	return store.Float(x)
}

func parseInt(m *machine.Machine, c *Call) store.Value {
	text := c.text(m, 0)
	n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
	if err != nil {
		return m.Fail(c.Pos, "%q is no Int", text)
	}
	return store.Int(n)
}

func toFloat(m *machine.Machine, c *Call) store.Value { return store.Float(c.number(m, 0).Float()) }

func parseFloat(m *machine.Machine, c *Call) store.Value {
	text := c.text(m, 0)
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		return m.Fail(c.Pos, "%q is no number", text)
	}
	return store.Float(x)
}

func div(m *machine.Machine, c *Call) store.Value {
	switch a, b := c.integer(m, 0), c.integer(m, 1); {
	case b == 0:
		return m.Fail(c.Pos, "division by zero")
	case a == math.MinInt64 && b == -1:
		return m.Fail(c.Pos, Overflow)
	default:
		return store.Int(a / b)
	}
}

func (c *Call) defined(m *machine.Machine, x float64) store.Value {
	if math.IsNaN(x) {
		return m.Fail(c.Pos, "%s is not defined for these numbers", c.Name)
	}
	return store.Float(x)
}

func pow(m *machine.Machine, c *Call) store.Value {
	return c.defined(m, math.Pow(c.number(m, 0).Float(), c.number(m, 1).Float()))
}

func sqrt(m *machine.Machine, c *Call) store.Value {
	return c.defined(m, math.Sqrt(c.number(m, 0).Float()))
}
