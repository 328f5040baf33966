package files

import (
	"strings"
	"testing"
)

const ecoreStart = `<ecore:EPackage xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore"`

// A reading is a file, and what it means, shown as EMF would write that in a new file.
// Unless it has an error, the file itself must come back as it is.
type reading struct{ name, file, means, fault string }

var emfFacts = []reading{
	{"xsi need not be declared", `<l:Box xmlns:l="urn:lab"><lid xsi:type="l:Crate"/></l:Box>`, `<lab:Box><lid xsi:type="lab:Crate"/></lab:Box>`, ""},
	{"a default namespace", `<Box xmlns="urn:lab"><lid xsi:type="Crate"/></Box>`, `<lab:Box><lid xsi:type="lab:Crate"/></lab:Box>`, ""},
	{"xmi:type and another XMI", `<lab:Box xmi:version="20131001" xmlns:xmi="http://www.omg.org/spec/XMI/20131001" xmlns:lab="urn:lab"><lid xmi:type="lab:Crate"/></lab:Box>`,
		`<lab:Box><lid xsi:type="lab:Crate"/></lab:Box>`, ""},
	{"a type before a link", `<lab:Box shape="lab:Crate b.xmi#c" links="#x b.xmi#d"><lid xmi:id="x"/></lab:Box>`,
		`<lab:Box><links href="#x"/><links href="b.xmi#d"/><shape xsi:type="lab:Crate" href="b.xmi#c"/><lid xmi:id="x"/></lab:Box>`, ""},
	{"links with and without #", `<lab:Box links="#//@lid //@boxes.0 /0/@boxes.1 #a.b a.b /"><lid/><boxes/><boxes/><boxes xmi:id="a.b"/></lab:Box>`,
		`<lab:Box links="//@lid //@boxes.0 //@boxes.1 a.b a.b /"><lid/><boxes/><boxes/><boxes xmi:id="a.b"/></lab:Box>`, ""},
	{"xmi:idref and a link to the file by its name", `<lab:Box><next xmi:idref="x"/><links href="a.xmi#x"/><lid xmi:id="x"/></lab:Box>`,
		`<lab:Box next="x" links="x"><lid xmi:id="x"/></lab:Box>`, ""},
	{"Ecore goes by names", ecoreStart + ` name="p"><eAnnotations source="http://a/b" references="#//@eClassifiers.0/@eOperations.1 #//%http:%2F%2Fa%2Fb% #//a%20b"/>` +
		`<eClassifiers xsi:type="ecore:EClass" name="a b"><eOperations name="f"/><eOperations name="f"/></eClassifiers></ecore:EPackage>`,
		`<ecore:EPackage name="p"><eAnnotations source="http://a/b" references="//a%20b/f.1 //%http:%2F%2Fa%2Fb% //a%20b"/>` +
			`<eClassifiers xsi:type="ecore:EClass" name="a b"><eOperations name="f"/><eOperations name="f"/></eClassifiers></ecore:EPackage>`, ""},
	{"an unresolved link keeps its class", `<lab:Box><next xsi:type="lab:Crate" href="pathmap://X/y.xmi#z"/><links href="#nowhere"/></lab:Box>`,
		`<lab:Box><next xsi:type="lab:Crate" href="pathmap://X/y.xmi#z"/><links href="#nowhere"/></lab:Box>`, ""},
	{"a wrapper and a schema location", `<xmi:XMI xsi:schemaLocation="urn:lab lab.ecore"><lab:Box/></xmi:XMI>`, `<lab:Box/>`, ""},
	{"no root at all", `<xmi:XMI/>`, `<xmi:XMI/>`, ""},
	{"lax values", `<lab:Box flag="True" date="2010-02-01T05:12:32" bytes="12345"/>`, `<lab:Box flag="true" bytes="123405" date="2010-02-01T05:12:32.000+0000"/>`, ""},
	{"a byte-order mark", "\xef\xbb\xbf<?xml version=\"1.0\" encoding=\"utf-8\"?><lab:Box name=\"é\"/>", `<lab:Box name="é"/>`, ""},
	{"ISO-8859-1", "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\r\n<lab:Box name=\"\xe9&#x20ac;\"/>\r\n", `<lab:Box name="é€"/>`, ""},
	{"Cp1252", "<?xml version=\"1.0\" encoding=\"Cp1252\"?><lab:Box name=\"\x80\"/>", `<lab:Box name="€"/>`, ""},
	{"raw white space in an attribute", "<lab:Box name=\"a\tb\nc&#10;d\"/>", `<lab:Box name="a b c&#xA;d"/>`, ""},
	{"defaults are unset", `<lab:Box name="" size="0" boxed="0" colour="RED" preset="usual" maybe="0" scratch="x"/>`, `<lab:Box name="" boxed="0" maybe="0"/>`, ""},
	{"enums go by literal", `<lab:Box colour="dark blue"/>`, `<lab:Box colour="dark blue"/>`, ""},
	{"and not by name", `<lab:Box colour="DARK_BLUE"/>`, "", `files spell it "dark blue"`},
	{"1 is no Boolean", `<lab:Box flag="1"/>`, "", `a.xmi:1: flag of Box: "1" is not true or false`},
	{"an empty int", `<lab:Box size=""/>`, "", `"" is not a whole number`},
	{"an int with a space", `<lab:Box size=" 1"/>`, "", `" 1" is not a whole number`},
	{"an int too large", `<lab:Box size="2147483648"/>`, "", `32 bits`},
	{"INF is no double", `<lab:Box ratio="INF"/>`, "", `"INF" is not a number`},
	{"an unknown attribute", "<lab:Box\n nmae=\"a\"/>", "", `a.xmi:2: Box has no feature "nmae"; did you mean "name"?`},
	{"a dangling id", `<lab:Box next="lidd"><lid xmi:id="lid"/></lab:Box>`, "", `leads to "lidd", which is not in this file; did you mean "lid"?`},
	{"odd numbers", `<lab:Box size="+07" ratio="Infinity" float="NaN" long="-9223372036854775808"/>`, `<lab:Box size="7" long="-9223372036854775808" ratio="Infinity" float="NaN"/>`, ""},
	{"Java's numbers", `<lab:Box ratio="10000000" float=".0001" money="1e3" big="+00123456789012345678901234567890" char="A" bytes="0aff"><lid ratio="-0" float="0.1" money="1.50"/></lab:Box>`,
		`<lab:Box ratio="1.0E7" float="1.0E-4" money="1E+3" big="123456789012345678901234567890" char="65" bytes="0AFF"><lid ratio="-0.0" float="0.1" money="1.50"/></lab:Box>`, ""},
	{"a date's offset", `<lab:Box date="2020-01-02T03:04:05.006+0100"/>`, `<lab:Box date="2020-01-02T02:04:05.006+0000"/>`, ""},
	{"an offset that EMF ignores", `<lab:Box date="2020-01-02T03:04:05.006+01:00"/>`, `<lab:Box date="2020-01-02T03:04:05.006+0000"/>`, `warning: EMF passes over the "+01:00"`},
	{"lists of values", `<lab:Box tags="a  b a" counts=""><lid links="/ /"><tags> c </tags><tags/></lid></lab:Box>`,
		`<lab:Box counts=""><tags>a</tags><tags>b</tags><tags>a</tags><lid links="/ /"><tags> c </tags><tags></tags></lid></lab:Box>`, ""},
	{"nulls", `<lab:Box><preset xsi:nil="true"/><tags xsi:nil="true"/><tags>a</tags></lab:Box>`, `<lab:Box><preset xsi:nil="true"/><tags xsi:nil="true"/><tags>a</tags></lab:Box>`, ""},
	{"id before ID attribute before path", `<lab:Box links="//@boxes.0 //@boxes.1 //@boxes.2"><boxes xsi:type="lab:Crate" xmi:id="i" code="c"/><boxes xsi:type="lab:Crate" code="d"/><boxes/></lab:Box>`,
		`<lab:Box links="i d //@boxes.2"><boxes xsi:type="lab:Crate" xmi:id="i" code="c"/><boxes xsi:type="lab:Crate" code="d"/><boxes/></lab:Box>`, ""},
	{"keys", `<lab:Box links="//@keyed.1 //@keyed[name=null,size='0']"><keyed/><keyed name="a b/'c" size="2"/></lab:Box>`,
		`<lab:Box links="//@keyed[name='a%20b%2F%27c',size='2'] //@keyed[name=null,size='0']"><keyed/><keyed name="a b/'c" size="2"/></lab:Box>`, ""},
	{"several roots", `<xmi:XMI><lab:Box next="/1"><lid/></lab:Box><lab:Box next="//@lid"/></xmi:XMI>`, `<xmi:XMI><lab:Box next="/1"><lid/></lab:Box><lab:Box next="/0/@lid"/></xmi:XMI>`, ""},
	{"one end sets the other", `<lab:Box xmi:id="a" likes="b"><lid xmi:id="b" boss="a"/></lab:Box>`, `<lab:Box xmi:id="a" staff="b" likes="b"><lid xmi:id="b" boss="a" likedBy="a"/></lab:Box>`, ""},
	{"both ends keep their order", `<lab:Box xmi:id="a" staff="c b"><boxes xmi:id="b" boss="a"/><boxes xmi:id="c" boss="a"/></lab:Box>`,
		`<lab:Box xmi:id="a" staff="c b"><boxes xmi:id="b" boss="a"/><boxes xmi:id="c" boss="a"/></lab:Box>`, ""},
	{"a stated container", `<lab:Box><boxes parent="/"/></lab:Box>`, `<lab:Box><boxes/></lab:Box>`, ""},
	{"a repeated id", `<lab:Box links="x //@boxes.0"><boxes xmi:id="x"/><boxes xmi:id="x"/></lab:Box>`, `<lab:Box links="x //@boxes.0"><boxes xmi:id="x"/><boxes xmi:id="x"/></lab:Box>`, ""},
	{"a single containment twice", `<lab:Box><lid name="a" boss="/"/><lid name="b"/></lab:Box>`, `<lab:Box><lid name="b"/></lab:Box>`, "warning: Box.lid holds one object"},
	{"a value of an unknown Java class", `<lab:Box thing="any text"/>`, `<lab:Box thing="any text"/>`, ""},
	{"order and escapes", `<lab:Box size="1" name="&#60;&gt;&apos;&#34;&#9;&#13;&amp;" xmi:uuid="u"><!-- c --><xmi:Extension><a/></xmi:Extension><boxes/><tags><![CDATA[<]]>]]&gt;</tags></lab:Box>`,
		`<lab:Box name="&lt;>'&quot;&#x9;&#xD;&amp;" size="1"><tags>&lt;]]&gt;</tags><boxes/></lab:Box>`, ""},
	{"a map", `<lab:Box next="/"><table key="k" value="v"/></lab:Box>`, `<lab:Box next="/"><table key="k" value="v"/></lab:Box>`, ""},
	{"a feature map", `<lab:Shelf next="//@order.2"><left/><label>x</label><right/><left name="l"/><seen href="#//@left.1"/></lab:Shelf>`,
		`<lab:Shelf next="//@right.0"><left/><label>x</label><right/><left name="l"/><seen href="#//@left.1"/></lab:Shelf>`, ""},
	{"a root that another contains", `<xmi:XMI><lab:Box boxes="/1"/><lab:Box name="in"/></xmi:XMI>`, `<xmi:XMI><lab:Box><boxes href="#/1"/></lab:Box><lab:Box name="in" parent="/0"/></xmi:XMI>`, ""},
}

