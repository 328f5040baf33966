package match_test

import (
	"flag"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/utplan/utplan/engine/internal/check"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/pipeline"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
)

var seeds = flag.Uint64("seeds", 500, "how many random stages to try")

// printer is a host for rules that only print.
type printer struct {
	pipeline.Host
	lines []string
}

func (p *printer) Print(line string) error {
	p.lines = append(p.lines, line)
	return nil
}

func (*printer) Home() *store.Document { return nil }

func TestFiresAsThePlainMatcherDoes(t *testing.T) {
	const firings = 40
	graph, err := graphMetamodel()
	if err != nil {
		t.Fatal(err)
	}
	env := check.Environment{Packages: []*meta.Package{graph}, Library: library.NewTable()}
	fired := 0
	for seed := range *seeds {
		rules := randomRules(seed)
		program, faults := pipeline.Compile("random.rules", pipeline.Sources{FS: fstest.MapFS{"random.rules": {Data: []byte(rules)}}}, env)
		if faults.Err() != nil {
			t.Fatalf("seed %d: %v", seed, faults)
		}
		var fast, plain printer
		_, err := program.Run(t.Context(), randomGraph(seed, graph), &fast, pipeline.Options{MaxFirings: firings - 1})
		if err != nil && !strings.Contains(err.Error(), "does not end") {
			t.Fatalf("seed %d: %v\n%s", seed, err, rules)
		}
		file, _ := syntax.Parse(syntax.NewSource("random.rules", rules))
		stage, _ := check.Stage(file, env)
		if fault := runPlainly(t.Context(), stage, randomGraph(seed, graph), &plain, firings); fault != nil {
			t.Fatalf("seed %d: the plain matcher: %v\n%s", seed, fault, rules)
		}
		if diff := cmp.Diff(plain.lines, fast.lines); diff != "" {
			t.Fatalf("seed %d (-plain +fast):\n%s\n%s", seed, diff, rules)
		}
		fired += len(fast.lines)
	}
	if fired < 5*int(*seeds) {
		t.Errorf("only %d firings in %d stages: the random rules have become too tame to test anything", fired, *seeds)
	}
}
