package textfile

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
)

// UTF-32LE's mark begins with UTF-16LE's, so it stands first.
var byteOrderMarks = []struct{ bytes, encoding string }{
	{"\xEF\xBB\xBF", ""},
	{"\xFF\xFE\x00\x00", utf32LE},
	{"\x00\x00\xFE\xFF", utf32BE},
	{"\xFF\xFE", utf16LE},
	{"\xFE\xFF", utf16BE},
}

var binarySignatures = []struct{ bytes, message string }{
	{"PK\x03\x04", "the file is a zip archive, not text; if it is a workbook, save each sheet as CSV"},
	{"\xD0\xCF\x11\xE0", "the file is an Office document, not text; if it is a workbook, save each sheet as CSV"},
	{"\x1F\x8B", "the file is compressed with gzip; unpack it first"},
}

var xmlDeclaration = regexp.MustCompile(`^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)["']`)

// detect tells the encoding from a file's first bytes, and the length of its byte-order mark.
func detect(head []byte, xml bool) (style Style, skip int, err error) {
	for _, signature := range binarySignatures {
		if bytes.HasPrefix(head, []byte(signature.bytes)) {
			return style, 0, &Error{Message: signature.message}
		}
	}
	style.Encoding = unmarkedUTF16(head)
	for _, mark := range byteOrderMarks {
		if bytes.HasPrefix(head, []byte(mark.bytes)) {
			style.Encoding, style.BOM, skip = mark.encoding, true, len(mark.bytes)
			break
		}
	}
	if !xml {
		return style, skip, nil
	}
	// Without its zero bytes, a declaration in UTF-16 or UTF-32 is ASCII.
	match := xmlDeclaration.FindSubmatch(bytes.ReplaceAll(head[skip:], []byte{0}, nil))
	if match == nil {
		return style, skip, nil
	}
	style.Declared = string(match[1])
	if style.BOM || style.Encoding != "" {
		return style, skip, nil // an editor that converts a file leaves its declaration as it was
	}
	name := canonicalName(style.Declared)
	if name == "" {
		return style, 0, &Error{1, fmt.Sprintf("unknown encoding %q; save the file as UTF-8", style.Declared)}
	}
	if !strings.HasPrefix(name, "UTF-") {
		style.Encoding = name
	}
	return style, 0, nil
}

// unmarkedUTF16 knows UTF-16 by the zero bytes of its ASCII characters, which all fall on one side.
func unmarkedUTF16(head []byte) string {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch enough := len(head) / 8; {
	case zeros[1] > enough && zeros[1] > 8*zeros[0]:
		return utf16LE
	case zeros[0] > enough && zeros[0] > 8*zeros[1]:
		return utf16BE
	}
	return ""
}
