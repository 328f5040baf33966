package engine_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine"
	"github.com/utplan/utplan/testdata/testenv"
)

func TestTrainBenchmark(t *testing.T) {
	dir := testenv.Shared(t, "data/trainbenchmark")
	mm, err := engine.LoadMetamodels([]string{filepath.Join(dir, "railway.ecore")})
	if err != nil {
		t.Fatal(err)
	}
	program, err := engine.Compile(mm, "testdata/railway/queries.rules")
	if err != nil {
		t.Fatal(err)
	}
	expected, err := os.ReadFile(filepath.Join(dir, "EXPECTED.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	rows := strings.Split(strings.TrimSpace(string(expected)), "\n")[1:]
	if len(rows) != 5 {
		t.Fatalf("%d queries are expected", len(rows))
	}
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		model, query, want := cells[0], cells[1], cells[2]
		t.Run(query, func(t *testing.T) {
			models, err := engine.Load(program.Metamodels(), []string{filepath.Join(dir, model)})
			if err != nil {
				t.Fatal(err)
			}
			if got := matches(t, program, models, query); got != want {
				t.Errorf("%s matches, want %s", got, want)
			}
			if _, err := program.Run(t.Context(), models, engine.Set("repair", query)); err != nil {
				// Two routes may want one switch in different positions.
				if !strings.Contains(err.Error(), "still firing: "+query) {
					t.Error(err)
				}
			} else if got := matches(t, program, models, query); got != "0" {
				t.Errorf("%s matches are left after the repair", got)
			}
		})
	}
}

func matches(t *testing.T, program *engine.Program, models *engine.Models, pattern string) string {
	t.Helper()
	result, err := program.Run(t.Context(), models)
	if err != nil {
		t.Fatal(err)
	}
	for _, stats := range result.Stats {
		if stats.Name == pattern {
			return strconv.Itoa(stats.Firings)
		}
	}
	return "no"
}
