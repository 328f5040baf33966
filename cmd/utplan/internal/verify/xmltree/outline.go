package xmltree

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	maxDepth      = 1000
	maxAttributes = 1000
)

var (
	newline     = []byte("\n")
	declaration = regexp.MustCompile(`^<\?xml\s[^>]*\?>`)
	encoding    = regexp.MustCompile(`encoding\s*=\s*["']([^"']*)`)
)

// toUTF8 decodes the file by its byte order mark or its declaration, and drops both.
func toUTF8(data []byte) ([]byte, error) {
	marked := false
	for _, mark := range []string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"} {
		marked = marked || bytes.HasPrefix(data, []byte(mark))
	}
	if marked {
		var err error
		if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil {
			return nil, err
		}
	}
	head := declaration.Find(data)
	data = data[len(head):]
	if lines := bytes.Count(head, newline); lines > 0 {
		data = append(bytes.Repeat(newline, lines), data...)
	}
	label := encoding.FindSubmatch(head)
	// Text that could be read this far without a mark is not UTF-16, whatever it says.
	if marked || label == nil || strings.HasPrefix(strings.ToUpper(string(label[1])), "UTF") {
		return data, nil
	}
	charset, err := htmlindex.Get(string(label[1]))
	if err != nil {
		return nil, fmt.Errorf("the encoding %q is unknown", label[1])
	}
	return charset.NewDecoder().Bytes(data)
}

// A piece is a stretch of the file. Between the tags that are open at its two ends, it is a document of its own.
type piece struct {
	opening, content, closing []byte
	depth                     int // the number of tags in opening
	first, count              int // the elements that start in content
	line                      int
}

type openTag struct {
	element *Element
	text    []byte
}

type outliner struct {
	data     []byte
	at, line int
	open     []openTag
	elements []*Element
	pieces   []piece
	current  piece
	start    int // of the current piece
}

// outline finds each element's lines, parent and children, and cuts the file into pieces of about pieceSize bytes.
// Whether the markup is well formed is left to the parser.
func outline(data []byte, pieceSize int) ([]*Element, []piece, error) {
	o := outliner{data: data, line: 1, current: piece{line: 1}}
	for {
		gap := bytes.IndexByte(data[o.at:], '<')
		if gap < 0 {
			break
		}
		o.advance(gap)
		markup := data[o.at : o.at+markupLength(data[o.at:])]
		switch {
		case bytes.HasPrefix(markup, []byte("</")):
			if last := len(o.open) - 1; last >= 0 {
				o.open[last].element.LastLine, o.open = o.line, o.open[:last]
			}
		case bytes.HasPrefix(markup, []byte("<!--")), bytes.HasPrefix(markup, []byte("<![CDATA[")), bytes.HasPrefix(markup, []byte("<?")):
		case bytes.HasPrefix(markup, []byte("<!")):
			return nil, nil, &Error{o.line, "a model has no document type declaration"}
		case len(o.open) == 0 && len(o.elements) > 0:
			return nil, nil, &Error{o.line, "an element follows the end of the root element"}
		case len(o.open) >= maxDepth:
			return nil, nil, &Error{o.line, fmt.Sprintf("elements are nested more than %d deep", maxDepth)}
		default:
			// A piece is never small beside the tags that it repeats, so the work stays linear.
			if len(o.open) > 0 && o.at-o.start > max(pieceSize, len(o.current.opening)) {
				o.cut()
			}
			o.startElement(markup)
		}
		o.advance(len(markup))
	}
	if len(o.elements) == 0 {
		return nil, nil, &Error{1, "the file holds no XML element"}
	}
	o.current.content = data[o.start:]
	return o.elements, append(o.pieces, o.current), nil
}

func (o *outliner) advance(n int) {
	o.line += bytes.Count(o.data[o.at:o.at+n], newline)
	o.at += n
}

func (o *outliner) startElement(tag []byte) {
	element := &Element{Line: o.line, LastLine: o.line}
	if len(o.open) > 0 {
		element.Parent = o.open[len(o.open)-1].element
		element.Parent.Children = append(element.Parent.Children, element)
	}
	o.elements = append(o.elements, element)
	o.current.count++
	if !bytes.HasSuffix(tag, []byte("/>")) {
		o.open = append(o.open, openTag{element, tag})
	}
}

// cut ends the current piece and starts the next.
func (o *outliner) cut() {
	next := piece{depth: len(o.open), first: len(o.elements), line: o.line}
	for _, tag := range o.open {
		next.opening = append(next.opening, tag.text...)
	}
	for _, tag := range slices.Backward(o.open) {
		o.current.closing = fmt.Appendf(o.current.closing, "</%s>", tag.text[1:bytes.IndexAny(tag.text, " \t\r\n>")])
	}
	o.current.content = o.data[o.start:o.at]
	o.pieces, o.current, o.start = append(o.pieces, o.current), next, o.at
}

var verbatim = [][2][]byte{{[]byte("<!--"), []byte("-->")}, {[]byte("<![CDATA["), []byte("]]>")}, {[]byte("<?"), []byte("?>")}}

// markupLength measures the tag, comment, CDATA section or instruction that data starts with.
func markupLength(data []byte) int {
	for _, ends := range verbatim {
		if rest, ok := bytes.CutPrefix(data, ends[0]); ok {
			_, after, _ := bytes.Cut(rest, ends[1])
			return len(data) - len(after)
		}
	}
	for i := 0; i < len(data); i++ {
		switch data[i] {
		case '>':
			return i + 1
		case '"', '\'':
			end := bytes.IndexByte(data[i+1:], data[i])
			if end < 0 {
				return len(data)
			}
			i += 1 + end
		}
	}
	return len(data)
}
