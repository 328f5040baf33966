package main

import (
	"fmt"
	"path/filepath"
	"slices"
)

// A row is one line of a table.
type row struct {
	table       *table
	name, title string
	// The target: factors beside the peer, limits for planning and scaling. Memory has none where it is 0.
	time, memory float64
	prepare      func(*bench) (job, error)
}

// A job is a row's commands, and the pairs of files that must hold the same model after they have run.
type job struct {
	sides []*side
	same  [][2]string
}

const (
	thousand = 1_000
	million  = 1_000_000
	// growth is the most that time and memory may grow by on ten times the input.
	growth = 13
)

var rows = []row{
	{peers, "start", "Start, 200 objects", 20, 0, beside("start", "start.eol", 200)},
	{peers, "save-ids", "Load and save 1M objects, ids", 5, 3, besideEMF(true)},
	{peers, "save-paths", "Load and save 1M objects, paths", 5, 3, besideEMF(false)},
	{peers, "join-nav", "join-nav, 100k objects", 30, 0, beside("join-nav", "join-nav.epl", 100*thousand)},
	{peers, "join-value", "join-value, 4,000 objects", 100, 0, beside("join-value", "join-value.epl", 4*thousand)},
	{peers, "join-indexed", "join-value, 100k objects; the peer indexed by hand", 30, 0, beside("join-value", "join-indexed.epl", 100*thousand)},
	{peers, "fix-chain", "fix-chain, 4,000 objects", 300, 0, beside("fix-chain", "fix-chain.epl", 4*thousand)},
	{peers, "fix-closure", "fix-closure, 200 objects", 100, 0, beside("fix-closure", "fix-closure.epl", 200)},
	{peers, "copy", "Copy of 100k objects, beside ETL", 10, 0, beside("copy", "copy.etl", 100*thousand)},

	{planning, "example", "The example, `paper`", 0.1, 0, plans("models/example", "paper")},
	{planning, "large-paper", "`large.yaml`, `paper`", 3, 500, plans(large, "paper")},
	{planning, "large-best", "`large.yaml`, `best`", 20, 1024, plans(large, "best")},
	{planning, "verify", "`verify` on the `paper` plan of `large.yaml`", 0, 0, verifies},

	{scaling, "save-ids", "Load and save, ids", growth, growth, tenfold("", tree{fanout: 10, ids: true})},
	{scaling, "save-paths", "Load and save, paths", growth, growth, tenfold("", tree{fanout: 10})},
	{scaling, "wide", "Load and save, one parent", growth, growth, tenfold("", tree{fanout: million})},
	{scaling, "join-nav", "join-nav", growth, growth, tenfold("join-nav", tree{fanout: 10})},
	{scaling, "join-value", "join-value", growth, growth, tenfold("join-value", tree{fanout: 10})},
	{scaling, "fix-chain", "fix-chain", growth, growth, tenfold("fix-chain", tree{fanout: 10})},
	{scaling, "delete", "Delete every other child of one parent", growth, growth, tenfold("delete", tree{fanout: million})},
	{scaling, "plan", "Plan `large.yaml` and ten copies of it, `paper`", growth, growth, tenEstates},
}

const large = "../shared/scenarios/large.yaml"

// ours runs a rule file on a tree or, with none, loads and saves it. It also returns the input's path.
func (b *bench) ours(rules string, t tree) (*side, string, error) {
	t.nodes = max(t.nodes/b.shrink, 20)
	in, err := b.input(t)
	s := &side{out: b.folder(), prints: t.answer(rules)}
	if rules == "" {
		s.args = []string{b.utplan, "convert", "-m", b.source("tree.ecore"), in, "-o", filepath.Join(s.out, "out.xmi")}
	} else {
		s.args = []string{b.utplan, "run", b.source("rules/" + rules + ".rules"), in, "-o", s.out}
	}
	return s, in, err
}

// beside runs our rules and the peer's script on one tree. Where they change or make a model, both save it.
func beside(rules, script string, nodes int) func(*bench) (job, error) {
	return func(b *bench) (job, error) {
		ours, in, err := b.ours(rules, tree{nodes: nodes, fanout: 10})
		if err != nil {
			return job{}, err
		}
		fixpoint := slices.Contains([]string{"fix-chain", "fix-closure"}, rules)
		peer, err := b.peer(fmt.Sprint("-Drepeat=", fixpoint), "Run", b.source("peer/"+script), b.source("tree.ecore"), in)
		if err != nil {
			return job{}, err
		}
		peer.prints = ours.prints
		j, saved := job{sides: []*side{ours, peer}}, filepath.Join(peer.out, "out.xmi")
		switch {
		case fixpoint:
			peer.args, j.same = append(peer.args, saved), [][2]string{{saved, filepath.Join(ours.out, filepath.Base(in))}}
		case rules == "copy":
			peer.args, j.same = append(peer.args, saved), [][2]string{{saved, filepath.Join(ours.out, "out.xmi")}, {saved, in}}
		}
		return j, nil
	}
}

func besideEMF(ids bool) func(*bench) (job, error) {
	return func(b *bench) (job, error) {
		ours, in, err := b.ours("", tree{nodes: million, fanout: 10, ids: ids})
		if err != nil {
			return job{}, err
		}
		peer, err := b.peer("Run", "emf", b.source("tree.ecore"), in)
		if err != nil {
			return job{}, err
		}
		saved := filepath.Join(peer.out, "out.xmi")
		peer.args = append(peer.args, saved)
		return job{sides: []*side{ours, peer}, same: [][2]string{{saved, filepath.Join(ours.out, "out.xmi")}}}, nil
	}
}

// tenfold runs our side on 100k and on 1M objects.
func tenfold(rules string, t tree) func(*bench) (job, error) {
	return func(b *bench) (job, error) {
		var j job
		for _, t.nodes = range []int{100 * thousand, million} {
			s, in, err := b.ours(rules, t)
			if err != nil {
				return job{}, err
			}
			j.sides = append(j.sides, s)
			if rules == "" {
				j.same = append(j.same, [2]string{in, filepath.Join(s.out, "out.xmi")})
			}
		}
		return j, nil
	}
}

// plan needs no answer to compare with: the command verifies its result, and fails if that is wrong.
func (b *bench) plan(input, strategy string) *side {
	out := b.folder()
	return &side{out: out, args: []string{b.utplan, "plan", input, "--strategy", strategy, "-o", out}}
}

func plans(input, strategy string) func(*bench) (job, error) {
	return func(b *bench) (job, error) {
		path, err := b.scenario(input)
		return job{sides: []*side{b.plan(path, strategy)}}, err
	}
}

func verifies(b *bench) (job, error) {
	input, err := b.scenario(large)
	if err != nil {
		return job{}, err
	}
	planned := b.plan(input, "paper")
	verify := &side{out: b.folder(), args: []string{b.utplan, "verify", input, "--plan", planned.out}}
	return job{sides: []*side{verify}}, planned.run()
}

func tenEstates(b *bench) (job, error) {
	one, err := b.scenario(large)
	if err != nil {
		return job{}, err
	}
	ten := filepath.Join(b.work, "ten.yaml")
	return job{sides: []*side{b.plan(one, "paper"), b.plan(ten, "paper")}}, writeCopies(one, ten, 10)
}
