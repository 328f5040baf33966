package xmlscan

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

// scanAll returns an account of the tokens, and the bytes that they cover.
func scanAll(source io.Reader) (account, covered string, err error) {
	var told, raw strings.Builder
	s := NewAhead(source)
	defer s.Close()
	for {
		t, err := s.Next()
		if err != nil {
			return "", "", err
		}
		raw.Write(t.Lead)
		raw.Write(t.Raw)
		if t.HasText {
			fmt.Fprintf(&told, "%q ", AppendText(nil, t.Lead))
		}
		switch t.Kind {
		case EOF:
			return strings.TrimSpace(told.String()), raw.String(), nil
		case End:
			fmt.Fprintf(&told, "%d:/%s ", t.Line, t.Name)
		case Start:
			fmt.Fprintf(&told, "%d:%s ", t.Line, t.Name)
			for _, a := range t.Attrs {
				fmt.Fprintf(&told, "%s=%q ", t.AttrName(a), t.Value(a))
			}
		}
	}
}

var wellFormed = map[string]string{
	`<a/>`: `1:a`,
	"<?xml version='1.0'?>\n<!-- <b> -->\n<a\n x = 'it\"s'\n>\n</a\n>\n": `3:a x="it\"s" 6:/a`,
	"<a x='1\t2\n3&#xA;&lt;&#128512;'>\n<b/></a>":                        `1:a x="1 2 3\n<😀" 3:b 3:/a`,
	`<a>x &amp; <![CDATA[<&]]]><!--no--><?no?> ></a>`:                    `1:a "x & <&] >" 1:/a`,
	`<!DOCTYPE a SYSTEM "a[1]>.dtd"><a/>`:                                `1:a`,
	`<größe 名="1"/>`:                                                     `1:größe 名="1"`,
	`<?xml version="1.1"?><a x="&#x1;"/>`:                                `1:a x="\x01"`,
}

func TestTokens(t *testing.T) {
	for input, want := range wellFormed {
		got, covered, err := scanAll(iotest.OneByteReader(strings.NewReader(input)))
		if err != nil || got != want || covered != input {
			t.Errorf("%q:\n got %s, %v, covering %q\nwant %s", input, got, err, covered, want)
		}
	}
}

func TestTokensAcrossTheEndOfTheBuffer(t *testing.T) {
	const element = `<é x="&#65;" y='b'>&amp;<![CDATA[c]]><!-- d --><?e f?><g/></é>`
	want, _, _ := scanAll(strings.NewReader("<r><p/>" + element + "</r>"))
	for pad := firstBufferSize - len(element) - 10; pad < firstBufferSize; pad++ {
		got, _, err := scanAll(strings.NewReader("<r>" + strings.Repeat(" ", pad) + "<p/>" + element + "</r>"))
		if err != nil || got != want {
			t.Fatalf("after %d spaces: got %s, %v; want %s", pad, got, err, want)
		}
	}
}

func TestALargeDocumentIsScannedAhead(t *testing.T) {
	const element, copies = "<e a='1'>x</e>", tokensAlone + 3*runs*runLength
	input := "<r>" + strings.Repeat(element, copies)
	got, covered, err := scanAll(strings.NewReader(input + "</r>"))
	if want := "1:r " + strings.Repeat(`1:e a="1" "x" 1:/e `, copies) + "1:/r"; err != nil || got != want || covered != input+"</r>" {
		t.Errorf("got %d bytes of tokens, want %d; %v", len(got), len(want), err)
	}
	if _, _, err := scanAll(strings.NewReader(input + "\n</wrong>")); !strings.Contains(fmt.Sprint(err), "line 2: </wrong>") {
		t.Errorf("got %v", err)
	}
	abandoned := NewAhead(strings.NewReader(input))
	defer abandoned.Close() // must not hang
	for range tokensAlone + 1 {
		if _, err := abandoned.Next(); err != nil {
			t.Fatal(err)
		}
	}
}

var illFormed = map[string]string{
	"":                        "line 1: the file holds no XML element",
	"name: x":                 "line 1: text stands outside",
	"<a>\n<b>\n</a>":          "line 3: </a> does not close <b> of line 2",
	"<a>\n":                   "line 2: the file ends before <a> of line 1",
	"<a x='1":                 "the file ends within",
	"<a/>\n<b/>":              "line 2: <b> is a second root",
	"</a>":                    "closes no element",
	"<a x='1'\n x='2'/>":      "line 2: the attribute x is given twice",
	"<a x=1/>":                `expected ="..." after the attribute x`,
	"<a x='1'y='2'/>":         "expected a space",
	"<a x='1'\u00a0y='2'/>":   "no-break space",
	"<a x='<'/>":              "holds a <",
	"<a>1 < 2</a>":            "expected a name after <",
	"<a>R & D</a>":            "an ampersand is written",
	"<a>&nbsp;</a>":           "unknown entity &nbsp;",
	"<a>&#1;</a>":             "does not allow the character &#1;",
	"<a>&#xD800;</a>":         "does not allow the character",
	"<a>\x01</a>":             "control character U+0001",
	"<a>]]></a>":              "]]&gt;",
	"<a><!-- - -- --></a>":    "cannot hold --",
	"\n<?xml version='1.0'?>": "line 2: <?xml ...?> must be the very start",
	`<!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]><a>&e;</a>`: "no DTD or entity is read",
}

func TestMistakes(t *testing.T) {
	check := func(input, want string) {
		_, _, err := scanAll(strings.NewReader(input))
		if _, ok := errors.AsType[*Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", input, err, want)
		}
	}
	for input, want := range illFormed {
		check(input, want)
	}
	check(strings.Repeat("<a>", MaxDepth+1), "nested deeper than the limit")
	check("<a"+strings.Repeat(" x=''", MaxAttributes+1)+"/>", "more than the limit")
	check("<a"+strings.Repeat(" x=''", 100)+"/>", "given twice")
}

// FuzzScanner holds the scanner against encoding/xml, which is more lenient.
func FuzzScanner(f *testing.F) {
	for _, seeds := range []map[string]string{wellFormed, illFormed} {
		for input := range seeds {
			f.Add(input)
		}
	}
	f.Fuzz(func(t *testing.T, input string) {
		_, covered, err := scanAll(strings.NewReader(input))
		if err != nil {
			return
		}
		if covered != input {
			t.Fatalf("the tokens cover %q", covered)
		}
		// encoding/xml has its own notions of names, declarations and DOCTYPE.
		if utf8.RuneCountInString(input) != len(input) || !utf8.ValidString(input) ||
			strings.Contains(input, "<?xml") || strings.Contains(input, doctypeStart) || strings.Contains(input, ":") {
			return
		}
		for decoder := xml.NewDecoder(strings.NewReader(input)); err == nil; {
			_, err = decoder.Token()
		}
		if !errors.Is(err, io.EOF) {
			t.Fatalf("accepted, but encoding/xml says: %v", err)
		}
	})
}

func BenchmarkScanner(b *testing.B) {
	const line = `    <children xmi:id="_123456" name="n123456" size="7" tag="t2" next="_123457" peer="_654321"/>` + "\n"
	input := []byte("<root>" + strings.Repeat(line, 100_000) + "</root>")
	b.SetBytes(int64(len(input)))
	for b.Loop() {
		for s := New(bytes.NewReader(input)); ; {
			t, err := s.Next()
			if err != nil {
				b.Fatal(err)
			}
			if t.Kind == EOF {
				break
			}
		}
	}
}
