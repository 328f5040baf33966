package lenient

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

var (
	timeTerm  = regexp.MustCompile(`^(\d[\d.,]*(?:[eE][+-]?\d+)?|[.,]\d+)\s*(\pL+)\s*`)
	clockTime = regexp.MustCompile(`^(\d+):([0-5]\d):([0-5]\d(?:[.,]\d+)?)$`)
	halfClock = regexp.MustCompile(`^\d+:[0-5]\d$`)
)

// unitSeconds is the length of a unit of time, or nil if it is none.
func unitSeconds(unit string) *big.Rat {
	switch strings.ToLower(unit) {
	case "ns":
		return big.NewRat(1, 1e9)
	case "us", "µs", "μs":
		return big.NewRat(1, 1e6)
	case "ms", "msec", "millisecond", "milliseconds":
		return big.NewRat(1, 1e3)
	case "s", "sec", "secs", "second", "seconds":
		return big.NewRat(1, 1)
	case "m", "min", "mins", "minute", "minutes":
		return big.NewRat(60, 1)
	case "h", "hr", "hrs", "hour", "hours":
		return big.NewRat(3600, 1)
	case "d", "day", "days":
		return big.NewRat(86400, 1)
	}
	return nil
}

// UnitSeconds is the length of a unit of time, or 0 if it is none.
func UnitSeconds(unit string) float64 {
	if exact := unitSeconds(unit); exact != nil {
		seconds, _ := exact.Float64()
		return seconds
	}
	return 0
}

// Seconds respells a bare number, 300ms, 1h30m, 2 min or 1:30:00 as a number of seconds.
// Sums are exact, so 300ms is the same number as 0.3.
func Seconds(text string, mark Mark) (string, error) {
	if number, err := Number(text, mark); !errors.Is(err, ErrNotNumber) {
		return number, err
	}
	rest, negative := strings.CutPrefix(strings.TrimSpace(typography.Replace(text)), "-")
	if halfClock.MatchString(rest) {
		return "", fmt.Errorf("%q can be read in two ways; write %s:00, or 0:%s for minutes and seconds", text, rest, rest)
	}
	if clock := clockTime.FindStringSubmatch(rest); clock != nil {
		rest, mark = clock[1]+"h"+clock[2]+"m"+strings.Replace(clock[3], ",", ".", 1)+"s", Point
	}
	total := new(big.Rat)
	for more := true; more; more = rest != "" {
		term := timeTerm.FindStringSubmatch(rest)
		if term == nil {
			return "", ErrNotNumber
		}
		number, err := Number(term[1], mark)
		if err != nil {
			return "", err
		}
		amount, unit := exactly(number), unitSeconds(term[2])
		if amount == nil || unit == nil {
			return "", ErrNotNumber
		}
		total.Add(total, amount.Mul(amount, unit))
		rest = rest[len(term[0]):]
	}
	if negative {
		total.Neg(total)
	}
	seconds, _ := total.Float64()
	return strconv.FormatFloat(seconds, 'f', -1, 64), nil
}
