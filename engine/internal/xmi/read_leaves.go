package xmi

import (
	"bytes"
	"cmp"

	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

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
		r.noteUnheld("<"+t.name+">", line, t.role == foreignElement)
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
