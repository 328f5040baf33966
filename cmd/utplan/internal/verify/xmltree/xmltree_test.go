package xmltree

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const sample = `<?xml version="1.0"
  encoding="UTF-8"?>
<!-- <not> an element -->
<x:XMI xmlns:x="http://www.omg.org/XMI"
    xmlns:s="http://www.w3.org/2001/XMLSchema-instance">


  <a x:id="one" x:type="uml:Activity" id="plain" name='é > "/>'><b s:type="u:Pin" type="T"/>
    <body>1 &lt; 2
<![CDATA[<c>]]></body>
  </a><?skip <d> ?>
  <last/>
</x:XMI>
`

func listing(elements []*Element) (lines []string) {
	for _, e := range elements {
		lines = append(lines, fmt.Sprintf("%d-%d %s %s %s %v %q %d", e.Line, e.LastLine, e.Tag, e.ID, e.Type, e.Attrs, e.Text, len(e.Children)))
	}
	return lines
}

func TestEverySpellingAndEveryCutGivesTheSameElements(t *testing.T) {
	want := []string{
		`4-13 XMI   [] "" 2`,
		`8-11 a one Activity [{id plain} {name é > "/>}] "" 2`,
		`8-8 b  Pin [{type T}] "" 0`,
		`9-10 body   [] "1 < 2\n<c>" 0`,
		`12-12 last   [] "" 0`,
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.Replace(sample, "UTF-8", "UTF-16", 1))
	latin, _ := charmap.ISO8859_1.NewEncoder().String(strings.Replace(sample, "UTF-8", "ISO-8859-1", 1))
	for name, text := range map[string]string{
		"plain": sample, "BOM": "\ufeff" + sample, "UTF-16": utf16, "Latin-1": latin,
		"CRLF": strings.ReplaceAll(sample, "\n", "\r\n"), "XML 1.1": strings.Replace(sample, "1.0", "1.1", 1),
	} {
		for size := 0; size < len(sample); size += 7 {
			elements, err := parse([]byte(text), size)
			if err != nil {
				t.Fatalf("%s in pieces of %d: %v", name, size, err)
			}
			if diff := cmp.Diff(want, listing(elements)); diff != "" {
				t.Fatalf("%s in pieces of %d:\n%s", name, size, diff)
			}
		}
	}
}

func TestMistakesNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "1: the file holds no XML element",
		"<a>\n<b/>\n<b/>\n<c></d>\n</a>":        "4: element <c> closed by </d>",
		"<a>\n<b/>\n<b/>\n<b x='1":              "4: unexpected EOF",
		"<a>\n<b/>\n<b/>":                       "3: unexpected EOF",
		"<a>\n<b x='1' x='2'/></a>":             "2: the attribute x occurs twice",
		"<a/>\n<a/>":                            "2: an element follows the end of the root element",
		"<!DOCTYPE a>\n<a/>":                    "1: a model has no document type declaration",
		"<?xml version='1.0' encoding='x'?><a>": `1: the encoding "x" is unknown`,
		strings.Repeat("<a>", 2000):             "1: elements are nested more than 1000 deep",
	} {
		for _, size := range []int{0, 1000} {
			if _, err := parse([]byte(text), size); err == nil || err.Error() != want {
				t.Errorf("%.40q in pieces of %d: got %v, want %s", text, size, err, want)
			}
		}
	}
}

func FuzzPiecesAgreeWithTheWhole(f *testing.F) {
	f.Add(sample, 10)
	f.Fuzz(func(t *testing.T, text string, size int) {
		whole, errWhole := parse([]byte(text), 1<<30)
		pieces, errPieces := parse([]byte(text), size)
		if errWhole == nil && errPieces == nil {
			if diff := cmp.Diff(listing(whole), listing(pieces)); diff != "" {
				t.Fatal(diff)
			}
		}
	})
}
