package outline

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// pending is a feature with links among its values.
type pending struct {
	file    *File
	owner   *store.Object
	feature *meta.Feature
	values  []value
}

// suggestionBudget bounds the names compared for suggestions, which would otherwise grow with mistakes times names.
const suggestionBudget = 2_000_000

type linker struct {
	names      *names
	candidates map[*meta.Class][]string
	compared   int
	// said keeps a mistake with one cause from being reported at every link.
	said map[cause]bool
}

type cause struct {
	class *meta.Class
	name  string
}

// PlaceRows gives rows their owners, once all files are read.
func (l *Loader) PlaceRows() {
	for _, table := range l.rows {
		table.place()
	}
	l.rows = nil
}

// Link ends the load, once all files are read: it gives rows their owners and links their targets.
func (l *Loader) Link() {
	l.PlaceRows()
	all := l.pending
	l.pending = nil
	if len(all) == 0 {
		return
	}
	k := &linker{names: newNames(l.Store), candidates: map[*meta.Class][]string{}, said: map[cause]bool{}}
	// Children from other files come first, as they count in the paths of other links.
	for _, containment := range [...]bool{true, false} {
		for _, p := range all {
			if p.feature.Containment == containment {
				k.resolve(p)
			}
		}
	}
	completeOpposites(slices.DeleteFunc(all, func(p pending) bool { return p.feature.Opposite == nil || p.feature.Containment }))
	if len(l.pending) > 0 { // a link led to one more file
		l.Link()
	}
}

func (k *linker) resolve(p pending) {
	var named store.Map
	stored := make([]store.Value, 0, len(p.values))
	for _, v := range p.values {
		if v.link != nil {
			target := k.target(p, v.link)
			if target == nil {
				p.owner.InitFaulty()
				continue
			}
			v.known = store.Ref(target)
			if len(p.values) > 1 && refusesRepeats(p.feature) && v.link.Kind == Scalar {
				if _, added := named.Intern(v.known); !added {
					p.file.Errorf(p.owner, v.link.Place, "%s names %q twice", p.feature.Name, v.link.Text)
					continue
				}
			}
		}
		stored = append(stored, v.known)
	}
	if p.feature.Many {
		p.owner.InitList(p.feature, stored)
	} else if len(stored) == 1 && (p.owner.Container() == nil || !p.feature.IsContainer()) {
		p.owner.Init(p.feature, stored[0])
	}
}

func refusesRepeats(f *meta.Feature) bool {
	return f.Many && f.IsReference() && !f.Containment && (f.Unique || f.Opposite != nil)
}

func (k *linker) target(p pending, n *Node) *store.Object {
	switch f := p.feature; {
	case n.Kind == Scalar:
		return k.byName(p, f, n)
	case n.Get(RefKey) != nil:
		return byURI(p, f, n)
	case n.Kind == List && !f.Many:
		p.file.Errorf(p.owner, n.Place, "%s takes the name of one %s, not a list", f.Name, f.Target.Name)
	default:
		p.file.Errorf(p.owner, n.Place, "%s takes the name of a %s that stands elsewhere, not %s", f.Name, f.Target.Name, n.describe())
	}
	return nil
}

func (k *linker) byName(p pending, f *meta.Feature, n *Node) *store.Object {
	found := k.names.find(p.file.Document, f.Target, n.Text)
	switch {
	case found.second != nil && k.firstTime(cause{f.Target, n.Text}):
		p.file.Errorf(nil, n.Place, "%s: more than one %s is named %q, at %v and %v%s",
			f.Name, f.Target.Name, n.Text, found.first.Pos(), found.second.Pos(), k.qualify(p, f, found.first))
	case found.first == nil && !p.file.Incomplete:
		k.unknown(p, f, n)
	}
	return found.first
}

func (k *linker) firstTime(c cause) bool {
	said := k.said[c]
	k.said[c] = true
	return !said
}

func (k *linker) qualify(p pending, f *meta.Feature, first *store.Object) string {
	if name := k.names.spell(p.file.Document, f.Target, first); name != "" {
		return fmt.Sprintf("; rename one, or write %q for the first", name)
	}
	return "; rename one"
}

func (k *linker) unknown(p pending, f *meta.Feature, n *Node) {
	candidates, ok := k.candidates[f.Target]
	if !ok {
		candidates = k.names.all(f.Target)
		k.candidates[f.Target] = candidates
	}
	var advice string
	switch separators := Separators(f); {
	case len(candidates) == 0 && !k.firstTime(cause{class: f.Target}):
		return
	case len(candidates) == 0:
		advice = fmt.Sprintf("; the files given have no named %s at all", f.Target.Name)
	case f.Many && k.isList(p, f, n.Text) && len(separators) > 0:
		advice = fmt.Sprintf("; put %s between the names", separators[0])
	case f.Many && k.isList(p, f, n.Text):
		advice = "; write several names as [a, b]"
	case k.compared < suggestionBudget:
		k.compared += len(candidates)
		advice = diag.DidYouMean(n.Text, candidates)
	}
	p.file.Errorf(p.owner, n.Place, "%s: no %s is named %q%s", f.Name, f.Target.Name, n.Text, advice)
}

