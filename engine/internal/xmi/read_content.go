package xmi

import (
	"bytes"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

// textEntry begins the entry of a feature map that stands for text. No feature's name holds a colon.
const textEntry = "text:"

// parse reads one value of f. It is false after a mistake.
func (r *Reading) parse(o *store.Object, f *meta.Feature, line int, text []byte) (store.Value, bool) {
	if f.Type.Kind == meta.String && f.Type.Syntax == meta.JavaSyntax {
		return store.String(r.keep(text)), true
	}
	v, warning, err := ecore.ParseAsEMF(f.Type, string(text))
	if (err != nil || f.Type.Kind == meta.Float && bytes.HasSuffix(bytes.TrimSpace(text), []byte("d"))) && r.isLenient(f) {
		v, warning, err = r.parseLeniently(f, string(text), err)
	}
	if err != nil {
		r.errorf(o, line, "%s of %s: %v", f.Name, o.Class().Name, err)
	} else if warning != "" {
		r.warnf(line, "%s", warning)
	}
	return v, err == nil
}

// writtenAs reports whether the writer would spell v as raw. A quote of 0 means the text of an element.
func (r *Reading) writtenAs(f *meta.Feature, v store.Value, raw []byte, quote byte) bool {
	r.scratch, _ = escaper{}.appendValue(r.scratch[:0], f.Type, v, quote)
	return bytes.Equal(r.scratch, raw)
}

func (r *Reading) readAttribute(o *store.Object, a *attribute, line int, raw []byte, escaped bool) {
	f, text := a.feature, raw
	if escaped {
		text = xmlscan.AppendValue(nil, raw)
	}
	regular := !f.Many
	if f.Many {
		o.InitList(f, nil)
		for word := range bytes.SplitSeq(text, []byte(" ")) {
			if len(word) == 0 {
				continue
			}
			if v, ok := r.parse(o, f, line, word); ok {
				o.Init(f, v)
			}
		}
	} else if v, ok := r.parse(o, f, line, text); ok {
		o.Init(f, v)
		regular = !escaped && f.Type.Kind == meta.String && f.Type.Syntax == meta.JavaSyntax || r.writtenAs(f, v, raw, a.quote())
	}
	if !regular {
		r.spellings = append(r.spellings, spelling{f, r.keep(raw)})
	}
}

func (r *Reading) addItem(it item) {
	r.items, r.runs = append(r.items, it), append(r.runs, len(r.children))
}

// enter notes an element in the feature map that it is an entry of.
func enter(parent *store.Object, t *tag) {
	if t.feature == nil || t.feature.Group == nil {
		return
	}
	entry := t.feature.Name
	if t.element != t.feature {
		entry = "{" + t.element.Owner.Package.NsURI + "}" + t.element.Name
	}
	parent.Init(t.feature.Group, store.String(entry))
}

// addChild holds a child back until its parent ends, when its list can be made at the right size.
func (r *Reading) addChild(parent *store.Object, t *tag, child *store.Object) {
	if len(r.frames) == 0 || r.OnlyPackages && parent == nil {
		return
	}
	enter(parent, t)
	last := len(r.items) - 1
	if t.role == objectElement && (last < r.frames[len(r.frames)-1].items || !r.items[last].isRunOf(t.feature)) {
		r.addItem(item{feature: t.feature, children: []store.Value{}})
	}
	if len(r.children) == cap(r.children) {
		r.children = slices.Grow(r.children, len(r.children)+1)
	}
	r.children = append(r.children, store.Ref(child))
}

func (it *item) isRunOf(f *meta.Feature) bool { return it.children != nil && it.feature == f }

// gather gives an element's children to its object, and returns its details if it has any.
func (r *Reading) gather(f frame) *details {
	items, regular, lastSlot := r.items[f.items:], true, -1
	for i := range items {
		it, end := &items[i], len(r.children)
		if i+1 < len(items) {
			end = r.runs[f.items+i+1]
		}
		children, slot := r.children[r.runs[f.items+i]:end], 0
		if it.feature != nil {
			slot = f.object.Class().Slot(it.feature)
		}
		if it.children != nil || it.feature != nil && len(children) > 0 {
			if children = slices.Clone(children); it.feature != nil {
				r.adopt(f.object, it.feature, children)
			}
			if it.children != nil {
				it.children = children
			}
		}
		regular = regular && it.children != nil && slot > lastSlot && (it.feature == nil || it.feature.Group == nil && !it.feature.Transient)
		lastSlot = slot
	}
	if regular && len(r.spellings) == f.spellings {
		return nil
	}
	own := &details{spellings: slices.Clone(r.spellings[f.spellings:])}
	if !regular {
		own.items = slices.Clone(items)
		for i := range own.items {
			own.items[i].children = slices.Clone(own.items[i].children)
		}
		if f.object != nil {
			own.entries = entriesOf(f.object)
		}
	}
	return own
}

func (r *Reading) adopt(o *store.Object, f *meta.Feature, children []store.Value) {
	if f.Many && o.Len(f) == 0 {
		o.InitList(f, children)
		return
	}
	for _, child := range children {
		if !f.Many && o.Stated(f) {
			r.drop(o, f, child.Object())
		}
		o.Init(f, child)
	}
}

// drop forgets the child that a single containment held before the file gave it another.
func (r *Reading) drop(o *store.Object, f *meta.Feature, successor *store.Object) {
	r.warnf(int(successor.Line), "%v holds one object, so this one replaces the one before it", f)
	if r.dropped == nil {
		r.dropped = map[*store.Object]bool{}
	}
	if old := o.Get(f).Object(); old != nil {
		for inner := range old.Tree() {
			r.dropped[inner] = true
		}
	}
}

// entriesOf lists the entries of all of o's feature maps.
func entriesOf(o *store.Object) (entries []store.Value) {
	for _, f := range o.Class().Features {
		if f.IsFeatureMap() {
			entries = append(entries, o.Get(f).List()...)
		}
	}
	return entries
}

// takeText deals with what stands before a tag, and reports whether that was text of the model.
func (r *Reading) takeText(token *xmlscan.Token) bool {
	if len(r.frames) == 0 {
		return false
	}
	f := &r.frames[len(r.frames)-1]
	switch {
	case f.tag.mixed != nil && len(token.Lead) > 0:
		if text := xmlscan.AppendText([]byte(textEntry), token.Lead); len(text) > len(textEntry) {
			f.object.Init(f.tag.mixed, store.String(r.keep(text)))
		}
		r.addItem(item{raw: r.keep(token.Lead), spelt: true})
		return true
	case token.HasText && f.tag.simple == nil && f.object != nil:
		text := bytes.TrimSpace(xmlscan.AppendText(nil, token.Lead))
		line := token.Line - bytes.Count(bytes.TrimLeft(token.Lead, " \t\n"), []byte("\n"))
		r.warnf(line, "%s has no place for the text %.40q, which is passed over", f.object.Class().Name, text)
	}
	return false
}

// takeSimpleContent reads the text of an element whose class has a feature for it.
func (r *Reading) takeSimpleContent(f frame, end *xmlscan.Token) bool {
	simple := f.tag.simple
	if simple == nil || len(end.Lead) == 0 || len(r.items) > f.items {
		return false
	}
	text, line := xmlscan.AppendText(nil, end.Lead), int(f.object.Line)
	values := [][]byte{text}
	if simple.Many {
		values = bytes.Fields(text)
	}
	if simple.IsReference() {
		r.expect(f.object, f.tag.site, line, text)
		values = nil
	}
	for _, word := range values {
		if v, ok := r.parse(f.object, simple, line, word); ok {
			f.object.Init(simple, v)
		}
	}
	r.layout.xmlNames[simple] = true
	r.spellings = append(r.spellings, spelling{simple, r.keep(end.Lead)})
	return true
}

// words splits a list of links or locations.
func words(text string) []string { return strings.FieldsFunc(text, isSpace) }

func isSpace(r rune) bool { return r == ' ' || r == '\n' || r == '\t' || r == '\r' }
