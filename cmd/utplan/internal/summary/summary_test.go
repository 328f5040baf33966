package summary

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestDuration(t *testing.T) {
	for seconds, want := range map[float64]string{
		0: "0 s", 0.26: "0.3 s", 59.4: "59.4 s", 59.6: "1 min", 415.221: "6 min 55 s", 620: "10 min 20 s",
		3599.6: "1 h", 7190: "2 h", 177806: "49 h 23 min", 4200: "1 h 10 min",
	} {
		if got := duration(seconds); got != want {
			t.Errorf("duration(%v) = %q, want %q", seconds, got, want)
		}
	}
}

func TestSummary(t *testing.T) {
	plan, err := Parse([]byte(`{"format": 1, "system": "shop", "strategy": "best",
		"totals": {"cases": 3, "runs": 1, "seconds": 130, "lowerBound": 45, "relocations": {"db": 3}},
		"instances": [{"name": "db", "relocations": 3, "outage": 12.5, "budget": 30}, {"name": "idle"}],
		"longestChain": ["B1", "B3"], "bottlenecks": [{"instance": "db", "seconds": 100, "lowerBound": 45}],
		"assumptions": [{"name": "db", "feature": "risk"}, {"name": "idle", "feature": "risk"}],
		"blocks": [
			{"name": "B1", "seconds": 30, "methods": {"db": "smallFlip"}},
			{"name": "B2", "seconds": 5, "methods": {"db": "bigFlip"}},
			{"name": "B3", "seconds": 100, "methods": {"db": "smallFlip"}}]}`))
	if err != nil {
		t.Fatal(err)
	}
	var got strings.Builder
	plan.Write(&got)
	const want = `Instance  Methods                Relocations  Outage  Budget
db        bigFlip, smallFlip x2  3            12.5 s  30 s
Not under test: idle

Plan for shop, strategy best: 3 cases, 1 run, 3 blocks, 3 relocations
Time: 2 min 10 s (lower bound: 45 s)
Blocks on the longest chain: B3 (1 min 40 s), B1 (30 s)
Busiest instances on it: db (needs 45 s)
This plan rests on 2 assumed figures (risk). plan.html lists them; state the true ones before you run it.
`
	if diff := cmp.Diff(want, got.String()); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}
