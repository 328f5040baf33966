package xmi

import (
	"iter"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

// An Href is a link that may lead out of its file.
type Href struct {
	URI     string
	Feature *meta.Feature
	// Class is what the file says that the target is.
	Class *meta.Class
	Pos   diag.Pos
}

// A Resolver returns the target of a link, or a proxy for it.
type Resolver func(Href) *store.Object

// A site is a place in a kind of tag where links stand.
type site struct {
	feature *meta.Feature
	class   *meta.Class
	scope   *scope
	style   linkStyle
	// An href is one link, and neither it nor text needs unescaping any more.
	inHref, inText bool
}

// linking holds the links that wait until all objects are there.
type linking struct {
	sites    []site
	blocks   []*block
	standIns []*store.Object
	dropped  map[*store.Object]bool
	// paired are the ends with an opposite that the file stated, and containers those that lead to a container.
	paired     []end
	containers []statedContainer
	census     census
	finder     *Finder
	resolve    Resolver
}

// LinkChildren finds the objects that the file contains by link. Paths may lead through them, so this goes first.
func (r *Reading) LinkChildren(resolve Resolver) {
	for _, standIn := range r.standIns {
		if owner, f := standIn.Container(), standIn.ContainingFeature(); owner != nil && !r.dropped[owner] && owner.Refers(f, standIn) {
			child := resolve(Href{standIn.Proxy(), f, standIn.Class(), r.pos(int(standIn.Line))})
			if r.canContain(owner, f, child, int(standIn.Line)) {
				standIn.InitInstead(child)
			}
		}
	}
	r.standIns = nil
}

func (r *Reading) canContain(owner *store.Object, f *meta.Feature, child *store.Object, line int) bool {
	for around := owner; around != nil; around = around.Container() {
		if around == child {
			r.errorf(owner, line, "by %v, %v would contain itself", f, child)
			return false
		}
	}
	if child.Container() != nil {
		r.errorf(owner, line, "%v can't contain %v, which is within %v already", f, child, child.Container())
	}
	return child.Container() == nil
}

// Link sets all other references. The finder is that of the reading's document.
func (r *Reading) Link(finder *Finder, resolve Resolver) {
	r.finder, r.resolve, finder.census = finder, resolve, r.census
	var links []waiting
	var fragments []string
	var targets []*store.Object
	for i, b := range r.blocks {
		links, fragments = slices.AppendSeq(links[:0], b.all(r.sites)), fragments[:0]
		for _, w := range links {
			fragment, hash := strings.CutPrefix(w.raw, "#")
			if w.inHref || w.inText || w.style != styleOf(hash, fragment) {
				fragment = ""
			}
			fragments = append(fragments, fragment)
		}
		targets = finder.findUsual(targets[:0], fragments)
		// In a loop of its own, the processor fetches many targets at once.
		for j, target := range targets {
			if target != nil && !target.Class().Is(links[j].feature.Target) {
				targets[j] = nil
			}
		}
		for j, w := range links {
			r.link(w, targets[j])
		}
		r.blocks[i] = nil
	}
	r.blocks, finder.tree = nil, nil
}

// link sets what w holds. The target is nil unless w is one link of the usual kind, to an object that fits.
func (r *Reading) link(w waiting, target *store.Object) {
	switch {
	case r.dropped != nil && r.dropped[w.owner]:
	case target != nil && r.learned.links:
		r.connect(w, target)
	case w.inHref:
		r.connect(w, r.resolve(Href{strings.Clone(w.raw), w.feature, w.class, r.pos(w.line)}))
	default:
		r.linkAll(w)
	}
}

func styleOf(hash bool, fragment string) linkStyle {
	return linkStyle{hash, strings.HasPrefix(fragment, "/")}
}

// A token is one link of a list. Its class is the name that stood before it, if any.
type token struct{ class, text string }

func (t token) isHref() bool { return strings.IndexByte(t.text, '#') > 0 }

// tokens splits a list of links. A word with a colon and no # is the class of the next, unless it is the last.
func tokens(text string) iter.Seq[token] {
	return func(yield func(token) bool) {
		var t token
		for text = strings.Trim(text, " "); text != ""; text = strings.TrimLeft(text, " ") {
			t.text, text, _ = strings.Cut(text, " ")
			if next, _, _ := strings.Cut(strings.TrimLeft(text, " "), " "); strings.Contains(next, "#") &&
				t.class == "" && t.text[0] != '/' && strings.Contains(t.text, ":") && !strings.Contains(t.text, "#") {
				t.class = t.text
				continue
			}
			if !yield(t) {
				return
			}
			t.class = ""
		}
	}
}

// unescaped is a raw attribute value as text in which only spaces separate links.
func unescaped(raw string) string {
	for i := range len(raw) {
		if raw[i] == '&' || raw[i] < ' ' {
			return strings.Join(words(string(xmlscan.AppendValue(nil, raw))), " ")
		}
	}
	return raw
}

func (r *Reading) linkAll(w waiting) {
	text := w.raw
	if w.inText {
		text = strings.Join(words(text), " ")
	} else {
		text = unescaped(text)
	}
	regular, length := text == w.raw, -1
	for t := range tokens(text) {
		length += len(t.text) + len(" ")
		regular = r.linkOne(w, t) && regular
	}
	if length < 0 && w.feature.Many {
		w.owner.InitList(w.feature, w.owner.Get(w.feature).List())
	}
	if (!regular || length != len(text)) && !w.inText {
		r.layout.spell(w.owner, w.feature, w.raw)
	}
}

// linkOne reports whether the writer would spell the link as the file does.
func (r *Reading) linkOne(w waiting, t token) bool {
	if t.isHref() {
		class := w.feature.Target
		if w.class != nil {
			class = w.class
		}
		if t.class != "" {
			if named, err := r.classNamed(w.scope, t.class); err == nil {
				class = named
			}
		}
		if !r.learned.hrefs && !w.inText {
			r.learned.hrefs, r.layout.hrefsInAttributes = true, true
		}
		r.connect(w, r.resolve(Href{strings.Clone(t.text), w.feature, class, r.pos(w.line)}))
		return false
	}
	fragment, hash := strings.CutPrefix(t.text, "#")
	if !r.learned.links {
		r.learned.links, r.layout.links.hash = true, hash
	}
	target, regular := r.finder.find(fragment)
	switch {
	case target == nil && (r.Broken || r.layout.extract):
		// The target may well be in the part that was not read.
		w.owner.InitFaulty()
	case target == nil:
		r.errorf(w.owner, w.line, "%s of %v leads to %.200q, which is not in this file%s", w.feature.Name, w.owner, t.text, r.suggestID(fragment))
	case target.Class().Is(w.feature.Target) || target.Proxy() != "":
		r.connect(w, target)
	case w.feature.Many:
		// EMF checks the class of a single value only.
		r.warnf(w.line, "%v needs the class %s, and leads to %v", w.feature, w.feature.Target.Name, target)
		r.connect(w, target)
	default:
		r.errorf(w.owner, w.line, "%v needs the class %s, and leads to %v", w.feature, w.feature.Target.Name, target)
	}
	return regular && w.style == styleOf(hash, fragment)
}

func (r *Reading) suggestID(wrong string) string {
	const mostSuggestions = 20 // each costs a pass over the file
	if r.errors > mostSuggestions || strings.HasPrefix(wrong, "/") {
		return ""
	}
	return diag.DidYouMean(wrong, r.finder.ids())
}

func (r *Reading) connect(w waiting, target *store.Object) {
	f := w.feature
	switch {
	case f.IsContainer():
		r.containers = append(r.containers, statedContainer{end{w.owner, f}, target, w.line})
		return
	case f.Containment && !r.canContain(w.owner, f, target, w.line):
		return
	case f.Opposite != nil && !f.Containment && (len(r.paired) == 0 || r.paired[len(r.paired)-1] != end{w.owner, f}):
		r.paired = append(r.paired, end{w.owner, f})
	}
	w.owner.Init(f, store.Ref(target))
}
