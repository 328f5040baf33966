package xmlscan

import (
	"bytes"
	"cmp"
	"regexp"
	"strconv"
	"unicode/utf8"
)

const (
	commentStart, commentEnd = "<!--", "-->"
	cdataStart, cdataEnd     = "<![CDATA[", "]]>"
	piStart, piEnd           = "<?", "?>"
	doctypeStart             = "<!DOCTYPE"
	longestReference         = 64
)

func hasPrefix(buf []byte, prefix string) bool {
	return len(buf) >= len(prefix) && string(buf[:len(prefix)]) == prefix
}

// scanLead returns where the next tag begins, or len(s.buf) at the end of the
// input. At least one byte follows the tag's <.
func (s *Scanner) scanLead() (int, error) {
	buf := s.buf
	s.token.HasText = false
	for i := 0; ; {
		for i < len(buf) && classes[buf[i]]&space != 0 {
			i++
		}
		var err error
		switch {
		case i == len(buf) && s.drained:
			return i, nil
		case i == len(buf), buf[i] == '<' && i+1 == len(buf):
			return 0, errShort
		case buf[i] != '<':
			i, err = s.scanText(i)
		case buf[i+1] == '!' || buf[i+1] == '?':
			i, err = s.scanMarkup(i)
		default:
			return i, nil
		}
		if err != nil {
			return 0, err
		}
	}
}

func (s *Scanner) scanText(i int) (int, error) {
	if len(s.open) == 0 {
		return 0, s.errorAt(i, "text stands outside the root element; is this an XML file?")
	}
	s.token.HasText = true
	for buf := s.buf; i < len(buf) && buf[i] != '<'; i++ {
		switch c := buf[i]; {
		case classes[c]&(plainText|space) != 0:
		case c == '&':
			if err := s.checkReference(i); err != nil {
				return 0, err
			}
		case c != '>':
			return 0, s.controlError(i)
		case bytes.HasSuffix(buf[:i+1], []byte(cdataEnd)):
			return 0, s.errorAt(i, "]]> in text is written ]]&gt;")
		}
	}
	return i, nil
}

// scanMarkup passes over a comment, CDATA, processing instruction or DOCTYPE.
func (s *Scanner) scanMarkup(i int) (int, error) {
	rest := s.buf[i:]
	switch {
	case hasPrefix(rest, piStart):
		return s.scanInstruction(i)
	case hasPrefix(rest, commentStart):
		end, err := s.through(i+len(commentStart), "--")
		if err != nil || end == len(s.buf) {
			return 0, cmp.Or(err, errShort)
		}
		if s.buf[end] != '>' {
			return 0, s.errorAt(end, "a comment cannot hold --")
		}
		return end + 1, nil
	case hasPrefix(rest, cdataStart) && len(s.open) > 0:
		s.token.HasText = true
		return s.through(i+len(cdataStart), cdataEnd)
	case hasPrefix(rest, doctypeStart) && !s.seenRoot:
		return s.scanDoctype(i)
	case len(rest) < len(cdataStart):
		return 0, errShort
	}
	return 0, s.errorAt(i, "<! begins no comment here")
}

var version11 = regexp.MustCompile(`^<\?xml\s+version\s*=\s*["']1\.1`)

func (s *Scanner) scanInstruction(i int) (int, error) {
	end, err := s.through(i+len(piStart), piEnd)
	if err != nil {
		return 0, err
	}
	target := s.buf[i+len(piStart) : nameEnd(s.buf[:end], i+len(piStart))]
	switch {
	case len(target) == 0:
		return 0, s.errorAt(i, "expected a name after <?")
	case !bytes.EqualFold(target, []byte("xml")):
	case i > 0 || s.seenRoot:
		return 0, s.errorAt(i, "<?xml ...?> must be the very start of the file")
	default:
		s.xml11 = version11.Match(s.buf[:end])
	}
	return end, nil
}

func (s *Scanner) scanDoctype(start int) (int, error) {
	var quote byte
	for i := start; i < len(s.buf); i++ {
		switch c := s.buf[i]; {
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"', c == '\'':
			quote = c
		case c == '[':
			return 0, s.errorAt(start, "the DOCTYPE has declarations of its own, and no DTD or entity is read; take it out")
		case c == '>':
			return i + 1, nil
		}
	}
	return 0, errShort
}

