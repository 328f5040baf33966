package watch

import "github.com/utplan/utplan/engine/internal/store"

// subscription is a cell in the list of one fact's subscribers.
type subscription struct {
	watcher    Watcher
	generation uint32
	next       cell
	collects   bool
}

func (s *subscription) lapsed() bool { return s.watcher.Generation() != s.generation }

// cell numbers a subscription from 1.
type cell int32

// lists has the subscribers of every fact. A watcher never unsubscribes: it changes its generation, and its cells
// are freed when their fact is next announced or, at the latest, by a sweep.
type lists struct {
	topics []topicLists
	// pages never move, so a pointer to a cell's next stays good.
	pages []*[pageSize]subscription
	made  int
	free  cell
	// credit is how many cells may be taken before a sweep has paid for itself.
	credit int
}

const pageSize = 256

// topicLists has the first cell for each fact of a topic. Most facts are told apart by their subject alone,
// and so need no hashing.
type topicLists struct {
	bySubject []cell
	byKey     map[uint64]cell
}

func (l *lists) at(c cell) *subscription { return &l.pages[(c-1)/pageSize][(c-1)%pageSize] }

// key is 0 for a fact that has only a subject, or none.
func (f Fact) key() uint64 {
	const half = 32
	if f.Other != nil {
		return uint64(f.subject())<<half | uint64(f.Other.Serial()) | 1<<63
	}
	return uint64(f.Key)
}

func (f Fact) subject() int {
	if f.Subject == nil {
		return 0
	}
	return f.Subject.Serial()
}

func (l *lists) first(fact Fact) cell {
	if int(fact.Topic) >= len(l.topics) {
		return 0
	}
	topic := &l.topics[fact.Topic]
	if key := fact.key(); key != 0 {
		return topic.byKey[key]
	}
	if subject := fact.subject(); subject < len(topic.bySubject) {
		return topic.bySubject[subject]
	}
	return 0
}

func grown[T any](s []T, index int) []T {
	if index < len(s) {
		return s
	}
	return append(s, make([]T, index+1-len(s))...)
}

func (l *lists) setFirst(fact Fact, c cell) {
	l.topics = grown(l.topics, int(fact.Topic))
	switch topic, key := &l.topics[fact.Topic], fact.key(); {
	case key == 0:
		topic.bySubject = grown(topic.bySubject, fact.subject())
		topic.bySubject[fact.subject()] = c
	case c == 0:
		delete(topic.byKey, key)
	case topic.byKey == nil:
		topic.byKey = map[uint64]cell{key: c}
	default:
		topic.byKey[key] = c
	}
}

func (l *lists) subscribe(fact Fact, s subscription) {
	if l.credit--; l.credit < 0 {
		l.sweep()
	}
	if s.next = l.first(fact); s.next != 0 {
		if latest := l.at(s.next); latest.watcher == s.watcher && latest.collects == s.collects {
			latest.generation = s.generation
			return
		}
	}
	c := l.free
	if c != 0 {
		l.free = l.at(c).next
	} else {
		if l.made%pageSize == 0 {
			l.pages = append(l.pages, new([pageSize]subscription))
		}
		l.made++
		c = cell(l.made)
	}
	*l.at(c) = s
	l.setFirst(fact, c)
}

// filter frees the cells of a list that have lapsed or that keep refuses, and gives its new first cell.
func (l *lists) filter(first cell, keep func(*subscription) bool) cell {
	for link := &first; *link != 0; {
		c, s := *link, l.at(*link)
		if !s.lapsed() && keep(s) {
			link = &s.next
			continue
		}
		*link, *s, l.free = s.next, subscription{next: l.free}, c
	}
	return first
}

func (l *lists) sweep() {
	const least = 1 << 16
	l.credit = least
	keep := func(*subscription) bool {
		l.credit += 2
		return true
	}
	for _, topic := range l.topics {
		l.credit += len(topic.bySubject) / 4
		for subject, first := range topic.bySubject {
			if first != 0 {
				topic.bySubject[subject] = l.filter(first, keep)
			}
		}
		for key, first := range topic.byKey {
			if topic.byKey[key] = l.filter(first, keep); topic.byKey[key] == 0 {
				delete(topic.byKey, key)
			}
		}
	}
}

// Announce tells a fact's subscribers that it has changed. Collectors hear only of a candidate that is not nil.
func (l *lists) Announce(fact Fact, candidate *store.Object) {
	first := l.first(fact)
	if first == 0 {
		return
	}
	rest := l.filter(first, func(s *subscription) bool {
		if !s.collects {
			s.watcher.Wake()
		} else if candidate != nil {
			s.watcher.(Collector).Offer(candidate) //nolint:forcetypeassert // only Collect sets collects
		}
		return s.collects
	})
	if rest != first {
		l.setFirst(fact, rest)
	}
}
