package textfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"
)

func readXML(data string) (string, Style, error) {
	reader, err := NewXMLReader(strings.NewReader(data))
	if err != nil {
		return "", Style{}, err
	}
	text, err := io.ReadAll(reader)
	return string(text), reader.Style(), err
}

func TestDecodeAndEncodeBack(t *testing.T) {
	for name, test := range map[string]struct {
		saved string
		style Style
	}{
		"plain":          {"a é\nb\n", Style{}},
		"BOM":            {"\xEF\xBB\xBFa é\nb\n", Style{BOM: true}},
		"CRLF":           {"a é\r\nb\r\n", Style{LineEnd: "\r\n"}},
		"CR":             {"a é\rb\r", Style{LineEnd: "\r"}},
		"Windows-1252":   {"a \xE9\nb\n", Style{Encoding: windows1252, Guessed: true}},
		"UTF-16LE":       {"\xFF\xFEa\x00 \x00\xE9\x00\n\x00b\x00\n\x00", Style{Encoding: utf16LE, BOM: true}},
		"bare UTF-16BE":  {"\x00a\x00 \x00\xE9\x00\n\x00b\x00\n", Style{Encoding: utf16BE}},
		"bare UTF-16LE ": {"a\x00 \x00\xE9\x00\n\x00b\x00\n\x00", Style{Encoding: utf16LE}},
	} {
		text, style, err := Decode([]byte(test.saved))
		if text != "a é\nb\n" || style != test.style || err != nil {
			t.Errorf("%s: got %q, %+v, %v", name, text, style, err)
		}
		if saved, err := style.Encode(text); string(saved) != test.saved || err != nil {
			t.Errorf("%s: saved as %q, %v", name, saved, err)
		}
	}
}

func TestChunkBoundaries(t *testing.T) {
	for _, style := range []Style{
		{LineEnd: "\r\n"},
		{Encoding: utf16LE, BOM: true, LineEnd: "\r\n"},
		{Encoding: utf32BE, BOM: true},
	} {
		for pad := chunkSize - 10; pad < chunkSize; pad++ {
			want := strings.Repeat("x", pad) + "😀\né\n"
			saved, _ := style.Encode(want)
			if text, got, err := Decode(saved); text != want || got != style || err != nil {
				t.Fatalf("%+v after %d bytes: got %+v, %v", style, pad, got, err)
			}
		}
	}
}

func TestDeclaredEncodings(t *testing.T) {
	for _, test := range []struct{ declared, bytes, text, savedAs string }{
		{"utf-8", "é", "é", "utf-8"},
		{"Cp1252", "\x80", "€", "Cp1252"},
		{"ISO-8859-1", "\x80\xE9", "\u0080é", "ISO-8859-1"},
		{"ISO8859_15", "\xA4", "€", "ISO8859_15"},
		{"ASCII", "a", "a", "ASCII"},
		{"Shift_JIS", "\x93\xfa", "日", "Shift_JIS"},
		{"UTF-8", "\xE9", "é", "windows-1252"},
		{"UTF-16", "é", "é", "UTF-8"},
	} {
		head := `<?xml version="1.0" encoding="` + test.declared + `"?>`
		text, style, err := readXML(head + test.bytes)
		if text != head+test.text || style.XMLName() != test.savedAs || err != nil {
			t.Errorf("%s: got %q, %s, %v", test.declared, text, style.XMLName(), err)
		}
		if saved, err := style.Encode(text); string(saved) != head+test.bytes {
			t.Errorf("%s: saved as %q, %v", test.declared, saved, err)
		}
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	for saved, want := range map[string]string{
		"é\n\xE9 ":                 "line 2: the file mixes",
		"\xE9\n\né":                "line 3: the file mixes",
		"a\r\n\x81":                "line 2: byte 0x81",
		"some text\n\x00":          "line 2: the file holds a zero byte",
		"\xFF\xFEa\x00b":           "line 1: the file ends in the middle",
		"\xFF\xFE\x00\xD8a\x00":    "line 1: the file is not valid UTF-16",
		"\xCF\xF0\xE8\xE2\xE5\xF2": "line 1: the file is neither UTF-8 nor Windows-1252",
		"PK\x03\x04":               "the file is a zip archive",
		"<?xml encoding='nope'?>a": `line 1: unknown encoding "nope"`,
	} {
		if _, _, err := readXML(saved); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", saved, err, want)
		}
	}
}

func TestSizeLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sparse")
	if err := errors.Join(os.WriteFile(path, nil, 0o600), os.Truncate(path, MaxText+1)); err != nil {
		t.Fatal(err)
	}
	if _, _, err := ReadFile(path); err == nil || !strings.Contains(err.Error(), "limit of 256 MiB") {
		t.Errorf("file: got %v", err)
	}
	reader, _ := newReader(strings.NewReader(strings.Repeat("x", 3<<20)), 2<<20, false)
	if _, err := io.ReadAll(reader); err == nil || !strings.Contains(err.Error(), "limit of 2 MiB") {
		t.Errorf("stream: got %v", err)
	}
}

func FuzzXMLReader(f *testing.F) {
	f.Add("<?xml version='1.0' encoding='EUC-JP'?>\r\n\xc6\xfc")
	f.Add("\xFF\xFEa\x00\r\x00")
	f.Fuzz(func(t *testing.T, saved string) {
		text, _, err := readXML(saved)
		if err == nil && (!utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00")) {
			t.Errorf("got %q", text)
		}
	})
}
