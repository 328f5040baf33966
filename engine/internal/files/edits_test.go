package files

import (
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/store"
)

type edit struct {
	name string
	do   func(*lab)
	diff string
}

// checkEdits makes each edit in a fresh load of a file, and holds the lines that change against its diff.
func checkEdits(t *testing.T, name, file string, edits []edit) {
	for _, e := range append(edits, edit{"nothing", func(*lab) {}, ""}) {
		t.Run(e.name, func(t *testing.T) {
			l := open(t, map[string]string{name: file}, name).sound()
			e.do(l)
			l.must(l.store.Settle(l.documents[0]))
			if got := changedLines(file, l.text()); got != strings.TrimPrefix(e.diff, "\n") {
				t.Errorf("got:\n%s\nwant:%s", got, e.diff)
			}
			if e.diff != "" {
				wantSameText(t, open(t, map[string]string{name: l.text()}, name).sound().facts(), l.facts())
			}
		})
	}
}

func TestEditsOfAHandmadeFile(t *testing.T) {
	checkEdits(t, "a.xmi", readFile(t, "testdata/handmade.xmi"), []edit{
		{"a value", func(l *lab) { l.set(l.named("a"), "ratio", store.Float(2)) }, `
-		<boxes xmi:id="a" name="a" size="0" ratio="1e3" boss="b" />
+		<boxes xmi:id="a" name="a" size="0" ratio="2.0" boss="b" />`},
		{"a value in single quotes", func(l *lab) { l.set(l.documents[0].Root(0), "name", store.String(`it's "x"`)) }, `
-	<l:Box size="+07" name='top &gt; "all"' flag="True" xmi:uuid="u-1" links="a
+	<l:Box size="+07" name='it&apos;s "x"' flag="True" xmi:uuid="u-1" links="a`},
		{"a new attribute", func(l *lab) { l.set(l.named("a"), "flag", store.Bool(true)) }, `
-		<boxes xmi:id="a" name="a" size="0" ratio="1e3" boss="b" />
+		<boxes xmi:id="a" name="a" size="0" flag="true" ratio="1e3" boss="b" />`},
		{"a value in an element", func(l *lab) { l.set(l.named("b"), "money", store.String("2.50")) }, `
-			<money>1e3</money>
+			<money>2.50</money>`},
		{"one more value", func(l *lab) { l.add(l.documents[0].Root(0), "tags", store.String("three")) }, `
+		<tags>three</tags>`},
		{"an idref", func(l *lab) { l.set(l.named("b"), "next", store.Ref(l.documents[0].Root(0))) }, `
-			<next xmi:idref="a"/>
+			<next xmi:idref="top"/>`},
		{"a first child", func(l *lab) { l.add(l.named("lid"), "boxes", store.Ref(l.create("Crate", "new"))) }, `
-		<lid name="lid"></lid>
+		<lid name="lid">
+			<boxes xsi:type="l:Crate" name="new"/>
+		</lid>`},
		{"a class of another package", func(l *lab) { l.set(l.named("l1"), "lid", store.Ref(l.create("Tin", "new"))) }, `
-	xmlns:l="urn:lab">
+	xmlns:l="urn:lab" xmlns:inner="urn:lab:inner">
-		<left name="l1"/>
+		<left name="l1">
+			<lid xsi:type="inner:Tin" name="new"/>
+		</left>`},
		{"an end that was implied", func(l *lab) { l.set(l.named("lid"), "boss", store.Ref(l.named("b"))) }, `
-		<lid name="lid"></lid>
-		<boxes name="b" xmi:id="b" xsi:type="l:Crate" code="B-1" counts="1  2">
+		<lid name="lid" boss="b"></lid>
+		<boxes name="b" xmi:id="b" xsi:type="l:Crate" staff="a /0/@lid" code="B-1" counts="1  2">`},
		{"an entry of a feature map less", func(l *lab) { l.must(l.store.Delete(l.named("l1"))) }, `
-		<left name="l1"/>`},
		{"a move", func(l *lab) { l.set(l.named("lid"), "lid", store.Ref(l.named("c"))) }, `
-		<lid name="lid"></lid>
+		<lid name="lid">
+			<lid xsi:type="in:Tin" xmlns:in="urn:lab:inner" name="c" anything="l:Crate other.xmi#//@boxes.0"/>
+		</lid>
-		<boxes xmlns:in="urn:lab:inner" xsi:type="in:Tin" name="c" anything="l:Crate other.xmi#//@boxes.0"/>`},
	})
}

func TestEditsOfAFileByEMF(t *testing.T) {
	const file = `<?xml version="1.0" encoding="ASCII"?>
<lab:Box xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:lab="urn:lab" name="top">
  <boxes name="a">
    <lid name="lid"/>
  </boxes>
  <boxes name="b" next="//@boxes.1"/>
</lab:Box>
`
	checkEdits(t, "a.xmi", file, []edit{
		{"characters that the encoding lacks", func(l *lab) { l.set(l.named("lid"), "name", store.String("é😀")) }, `
-    <lid name="lid"/>
+    <lid name="&#xe9;&#x1f600;"/>`},
		{"a path follows its target", func(l *lab) { l.must(l.store.Delete(l.named("a"))) }, `
-  <boxes name="a">
-    <lid name="lid"/>
-  </boxes>
-  <boxes name="b" next="//@boxes.1"/>
+  <boxes name="b" next="//@boxes.0"/>`},
		{"the last child goes", func(l *lab) { l.must(l.store.Delete(l.named("lid"))) }, `
-  <boxes name="a">
-    <lid name="lid"/>
-  </boxes>
+  <boxes name="a"/>`},
		{"a link leaves the file", func(l *lab) { l.set(l.named("b"), "next", store.Ref(l.Proxy(l.class("Box"), "b c.xmi#x"))) }, `
-  <boxes name="b" next="//@boxes.1"/>
+  <boxes name="b">
+    <next href="b c.xmi#x"/>
+  </boxes>`},
		{"a second root", func(l *lab) { l.must(l.store.AddRoot(l.documents[0], l.named("lid"))) }, `
-<lab:Box xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:lab="urn:lab" name="top">
-  <boxes name="a">
-    <lid name="lid"/>
-  </boxes>
-  <boxes name="b" next="//@boxes.1"/>
-</lab:Box>
+<xmi:XMI xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:lab="urn:lab">
+  <lab:Box name="top">
+    <boxes name="a"/>
+    <boxes name="b" next="/0/@boxes.1"/>
+  </lab:Box>
+  <lab:Box name="lid"/>
+</xmi:XMI>`},
	})
}

