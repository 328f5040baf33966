package diag

import (
	"strconv"
	"strings"
)

// Nearest is the first of the names closest to wrong, or "" if none is close enough to be what was meant.
func Nearest(wrong string, names []string) string {
	const longest = 200
	typed := []rune(strings.ToLower(wrong))
	if len(typed) > longest {
		return ""
	}
	best, limit := "", 1+(len(typed)+1)/3
	for _, name := range names {
		if name == wrong {
			continue
		}
		candidate := []rune(strings.ToLower(name))
		if gap := len(candidate) - len(typed); gap > limit || -gap > limit {
			continue
		}
		if d := distance(typed, candidate); d <= limit && d < max(len(typed), len(candidate)) {
			best, limit = name, d-1
		}
	}
	return best
}

// DidYouMean is a clause to end a message with, or "" if no name is close.
func DidYouMean(wrong string, names []string) string {
	if name := Nearest(wrong, names); name != "" {
		return "; did you mean " + strconv.Quote(name) + "?"
	}
	return ""
}

// distance counts insertions, deletions, substitutions and swaps of neighbours.
func distance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range previous {
		previous[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			substitution := previous[j-1]
			if a[i-1] != b[j-1] {
				substitution++
			}
			row[j] = min(substitution, previous[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, previous, row = previous, row, older
	}
	return previous[len(b)]
}
