package xmlscan

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"
)

// What a byte may be, as bits.
const (
	space      = 1 << iota
	nameFirst  // may begin a name
	nameRest   // may continue one; bytes beyond ASCII are checked apart
	plainValue // needs no second look within an attribute's value
	plainText  // nor within text
)

var classes = func() (table [256]uint8) {
	for i := range table {
		c := byte(i)
		if c >= ' ' && c != '<' && c != '&' {
			table[i] |= plainValue | plainText
		}
		switch {
		case c == ' ', c == '\t', c == '\n', c == '\r':
			table[i] = table[i]&^plainText | space
		case c == '"', c == '\'':
			table[i] &^= plainValue
		case c == '>':
			table[i] &^= plainText
		case c|0x20 >= 'a' && c|0x20 <= 'z', c == '_', c == ':':
			table[i] |= nameFirst | nameRest
		case c >= '0' && c <= '9', c == '-', c == '.':
			table[i] |= nameRest
		}
	}
	return table
}()

// IsName reports whether text can be the name of an element or attribute.
func IsName(text string) bool {
	return text != "" && nameEnd([]byte(text), 0) == len(text)
}

// nameEnd returns where the name that begins at start ends.
func nameEnd(buf []byte, start int) int {
	i := start
	if i < len(buf) && buf[i] < utf8.RuneSelf && classes[buf[i]]&nameFirst == 0 {
		return i
	}
	for {
		for i < len(buf) && classes[buf[i]]&nameRest != 0 {
			i++
		}
		if i == len(buf) || buf[i] < utf8.RuneSelf {
			return i
		}
		if !utf8.FullRune(buf[i:]) {
			return len(buf)
		}
		r, size := utf8.DecodeRune(buf[i:])
		if !unicode.IsLetter(r) && (i == start || !unicode.In(r, unicode.Mark, unicode.Digit, unicode.Extender)) {
			return i
		}
		i += size
	}
}

// skipSpace returns the first place from i on that is no white space, and how
// many lines end before it.
func skipSpace(buf []byte, i int) (end, lines int) {
	for ; i < len(buf) && classes[buf[i]]&space != 0; i++ {
		if buf[i] == '\n' {
			lines++
		}
	}
	return i, lines
}

func (s *Scanner) scanEndTag(start int) (end, lines int, err error) {
	i := nameEnd(s.buf, start+2)
	s.token.Kind, s.token.Name = End, s.buf[start+2:i]
	if i, lines = skipSpace(s.buf, i); i == len(s.buf) {
		return 0, 0, errShort
	}
	if s.buf[i] != '>' {
		return 0, 0, s.errorAt(i, "expected > after </%s", s.token.Name)
	}
	return i + 1, lines, nil
}

func (s *Scanner) scanStartTag(start int) (end, lines int, err error) {
	t, buf := &s.token, s.buf
	i := nameEnd(buf, start+1)
	if i == start+1 {
		return 0, 0, s.errorAt(i, "expected a name after <; a less-than sign is written &lt;")
	}
	t.Kind, t.Name = Start, buf[start+1:i]
	for {
		next, skipped := skipSpace(buf, i)
		lines += skipped
		switch {
		case next == len(buf), buf[next] == '/' && next+1 == len(buf):
			return 0, 0, errShort
		case buf[next] == '>':
			return next + 1, lines, s.checkRepeats(start)
		case buf[next] == '/' && buf[next+1] == '>':
			t.Empty = true
			return next + 2, lines, s.checkRepeats(start)
		case next == i && bytes.HasPrefix(buf[i:], []byte("\u00a0")):
			return 0, 0, s.errorAt(i, "<%s> holds a no-break space; retype it as a plain one", t.Name)
		case next == i:
			return 0, 0, s.errorAt(i, "expected a space, > or /> in <%s>", t.Name)
		case len(t.Attrs) == MaxAttributes:
			return 0, 0, s.errorAt(start, "<%s> has more than the limit of %d attributes", t.Name, MaxAttributes)
		}
		if i, skipped, err = s.scanAttribute(start, next); err != nil {
			return 0, 0, err
		}
		lines += skipped
	}
}

func (s *Scanner) scanAttribute(tagStart, start int) (end, lines int, err error) {
	buf := s.buf
	afterName := nameEnd(buf, start)
	if afterName == start {
		return 0, 0, s.errorAt(start, "expected an attribute, > or /> in <%s>", s.token.Name)
	}
	equals, lines := skipSpace(buf, afterName)
	open, more := skipSpace(buf, equals+1)
	if open >= len(buf) {
		return 0, 0, errShort
	}
	if buf[equals] != '=' || buf[open] != '"' && buf[open] != '\'' {
		return 0, 0, s.errorAt(start, "expected =\"...\" after the attribute %s", buf[start:afterName])
	}
	lines += more
	escaped := false
	for i := open + 1; ; i++ {
		for i < len(buf) && classes[buf[i]]&plainValue != 0 {
			i++
		}
		if i == len(buf) {
			return 0, 0, errShort
		}
		switch c := buf[i]; c {
		case buf[open]:
			s.token.Attrs = append(s.token.Attrs, Attr{
				int32(start - tagStart), int32(afterName - tagStart), int32(open + 1 - tagStart), int32(i - tagStart), escaped,
			})
			return i + 1, lines, nil
		case '"', '\'':
		case '\n':
			lines++
			escaped = true
		case '\t', '\r':
			escaped = true
		case '&':
			escaped = true
			if err := s.checkReference(i); err != nil {
				return 0, 0, err
			}
		case '<':
			return 0, 0, s.errorAt(start, "the value of %s holds a <: close its quote, or write &lt;", buf[start:afterName])
		default:
			return 0, 0, s.controlError(i)
		}
	}
}

func (s *Scanner) checkRepeats(tagStart int) error {
	const few = 32 // up to here, comparing all pairs beats a map
	attrs, tag := s.token.Attrs, s.buf[tagStart:]
	var seen map[string]bool
	if len(attrs) > few {
		seen = make(map[string]bool, len(attrs))
	}
	var sketch uint64 // a bit for each name so far, which tells most names apart at once
	for i, a := range attrs {
		name, repeated := tag[a.NameStart:a.NameEnd], false
		if seen != nil {
			repeated, seen[string(name)] = seen[string(name)], true
		} else if bit := uint64(1) << ((int(name[0]) + 3*int(name[len(name)-1]) + 7*len(name)) % 64); sketch&bit == 0 {
			sketch |= bit
		} else {
			repeated = slices.ContainsFunc(attrs[:i], func(b Attr) bool { return bytes.Equal(name, tag[b.NameStart:b.NameEnd]) })
		}
		if repeated {
			return s.errorAt(tagStart+int(a.NameStart), "the attribute %s is given twice", name)
		}
	}
	return nil
}