func TestEditsOfPlainXML(t *testing.T) {
	book := func(l *lab) *store.Object { return get(l.documents[0].Root(0), "book").Object() }
	checkEdits(t, "book.xml", readFile(t, "testdata/book.xml"), []edit{
		{"an element", func(l *lab) { l.set(book(l), "title", store.String("Mice")) }, `
-  <title>Cats &amp; <![CDATA[<dogs>]]></title>
+  <title>Mice</title>`},
		{"simple content of a substitute", func(l *lab) { l.set(get(book(l), "note").List()[1].Object(), "value", store.String("a<b")) }, `
-  <d:warning>loud &gt; quiet</d:warning>
+  <d:warning>a&lt;b</d:warning>`},
		{"mixed content", func(l *lab) { l.add(l.named("p1"), "mixed", store.String("text: & six")) }, `
-  <para id="p1">One <em>two</em> three<!-- four --> five</para>
+  <para id="p1">One <em>two</em> three five &amp; six</para>`},
		{"an id", func(l *lab) { l.set(l.named("p1"), "id", store.String("p2")) }, `
-  <para id="p1">One <em>two</em> three<!-- four --> five</para>
+  <para id="p2">One <em>two</em> three<!-- four --> five</para>
-  <favourite>#p1</favourite>
+  <favourite>#p2</favourite>`},
		{"one more for the wildcard", func(l *lab) { l.add(book(l), "any", store.Ref(l.store.Create(l.class("Stamp")))) }, `
+  <d:stamp/>`},
	})
}

func TestPlainXMLIsWrittenFromItsObjectsAlone(t *testing.T) {
	l := open(t, map[string]string{"book.xml": readFile(t, "testdata/book.xml")}, "book.xml").sound()
	err := l.Write(io.Discard, l.documents[0], Destinations{l.documents[0]: "book.yaml"})
	if err == nil || !strings.Contains(err.Error(), "book.xml:2: the attribute x:extra is of no metamodel") {
		t.Errorf("YAML has no place for the unknown attribute, but got %v", err)
	}
	forget(l.documents[0])
	wantSameText(t, l.text(), `<?xml version="1.0" encoding="UTF-8"?>
<doc:book xmlns:doc="urn:doc" in-print="true" pages="1 2">
  <title>Cats &amp; &lt;dogs></title>
  <para id="p1">One <em>two</em> three five</para>
  <doc:note weight="INF">plain</doc:note>
  <doc:warning>loud > quiet</doc:warning>
  <favourite>#p1</favourite>
  <doc:stamp year="2020"/>
</doc:book>
`)
}

func TestEditsOfAMetamodel(t *testing.T) {
	const file = ecoreStart + ` name="p">
  <eClassifiers xsi:type="ecore:EClass" name="List">
    <eTypeParameters name="T"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="tail">
      <eGenericType eClassifier="#//List">
        <eTypeArguments eTypeParameter="#//List/T"/>
      </eGenericType>
    </eStructuralFeatures>
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="size" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EInt"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Other"/>
</ecore:EPackage>`
	checkEdits(t, "p.ecore", file, []edit{
		{"links follow a name", func(l *lab) { l.set(get(l.named("tail"), "eType").Object(), "name", store.String("Row")) }, `
-  <eClassifiers xsi:type="ecore:EClass" name="List">
+  <eClassifiers xsi:type="ecore:EClass" name="Row">
-      <eGenericType eClassifier="#//List">
-        <eTypeArguments eTypeParameter="#//List/T"/>
+      <eGenericType eClassifier="#//Row">
+        <eTypeArguments eTypeParameter="#//Row/T"/>`},
		{"a new feature", func(l *lab) {
			count := l.create("EAttribute", "numberOfElementsInIt")
			l.set(count, "eType", get(l.named("size"), "eType"))
			l.add(l.named("List"), "eStructuralFeatures", store.Ref(count))
		}, `
+    <eStructuralFeatures xsi:type="ecore:EAttribute" name="numberOfElementsInIt" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EInt"/>`},
	})
	l := open(t, map[string]string{"p.ecore": file}, "p.ecore").sound()
	l.set(l.named("tail"), "eType", store.Ref(l.named("Other")))
	if got := l.text(); !strings.Contains(got, `name="tail" eType="#//Other"/>`) {
		t.Errorf("a plain type should replace the generic one:\n%s", got)
	}
}

func TestWhatXMLCannotHoldIsAnError(t *testing.T) {
	for text, want := range map[string]string{"a\x01": "U\\+0001", "a\xff": "not valid Unicode", "\uffff": "U\\+FFFF"} {
		l := openText(t, declared(`<lab:Box name="a"/>`))
		l.set(l.named("a"), "preset", store.String(text))
		err := l.Write(io.Discard, l.documents[0], nil)
		if err == nil || !regexp.MustCompile(`a.xmi: preset of Box "a": .*`+want).MatchString(err.Error()) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}
