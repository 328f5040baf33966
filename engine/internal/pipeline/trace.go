package pipeline

import (
	"github.com/utplan/utplan/engine/internal/ir"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
)

// trace is what rules have made from each source, in all stages so far.
type trace struct {
	bySerial []*link
	// shared has the sources that are parts of a metamodel, and so have no serial number.
	shared map[*store.Object]*link
}

// link is one application of a rule.
type link struct {
	// rule is the rule's place, which is the same in all stages that import it.
	rule    syntax.Pos
	targets []store.Value
	next    *link
}

func (t *trace) first(source *store.Object) *link {
	if serial := source.Serial(); serial != 0 && serial < len(t.bySerial) {
		return t.bySerial[serial]
	}
	return t.shared[source]
}

func (t *trace) find(source *store.Object, rule *ir.Rule) *link {
	l := t.first(source)
	for l != nil && l.rule != rule.Pos {
		l = l.next
	}
	return l
}

func (t *trace) add(source *store.Object, l *link) {
	switch last, serial := t.first(source), source.Serial(); {
	case last != nil:
		for last.next != nil {
			last = last.next
		}
		last.next = l
	case serial != 0:
		t.bySerial = append(t.bySerial, make([]*link, max(serial+1-len(t.bySerial), 0))...)
		t.bySerial[serial] = l
	case t.shared == nil:
		t.shared = map[*store.Object]*link{source: l}
	default:
		t.shared[source] = l
	}
}
