package lenient

import (
	"errors"
	"testing"
)

func outcome(text string, err error) string {
	switch {
	case errors.Is(err, ErrNotNumber):
		return "refused"
	case err != nil:
		return "ambiguous"
	}
	return text
}

func TestSeconds(t *testing.T) {
	for _, test := range []struct {
		text string
		mark Mark
		want string
	}{
		{"12", Point, "12"},
		{" 0,5 ", Point, "0.5"},
		{"0,001", UnknownMark, "0.001"},
		{"1.234", Point, "1.234"},
		{"1,234", Comma, "1.234"},
		{"1,234", Point, "ambiguous"},
		{"1.234", Comma, "ambiguous"},
		{"1.234", UnknownMark, "ambiguous"},
		{"1,234.5", Comma, "1234.5"},
		{"1.234,5", Point, "1234.5"},
		{"1\u00a0234,5", Point, "1234.5"},
		{"1.234.567", Point, "1234567"},
		{"1,234,5", Point, "refused"},
		{"3,0E-01", Comma, "3.0E-01"},
		{"300ms", Point, "0.3"},
		{"1h30m", Point, "5400"},
		{"1 h 30 min", Point, "5400"},
		{"1,5h", Point, "5400"},
		{"010s", Point, "10"},
		{"-2m", Point, "-120"},
		{"1:30:00", Point, "5400"},
		{"1:30", Point, "ambiguous"},
		{"1h30", Point, "refused"},
		{"2 weeks", Point, "refused"},
		{"1e999999999s", Point, "refused"},
		{"NaN", Point, "refused"},
		{"", Point, "refused"},
	} {
		if got := outcome(Seconds(test.text, test.mark)); got != test.want {
			t.Errorf("%q with mark %q: got %s, want %s", test.text, test.mark, got, test.want)
		}
	}
}

func TestWhole(t *testing.T) {
	for text, want := range map[string]string{
		"007": "007", "-3": "-3", "+010": "10", "12.0": "12", "12,0": "12", "1E+3": "1000", "0x1F": "31", "1 000": "1000",
		"1.5": "refused", "two": "refused", "1.000": "ambiguous", "1,000": "ambiguous",
	} {
		if got := outcome(Whole(text)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestMarkOf(t *testing.T) {
	for text, want := range map[string]Mark{
		"0,5": Comma, "0.001": Point, "1.234,5": Comma, "1,234": UnknownMark, "12": UnknownMark, "a.b": UnknownMark,
	} {
		if got := MarkOf(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
