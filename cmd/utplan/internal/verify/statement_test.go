package verify

import (
	"fmt"
	"strings"
	"testing"
)

func TestStatements(t *testing.T) {
	for line, want := range map[string]string{
		`run smoke-2-10 under {A:{E2,E1}}`:          `smoke-2 10 {A:{E1,E2}}`,
		` run "a b-1"-0 under { "x,{y}" : { é } }	`: `a b-1 0 {x,{y}:{é}}`,
		`run TC1 under {A:{E1}}`:                    `a run reads`,
		`run TC1-0 {A:{E1}}`:                        `expected a name before "{A:{E1}}"`,
		`run TC1-0 under {A:{E1},A:{E2}}`:           `each key once`,
		`deploy {A:{}}`:                             `deploy takes`,
		`deploy {A:{E1}`:                            `expected "," or "}" at the end of the line`,
		`deploy {A:{E1}} {B:{E1}}`:                  `expected the end of the line before "{B:{E1}}"`,
		`deploy {"A:{E1}}`:                          `expected a JSON string`,
		`spares {0,0}`:                              `each once`,
		`reboot {A}`:                                `"reboot" is no statement`,
		`deploy ` + strings.Repeat("{a:", 100_000):  `expected a name`,
	} {
		s, err := parseStatement(line)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(s.item, " ", s.index, " ", describe(mixturesOf(s.value)))
		}
		if !strings.Contains(got, want) {
			t.Errorf("%.50s: got %s, want %s", line, got, want)
		}
	}
}
