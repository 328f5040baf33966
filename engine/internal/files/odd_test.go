package files

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// An oddFile is put together at random from all the ways in which XMI can say a thing.
type oddFile struct {
	*rand.Rand
	strings.Builder
	objects int
}

var oddAttributes = [][]string{
	{`name="a"`, `name='&#98; "c"'`, `name = ""`, "name=\"x\ty\""}, {`size="0"`, `size="+1"`}, {`flag="TRUE"`}, {`maybe="0"`}, {`scratch="s"`},
	{`counts=""`, `counts=" 1  2"`}, {`xmi:uuid="u"`, `xmi:uuid="v"`}, {`anything=""`, `anything="lab:Crate far.xmi#x"`, `anything="a.xmi#i0"`},
	{`next="i0"`, `next="#i0"`, `next=" i0 "`, `next="/0"`, `next="#/"`, `next="i0?about?"`},
	{`links="i0 #i0"`, `links=""`, "links=\"i0\n/\"", `links="i0 far.xmi#y"`}, {`boss="i0"`}, {`likes="i0"`},
}

var oddElements = []string{
	`<tags>a</tags>`, `<tags/>`, `<tags ></tags >`, `<tags xsi:nil="true"/>`, `<tags><![CDATA[&]]><!-- c --></tags>`, `<tags xml:space="preserve"> b </tags>`,
	`<likedBy href="far.xmi#l"/>`, `<likedBy xsi:type="lab:Crate" href='pathmap://P/q#r' name="n"></likedBy>`, `<staff href="far.xmi#s"><xmi:Extension/></staff>`,
	`<boxes href="far.xmi#part"/>`, `<table key="k"/>`, `<xmi:Extension extender="e"><a>b</a></xmi:Extension>`,
}

var oddSingleElements = []string{`<preset xsi:nil="true"/>`, `<money>1e1</money>`, `<shape xsi:nil="true"></shape>`, `<long>0</long>`}

func (f *oddFile) space() {
	f.WriteString(pick(f.Rand, "", "\n", "\n  ", "\n\t<!-- note -->\n\t", "<?tool on?> "))
}

func (f *oddFile) object(name, head string, depth int) {
	f.space()
	fmt.Fprintf(f, "<%s%s", name, head)
	isFirst := f.objects == 0
	if isFirst || f.IntN(2) == 0 {
		fmt.Fprintf(f, ` xmi:id="i%d"`, f.objects)
	}
	f.objects++
	for _, i := range f.Perm(len(oddAttributes))[:f.IntN(5)] {
		f.WriteString(pick(f.Rand, " ", " ", "\n    ") + pick(f.Rand, oddAttributes[i]...))
	}
	if depth > 3 || f.IntN(3) == 0 {
		f.WriteString(pick(f.Rand, "/>", " />"))
		return
	}
	f.WriteString(">")
	if f.IntN(3) == 0 {
		f.WriteString(pick(f.Rand, oddSingleElements...))
	}
	for range f.IntN(5) {
		children := []string{"boxes", "keyed"}
		if strings.Contains(head, "Shelf") {
			children = append(children, "left", "right")
		}
		if f.IntN(2) == 0 {
			f.object(pick(f.Rand, children...), pick(f.Rand, "", ` xsi:type="lab:Shelf"`, ` xmlns:c="urn:lab" xmi:type="c:Crate"`), depth+1)
		} else if element := pick(f.Rand, oddElements...); !isFirst || !strings.Contains(element, "href") {
			// The first object is the target of opposites, and an end that is given in part would be completed.
			f.space()
			f.WriteString(element)
		}
	}
	f.space()
	f.WriteString("</" + name + pick(f.Rand, ">", " >"))
}

func TestOddFilesComeBackAndSurviveEdits(t *testing.T) {
	for seed := range uint64(300) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			f := &oddFile{Rand: rand.New(rand.NewPCG(seed, 6))}
			if seed%3 == 0 {
				f.WriteString("<xmi:XMI " + labNamespaces + ">")
				f.object("lab:Box", "", 1)
				for range f.IntN(3) {
					f.object("Crate", ` xmlns="urn:lab"`, 1)
				}
				f.WriteString("</xmi:XMI>")
			} else {
				f.object("lab:Box", " "+labNamespaces, 0)
			}
			l := openText(t, f.String()).sound()
			wantSameText(t, l.text(), f.String())
			l.reload()
			l.editAtRandom(f.Rand, l.Packages()[0].Classes, int(seed%25))
			l.reload()
		})
	}
}
