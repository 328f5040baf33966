package store

import "slices"

// Map maps values to values, by Equal, and keeps its keys in order of insertion. The nil Map is empty.
type Map struct {
	keys, values []Value
	// table is an open-addressed hash table of indexes into keys, plus one. Small maps go without.
	table []int32
}

const smallMap = 8

// Len is the number of keys.
func (m *Map) Len() int { return len(m.Keys()) }

// Keys are the keys, to be read only.
func (m *Map) Keys() []Value {
	if m == nil {
		return nil
	}
	return m.keys
}

// Values are the values in the order of Keys. Only the map's owner may change them.
func (m *Map) Values() []Value {
	if m == nil {
		return nil
	}
	return m.values
}

// Find is the index of key in Keys, or -1.
func (m *Map) Find(key Value) int {
	if m == nil || m.table == nil {
		return slices.IndexFunc(m.Keys(), func(k Value) bool { return Equal(k, key) })
	}
	return int(m.table[m.probe(key)]) - 1
}

func (m *Map) probe(key Value) uint64 {
	mask := uint64(len(m.table) - 1)
	at := Hash(key) & mask
	for m.table[at] != 0 && !Equal(m.keys[m.table[at]-1], key) {
		at = (at + 1) & mask
	}
	return at
}

// Get is the value of key, or nil.
func (m *Map) Get(key Value) Value {
	if i := m.Find(key); i >= 0 {
		return m.values[i]
	}
	return Value{}
}

// Intern is the index of key, which it adds with a nil value if it is new.
func (m *Map) Intern(key Value) (index int, added bool) {
	if m.table == nil {
		if i := m.Find(key); i >= 0 {
			return i, false
		}
	} else {
		at := m.probe(key)
		if m.table[at] != 0 {
			return int(m.table[at]) - 1, false
		}
		m.table[at] = int32(len(m.keys) + 1)
	}
	m.keys, m.values = append(m.keys, key), append(m.values, Value{})
	if len(m.keys) > smallMap && 2*len(m.keys) > len(m.table) {
		m.grow()
	}
	return len(m.keys) - 1, true
}

func (m *Map) grow() {
	m.table = make([]int32, max(4*smallMap, 2*len(m.table)))
	mask := uint64(len(m.table) - 1)
	for i, key := range m.keys {
		at := Hash(key) & mask
		for m.table[at] != 0 {
			at = (at + 1) & mask
		}
		m.table[at] = int32(i + 1)
	}
}

// Put sets the value of key.
func (m *Map) Put(key, value Value) {
	i, _ := m.Intern(key)
	m.values[i] = value
}

// Clone is a copy that can be changed without changing m.
func (m *Map) Clone() *Map {
	if m == nil {
		return &Map{}
	}
	return &Map{slices.Clone(m.keys), slices.Clone(m.values), slices.Clone(m.table)}
}

func (m *Map) equal(other *Map) bool {
	for i, key := range m.Keys() {
		if at := other.Find(key); at < 0 || !Equal(m.values[i], other.values[at]) {
			return false
		}
	}
	return m.Len() == other.Len()
}
