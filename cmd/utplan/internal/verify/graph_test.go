package verify

import (
	"math/rand/v2"
	"testing"
)

func TestPrecedesAgreesWithTheTransitiveClosure(t *testing.T) {
	for seed := range uint64(20) {
		random := rand.New(rand.NewPCG(seed, 0))
		g := make(graph, 1+random.IntN(200)) // beyond 64, so that there are several sweeps
		closure := make([]map[int]bool, len(g))
		var questions []pair
		for v := range g {
			closure[v] = map[int]bool{}
			for range random.IntN(min(v, 3) + 1) {
				u := random.IntN(v)
				g[v], closure[v][u] = append(g[v], u), true
				for w := range closure[u] {
					closure[v][w] = true
				}
			}
			for range 20 {
				questions = append(questions, pair{random.IntN(len(g)), v})
			}
		}
		for i, got := range g.precedes(questions) {
			if q := questions[i]; got != closure[q.to][q.from] {
				t.Fatalf("seed %d: %d before %d is %t in %v", seed, q.from, q.to, got, g)
			}
		}
	}
}