// through returns the place after the next closer.
func (s *Scanner) through(start int, closer string) (int, error) {
	n := bytes.Index(s.buf[start:], []byte(closer))
	if n < 0 {
		return 0, errShort
	}
	for i := start; i < start+n; i++ {
		if c := s.buf[i]; c < ' ' && classes[c]&space == 0 {
			return 0, s.controlError(i)
		}
	}
	return start + n + len(closer), nil
}

func (s *Scanner) controlError(i int) error {
	return s.errorAt(i, "XML does not allow the control character U+%04X", s.buf[i])
}

func (s *Scanner) checkReference(i int) error {
	rest := s.buf[i:]
	r, size := reference(rest)
	switch {
	case size == 0 && len(rest) < longestReference && !s.drained:
		return errShort
	case size == 0:
		return s.errorAt(i, "& begins no reference; an ampersand is written &amp;")
	case r < 0:
		return s.errorAt(i, "unknown entity %s: only &lt; &gt; &amp; &quot; &apos; and character numbers are read", rest[:size])
	case !IsChar(r) && (!s.xml11 || r == 0 || r >= ' '):
		return s.errorAt(i, "XML does not allow the character %s", rest[:size])
	}
	return nil
}

// IsChar reports whether XML 1.0 can hold r.
func IsChar(r rune) bool {
	if r < ' ' {
		return r == '\t' || r == '\n' || r == '\r'
	}
	return utf8.ValidRune(r) && r != 0xFFFE && r != 0xFFFF
}

var entities = map[string]rune{"lt": '<', "gt": '>', "amp": '&', "quot": '"', "apos": '\''}

// reference reads the reference that buf begins with. The size is 0 if there
// is none, and the rune is negative if it names an unknown entity.
func reference(buf []byte) (r rune, size int) {
	end := bytes.IndexByte(buf[:min(len(buf), longestReference)], ';')
	if end < 2 {
		return 0, 0
	}
	name := buf[1:end]
	if name[0] != '#' {
		if r, ok := entities[string(name)]; ok {
			return r, end + 1
		}
		if nameEnd(name, 0) == len(name) {
			return -1, end + 1
		}
		return 0, 0
	}
	digits, base := name[1:], 10
	if hasPrefix(digits, "x") {
		digits, base = digits[1:], 16
	}
	code, err := strconv.ParseUint(string(digits), base, 31)
	if err != nil {
		return 0, 0
	}
	return rune(code), end + 1
}

// AppendValue appends what an attribute's raw value stands for: references are
// replaced, and tabs and line ends become spaces.
func AppendValue[Text string | []byte](dst []byte, text Text) []byte {
	raw := []byte(text)
	for i := 0; i < len(raw); {
		if classes[raw[i]]&space != 0 {
			dst = append(dst, ' ')
			i++
			continue
		}
		var size int
		dst, size = appendCharacter(dst, raw[i:])
		i += size
	}
	return dst
}

// AppendText appends the character data of a token's Lead.
func AppendText[Text string | []byte](dst []byte, text Text) []byte {
	for lead := []byte(text); len(lead) > 0; {
		switch {
		case lead[0] != '<':
			var size int
			dst, size = appendCharacter(dst, lead)
			lead = lead[size:]
		case hasPrefix(lead, cdataStart):
			var data []byte
			data, lead, _ = bytes.Cut(lead[len(cdataStart):], []byte(cdataEnd))
			dst = append(dst, data...)
		case hasPrefix(lead, commentStart):
			_, lead, _ = bytes.Cut(lead[len(commentStart):], []byte(commentEnd))
		default:
			_, lead, _ = bytes.Cut(lead[1:], []byte(piEnd))
		}
	}
	return dst
}

func appendCharacter(dst, raw []byte) ([]byte, int) {
	if raw[0] == '&' {
		if r, size := reference(raw); size > 0 {
			return utf8.AppendRune(dst, r), size
		}
	}
	return append(dst, raw[0]), 1
}
