// Package watch remembers which computation read which fact about a store, and wakes it when the fact changes.
// It is what makes the cost of a firing follow what the firing changed.
package watch

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// Topic is a kind of fact, together with the feature, class, variable or index that it is about.
type Topic uint32

// The kinds of facts, each with the objects that single one out.
const (
	// Value is Subject's value of a feature.
	Value Topic = iota + 1
	// Holds is whether Subject's reference list holds Other.
	Holds
	// Referred is which objects refer to Subject by a feature.
	Referred
	// AnyValue is the value of a feature in all objects.
	AnyValue
	// Born and Died are the growing and the shrinking of a class's extent.
	Born
	Died
	// Alive, Container and ID are about Subject.
	Alive
	Container
	ID
	// Variable is a stage's variable.
	Variable
	// Bucket is which objects have entered an index under Key.
	Bucket

	kindBits = 4
)

// About is the topic of this kind for the thing numbered id.
func (t Topic) About(id int) Topic { return t.Kind() | Topic(id)<<kindBits }

// Kind is the topic without what it is about.
func (t Topic) Kind() Topic { return t & (1<<kindBits - 1) }

// As is the topic of another kind about the same thing.
func (t Topic) As(kind Topic) Topic { return t - t.Kind() + kind }

// Fact is something that a computation read.
type Fact struct {
	Subject, Other *store.Object
	Topic          Topic
	Key            uint32
}

// Watcher is a computation whose result is kept.
type Watcher interface {
	// Generation changes whenever the watcher drops all its subscriptions.
	Generation() uint32
	// Wake tells that a watched fact has changed.
	Wake()
}

// Collector is a Watcher of a set, which is told of each object that may have joined the set.
type Collector interface {
	Watcher
	Offer(candidate *store.Object)
}

// Table holds the subscriptions of one stage.
type Table struct {
	lists
	features map[*meta.Feature]int
	classes  []*meta.Class
}

// NewTable makes an empty table.
func NewTable() *Table {
	return &Table{features: map[*meta.Feature]int{}}
}

// Feature is the Value topic of f.
func (t *Table) Feature(f *meta.Feature) Topic {
	id, ok := t.features[f]
	if !ok {
		id = len(t.features)
		t.features[f] = id
	}
	return Value.About(id)
}

// Class is the Born topic of c.
func (t *Table) Class(c *meta.Class) Topic {
	if !slices.Contains(t.classes, c) {
		t.classes = append(t.classes, c)
	}
	return Born.About(slices.Index(t.classes, c))
}

// Watch wakes w once when any of the facts changes. Where they are many of the store's objects, it watches whole
// features instead, so that n scans of an extent take memory for n and not for n squared.
func (t *Table) Watch(w Watcher, facts []Fact, storeSize int) {
	const few, share = 64, 8
	coarse := len(facts) > few+storeSize/share
	s := subscription{watcher: w, generation: w.Generation()}
	for _, fact := range facts {
		if kind := fact.Topic.Kind(); coarse && (kind == Value || kind == Holds) {
			fact = Fact{Topic: fact.Topic.As(AnyValue)}
		}
		t.subscribe(fact, s)
	}
}

// Collect offers c the object behind each change of the fact, until c's generation changes.
func (t *Table) Collect(c Collector, fact Fact) {
	t.subscribe(fact, subscription{watcher: c, generation: c.Generation(), collects: true})
}

// Changed announces the facts that a change of the store touches.
func (t *Table) Changed(c store.Change) {
	if len(t.topics) == 0 {
		return
	}
	switch o := c.Object; {
	case c.Kind == store.Created:
		t.announceExtents(Born, o)
	case c.Kind == store.Deleted:
		t.announceExtents(Died, o)
		t.Announce(Fact{Subject: o, Topic: Alive}, nil)
	case c.Kind == store.Moved:
		t.Announce(Fact{Subject: o, Topic: Container}, nil)
	case c.Feature == nil:
		t.Announce(Fact{Subject: o, Topic: ID}, nil)
	default:
		t.announceFeature(c)
	}
}

func (t *Table) announceExtents(kind Topic, o *store.Object) {
	for id, class := range t.classes {
		if o.Class().Is(class) {
			t.Announce(Fact{Topic: kind.About(id)}, o)
		}
	}
}

func (t *Table) announceFeature(c store.Change) {
	id, ok := t.features[c.Feature]
	if !ok {
		return
	}
	target := c.Value.Object()
	t.Announce(Fact{Subject: c.Object, Topic: Value.About(id)}, target)
	t.Announce(Fact{Topic: AnyValue.About(id)}, c.Object)
	if target != nil {
		t.Announce(Fact{Subject: c.Object, Other: target, Topic: Holds.About(id)}, nil)
		t.Announce(Fact{Subject: target, Topic: Referred.About(id)}, c.Object)
	}
}
