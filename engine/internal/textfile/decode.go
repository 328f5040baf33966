package textfile

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"slices"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// A decoder appends the whole characters of src to dst, up to the first fault.
type decoder func(dst, src []byte) (text []byte, used int, fault string)

const mixedEncodings = "the file mixes UTF-8 with another encoding; retype the accented letters and save it as UTF-8"

func (r *Reader) decoder() decoder {
	switch r.style.Encoding {
	case "", asciiName:
		return r.decodeUTF8
	case utf16LE:
		return utf16Decoder(binary.LittleEndian)
	case utf16BE:
		return utf16Decoder(binary.BigEndian)
	}
	return r.tableDecoder()
}

func (r *Reader) decodeUTF8(dst, src []byte) ([]byte, int, string) {
	if !r.atEOF {
		src = withoutPartialRune(src)
	}
	valid := len(src)
	if !utf8.Valid(src) {
		valid = firstInvalid(src)
	}
	r.sawUTF8 = r.sawUTF8 || !isASCII(src[:valid])
	dst = append(dst, src[:valid]...)
	if valid == len(src) {
		return dst, valid, ""
	}
	if r.sawUTF8 || r.style.BOM {
		return dst, valid, mixedEncodings
	}
	r.style.Encoding, r.style.Guessed = windows1252, true
	r.decode = r.decodeGuessed
	dst, used, fault := r.decode(dst, src[valid:])
	return dst, valid + used, fault
}

// Western words have few accented letters in a row, and words of other scripts have nothing else.
const (
	longestAccentRun = 3
	noBreakSpace     = 0xA0
)

// decodeGuessed reads Windows-1252 for as long as the bytes bear that guess out.
func (r *Reader) decodeGuessed(dst, src []byte) ([]byte, int, string) {
	if !r.atEOF {
		src = withoutPartialRune(src)
	}
	run := 0
	for i, b := range src {
		if b < utf8.RuneSelf || b == noBreakSpace {
			run = 0
		} else if i == 0 || b != src[i-1] {
			run++
		}
		if run > longestAccentRun {
			return dst, i, "the file is neither UTF-8 nor Windows-1252, but seems to be in the code page of another script; save it as UTF-8"
		}
		// These lead UTF-8's Latin letters and punctuation, and no real word of Windows-1252.
		if b == 0xC2 || b == 0xC3 || b == 0xE2 {
			if _, size := utf8.DecodeRune(src[i:]); size > 1 {
				return dst, i, mixedEncodings
			}
		}
		c := charmap.Windows1252.DecodeByte(b)
		if c == utf8.RuneError {
			return dst, i, fmt.Sprintf("byte 0x%02X is neither UTF-8 nor Windows-1252; save the file as UTF-8", b)
		}
		dst = utf8.AppendRune(dst, c)
	}
	return dst, len(src), ""
}

// utf16Decoder stands in for x/text's, which replaces a broken pair without a word.
func utf16Decoder(order binary.ByteOrder) decoder {
	return func(dst, src []byte) ([]byte, int, string) {
		i := 0
		for ; i+2 <= len(src); i += 2 {
			c := rune(order.Uint16(src[i:]))
			if utf16.IsSurrogate(c) {
				if i+4 > len(src) {
					break
				}
				if c = utf16.DecodeRune(c, rune(order.Uint16(src[i+2:]))); c == utf8.RuneError {
					return dst, i, "the file is not valid UTF-16"
				}
				i += 2
			}
			dst = utf8.AppendRune(dst, c)
		}
		return dst, i, ""
	}
}

func (r *Reader) tableDecoder() decoder {
	transformer := codecOf(r.style.Encoding).NewDecoder()
	return func(dst, src []byte) ([]byte, int, string) {
		dst = slices.Grow(dst, utf8.UTFMax*len(src))
		// The only error left is a character cut short, which the next chunk completes.
		n, used, _ := transformer.Transform(dst[:cap(dst)], src, false)
		dst = dst[:n]
		if bad := bytes.Index(dst, []byte("\uFFFD")); bad >= 0 {
			return dst[:bad], used, "the file is not valid " + r.style.Encoding + ", the encoding that it declares"
		}
		return dst, used, ""
	}
}

func withoutPartialRune(src []byte) []byte {
	for i := len(src) - 1; i >= max(0, len(src)-utf8.UTFMax); i-- {
		if utf8.RuneStart(src[i]) {
			if !utf8.FullRune(src[i:]) {
				return src[:i]
			}
			break
		}
	}
	return src
}

func firstInvalid(src []byte) int {
	i := 0
	for i < len(src) {
		c, size := utf8.DecodeRune(src[i:])
		if c == utf8.RuneError && size == 1 {
			break
		}
		i += size
	}
	return i
}

func isASCII(src []byte) bool {
	var seen uint64
	for ; len(src) >= 8; src = src[8:] {
		seen |= binary.LittleEndian.Uint64(src)
	}
	for _, b := range src {
		seen |= uint64(b)
	}
	return seen&0x8080808080808080 == 0
}
