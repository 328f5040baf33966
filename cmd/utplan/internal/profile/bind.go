package profile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
)

// Bind rewrites a plan.uml that applies the built-in profile so that it applies this one.
// All but the root's start tag, the profile application and the stereotype applications keeps its bytes.
func (p *Profile) Bind(planUML []byte) ([]byte, error) {
	w := newRewriter(p, planUML)
	if err := w.rewrite(); err != nil {
		return nil, fmt.Errorf("binding plan.uml to %s: %w", p.path, err)
	}
	return w.out.Bytes(), nil
}

type rewriter struct {
	source []byte
	out    bytes.Buffer
	copied int64 // the source before this offset is dealt with

	href       string // of the user's profile
	builtinURI string
	oldPrefix  string
	bindings   map[string]binding // by the built-in stereotype's name
	namespaces []namespace        // those that the bindings use
}

func newRewriter(p *Profile, source []byte) *rewriter {
	href := strings.ReplaceAll(url.PathEscape(filepath.Base(p.path)), ":", "%3A")
	w := &rewriter{source: source, href: href, bindings: map[string]binding{}}
	w.out.Grow(len(source) + len(source)/8)
	for _, needed := range p.builtin.stereotypes {
		b, _ := p.definition.match(needed) // Load has seen to it that nothing is lacking
		w.bindings[needed.name] = b
		w.builtinURI = needed.namespace.uri
		if !slices.Contains(w.namespaces, b.namespace) {
			w.namespaces = append(w.namespaces, b.namespace)
		}
	}
	return w
}

func (w *rewriter) rewrite() error {
	decoder := xml.NewDecoder(bytes.NewReader(w.source))
	var element xml.StartElement // the last one opened that is to be replaced whole
	var start int64
	for depth := 0; ; {
		before := decoder.InputOffset()
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			w.out.Write(w.source[w.copied:])
			return nil
		} else if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			if depth++; depth == 1 {
				w.skip(before, decoder.InputOffset())
				if err := w.writeRoot(t); err != nil {
					return err
				}
			} else if depth == 2 || t.Name.Local == "profileApplication" {
				element, start = t, before
			}
		case xml.EndElement:
			depth--
			if t.Name.Local == "profileApplication" && bytes.Contains(w.source[start:before], []byte(`"`+builtinFile+"#")) {
				w.skip(start, decoder.InputOffset())
				w.writeProfileApplications()
			} else if depth == 1 && t.Name.Space == w.oldPrefix {
				w.skip(start, decoder.InputOffset())
				if err := w.writeApplication(element); err != nil {
					return err
				}
			}
		}
	}
}

// skip copies the source up to from, and leaves out what lies between from and to.
func (w *rewriter) skip(from, to int64) {
	w.out.Write(w.source[w.copied:from])
	w.copied = to
}

func (w *rewriter) prefix(ns namespace) string {
	if i := slices.Index(w.namespaces, ns); i > 0 {
		return fmt.Sprintf("%s_%d", w.oldPrefix, i)
	}
	return w.oldPrefix
}

func (w *rewriter) writeRoot(root xml.StartElement) error {
	w.out.WriteString("<" + qualified(root.Name))
	var locations []string
	for _, a := range root.Attr {
		switch {
		case a.Name.Space == "xmlns" && a.Value == w.builtinURI:
			w.oldPrefix = a.Name.Local
		case a.Name.Local == "schemaLocation":
			for pair := range slices.Chunk(strings.Fields(a.Value), 2) {
				if pair[0] != w.builtinURI {
					locations = append(locations, pair...)
				}
			}
		default:
			w.writeAttribute(qualified(a.Name), a.Value)
		}
	}
	if w.oldPrefix == "" {
		return fmt.Errorf("it does not apply the built-in profile, %s", w.builtinURI)
	}
	for _, ns := range w.namespaces {
		uri := strings.ReplaceAll(ns.uri, " ", "%20") // a space would split the pair
		w.writeAttribute("xmlns:"+w.prefix(ns), uri)
		locations = append(locations, uri, w.href+"#"+ns.id)
	}
	w.writeAttribute("xsi:schemaLocation", strings.Join(locations, " "))
	w.out.WriteString(">")
	return nil
}

// writeProfileApplications applies the profile, or those nested in it that hold the stereotypes.
func (w *rewriter) writeProfileApplications() {
	var applied []string
	for _, ns := range w.namespaces {
		if slices.Contains(applied, ns.profileID) {
			continue
		}
		id := "profile"
		if applied = append(applied, ns.profileID); len(applied) > 1 {
			id = fmt.Sprint("profile.", len(applied))
			w.out.WriteString("\n    ")
		}
		fmt.Fprintf(&w.out, `<profileApplication xmi:id="%[1]s">
      <eAnnotations xmi:id="%[1]s.definition" source="%[2]s">
        <references xmi:type="ecore:EPackage" href="%[3]s"/>
      </eAnnotations>
      <appliedProfile href="%[4]s"/>
    </profileApplication>`, id, umlAnnotation, escaped(w.href+"#"+ns.parentID), escaped(w.href+"#"+ns.profileID))
	}
}

func (w *rewriter) writeApplication(application xml.StartElement) error {
	b, ok := w.bindings[application.Name.Local]
	if !ok {
		return fmt.Errorf("the rules apply the stereotype %s, which is not in the built-in profile", application.Name.Local)
	}
	w.out.WriteString("<" + w.prefix(b.namespace) + ":" + b.name)
	for _, a := range application.Attr {
		t, isTag := b.tagFor[a.Name.Local]
		switch {
		case a.Name.Space != "":
			w.writeAttribute(qualified(a.Name), a.Value)
		case strings.HasPrefix(a.Name.Local, "base_"):
			for _, name := range b.fitting {
				w.writeAttribute(name, a.Value)
			}
		case isTag:
			value, _ := t.spell(a.Value)
			w.writeAttribute(t.name, value)
		default:
			return fmt.Errorf("the rules set the tag %s.%s, which is not in the built-in profile", application.Name.Local, a.Name.Local)
		}
	}
	w.out.WriteString("/>")
	return nil
}

func (w *rewriter) writeAttribute(name, value string) {
	w.out.WriteString(" " + name + `="` + escaped(value) + `"`)
}

func qualified(name xml.Name) string {
	if name.Space == "" {
		return name.Local
	}
	return name.Space + ":" + name.Local
}

func escaped(text string) string {
	var b strings.Builder
	_ = xml.EscapeText(&b, []byte(text)) // a Builder does not fail
	return b.String()
}
