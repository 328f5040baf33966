package xmi

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

// Surroundings are what the writer needs to know of other files.
type Surroundings interface {
	// Href is a link to target from the file's new place. It is spelt, or that moved along, if that still leads there.
	Href(target *store.Object, spelt string) (href string, kept bool)
	// Location is a schema location of the file, as seen from its new place.
	Location(spelt string) string
	// Profile is the schema location of a package that a UML profile defines, and "" for any other.
	Profile(*meta.Package) string
	// Package is the package of a namespace, or nil.
	Package(namespace string) *meta.Package
	// Untouched reports whether the document holds just what its file said.
	Untouched() bool
}

const flushSize = 64 << 10

type writer struct {
	*Layout
	escaper
	document *store.Document
	finder   *Finder
	outside  Surroundings
	ecore    *meta.Package
	target   io.Writer
	out      []byte
	err      error

	// The root element declares the namespaces, so a first pass, which writes nothing, finds those to add.
	surveying bool
	added     []binding
	topScope  *scope
	tops      int

	plans     []*plan
	planCache map[place]*plan
	omitted   map[end]bool
	// unclosed is the start tag that waits to learn whether its element is empty.
	unclosed *plan
	// lineStart and column tell how long the line is, for wrapping.
	lineStart, column int
	// parts holds, for each open element, the features that go into its content.
	parts []part
}

// Write writes d in the given ways. The finder is that of d.
func Write(target io.Writer, d *store.Document, l *Layout, finder *Finder, outside Surroundings) error {
	ways := *l
	ways.locations = slices.Clone(l.locations)
	encoded := l.text.NewWriter(target)
	w := &writer{
		Layout: &ways, ecore: ecore.Package(), document: d, finder: finder, outside: outside, target: encoded, omitted: l.omittedEnds(),
		escaper: escaper{l.text.Encodable(), strings.Contains(l.prolog[:min(len(l.prolog), len(`<?xml version = "1.1"`))], "1.1")},
		plans:   make([]*plan, l.tagCount), planCache: map[place]*plan{},
	}
	if w.topScope = (&scope{}); l.top != nil {
		w.topScope = l.top.scope
	}
	passes := []bool{true, false}
	if l.top != nil && outside.Untouched() {
		passes = passes[1:] // the file declares what it needs
	}
	for _, w.surveying = range passes {
		w.out, w.tops = append(w.out[:0], l.prolog...), 0
		w.writeRoots()
		w.out = append(w.out, l.epilog...)
		w.flush()
	}
	return cmp.Or(w.err, encoded.Close())
}

func (w *writer) fail(o *store.Object, f *meta.Feature, err error) {
	switch {
	case w.err != nil || err == nil:
	case f == nil:
		w.err = fmt.Errorf("%v: %w", o, err)
	default:
		w.err = fmt.Errorf("%s of %v: %w", f.Name, o, err)
	}
}

func (w *writer) flush() {
	if !w.surveying && w.err == nil {
		_, w.err = w.target.Write(w.out)
	}
	w.out, w.lineStart = w.out[:0], 0
}

func (w *writer) put(texts ...string) {
	for _, text := range texts {
		w.out = append(w.out, text...)
	}
}

func (w *writer) putEscaped(text string, quote byte) (err error) {
	w.out, err = w.escapeFrom(append(w.out, text...), len(w.out), quote)
	return err
}

func (w *writer) writeRoots() {
	roots := w.document.Roots()
	switch {
	case len(roots) == 1 && roots[0].Class().IsDocumentRoot():
		w.extended = true
		w.writeDocumentRoot(roots[0])
	case len(roots) == 1 && w.wrapper.tag == nil:
		w.writeObject(roots[0], place{})
	default:
		w.writeWrapper(roots)
	}
}

func (w *writer) writeDocumentRoot(o *store.Object) {
	for _, f := range o.Class().Features {
		if f.XML.Kind == meta.XMLElement && o.IsSet(f) {
			w.parts = append(w.parts, part{feature: f, values: end{o, f}.values()})
		}
	}
	w.writeContent(o, w.formOf(o), place{}, 0)
	if w.tops != 1 {
		w.fail(o, nil, fmt.Errorf("an XML file has one root element, and this has %d", w.tops))
	}
}