func (k *linker) isList(p pending, f *meta.Feature, text string) bool {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,;", r) })
	return len(words) > 1 && !slices.ContainsFunc(words, func(word string) bool {
		return k.names.find(p.file.Document, f.Target, word).first == nil
	})
}

// byURI follows a $ref. One with a $class is taken at its word, as XMI's href is, even if it dangles or is of the
// wrong type: so any model that EMF loads can be spelt, and validate says what is wrong with it.
func byURI(p pending, f *meta.Feature, n *Node) *store.Object {
	r := p.file
	var stated *meta.Class
	for i, key := range n.Keys {
		if key.Name == ClassKey {
			var err error
			if stated, err = r.Classes.find(n.Items[i].Text, f.Target); err == nil {
				continue
			}
			if misfits := r.Classes.matches(n.Items[i].Text, nil); len(misfits) == 1 {
				stated = misfits[0]
			} else {
				r.Errorf(p.owner, key.Place, "%v", err)
			}
		} else if key.Name != RefKey {
			r.Errorf(p.owner, key.Place, "a link has only %s and %s, not %q", RefKey, ClassKey, key.Name)
		}
	}
	uri := n.Get(RefKey).Text
	if uri == "" {
		r.Errorf(p.owner, n.Place, "%s needs a URI, in quotes if it starts with #", RefKey)
		return nil
	}
	target, err := r.Links.Resolve(r.Document, uri, cmp.Or(stated, f.Target))
	switch {
	case err != nil && stated != nil:
		r.Warnf(n.Place, "%s: %v", f.Name, err)
		return r.Store.NewProxy(stated, r.Document.URI+uri)
	case err != nil:
		r.Errorf(p.owner, n.Place, "%s: %v", f.Name, err)
	case target.Proxy() != "":
		return target
	case f.Containment && target.Container() != nil && target.Container().Document() != r.Document:
		r.Warnf(n.Place, "%v is within %v already, so the link that %s has to it is not followed", target, target.Container(), f.Name)
		_, fragment, _ := strings.Cut(uri, "#")
		return r.Store.NewProxy(cmp.Or(stated, f.Target), target.Document().URI+"#"+fragment)
	case f.Containment && !canAdopt(p.owner, target):
		r.Errorf(p.owner, n.Place, "%s can't contain %v: only a root of another file can be contained by a link", f.Name, target)
	case target.Class().Is(f.Target):
		return target
	case target.Class() == stated && !f.Containment && f.Opposite == nil:
		r.Warnf(n.Place, "%s takes a %s, and %s is %v", f.Name, f.Target.Name, uri, target)
		return target
	default:
		r.Errorf(p.owner, n.Place, "%s takes a %s, and %s is %v", f.Name, f.Target.Name, uri, target)
	}
	return nil
}

func canAdopt(owner, child *store.Object) bool {
	for above := owner; above != nil; above = above.Container() {
		if above == child {
			return false
		}
	}
	return child.IsRoot() && !child.Document().Frozen() && child.Container() == nil && child.Document() != owner.Document()
}

// completeOpposites gives each link its other end, in document order, where no file stated that.
func completeOpposites(links []pending) {
	order := documentOrder{}
	slices.SortStableFunc(links, func(a, b pending) int { return cmp.Compare(order.of(a.owner), order.of(b.owner)) })
	for _, p := range links {
		back := p.feature.Opposite
		for _, v := range Values(p.owner, p.feature) {
			target := v.Object()
			switch {
			case target == nil || target.Proxy() != "" || target.Document().Linked || target.Refers(back, p.owner):
			case back.Containment && !canAdopt(target, p.owner):
				p.file.Errorf(p.owner, Place{Line: p.owner.Line}, "%s: %v does not contain this %s", p.feature.Name, target, p.owner.Class().Name)
			case back.Many || target.Get(back).IsNil():
				target.Init(back, store.Ref(p.owner))
			case target.Get(back).Object().Proxy() == "":
				p.file.Errorf(p.owner, Place{Line: int32(p.owner.FeaturePos(p.feature).Line)},
					"%s has %v, whose %s is %v", p.feature.Name, target, back.Name, target.Get(back).Object())
			}
		}
	}
}

// documentOrder numbers the objects of a document when it is first asked about one of them.
type documentOrder map[*store.Object]int

func (order documentOrder) of(o *store.Object) int {
	if _, ok := order[o]; !ok {
		for each := range o.Document().Objects() {
			order[each] = len(order)
		}
		if _, ok := order[o]; !ok {
			order[o] = len(order)
		}
	}
	return order[o]
}

// Values lists the values of any feature, a single nil included.
func Values(o *store.Object, f *meta.Feature) []store.Value {
	if f.Many {
		return o.Get(f).List()
	}
	return []store.Value{o.Get(f)}
}
