package xmi

import (
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

// writeFeature writes a feature as an attribute, or leaves it for the element's content.
func (w *writer) writeFeature(o *store.Object, written *form, p *plan, a *attribute) {
	f, had := a.feature, a.before != ""
	v := o.Get(f)
	// Nearly always, a feature has one value, which goes where the file had it and needs no prefix.
	if had && !f.Many && written.details == nil && !v.IsNil() && o.Stated(f) && !f.Containment && !w.isOutside(v.Object()) {
		if !w.surveying {
			w.writeAttribute(o, p, a, []store.Value{v})
		}
		return
	}
	single := [1]store.Value{v}
	values := single[:]
	if f.Many {
		values = v.List()
	} else if v.IsNil() {
		values = nil
	}
	if f.Owner.Package == w.ecore && f.IsReference() && !had {
		values = w.withoutTwins(o, f, slices.Clone(values))
		if len(values) == 0 {
			return
		}
	}
	raw, spelt := written.spelling(f)
	if spelt && had && (!f.Many || o.Stated(f)) && w.writeSpelt(p, a, raw, values) {
		return
	}
	first := written.firstItem(f)
	switch stated := had || first != nil || spelt; {
	case !stated && (f.Transient || f.IsContainer() && (written.tag != nil || !o.IsRoot()) || w.omitted[end{o, f}]):
	case !o.IsSet(f) && (!stated || !o.Stated(f) || f.Many && first == nil):
	case w.fitsAttribute(p, a, values, first, raw):
		w.writeAttribute(o, p, a, values)
	case f.Many && f.Owner.Package != w.ecore:
		w.parts = append(w.parts, part{feature: f, values: v.List()})
	case !f.Many && len(values) == 0:
		w.parts = append(w.parts, part{feature: f, values: []store.Value{{}}})
	default:
		w.parts = append(w.parts, part{feature: f, values: slices.Clone(values)})
	}
}

func (w *writer) isOutside(target *store.Object) bool {
	return target != nil && target.Document() != w.document
}

func isLinked(child *store.Object) bool { return child == nil || child.IsRoot() || child.Proxy() != "" }

// fitsAttribute chooses between an attribute and elements: as the file had it, or else as EMF would.
func (w *writer) fitsAttribute(p *plan, a *attribute, values []store.Value, first *item, raw string) bool {
	f, had := a.feature, a.before != ""
	switch {
	case len(values) == 0:
		return f.Many && (first == nil || f.Unsettable) && f.Group == nil && (!w.extended || f.XML.Kind != meta.XMLElement)
	case f.Containment:
		return had && first == nil && !slices.ContainsFunc(values, func(v store.Value) bool { return !isLinked(v.Object()) })
	case !had && f.Name == "href" && !w.extended:
		return false // the attribute would make the object a link
	case !had && (f.Group != nil || f.XML.Kind == meta.XMLSimple && p.within.inText || f.XML.Kind == meta.XMLElement && w.extended):
		return false
	case !f.IsReference() && f.Many:
		splits := func(v store.Value) bool {
			return v.IsNil() || ecore.Format(f.Type, v) == "" || strings.Contains(ecore.Format(f.Type, v), " ")
		}
		return (had || w.extended && f.XML.Kind == meta.XMLAttribute) && first == nil && !slices.ContainsFunc(values, splits)
	case !f.IsReference():
		return first == nil && (had || !w.elements[f] && (f.XML.Kind != meta.XMLElement || !ecore.HasDialect(f.Owner.Package)))
	case slices.ContainsFunc(values, func(v store.Value) bool { return w.isOutside(v.Object()) }):
		wasOutside := strings.LastIndexByte(raw, '#') > 0
		return first == nil && (w.hrefsInAttributes || wasOutside || w.extended && f.XML.Kind == meta.XMLAttribute) && !w.hasDangling(values)
	}
	// Elements stay, unless they were there for a link to another file.
	return first == nil || first.tag.role == hrefElement && strings.IndexByte(first.raw, '#') > 0 && !w.leadsHome(first, values[0])
}

func (w *writer) leadsHome(it *item, v store.Value) bool {
	_, kept := w.outside.Href(v.Object(), string(xmlscan.AppendValue(nil, it.raw)))
	return kept
}

// hasDangling reports whether a link leads nowhere within the file, which only an href element may.
func (w *writer) hasDangling(values []store.Value) bool {
	return slices.ContainsFunc(values, func(v store.Value) bool {
		if target := v.Object(); target != nil && target.Proxy() != "" {
			href, _ := w.outside.Href(target, "")
			return strings.IndexByte(href, '#') <= 0
		}
		return false
	})
}

func (w *writer) writeAttribute(o *store.Object, p *plan, a *attribute, values []store.Value) {
	w.startAttribute(p, a)
	w.writeList(o, a.feature, values, listing{p.within.scope, a.style, a.quote()})
	w.out = append(w.out, a.quote())
}

// listing is how values are written side by side.
type listing struct {
	scope *scope
	style linkStyle
	quote byte
}

func (w *writer) writeList(o *store.Object, f *meta.Feature, values []store.Value, how listing) {
	for i, v := range values {
		if i > 0 {
			w.out = append(w.out, ' ')
		}
		var err error
		if f.IsReference() {
			err = w.writeLink(f, v.Object(), how)
		} else if !w.surveying {
			w.out, err = w.appendValue(w.out, f.Type, v, how.quote)
		}
		if err != nil {
			w.fail(o, f, err)
		}
	}
}

func (w *writer) writeLink(f *meta.Feature, target *store.Object, how listing) (err error) {
	start := len(w.out)
	switch {
	case target == nil || target.Document() == nil && target.Proxy() == "":
		return errHomeless
	case w.isOutside(target):
		if w.statesClass(f, target) && how.quote != 0 {
			// A name without a prefix would be taken for an id.
			if class := w.className(how.scope, target.Class()); strings.Contains(class, ":") {
				w.put(class, " ")
			}
		}
		href, _ := w.outside.Href(target, "")
		w.put(Escape(href, ""))
	case w.surveying:
	case how.style.hash:
		w.out = w.finder.appendFragment(append(w.out, '#'), target, how.style.path)
	default:
		w.out = w.finder.appendFragment(w.out, target, how.style.path)
	}
	w.out, err = w.escapeFrom(w.out, start, how.quote)
	return err
}

// statesClass reports whether a link to another file names its target's class. Unlike EMF, a proxy keeps its own.
func (w *writer) statesClass(f *meta.Feature, target *store.Object) bool {
	return target.Class() != f.Target && (f.Target.Abstract || w.xmiType || target.Proxy() != "")
}

// writeSpelt writes an attribute as the file had it, if that still says the same.
func (w *writer) writeSpelt(p *plan, a *attribute, raw string, values []store.Value) bool {
	if a.feature.IsReference() {
		text := unescaped(raw)
		moved, ok := w.respell(text, values)
		if !ok || strings.Contains(text, ":") && p.tag.scope != p.within.scope {
			return false
		}
		if moved != text {
			raw = w.escaped(moved, a.quote())
		}
	} else if !readsAs(a.feature, string(xmlscan.AppendValue(nil, raw)), values) {
		return false
	}
	w.put(a.before, raw)
	w.out = append(w.out, a.quote())
	return true
}

// respell checks that a list of links still leads to targets, and moves those that lead to other files along.
func (w *writer) respell(text string, targets []store.Value) (moved string, ok bool) {
	var all []string
	changed := false
	for t := range tokens(text) {
		if len(targets) == 0 || targets[0].Object() == nil {
			return "", false
		}
		href, target := t.text, targets[0].Object()
		if t.isHref() {
			href, ok = w.outside.Href(target, t.text)
		} else {
			ok = w.finder.Find(strings.TrimPrefix(t.text, "#")) == target
		}
		if !ok {
			return "", false
		}
		changed, targets = changed || href != t.text, targets[1:]
		all = append(all, strings.TrimPrefix(t.class+" "+href, " "))
	}
	if changed {
		text = strings.Join(all, " ")
	}
	return text, len(targets) == 0
}

// readsAs reports whether text, as all of an attribute, gives those values.
func readsAs(f *meta.Feature, text string, values []store.Value) bool {
	if !f.Many {
		return len(values) == 1 && readsAsOne(f.Type, text, values[0])
	}
	split := strings.FieldsFunc(text, func(r rune) bool { return r == ' ' })
	return slices.EqualFunc(split, values, func(word string, v store.Value) bool { return readsAsOne(f.Type, word, v) })
}

func readsAsOne(t *meta.DataType, text string, v store.Value) bool {
	read, _, err := ecore.ParseAsEMF(t, text)
	return err == nil && !v.IsNil() && ecore.Format(t, read) == ecore.Format(t, v)
}