// What users of pyecore and NMF have reported of those.
var peerFaults = []reading{
	{"a single step has its @", `<lab:Box next="/0/@lid/@lid"><lid><lid/></lid></lab:Box>`, `<lab:Box next="//@lid/@lid"><lid><lid/></lid></lab:Box>`, ""},
	{"an id with a space is no link", `<lab:Box links="//@lid //@boxes.0"><lid xsi:type="lab:Crate" code="a b"/><boxes xmi:id="c d"/></lab:Box>`,
		`<lab:Box links="//@lid //@boxes.0"><lid xsi:type="lab:Crate" code="a b"/><boxes xmi:id="c d"/></lab:Box>`, ""},
	{"nor is an empty one", `<lab:Box next="//@lid"><lid xsi:type="lab:Crate" code=""/></lab:Box>`, `<lab:Box next="//@lid"><lid xsi:type="lab:Crate" code=""/></lab:Box>`, ""},
	{"an ID attribute is one", `<lab:Box next="#c"><lid xsi:type="lab:Crate" code="c"/></lab:Box>`, `<lab:Box next="c"><lid xsi:type="lab:Crate" code="c"/></lab:Box>`, ""},
	{"keys that the metamodel does not declare", `<lab:Box next="//@boxes[name='C40']"><boxes/><boxes name="C40"/></lab:Box>`, `<lab:Box next="//@boxes.1"><boxes/><boxes name="C40"/></lab:Box>`, ""},
}

