package xmi

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

// A part is the values of one feature that are yet to be written into an element's content.
type part struct {
	feature *meta.Feature
	values  []store.Value
	// lastItem takes all values that are left. It is -1 if no item is of this feature.
	lastItem int
}

// rank is where EMF writes a feature among the others of its class.
func rank(o *store.Object, f *meta.Feature) int { return o.Class().Slot(cmp.Or(f.Group, f)) }

// writeContent writes the parts from the given one on, in the order that the file had, and pops them.
func (w *writer) writeContent(o *store.Object, written *form, at place, from int) {
	// Children push parts of their own, which may move the stack but leaves this slice valid.
	parts := w.parts[from:]
	if len(parts) > 1 {
		slices.SortStableFunc(parts, func(a, b part) int { return rank(o, a.feature) - rank(o, b.feature) })
	}
	items := w.itemsOf(o, written, at, parts)
	for i := range parts {
		parts[i].lastItem = -1
		for j := len(items) - 1; j >= 0 && parts[i].lastItem < 0; j-- {
			if items[j].feature == parts[i].feature {
				parts[i].lastItem = j
			}
		}
	}
	for j := range items {
		it := &items[j]
		if it.feature == nil {
			w.writeKept(it.raw)
			continue
		}
		for i := range parts {
			p := &parts[i]
			if p.lastItem < 0 && len(p.values) > 0 && rank(o, p.feature) < rank(o, it.feature) {
				w.writeValues(o, written, p, len(p.values), at)
			} else if p.feature == it.feature {
				w.writeItem(o, written, it, p, at)
				if p.lastItem == j {
					w.writeValues(o, written, p, len(p.values), at)
				}
			}
		}
	}
	for i := range parts {
		w.writeValues(o, written, &parts[i], len(parts[i].values), at)
	}
	w.parts = w.parts[:from]
}

// itemsOf is the content as the file had it or, where feature maps say otherwise, as they do.
func (w *writer) itemsOf(o *store.Object, written *form, at place, parts []part) []item {
	var items []item
	var entries []store.Value
	if written.details != nil {
		items, entries = written.items, written.entries
	}
	if !at.inText && !slices.ContainsFunc(parts, func(p part) bool { return p.feature.Group != nil }) ||
		slices.EqualFunc(entries, entriesOf(o), store.Equal) {
		return items
	}
	items = slices.DeleteFunc(slices.Clone(items), func(it item) bool {
		return it.feature == nil && it.spelt || it.feature != nil && it.feature.Group != nil
	})
	for _, entry := range entriesOf(o) {
		if text, ok := strings.CutPrefix(entry.Text(), textEntry); ok {
			if at.depth > 0 {
				items = append(items, item{raw: w.escaped(text, 0)})
			}
		} else if it, ok := w.entryItem(o, entry.Text()); ok {
			items = append(items, it)
		} else {
			w.fail(o, nil, fmt.Errorf("the entry %q of a feature map names no feature, and does not begin with %q", entry.Text(), textEntry))
		}
	}
	return items
}

func (w *writer) entryItem(o *store.Object, entry string) (item, bool) {
	namespace, name, isGlobal := strings.Cut(strings.TrimPrefix(entry, "{"), "}")
	if !isGlobal {
		f := o.Class().Feature(entry)
		return item{feature: f}, f != nil
	}
	p := w.outside.Package(namespace)
	if p == nil || p.DocumentRoot() == nil || p.DocumentRoot().Feature(name) == nil {
		return item{}, false
	}
	global := p.DocumentRoot().Feature(name)
	holder := holderOf(o.Class(), global)
	return item{feature: holder, element: global}, holder != nil
}

func (w *writer) writeItem(o *store.Object, written *form, it *item, p *part, at place) {
	switch {
	case it.tag == nil:
		n := 0
		for _, v := range it.children {
			if child := v.Object(); child.Container() == o && child.ContainingFeature() == p.feature {
				n++
			}
		}
		if at.element = it.element; it.children == nil {
			n = 1
		}
		w.writeValues(o, written, p, min(n, len(p.values)), at)
	case it.tag.role == nilElement && p.feature.Many && p.feature.IsReference():
		w.writeLeaf(o, p.feature, store.Value{}, it, at) // the list has no value for it
	case len(p.values) > 0:
		n := w.writeLeafItem(o, it, p, at)
		p.values = p.values[n:]
	}
}

// writeLeafItem returns how many values the item took. The text of an element may hold several links.
func (w *writer) writeLeafItem(o *store.Object, it *item, p *part, at place) int {
	if it.tag.role == textLinkElement && it.tag.outer == at.scope {
		text := strings.Join(words(string(xmlscan.AppendText(nil, it.raw))), " ")
		n := min(len(slices.Collect(tokens(text))), len(p.values))
		if moved, ok := w.respell(text, p.values[:n]); ok && moved == text {
			at.feature, at.role, at.tag = p.feature, textLinkElement, it.tag
			w.writeElement(w.planFor(at), it, "", it.raw)
			return n
		}
	}
	w.writeValue(o, p.feature, p.values[0], it, at)
	return 1
}

