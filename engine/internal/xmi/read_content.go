package xmi

import (
	"bytes"
	"cmp"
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

// readLeaf reads to its end an element that is no object.
func (r *Reading) readLeaf(parent *store.Object, t *tag, token *xmlscan.Token) error {
	it, line := item{feature: t.feature, tag: t}, token.Line
	var whole string
	var href []byte
	if t.role == extensionElement || t.role == foreignElement {
		whole = t.lead + string(token.Raw)
	}
	for i, a := range t.attributes {
		if a.role == hrefAttribute || a.role == idrefAttribute {
			it.raw, href = r.keep(token.RawValue(token.Attrs[i])), bytes.Clone(token.Value(token.Attrs[i]))
			if a.role == idrefAttribute {
				href = append([]byte("#"), href...)
			}
		}
	}
	content, endTag, nested, err := r.readToEnd(token)
	if err != nil {
		return err
	}
	switch t.role {
	case skippedElement:
		return nil
	case extensionElement, foreignElement:
		it = item{raw: whole + string(content) + endTag}
		if t.role == foreignElement {
			it.foreignLine = line
		}
	case valueElement, textLinkElement:
		if nested {
			r.errorf(parent, line, "<%s> holds the value of %v, so it can't hold elements; a less-than sign is written &lt;", t.name, t.feature)
			return nil
		}
		it.rest = endTag
		if !r.readText(parent, &it, line, content) {
			return nil
		}
	case nilElement:
		it.rest = string(content) + endTag
		if !t.feature.Many || !t.feature.IsReference() {
			parent.Init(t.feature, store.Value{})
		}
	default:
		it.rest = string(content) + endTag
		r.readHref(parent, it, line, href)
		return nil
	}
	enter(parent, t)
	r.addItem(it)
	return nil
}

func (r *Reading) readText(parent *store.Object, it *item, line int, content []byte) bool {
	text := xmlscan.AppendText(nil, content)
	if it.tag.role == textLinkElement {
		if len(bytes.TrimSpace(text)) == 0 {
			r.errorf(parent, line, "<%s> is a link, since %v is no containment, so it needs an href", it.tag.name, it.feature)
			return false
		}
		r.expect(parent, it.tag.site, line, text)
		it.raw, it.spelt = r.keep(content), true
		return true
	}
	v, ok := r.parse(parent, it.feature, line, text)
	if !ok {
		return false
	}
	if !parent.Stated(it.feature) {
		parent.InitLine(it.feature, line)
	}
	parent.Init(it.feature, v)
	if it.spelt = !r.writtenAs(it.feature, v, content, 0); it.spelt {
		it.raw = r.keep(content)
	}
	return true
}

func (r *Reading) readHref(parent *store.Object, it item, line int, href []byte) {
	r.addItem(it)
	if !it.feature.Containment {
		enter(parent, it.tag)
		r.expect(parent, it.tag.site, line, href)
		return
	}
	// A stand-in keeps the child's place among the others.
	standIn := r.objects.NewProxy(it.tag.class, cmp.Or(string(href), "#"))
	standIn.Line = int32(line)
	r.addChild(parent, it.tag, standIn)
	r.standIns = append(r.standIns, standIn)
}

// readToEnd returns all that an element holds, and its end tag, as written.
func (r *Reading) readToEnd(start *xmlscan.Token) (content []byte, endTag string, nested bool, err error) {
	if start.Empty {
		return nil, "", false, nil
	}
	for depth := 1; ; {
		token, err := r.scanner.Next()
		if err != nil {
			return nil, "", false, err
		}
		content = append(content, token.Lead...)
		if token.Kind == xmlscan.End {
			if depth--; depth == 0 {
				return content, r.keep(token.Raw), nested, nil
			}
		} else if nested = true; !token.Empty {
			depth++
		}
		content = append(content, token.Raw...)
	}
}

// words splits a list of links or locations.
func words(text string) []string { return strings.FieldsFunc(text, isSpace) }

func isSpace(r rune) bool { return r == ' ' || r == '\n' || r == '\t' || r == '\r' }
