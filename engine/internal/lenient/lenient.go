// Package lenient reads names, Booleans, numbers and times as people type them and spreadsheets save them.
// It refuses what could be read in two ways.
package lenient

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Fold drops all but letters and digits, and their case, so that "Travel-time" equals "travelTime".
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, norm.NFC.String(text))
}

// Bool reads true, yes, y, on and 1, and their opposites, in any case.
func Bool(text string) (value, ok bool) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "y", "on", "1":
		return true, true
	case "false", "no", "n", "off", "0":
		return false, true
	}
	return false, false
}
