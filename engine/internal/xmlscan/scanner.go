// Package xmlscan splits XML into tags as it streams by, and checks that it is
// well-formed. It hands out the bytes as they were written, so that a caller
// can keep a file's layout, and it allocates nothing per tag.
//
// The input is UTF-8 with "\n" line ends. Namespaces are left to the caller.
// No DTD is read: a DOCTYPE that only names one is passed over, and one that
// declares anything is refused.
package xmlscan

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// Limits on a document. They lie far above what models need.
const (
	MaxDepth      = 10_000    // elements within elements
	MaxAttributes = 10_000    // on one element
	MaxToken      = 512 << 20 // bytes in one tag and the text before it
)

const firstBufferSize = 32 << 10

// Kind tells tokens apart.
type Kind uint8

// The kinds of token. An empty-element tag is a Start with no End.
const (
	Start Kind = iota
	End
	EOF
)

// A Token is a tag, or the end of the input, with all that stands between it
// and the previous tag. Its slices are valid until the next call of Next.
type Token struct {
	Kind    Kind
	Lead    []byte // text, comments, CDATA and processing instructions, as written
	HasText bool   // Lead holds character data other than white space
	Raw     []byte // the tag, from < to >
	Name    []byte
	Attrs   []Attr
	Empty   bool // the tag ends in />
	Line    int  // of the <
}

// An Attr locates an attribute within its token's Raw.
type Attr struct {
	NameStart, NameEnd   int32
	ValueStart, ValueEnd int32 // without the quotes
	Escaped              bool  // the value holds a reference, a tab or a line end
}

// AttrName returns the name of one of the token's attributes.
func (t *Token) AttrName(a Attr) []byte { return t.Raw[a.NameStart:a.NameEnd] }

// RawValue returns an attribute's value as written.
func (t *Token) RawValue(a Attr) []byte { return t.Raw[a.ValueStart:a.ValueEnd] }

// Value returns what an attribute's value stands for.
func (t *Token) Value(a Attr) []byte {
	if a.Escaped {
		return AppendValue(nil, t.RawValue(a))
	}
	return t.RawValue(a)
}

// An Error says where and why a document is not well-formed.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

// errShort means that the buffer ends within the token.
var errShort = errors.New("short buffer")

type openElement struct{ nameStart, line int }

// A Scanner reads the tokens of one document.
type Scanner struct {
	source   io.Reader
	buf      []byte // the input that has been read and not yet handed out
	storage  []byte
	drained  bool
	line     int // of buf[0]
	token    Token
	open     []openElement
	names    []byte // of the open elements, end to end
	seenRoot bool
	xml11    bool
}

// New returns a scanner that reads from source.
func New(source io.Reader) *Scanner { return &Scanner{source: source, line: 1} }

// Next returns the next token. An error is an *Error or comes from the reader.
func (s *Scanner) Next() (*Token, error) {
	for {
		err := s.scan()
		switch {
		case err == nil:
			return &s.token, nil
		case !errors.Is(err, errShort):
			return nil, err
		case s.drained:
			return nil, s.errorAt(len(s.buf), "the file ends within a tag, a comment or a reference")
		}
		if err := s.fill(); err != nil {
			return nil, err
		}
	}
}

// fill reads on. The buffer is at least doubled when a token outgrows it, so
// scanning that token again from its start stays linear.
func (s *Scanner) fill() error {
	if len(s.buf) >= MaxToken {
		return s.errorAt(0, "a tag or text is longer than the limit of %d MiB", MaxToken>>20)
	}
	if 2*len(s.buf) >= len(s.storage) {
		s.storage = make([]byte, min(max(2*len(s.storage), firstBufferSize), MaxToken))
	}
	n := copy(s.storage, s.buf)
	for n < len(s.storage) && !s.drained {
		read, err := s.source.Read(s.storage[n:])
		n += read
		if s.drained = errors.Is(err, io.EOF); err != nil && !s.drained {
			return err
		}
	}
	s.buf = s.storage[:n]
	return nil
}

func (s *Scanner) scan() error {
	t := &s.token
	start, err := s.scanLead()
	if err != nil {
		return err
	}
	t.Lead = s.buf[:start]
	t.Line = s.line + bytes.Count(t.Lead, newline)
	t.Attrs, t.Empty = t.Attrs[:0], false
	if start == len(s.buf) {
		return s.finish()
	}
	var end, lines int
	if s.buf[start+1] == '/' {
		end, lines, err = s.scanEndTag(start)
	} else {
		end, lines, err = s.scanStartTag(start)
	}
	if err != nil {
		return err
	}
	t.Raw = s.buf[start:end]
	if err := s.nest(start); err != nil {
		return err
	}
	s.buf, s.line = s.buf[end:], t.Line+lines
	return nil
}

// nest checks the token against the elements that are open.
func (s *Scanner) nest(at int) error {
	t := &s.token
	if t.Kind == End {
		if len(s.open) == 0 {
			return s.errorAt(at, "</%s> closes no element", t.Name)
		}
		last := s.open[len(s.open)-1]
		if name := s.names[last.nameStart:]; !bytes.Equal(name, t.Name) {
			return s.errorAt(at, "</%s> does not close <%s> of line %d", t.Name, name, last.line)
		}
		s.open, s.names = s.open[:len(s.open)-1], s.names[:last.nameStart]
		return nil
	}
	if len(s.open) == 0 && s.seenRoot {
		return s.errorAt(at, "<%s> is a second root element; several roots go inside <xmi:XMI>", t.Name)
	}
	if len(s.open) >= MaxDepth {
		return s.errorAt(at, "elements are nested deeper than the limit of %d", MaxDepth)
	}
	s.seenRoot = true
	if !t.Empty {
		s.open = append(s.open, openElement{len(s.names), t.Line})
		s.names = append(s.names, t.Name...)
	}
	return nil
}

func (s *Scanner) finish() error {
	if len(s.open) > 0 {
		last := s.open[len(s.open)-1]
		return s.errorAt(len(s.buf), "the file ends before <%s> of line %d is closed", s.names[last.nameStart:], last.line)
	}
	if !s.seenRoot {
		return s.errorAt(0, "the file holds no XML element")
	}
	s.token.Kind, s.token.Raw, s.token.Name = EOF, nil, nil
	return nil
}

var newline = []byte{'\n'}

func (s *Scanner) errorAt(offset int, format string, args ...any) error {
	return &Error{s.line + bytes.Count(s.buf[:offset], newline), fmt.Sprintf(format, args...)}
}
