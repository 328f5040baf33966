package textfile

import (
	"bytes"
	"fmt"
	"io"

	"golang.org/x/text/transform"
)

// NewWriter returns a writer that takes UTF-8 with "\n" line ends and saves it in this style.
// Close flushes it and leaves target open. A character that fails Encodable is an error.
func (s Style) NewWriter(target io.Writer) io.WriteCloser {
	w := &writer{style: s, target: target, needsBOM: s.BOM}
	if codec := codecOf(s.Encoding); codec != nil {
		w.encoder = transform.NewWriter(target, codec.NewEncoder())
		w.target = w.encoder
	}
	return w
}

// Encode returns text as it is saved in this style.
func (s Style) Encode(text string) ([]byte, error) {
	if encodable := s.Encodable(); encodable != nil {
		for _, c := range text {
			if !encodable(c) {
				return nil, fmt.Errorf("%s has no character %q", s.Encoding, c)
			}
		}
	}
	var saved bytes.Buffer
	w := s.NewWriter(&saved)
	if _, err := io.WriteString(w, text); err != nil {
		return nil, err
	}
	err := w.Close()
	return saved.Bytes(), err
}

type writer struct {
	style    Style
	target   io.Writer
	encoder  *transform.Writer
	needsBOM bool
}

func (w *writer) Write(p []byte) (int, error) {
	text := p
	if w.style.LineEnd != "" {
		text = bytes.ReplaceAll(p, []byte("\n"), []byte(w.style.LineEnd))
	}
	if w.needsBOM {
		text, w.needsBOM = append([]byte("\uFEFF"), text...), false
	}
	if _, err := w.target.Write(text); err != nil {
		return 0, err
	}
	return len(p), nil
}

func (w *writer) Close() error {
	if w.encoder == nil {
		return nil
	}
	return w.encoder.Close()
}

// Write saves text in this style or, if its encoding lacks one of the characters, as UTF-8 with a byte-order mark.
func (s Style) Write(target io.Writer, text string) error {
	saved, err := s.Encode(text)
	if err != nil {
		if saved, err = (Style{BOM: true, LineEnd: s.LineEnd}).Encode(text); err != nil {
			return err
		}
	}
	_, err = target.Write(saved)
	return err
}
