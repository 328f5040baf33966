package textfile

import (
	"bytes"
	"errors"
	"io"
)

const (
	chunkSize = 64 << 10
	headSize  = 1024
)

// Reader streams a file as valid UTF-8 with "\n" line ends, no byte-order mark and no zero byte.
type Reader struct {
	source      io.Reader
	limit, size int64
	style       Style
	decode      decoder

	raw     []byte // read and not yet decoded
	buffer  []byte
	ready   []byte // the part of buffer not yet handed out
	atEOF   bool
	err     error
	lines   int
	afterCR bool
	sawUTF8 bool
}

// NewXMLReader streams at most MaxXML bytes of source, heeding the encoding that it declares.
// The declaration stays in the stream.
func NewXMLReader(source io.Reader) (*Reader, error) {
	return newReader(source, MaxXML, true)
}

func newReader(source io.Reader, limit int64, xml bool) (*Reader, error) {
	if knownSize(source) > limit {
		return nil, tooLarge(limit)
	}
	r := &Reader{source: source, limit: limit, raw: make([]byte, 0, chunkSize)}
	if err := r.readChunk(); err != nil {
		return nil, err
	}
	style, skip, err := detect(r.raw[:min(len(r.raw), headSize)], xml)
	if err != nil {
		return nil, err
	}
	r.style = style
	r.consume(skip)
	r.decode = r.decoder()
	return r, nil
}

// Style is complete only at the end of the file, since any byte may prove that it is not UTF-8.
func (r *Reader) Style() Style { return r.style }

func (r *Reader) Read(p []byte) (int, error) {
	for len(r.ready) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.err = r.fill()
	}
	n := copy(p, r.ready)
	r.ready = r.ready[n:]
	return n, nil
}

func (r *Reader) fill() error {
	if err := r.readChunk(); err != nil {
		return err
	}
	text, used, fault := r.decode(r.buffer[:0], r.raw)
	r.consume(used)
	if zero := bytes.IndexByte(text, 0); zero >= 0 {
		text, fault = text[:zero], "the file holds a zero byte, so it is not text"
	}
	r.buffer = text
	r.ready = r.unifyLineEnds(text)
	r.lines += bytes.Count(r.ready, []byte{'\n'})
	switch {
	case fault != "":
		return &Error{r.lines + 1, fault}
	case r.atEOF && len(r.raw) == 0:
		return io.EOF
	case r.atEOF && used == 0:
		return &Error{r.lines + 1, "the file ends in the middle of a character"}
	}
	return nil
}

func (r *Reader) readChunk() error {
	if r.atEOF {
		return nil
	}
	n, err := io.ReadFull(r.source, r.raw[len(r.raw):cap(r.raw)])
	r.raw = r.raw[:len(r.raw)+n]
	if r.size += int64(n); r.size > r.limit {
		return tooLarge(r.limit)
	}
	if r.atEOF = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF); r.atEOF {
		return nil
	}
	return err
}

func (r *Reader) consume(n int) {
	r.raw = r.raw[:copy(r.raw, r.raw[n:])]
}

// unifyLineEnds rewrites "\r\n" and "\r" in place, and notes the first line end in the style.
func (r *Reader) unifyLineEnds(text []byte) []byte {
	if !r.afterCR && bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	out, lines := text[:0], r.lines
	for _, b := range text {
		afterCR := r.afterCR
		r.afterCR = b == '\r'
		switch {
		case b == '\n' && afterCR:
			if lines == 1 {
				r.style.LineEnd = "\r\n"
			}
			continue
		case b == '\r':
			if lines == 0 {
				r.style.LineEnd = "\r"
			}
			b = '\n'
		}
		if b == '\n' {
			lines++
		}
		out = append(out, b)
	}
	return out
}
