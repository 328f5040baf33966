package ecore

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/utplan/utplan/engine/internal/store"
)

// Big numbers stay text and are only brought into Java's form, which takes time linear in their length.

// splitSign returns "-" or "", and the rest.
func splitSign(text string) (sign, rest string) {
	if rest, ok := strings.CutPrefix(text, "-"); ok {
		return "-", rest
	}
	return "", strings.TrimPrefix(text, "+")
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// significant drops leading zeros, and the sign of zero.
func significant(sign, digits string) (string, string) {
	if digits = cmp.Or(strings.TrimLeft(digits, "0"), "0"); digits == "0" {
		sign = ""
	}
	return sign, digits
}

func parseBigInteger(text string) (store.Value, error) {
	sign, digits := splitSign(text)
	if !isDigits(digits) {
		return mismatch(text, "a whole number")
	}
	sign, digits = significant(sign, digits)
	return store.String(sign + digits), nil
}

// parseBigDecimal keeps the scale. With plain, the form is XML Schema's, which has no exponent.
func parseBigDecimal(text string, plain bool) (store.Value, error) {
	sign, rest := splitSign(text)
	number, power, hasPower := strings.Cut(strings.ToUpper(rest), "E")
	whole, fraction, _ := strings.Cut(number, ".")
	exponent, err := strconv.ParseInt(power, 10, 31)
	if hasPower && err != nil || !isDigits(whole+fraction) {
		return mismatch(text, "a decimal number")
	}
	sign, digits := significant(sign, whole+fraction)
	scale := len(fraction) - int(exponent)
	adjusted := len(digits) - 1 - scale
	switch {
	case scale == 0:
	case scale < 0 || adjusted < -6 && (!plain || hasPower):
		digits = fmt.Sprintf("%sE%+d", strings.TrimSuffix(digits[:1]+"."+digits[1:], "."), adjusted)
	case adjusted >= 0:
		digits = digits[:adjusted+1] + "." + digits[adjusted+1:]
	default:
		digits = "0." + strings.Repeat("0", -adjusted-1) + digits
	}
	return store.String(sign + digits), nil
}
