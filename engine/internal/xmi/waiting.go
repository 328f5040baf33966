package xmi

import (
	"encoding/binary"
	"iter"
	"strings"

	"github.com/utplan/utplan/engine/internal/store"
)

// A block is a run of waiting links, packed tightly because a large file has millions. Each is its site,
// whether it has the next owner, its line within the owner's element, and its text.
type block struct {
	owners  []*store.Object
	numbers []byte
	texts   strings.Builder
}

func (r *Reading) newSite(s site) int {
	r.sites = append(r.sites, s)
	return len(r.sites) - 1
}

func (r *Reading) expect(owner *store.Object, site, line int, text []byte) {
	const blockSize = 64 << 10
	if len(r.blocks) == 0 {
		r.blocks = append(r.blocks, &block{})
	}
	b := r.blocks[len(r.blocks)-1]
	if b.texts.Len()+len(text) > blockSize {
		full := b
		b = &block{owners: make([]*store.Object, 0, len(full.owners)*9/8), numbers: make([]byte, 0, len(full.numbers)*9/8)}
		b.texts.Grow(blockSize)
		r.blocks = append(r.blocks, b)
	}
	head := uint64(site) << 1
	if len(b.owners) == 0 || b.owners[len(b.owners)-1] != owner {
		b.owners, head = append(b.owners, owner), head|1
	}
	for _, n := range [...]uint64{head, uint64(line - int(owner.Line)), uint64(len(text))} {
		b.numbers = binary.AppendUvarint(b.numbers, n)
	}
	b.texts.Write(text)
}

// waiting is the text of one attribute or element that holds links.
type waiting struct {
	*site
	owner *store.Object
	line  int
	raw   string
}

func (b *block) all(sites []site) iter.Seq[waiting] {
	return func(yield func(waiting) bool) {
		owners, numbers, texts := b.owners, b.numbers, b.texts.String()
		next := func() int {
			n, size := binary.Uvarint(numbers)
			numbers = numbers[size:]
			return int(n)
		}
		for w := (waiting{}); len(numbers) > 0; {
			head, line, size := next(), next(), next()
			if head&1 != 0 {
				w.owner, owners = owners[0], owners[1:]
			}
			w.site, w.line, w.raw, texts = &sites[head>>1], int(w.owner.Line)+line, texts[:size], texts[size:]
			if !yield(w) {
				return
			}
		}
	}
}
