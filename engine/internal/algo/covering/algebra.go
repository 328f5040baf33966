package covering

import (
	"math/bits"
	"slices"

	"github.com/utplan/utplan/engine/internal/algo/combin"
)

// twoValued is the optimal array for k columns of two values (Kleitman and Spencer; Katona): under a row of zeros,
// the columns are different sets that each hold just over half of the other rows.
func twoValued(k int) [][]int {
	for n := 4; ; n++ {
		var sets []uint
		for set := uint(0); set < 1<<(n-1) && len(sets) < k; set++ {
			if bits.OnesCount(set) == (n+1)/2 {
				sets = append(sets, set)
			}
		}
		if len(sets) < k {
			continue
		}
		rows := combin.Table(n, k)
		for r, row := range rows[1:] {
			for c, set := range sets {
				row[c] = int(set >> r & 1)
			}
		}
		return rows
	}
}

// orthogonal gives v*v rows that cover the pairs of k columns of v values, or nil if it knows none.
// It is a Latin square for three columns, and otherwise MacNeish's product of the planes over v's prime powers.
func orthogonal(v, k int) [][]int {
	powers := primePowers(v)
	if k > 3 && slices.ContainsFunc(powers, func(f primePower) bool { return k > f.order+1 }) {
		return nil
	}
	rows := combin.Table(v*v, k)
	if k == 3 {
		for r, row := range rows {
			row[0], row[1], row[2] = r/v, r%v, (r/v+r%v)%v
		}
		return rows
	}
	for _, f := range powers {
		q, times := f.order, f.multiplication()
		for r, row := range rows {
			slope, offset := r/v%q, r%v%q
			row[0] = row[0]*q + slope
			for x := range k - 1 {
				row[x+1] = row[x+1]*q + f.add(times(slope, x), offset)
			}
		}
	}
	return rows
}

// fieldFor is the least prime power that is at least v and whose plane has k columns.
func fieldFor(v, k int) int {
	q := max(v, k-1)
	for len(primePowers(q)) != 1 {
		q++
	}
	return q
}

// A primePower stands for the finite field of its order. An element's digits in base prime are a polynomial.
type primePower struct{ prime, order int }

func primePowers(n int) []primePower {
	var powers []primePower
	for p := 2; n > 1; p++ {
		order := 1
		for ; n%p == 0; n /= p {
			order *= p
		}
		if order > 1 {
			powers = append(powers, primePower{p, order})
		}
	}
	return powers
}

func (f primePower) add(a, b int) int {
	total := 0
	for unit := 1; unit < f.order; unit *= f.prime {
		total += (a/unit + b/unit) % f.prime * unit
	}
	return total
}

// multiplication finds a polynomial under which the powers of x are all the elements but 0, and multiplies by logarithms.
func (f primePower) multiplication() func(a, b int) int {
	var powers []int
	for remainder := 1; len(powers) != f.order-1; remainder++ {
		powers = f.powersOfX(remainder)
	}
	log := make([]int, f.order)
	for exponent, element := range powers {
		log[element] = exponent
	}
	return func(a, b int) int {
		if a == 0 || b == 0 {
			return 0
		}
		return powers[(log[a]+log[b])%len(powers)]
	}
}

// powersOfX lists 1, x, x*x and so on until 1 recurs, where the power of x that overflows equals remainder.
func (f primePower) powersOfX(remainder int) []int {
	var powers []int
	for element := 1; len(powers) < f.order; {
		powers = append(powers, element)
		shifted := element * f.prime
		element = shifted % f.order
		for range shifted / f.order {
			element = f.add(element, remainder)
		}
		if element == 1 {
			return powers
		}
	}
	return nil
}
