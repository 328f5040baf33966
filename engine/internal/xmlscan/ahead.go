package xmlscan

import "io"

const (
	// tokensAlone is how far a document is scanned in the caller's goroutine. Most end before.
	tokensAlone = 1 << 13
	runLength   = 1 << 10
	runs        = 4
)

// Ahead is a Scanner that, in a large document, works ahead of its caller on another core.
type Ahead struct {
	scanner *Scanner
	scanned int
	current *run
	next    int
	// Runs go round: the scanning goroutine fills those of spent and sends them on ready.
	ready, spent chan *run
	stop         chan struct{}
}

// A run is tokens with copies of their bytes, and the error that ended it, if any.
type run struct {
	tokens []Token
	bytes  []byte
	attrs  []Attr
	err    error
}

// NewAhead returns a scanner of source that must be closed.
func NewAhead(source io.Reader) *Ahead { return &Ahead{scanner: New(source)} }

// Next is as Scanner.Next. It must not be called after an error or the token EOF.
func (a *Ahead) Next() (*Token, error) {
	if a.scanned < tokensAlone {
		a.scanned++
		return a.scanner.Next()
	}
	if a.ready == nil {
		a.start()
	}
	for a.next == len(a.current.tokens) {
		if a.current.err != nil {
			return nil, a.current.err
		}
		a.spent <- a.current
		a.current, a.next = <-a.ready, 0
	}
	a.next++
	return &a.current.tokens[a.next-1], nil
}

// Close returns once the source is no longer being read.
func (a *Ahead) Close() {
	if a.ready != nil {
		close(a.stop)
		for more := true; more; {
			_, more = <-a.ready
		}
	}
}

func (a *Ahead) start() {
	a.ready, a.spent, a.stop, a.current = make(chan *run, runs), make(chan *run, runs), make(chan struct{}), &run{}
	for range runs - 1 {
		a.spent <- &run{}
	}
	go func() {
		defer close(a.ready)
		for more := true; more; {
			select {
			case r := <-a.spent:
				more = r.fill(a.scanner)
				a.ready <- r
			case <-a.stop:
				return
			}
		}
	}()
}

// fill reports whether the document goes on.
func (r *run) fill(s *Scanner) bool {
	const enoughBytes = 256 << 10
	r.tokens, r.bytes, r.attrs = r.tokens[:0], r.bytes[:0], r.attrs[:0]
	for len(r.tokens) < runLength && len(r.bytes) < enoughBytes {
		var scanned *Token
		if scanned, r.err = s.Next(); r.err != nil {
			return false
		}
		r.tokens = append(r.tokens, *scanned)
		t, lead, attrs := &r.tokens[len(r.tokens)-1], len(r.bytes), len(r.attrs)
		r.bytes, r.attrs = append(append(r.bytes, t.Lead...), t.Raw...), append(r.attrs, t.Attrs...)
		t.Lead, t.Raw, t.Attrs = r.bytes[lead:lead+len(t.Lead)], r.bytes[lead+len(t.Lead):], r.attrs[attrs:]
		switch t.Kind {
		case Start:
			t.Name = t.Raw[len("<"):][:len(t.Name)]
		case End:
			t.Name = t.Raw[len("</"):][:len(t.Name)]
		case EOF:
			return false
		}
	}
	return true
}