func (w *writer) writeWrapper(roots []*store.Object) {
	p := w.planFor(place{tag: w.wrapper.tag, role: wrapperElement})
	w.open(p)
	for i := range p.attributes {
		w.writeFixed(p, &p.attributes[i], "")
	}
	w.unclosed = p
	if w.wrapper.details != nil {
		for _, it := range w.wrapper.items {
			if it.children == nil {
				w.writeKept(it.raw)
			}
			for _, v := range it.children {
				if o := v.Object(); o.IsRoot() && o.Document() == w.document && len(roots) > 0 {
					w.writeObject(roots[0], p.within)
					roots = roots[1:]
				}
			}
		}
	}
	for _, o := range roots {
		w.writeObject(o, p.within)
	}
	w.close(p, &w.wrapper)
}

func (w *writer) writeKept(raw string) {
	w.beginContent()
	w.put(raw)
}

// beginContent ends the start tag of the element that is about to get content.
func (w *writer) beginContent() {
	if w.unclosed != nil {
		w.put(w.unclosed.space, ">")
		w.unclosed = nil
	}
}

func (w *writer) open(p *plan) {
	w.beginContent()
	if len(w.out) >= flushSize {
		w.flush()
	}
	if p.depth == 0 {
		w.tops++
	}
	w.put(p.lead, "<", p.name)
	w.lineStart, w.column = len(w.out), p.column
}

func (w *writer) close(p *plan, written *form) {
	isEmpty, closing := w.unclosed != nil, written.closing
	switch {
	case isEmpty && (written.tag == nil || written.tag.empty || written.hadContent && strings.TrimSpace(closing) == ""):
		w.put(p.space, "/>")
		w.unclosed = nil
		return
	case p.within.inText:
	case written.tag == nil || !isEmpty && !written.hadContent && closing == "":
		closing = p.closing
	default:
		closing = w.reindent(closing, written.tag.depth, p.depth)
	}
	w.beginContent()
	w.put(closing, "</", p.name, written.endSpace, ">")
}

var errTooDeep = fmt.Errorf("it lies deeper than the limit of %d nested elements", xmlscan.MaxDepth)

func (w *writer) writeObject(o *store.Object, at place) {
	if at.depth >= xmlscan.MaxDepth {
		w.fail(o, nil, errTooDeep)
	}
	if w.err != nil {
		return
	}
	written := w.formOf(o)
	at.tag, at.class, at.role = written.tag, o.Class(), objectElement
	p, parts := w.planFor(at), len(w.parts)
	w.open(p)
	for i := range p.attributes {
		switch a := &p.attributes[i]; {
		case a.role == featureAttribute:
			if a.before != "" || written.details != nil || o.Stated(a.feature) {
				w.writeFeature(o, written, p, a)
			}
		case a.role != idAttribute:
			w.writeFixed(p, a, "")
		case o.ID != "":
			w.startAttribute(p, a)
			w.fail(o, nil, w.putEscaped(o.ID, a.quote()))
			w.out = append(w.out, a.quote())
		}
	}
	w.unclosed = p
	if len(w.parts) > parts || written.details != nil || p.within.inText {
		w.writeContent(o, written, p.within, parts)
	}
	w.close(p, written)
}

// startAttribute writes up to the opening quote.
func (w *writer) startAttribute(p *plan, a *attribute) {
	if a.before != "" {
		w.put(a.before)
		return
	}
	w.separate(p)
	w.put(w.attributeName(p, a), `="`)
}

// separate writes the space before a new attribute. Like EMF, it wraps a line once that is too long.
func (w *writer) separate(p *plan) {
	if p.lineWidth > 0 {
		for _, r := range string(w.out[w.lineStart:]) {
			if w.column++; r == '\n' {
				w.column = 0
			} else if r > 0xFFFF {
				w.column++ // Java counts in UTF-16
			}
		}
		if w.lineStart = len(w.out); w.column > p.lineWidth {
			w.put("\n", strings.Repeat(w.indent, p.depth+2))
			return
		}
	}
	w.out = append(w.out, ' ')
}

// writeFixed writes an attribute that no feature holds. The href is escaped.
func (w *writer) writeFixed(p *plan, a *attribute, href string) {
	raw := a.raw
	switch a.role {
	case additions:
		w.writeAdditions(p)
		return
	case locationAttribute:
		raw = w.schemaLocation(p, a)
	case hrefAttribute, idrefAttribute:
		raw = href
	default:
	}
	w.startAttribute(p, a)
	w.out = append(append(w.out, raw...), a.quote())
}

func (w *writer) escaped(text string, quote byte) string {
	raw, err := w.escapeFrom([]byte(text), 0, quote)
	w.err = cmp.Or(w.err, err)
	return string(raw)
}

var errHomeless = errors.New("its target is in no file")
