package files

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

var nodeMetamodel = ecoreStart + ` name="t" nsURI="urn:t" nsPrefix="t"><eClassifiers xsi:type="ecore:EClass" name="Node">
<eStructuralFeatures xsi:type="ecore:EAttribute" name="name" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"/>
<eStructuralFeatures xsi:type="ecore:EReference" name="next" eType="#//Node"/>
<eStructuralFeatures xsi:type="ecore:EReference" name="peer" eType="#//Node"/>
<eStructuralFeatures xsi:type="ecore:EReference" name="children" upperBound="-1" eType="#//Node" containment="true"/>
</eClassifiers></ecore:EPackage>`

// A tree is a model in which each node links to the next and to a random one.
type tree struct {
	size, fanOut int
	ids          bool
}

func (t tree) link(i int) string {
	switch {
	case t.ids:
		return "_" + strconv.Itoa(i)
	case i == 0:
		return "/"
	}
	return t.link((i-1)/t.fanOut) + "/@children." + strconv.Itoa((i-1)%t.fanOut)
}

func (t tree) text() string {
	var b strings.Builder
	random := rand.New(rand.NewPCG(1, 5))
	var write func(i int, name, head string)
	write = func(i int, name, head string) {
		if t.ids {
			head += ` xmi:id="` + t.link(i) + `"`
		}
		fmt.Fprintf(&b, "\n<%s%s name=\"n%d\" next=\"%s\" peer=\"%s\">", name, head, i, t.link((i+1)%t.size), t.link(random.IntN(t.size)))
		for child := i*t.fanOut + 1; child <= (i+1)*t.fanOut && child < t.size; child++ {
			write(child, "children", "")
		}
		b.WriteString("</" + name + ">")
	}
	write(0, "t:Node", ` xmlns:xmi="http://www.omg.org/XMI" xmlns:t="urn:t"`)
	return b.String()
}

func openTree(t testing.TB, text string) *lab {
	m := NewMetamodels(nil)
	if _, faults := m.Load(In(folder(map[string]string{"t.ecore": nodeMetamodel}), "t.ecore")...); faults != nil {
		t.Fatal(faults)
	}
	return openWith(t, m, map[string]string{"a.xmi": text}, "a.xmi")
}

func TestLongChainsAndWideTrees(t *testing.T) {
	for _, shape := range []tree{{20_000, 10, true}, {20_000, 7, false}, {50_000, 50_000, false}, {xmlscan.MaxDepth, 1, true}} {
		text := shape.text()
		l := openTree(t, text).sound()
		o := l.documents[0].Root(0)
		for i := range shape.size {
			if o.Name() != "n"+strconv.Itoa(i) {
				t.Fatalf("%v: step %d of the chain is %v", shape, i, o)
			}
			o = get(o, "next").Object()
		}
		wantSameText(t, l.text(), text)
	}
}

func TestTheLimitOfNestingHoldsBothWays(t *testing.T) {
	wantIn(t, openTree(t, tree{xmlscan.MaxDepth + 1, 1, true}.text()).faults.Error(), "nested deeper than the limit of 10000")
	l := openTree(t, tree{xmlscan.MaxDepth, 1, true}.text()).sound()
	l.add(l.named("n"+strconv.Itoa(xmlscan.MaxDepth-1)), "children", store.Ref(l.create("Node", "deepest")))
	wantIn(t, fmt.Sprint(l.Write(io.Discard, l.documents[0], nil)), `Node "deepest": it lies deeper than the limit`)
}

// The time per object shows whether the cost is linear.
func BenchmarkFiles(b *testing.B) {
	for _, size := range []int{100_000, 1_000_000} {
		for name, shape := range map[string]tree{"ids": {size, 10, true}, "paths": {size, 10, false}, "one-parent": {size, size, false}} {
			perObject := func(b *testing.B) { b.ReportMetric(float64(b.Elapsed())/float64(b.N*size), "ns/object") }
			b.Run(fmt.Sprintf("load/%s/%d", name, size), func(b *testing.B) {
				for text := shape.text(); b.Loop(); {
					openTree(b, text).sound()
				}
				perObject(b)
			})
			b.Run(fmt.Sprintf("save/%s/%d", name, size), func(b *testing.B) {
				for l := openTree(b, shape.text()); b.Loop(); {
					l.must(l.Write(io.Discard, l.documents[0], nil))
				}
				perObject(b)
			})
		}
	}
}