var mistakes = []reading{
	{"an unknown class", `<lab:Bax/>`, "", `package lab has no class "Bax"; did you mean "Box"?`},
	{"an abstract class", `<lab:Shape/>`, "", `Shape is abstract; <lab:Shape> needs the name or the xsi:type of a subclass, such as Crate`},
	{"a child of the wrong class", `<lab:Box><table xsi:type="lab:Box"/></lab:Box>`, `<lab:Box><table xsi:type="lab:Box"/></lab:Box>`,
		`warning: Box.table needs the class EStringToStringMapEntry, and this has Box`},
	{"a target of the wrong class", `<lab:Box shape="/"/>`, "", `a.xmi:1: Box.shape needs the class Shape, and leads to Box`},
	{"an undeclared prefix", `<x:Box/>`, "", `the prefix of x:Box is not declared`},
	{"an unknown namespace", `<x:Box xmlns:x="urn:lob"/>`, "", `no metamodel has the namespace "urn:lob"; name its .ecore file with -m, or did you mean "urn:lab"?`},
	{"no namespace", `<Box xmlns:x="urn:lab"/>`, "", `in no namespace`},
	{"elements in a value", `<lab:Box><tags>a <b>c</b></tags></lab:Box>`, "", `can't hold elements`},
	{"stray text", "<lab:Box>\n\nhello\n</lab:Box>", "<lab:Box/>", `a.xmi:3: warning: Box has no place for the text "hello"`},
	{"a circle of containment", `<lab:Box boxes="/"/>`, "", `would contain itself`},
	{"a child in two places", `<lab:Box boxes="//@lid"><lid/></lab:Box>`, "", `which is within Box already`},
	{"ends that disagree", `<lab:Box staff="a"><lid xmi:id="a" boss="a"/></lab:Box>`, "", `warning: staff of Box is Box "a", but its boss is Box "a"`},
	{"a link element with no link", `<lab:Box><next name="a"/></lab:Box>`, "", `<next> is a link`},
	{"an entity", `<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><lab:Box xmlns:lab="urn:lab" name="&e;"/>`, "", `no DTD or entity is read`},
}

