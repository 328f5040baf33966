package ecore

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/utplan/utplan/engine/internal/store"
)

const (
	dateLayout = "2006-01-02T15:04:05.000-0700"
	dateWanted = "a date such as 2020-01-31 or 2020-01-31T23:59:00.000+0100"
)

// A date with no zone is in UTC, so that no result depends on the machine.
func dateValue(t time.Time) store.Value { return store.String(t.UTC().Format(dateLayout)) }

// parseISODate reads all of text or fails.
func parseISODate(text string) (store.Value, error) {
	spelt := strings.Replace(text, " ", "T", 1)
	for _, day := range []string{"2006-01-02T15:04:05", "2006-01-02T15:04", time.DateOnly} {
		for _, zone := range []string{"Z0700", "Z07:00", ""} {
			if t, err := time.Parse(day+zone, spelt); err == nil {
				return dateValue(t), nil
			}
		}
	}
	return mismatch(text, dateWanted)
}

// EMF tries five Java date formats, from the longest down, each on the start of the text only.
var emfDate = sync.OnceValue(func() *regexp.Regexp {
	const n = `(\d{1,9})`
	return regexp.MustCompile(`(?s)^[ \t]*` + n + `-` + n + `-` + n +
		`(?:T` + n + `:` + n + `(?::` + n + `(?:\.` + n + `(?:([+-]\d\d)(\d\d)|GMT([+-]\d\d?):(\d\d))?)?)?)?(.*)$`)
})

func parseEMFDate(text string) (v store.Value, warning string, err error) {
	parts := emfDate().FindStringSubmatch(text)
	if parts == nil {
		v, err = mismatch(text, dateWanted)
		return v, "", err
	}
	number := func(text string) int { n, _ := strconv.Atoi(text); return n }
	hours := parts[8] + parts[10]
	offset := number(hours[min(len(hours), 1):])*3600 + number(parts[9]+parts[11])*60
	if strings.HasPrefix(hours, "-") {
		offset = -offset
	}
	v = dateValue(time.Date(number(parts[1]), time.Month(number(parts[2])), number(parts[3]), number(parts[4]),
		number(parts[5]), number(parts[6]), number(parts[7])*int(time.Millisecond), time.FixedZone("", offset)))
	if ignored := parts[12]; strings.Trim(ignored, "Z+0: ") != "" && ignored != "UTC" && ignored != "GMT" {
		warning = fmt.Sprintf("EMF passes over the %.40q in %.80q, so the date is read as %s", ignored, text, v.Text())
	}
	return v, warning, nil
}
