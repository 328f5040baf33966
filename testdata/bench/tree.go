package main

import (
	"bufio"
	"fmt"
	"math/rand"
	"os"
	"strconv"
	"strings"
)

// A tree describes an instance of tree.ecore. Node i has the parent (i-1)/fanout, the next node i+1 and a seeded random
// peer. Every name is shared by two nodes.
type tree struct {
	nodes, fanout int
	ids           bool // references are xmi:ids, not paths
}

type node struct{ size, tag, peer int }

func (t tree) fileName() string {
	return fmt.Sprintf("tree-%d-%d-%t.xmi", t.nodes, t.fanout, t.ids)
}

// children returns the half-open range of node i's children.
func (t tree) children(i int) (from, to int) {
	return min(i*t.fanout+1, t.nodes), min((i+1)*t.fanout+1, t.nodes)
}

func (t tree) names() int { return max(t.nodes/2, 1) }

// draw chooses the nodes' values, in document order.
func (t tree) draw() []node {
	nodes := make([]node, t.nodes)
	random := rand.New(rand.NewSource(1))
	var visit func(int)
	visit = func(i int) {
		nodes[i] = node{size: 1 + random.Intn(9), tag: random.Intn(4), peer: random.Intn(t.nodes)}
		for c, end := t.children(i); c < end; c++ {
			visit(c)
		}
	}
	visit(0)
	return nodes
}

func (t tree) reference(i int) string {
	switch {
	case t.ids:
		return "_" + strconv.Itoa(i)
	case i == 0:
		return "/"
	}
	return t.reference((i-1)/t.fanout) + "/@children." + strconv.Itoa((i-1)%t.fanout)
}

func (t tree) write(path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w, nodes := bufio.NewWriter(file), t.draw()
	var emit func(i, depth int)
	emit = func(i, depth int) {
		indent, tag, head := strings.Repeat("  ", depth), "children", ""
		if i == 0 {
			tag, head = "tree:Node", ` xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:tree="urn:tree"`
		}
		if t.ids {
			head += ` xmi:id="` + t.reference(i) + `"`
		}
		fmt.Fprintf(w, `%s<%s%s name="n%d" size="%d" tag="t%d"`, indent, tag, head, i%t.names(), nodes[i].size, nodes[i].tag)
		if i+1 < t.nodes {
			fmt.Fprintf(w, ` next="%s"`, t.reference(i+1))
		}
		fmt.Fprintf(w, ` peer="%s"`, t.reference(nodes[i].peer))
		from, to := t.children(i)
		if from == to {
			fmt.Fprintln(w, "/>")
			return
		}
		fmt.Fprintln(w, ">")
		for c := from; c < to; c++ {
			emit(c, depth+1)
		}
		fmt.Fprintf(w, "%s</%s>\n", indent, tag)
	}
	fmt.Fprintln(w, `<?xml version="1.0" encoding="UTF-8"?>`)
	emit(0, 0)
	if err := w.Flush(); err != nil {
		return err
	}
	return file.Close()
}

// answer works out, without either engine, what the named rule file has to print for this tree.
func (t tree) answer(rules string) string {
	switch rules {
	case "start":
		return fmt.Sprint("nodes=", t.nodes)
	case "delete":
		return fmt.Sprint("nodes=", (t.nodes+1)/2)
	case "fix-chain":
		return fmt.Sprint("firings=", t.nodes-1)
	case "fix-closure":
		return fmt.Sprint("links=", t.nodes*(t.nodes-1)/2)
	case "join-nav", "join-value":
		return fmt.Sprint("matches=", t.joins(rules == "join-value"))
	}
	return ""
}

func (t tree) joins(byName bool) int {
	nodes, matches := t.draw(), 0
	count := func(a, b int) {
		for c, end := t.children(b); c < end; c++ {
			if nodes[c].size == nodes[a].size {
				return
			}
		}
		matches++
	}
	for a, n := range nodes {
		switch {
		case n.size <= 3:
		case byName:
			for b := a % t.names(); b < t.nodes; b += t.names() {
				if b != a {
					count(a, b)
				}
			}
		case n.tag == nodes[n.peer].tag:
			count(a, n.peer)
		}
	}
	return matches
}
