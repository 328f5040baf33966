// Package textfile turns the bytes of users' files into UTF-8 with "\n" line ends, and back.
//
// A byte-order mark decides the encoding, then the zero bytes of UTF-16, then an XML declaration.
// What none of them marks is UTF-8 if it can be, and otherwise Windows-1252.
package textfile

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"strings"
)

// Size limits in bytes. XML is streamed; other text is held in memory whole.
const (
	MaxXML  int64 = 4 << 30
	MaxText int64 = 256 << 20
)

// Error is a fault in a file's bytes. Line is 0 if it concerns the whole file.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Message)
}

// ReadFile returns the text of a file of at most MaxText bytes.
func ReadFile(path string) (string, Style, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", Style{}, err
	}
	defer func() { _ = file.Close() }()
	return Read(file)
}

// ReadXMLFile returns the text of an XML file of at most MaxText bytes, in the encoding that it declares.
func ReadXMLFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	text, _, err := readAll(file, true)
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

// Decode is Read for bytes in memory.
func Decode(data []byte) (string, Style, error) {
	return Read(bytes.NewReader(data))
}

// Read returns all of source, at most MaxText bytes, as text.
func Read(source io.Reader) (string, Style, error) {
	text, style, err := readAll(source, false)
	// Some Windows tools still end a file with Ctrl-Z.
	return strings.TrimSuffix(text, "\x1a"), style, err
}

func readAll(source io.Reader, isXML bool) (string, Style, error) {
	reader, err := newReader(source, MaxText, isXML)
	if err != nil {
		return "", Style{}, err
	}
	var text strings.Builder
	text.Grow(int(knownSize(source)))
	if _, err := io.Copy(&text, reader); err != nil {
		return "", Style{}, err
	}
	return text.String(), reader.Style(), nil
}

// knownSize is the size of a regular file, and 0 for any other source.
func knownSize(source io.Reader) int64 {
	if file, ok := source.(interface{ Stat() (os.FileInfo, error) }); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size()
		}
	}
	return 0
}

func tooLarge(limit int64) error {
	return &Error{Message: fmt.Sprintf("the file is larger than the limit of %d MiB", limit>>20)}
}