func TestReadings(t *testing.T) {
	for group, readings := range map[string][]reading{"EMF": emfFacts, "peers": peerFaults, "mistakes": mistakes} {
		for _, r := range readings {
			t.Run(group+"/"+r.name, r.check)
		}
	}
}

func (r reading) check(t *testing.T) {
	file := declared(r.file)
	l := openText(t, file)
	if got := l.faults.Error(); !strings.Contains(got, r.fault) || r.fault == "" && got != "" {
		t.Fatalf("got faults %q, want %q", got, r.fault)
	}
	if r.means == "" {
		return
	}
	if r.fault == "" {
		wantSameText(t, l.text(), file)
	}
	forget(l.documents[0])
	wantSameText(t, short(l.text()), r.means)
	wantSameText(t, openText(t, l.text()).sound().facts(), l.facts())
}

func TestAllMistakesAreReportedAndTheRestIsKept(t *testing.T) {
	l := openText(t, declared("<lab:Box size='x'>\n<lod/>\n<boxes name='good'/>\n<boxes name='bad' next='no'/>\n<boxes name='cut'"))
	want := `a.xmi:1: size of Box: "x" is not a whole number
a.xmi:2: Box has no feature "lod"; did you mean "lid"?
a.xmi:5: the file ends within a tag, a comment or a reference`
	wantSameText(t, l.faults.Sorted().Error(), want)
	if !l.Unreadable() || l.named("good").Faulty() || !l.named("bad").Faulty() || l.named("good").Container() == nil {
		t.Errorf("unreadable: %v; objects:\n%s", l.Unreadable(), l.facts())
	}
}
