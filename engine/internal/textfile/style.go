package textfile

import (
	"cmp"
	"regexp"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	utf8Name    = "UTF-8"
	asciiName   = "US-ASCII"
	utf16LE     = "UTF-16LE"
	utf16BE     = "UTF-16BE"
	utf32LE     = "UTF-32LE"
	utf32BE     = "UTF-32BE"
	windows1252 = "windows-1252"
)

// Style is how a file was saved. The zero value is UTF-8 with "\n".
type Style struct {
	Encoding string // IANA name; empty for UTF-8
	Declared string // the encoding's name as an XML declaration spelt it, if one did
	BOM      bool
	LineEnd  string // the file's first: "\r\n", "\r", or empty for "\n"
	Guessed  bool   // nothing marked the encoding, and the bytes were not UTF-8
}

// GuessWarning is what to tell the user when Style.Guessed is set.
const GuessWarning = "the file is not UTF-8 and was read as Windows-1252; if its accents come out wrong, save it as UTF-8"

// XMLName is the encoding for an XML declaration: as the file spelt it, unless that was untrue.
func (s Style) XMLName() string {
	actual := cmp.Or(s.Encoding, utf8Name)
	wide := strings.TrimSuffix(strings.TrimSuffix(actual, "LE"), "BE")
	if declared := canonicalName(s.Declared); declared == actual || declared == wide {
		return s.Declared
	}
	if s.BOM {
		return wide
	}
	return actual
}

// Encodable returns a test for the characters that the encoding has, or nil if it has all.
func (s Style) Encodable() func(rune) bool {
	switch {
	case s.Encoding == "" || strings.HasPrefix(s.Encoding, "UTF-"):
		return nil
	case s.Encoding == asciiName:
		return func(r rune) bool { return r < 0x80 }
	}
	codec := codecOf(s.Encoding)
	if table, ok := codec.(*charmap.Charmap); ok {
		return func(r rune) bool { _, ok := table.EncodeRune(r); return ok }
	}
	return func(r rune) bool {
		_, err := codec.NewEncoder().String(string(r))
		return err == nil
	}
}

// codecOf returns nil for UTF-8 and its subset ASCII, which need no conversion.
func codecOf(name string) encoding.Encoding {
	switch name {
	case "", utf8Name, asciiName:
		return nil
	case utf16LE:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case utf16BE:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf32LE:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case utf32BE:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	}
	codec, _ := ianaindex.IANA.Encoding(name)
	return codec
}

var javaLatinName = regexp.MustCompile(`^(?:ISO)?[-_]?8859[-_]?(\d+)$`)

// canonicalName maps IANA's, Java's and browsers' names to one; it is empty for an unknown name.
func canonicalName(label string) string {
	label = javaLatinName.ReplaceAllString(strings.ToUpper(label), "ISO-8859-$1")
	switch label {
	case "UTF8":
		return utf8Name
	case "ASCII", asciiName:
		return asciiName
	case "UTF16", "UNICODE":
		return "UTF-16"
	case "UTF-32", utf32LE, utf32BE:
		return label
	case "MACROMAN":
		label = "macintosh"
	}
	codec, _ := ianaindex.IANA.Encoding(label)
	if codec == nil {
		if codec, _ = htmlindex.Get(label); codec == nil {
			return ""
		}
	}
	name, _ := ianaindex.MIME.Name(codec)
	return name
}
