package ruletest

import (
	"fmt"
	"strings"

	"github.com/google/go-cmp/cmp"
)

// checkText compares by line. Empty lines at the end don't count, as a section can't end without a line end.
func checkText(want, got string) *miss {
	differences := &lineReporter{}
	if cmp.Equal(lines(want), lines(got), cmp.Reporter(differences)) {
		return nil
	}
	return &miss{"the text differs (- wanted, + got, with line numbers):\n" + indent(differences.report.String()), got}
}

func lines(text string) []string {
	text = strings.TrimRight(strings.ReplaceAll(text, "\r\n", "\n"), "\n")
	if text == "" {
		return []string{}
	}
	return strings.Split(text, "\n")
}

// lineReporter is a cmp reporter that lists the lines that differ between two lists of lines.
type lineReporter struct {
	step   cmp.PathStep
	report strings.Builder
}

func (r *lineReporter) PushStep(step cmp.PathStep) { r.step = step }

func (r *lineReporter) PopStep() {}

func (r *lineReporter) Report(result cmp.Result) {
	line, ok := r.step.(cmp.SliceIndex)
	if !ok || result.Equal() {
		return
	}
	wantIndex, gotIndex := line.SplitKeys()
	want, got := line.Values()
	if wantIndex >= 0 {
		fmt.Fprintf(&r.report, "-%d: %s\n", wantIndex+1, want)
	}
	if gotIndex >= 0 {
		fmt.Fprintf(&r.report, "+%d: %s\n", gotIndex+1, got)
	}
}
