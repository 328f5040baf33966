package store

import "unsafe"

const hugePage = 2 << 20

// batch is how many objects to make room for at once: few in a small store, and many huge pages in a large one.
func (s *Store) batch() int {
	const smallest, usual, large = 16, 1 << 10, 1 << 16
	if s.serial >= large {
		return 2 * large
	}
	return min(max(int(s.serial), smallest), usual)
}

// newSlab asks for huge pages where a slab can fill some. In a large model a link leads to another page nearly
// every time, and finding an ordinary page takes longer than reading from it.
func newSlab[T any](n int) []T {
	slab := make([]T, n)
	if size := n * int(unsafe.Sizeof(slab[0])); size >= 2*hugePage {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(&slab[0])), size))
	}
	return slab
}
