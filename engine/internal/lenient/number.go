package lenient

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strings"
)

// Mark is the decimal mark that a file is known to use.
type Mark byte

// The decimal marks.
const (
	UnknownMark Mark = 0
	Point       Mark = '.'
	Comma       Mark = ','
)

// ErrNotNumber is the error for text that no convention reads as a number.
var ErrNotNumber = errors.New("not a number")

var (
	plainNumber = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	// In eitherWay the one mark may stand before decimals or between thousands.
	eitherWay     = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	groupedNumber = regexp.MustCompile(`^([+-]?[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?: \d{3})+|(?:'\d{3})+))(?:([.,])(\d+))?$`)
	typography    = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "−", "-", "’", "'")
)

// Number respells a number with a decimal point and without thousands marks.
// It reads 1,234 and 1.234 only as decimals, and only if that is the file's mark.
func Number(text string, mark Mark) (string, error) {
	if isDigits(text) {
		return text, nil
	}
	text = strings.TrimSpace(typography.Replace(text))
	pointed := strings.Replace(text, ",", ".", 1)
	if eitherWay.MatchString(text) && !strings.Contains(text, string(mark)) {
		decimal := strings.TrimSuffix(strings.TrimRight(pointed, "0"), ".")
		if decimal == pointed {
			decimal += "0"
		}
		return "", fmt.Errorf("%q can be read in two ways; write %s or %s", text, withoutMarks(text), decimal)
	}
	if plainNumber.MatchString(pointed) {
		return pointed, nil
	}
	parts := groupedNumber.FindStringSubmatch(text)
	switch {
	case parts == nil || parts[2] != "" && strings.Contains(parts[1], parts[2]):
		return "", ErrNotNumber
	case parts[2] == "":
		return withoutMarks(parts[1]), nil
	}
	return withoutMarks(parts[1]) + "." + parts[3], nil
}

// MarkOf is the decimal mark that text proves, if it is a number and proves one.
func MarkOf(text string) Mark {
	number, err := Number(text, UnknownMark)
	if err != nil || !strings.Contains(number, ".") {
		return UnknownMark
	}
	return Mark(text[strings.LastIndexAny(text, ".,")])
}

// Whole respells a whole number, which may have been saved as 12.0 or 1E+3, as digits.
func Whole(text string) (string, error) {
	text = strings.TrimSpace(text)
	if isDigits(strings.TrimPrefix(text, "-")) {
		return text, nil
	}
	if digits, ok := strings.CutPrefix(text, "0x"); ok {
		if n, ok := new(big.Int).SetString(digits, 16); ok {
			return n.String(), nil
		}
	}
	if eitherWay.MatchString(text) {
		return "", fmt.Errorf("%q can be read in two ways; write it without a mark", text)
	}
	number, err := Number(text, UnknownMark)
	if err != nil {
		return "", err
	}
	if exact := exactly(number); exact != nil && exact.IsInt() {
		return exact.Num().String(), nil
	}
	return "", ErrNotNumber
}

// exactly is nil for a number so long or large that working it out would be a job of its own.
func exactly(number string) *big.Rat {
	const mostDigits, mostExponent = 400, len("e+999")
	if e := strings.IndexAny(number, "eE"); len(number) > mostDigits || e >= 0 && len(number)-e > mostExponent {
		return nil
	}
	exact, _ := new(big.Rat).SetString(number)
	return exact
}

func isDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

func withoutMarks(text string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("., '", r) {
			return -1
		}
		return r
	}, text)
}