func (w *writer) writeValues(o *store.Object, written *form, p *part, n int, at place) {
	values := p.values[:n]
	p.values = p.values[n:]
	if n > 0 && at.inText && p.feature.XML.Kind == meta.XMLSimple {
		w.writeSimpleContent(o, written, p.feature, values, at)
		return
	}
	for batch := range slices.Chunk(values, batchSize) {
		if p.feature.Containment {
			store.TouchTargets(batch)
		}
		for _, v := range batch {
			w.writeValue(o, p.feature, v, nil, at)
		}
	}
}

func (w *writer) writeSimpleContent(o *store.Object, written *form, f *meta.Feature, values []store.Value, at place) {
	w.beginContent()
	if raw, ok := written.spelling(f); ok {
		text := string(xmlscan.AppendText(nil, raw))
		if f.Many || f.IsReference() {
			text = strings.Join(words(text), " ")
		}
		if f.IsReference() {
			moved, same := w.respell(text, values)
			ok = same && moved == text
		} else {
			ok = readsAs(f, text, values)
		}
		if ok {
			w.put(raw)
			return
		}
	}
	if !values[0].IsNil() {
		w.writeList(o, f, values, listing{scope: at.scope, style: linkStyle{hash: !f.Local}})
	}
}

// writeValue writes one element. The item is what stood there before, or nil.
func (w *writer) writeValue(o *store.Object, f *meta.Feature, v store.Value, it *item, at place) {
	if child := v.Object(); f.Containment && !isLinked(child) {
		at.feature = f
		w.writeObject(child, at)
		return
	}
	if !f.Containment || !lodges(v.Object()) {
		w.writeLeaf(o, f, v, it, at)
	}
}

func (w *writer) writeLeaf(o *store.Object, f *meta.Feature, v store.Value, it *item, at place) {
	at.feature = f
	switch {
	case v.IsNil():
		at.role = nilElement
	case !f.IsReference():
		at.role = valueElement
	case w.extended && !f.Containment && f.XML.Kind == meta.XMLElement, it != nil && it.tag.role == textLinkElement:
		at.role = textLinkElement
	default:
		at.role = hrefElement
	}
	if it != nil && it.tag.role == at.role && it.tag.outer == at.scope {
		at.tag = it.tag
	} else {
		it = nil
	}
	switch at.role {
	case hrefElement:
		w.writeHref(o, v.Object(), it, at)
	case nilElement:
		w.writeElement(w.planFor(at), it, "", "")
	default:
		w.writeElement(w.planFor(at), it, "", w.leafText(o, v, it, at))
	}
}

func (w *writer) leafText(o *store.Object, v store.Value, it *item, at place) string {
	f := at.feature
	if it != nil && it.spelt && !f.IsReference() && readsAsOne(f.Type, string(xmlscan.AppendText(nil, it.raw)), v) {
		return it.raw
	}
	start := len(w.out)
	style := linkStyle{hash: !f.Local}
	if it != nil {
		style.hash = strings.Contains(it.raw, "#")
	}
	w.writeList(o, f, []store.Value{v}, listing{scope: at.scope, style: style})
	text := string(w.out[start:])
	w.out = w.out[:start]
	return text
}

func (w *writer) writeHref(o, target *store.Object, it *item, at place) {
	if target.Document() == nil && target.Proxy() == "" {
		w.fail(o, at.feature, errHomeless)
		return
	}
	spelt := ""
	if it != nil {
		spelt = string(xmlscan.AppendValue(nil, it.raw))
	}
	isIDRef := it != nil && it.tag.hasRole(idrefAttribute)
	if isIDRef {
		spelt = "#" + spelt
	}
	href, kept := w.outside.Href(target, spelt)
	switch {
	case kept && href == spelt:
		w.writeElement(w.planFor(at), it, it.raw, "")
		return
	case isIDRef && strings.HasPrefix(href, "#") && target.Class() == it.tag.class:
		href = href[1:]
	case isIDRef || !kept && (it == nil || target.Class() != it.tag.class || it.tag.keepsValues):
		if at.tag, it = nil, nil; w.alwaysType || w.statesClass(at.feature, target) {
			at.class = target.Class()
		}
	}
	p := w.planFor(at)
	w.writeElement(p, it, w.escaped(href, p.attributes[lastIndex(p.attributes, hrefAttribute, idrefAttribute)].quote()), "")
}

// writeElement writes an element that is no object. Both href and text are escaped.
func (w *writer) writeElement(p *plan, it *item, href, text string) {
	w.open(p)
	for i := range p.attributes {
		w.writeFixed(p, &p.attributes[i], href)
	}
	switch {
	case it != nil && it.rest != "":
		w.put(p.space, ">", text, it.rest)
	case text == "" && (it != nil || p.role != valueElement):
		w.put(p.space, "/>")
	default:
		w.put(p.space, ">", text, "</", p.name, ">")
	}
}
