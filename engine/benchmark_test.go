package engine_test

import (
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/utplan/utplan/engine"
)

// treeOf is a tree with ten children a node. Each node refers to the next and to another, and each name occurs twice.
func treeOf(n int) []byte {
	var b strings.Builder
	var write func(i int, tag, header string)
	write = func(i int, tag, header string) {
		fmt.Fprintf(&b, `<%s%s xmi:id="_%d" name="n%d" size="%d" tag="t%d" peer="_%d"`, tag, header, i, i%(n/2), 1+i*7%9, i/3%4, i*7919%n)
		if i+1 < n {
			fmt.Fprintf(&b, ` next="_%d"`, i+1)
		}
		b.WriteString(">")
		for child := 10*i + 1; child <= 10*i+10 && child < n; child++ {
			write(child, "children", "")
		}
		fmt.Fprintf(&b, "</%s>\n", tag)
	}
	write(0, "tree:Node", ` xmlns:xmi="http://www.omg.org/XMI" xmlns:tree="urn:tree"`)
	return []byte(b.String())
}

// BenchmarkRun times the rules of the whole-process benchmark alone, without loading and saving.
func BenchmarkRun(b *testing.B) {
	for _, work := range []struct {
		rules   string
		objects int
	}{{"join-nav", 1e5}, {"join-value", 1e5}, {"fix-chain", 1e5}, {"fix-closure", 400}, {"copy", 1e5}, {"delete", 1e5}} {
		b.Run(work.rules, func(b *testing.B) {
			program, err := engine.Compile(nil, "../testdata/bench/rules/"+work.rules+".rules")
			if err != nil {
				b.Fatal(err)
			}
			files := fstest.MapFS{"tree.xmi": {Data: treeOf(work.objects)}}
			b.ReportAllocs()
			for b.Loop() {
				b.StopTimer()
				models, err := engine.Load(program.Metamodels(), []string{"tree.xmi"}, engine.FromFS(files))
				if err != nil {
					b.Fatal(err)
				}
				b.StartTimer()
				if _, err := program.Run(b.Context(), models); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkCompile times reading and checking the largest program at hand.
func BenchmarkCompile(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		if _, err := engine.Compile(nil, "../transforms/paper.pipeline"); err != nil {
			b.Fatal(err)
		}
	}
}
