// Package xmi reads and writes one file of EMF's XMI, or of the plain XML that extended metadata describes.
//
// A file is always written from its objects. Reading also notes how each element was laid out, and each value
// that was spelt in a way of its own; writing follows those notes wherever they still say what the objects say.
// So an unchanged model comes back byte for byte, and all that is new is written as EMF would write it.
package xmi

import (
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/textfile"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

const (
	xmiNamespace       = "http://www.omg.org/XMI"
	versionedNamespace = "http://www.omg.org/spec/XMI/"
	xsiNamespace       = "http://www.w3.org/2001/XMLSchema-instance"
	xmlNamespace       = "http://www.w3.org/XML/1998/namespace"
)

func isXMINamespace(uri string) bool {
	return uri == xmiNamespace || strings.HasPrefix(uri, versionedNamespace) || strings.HasPrefix(uri, "http://schema.omg.org/spec/XMI/")
}

// Layout is a file's ways. It is the Form of the file's document.
type Layout struct {
	habits
	text textfile.Style
	// prolog and epilog stand before and after the outermost element, whose start tag is top.
	prolog, epilog string
	top            *tag
	// wrapper is the xmi:XMI element, if there was one.
	wrapper form
	// forms are indexed by Object.Form. The first says nothing.
	forms    []form
	tagCount int
	// namespaces has the URI by which the file names each package, and prefixes all that it declares anywhere.
	namespaces map[*meta.Package]string
	prefixes   map[string]bool
	// locations are the pairs of namespace and file to add to xsi:schemaLocation.
	locations []string
	// extract is true once Options.OnlyPackages has left an element out.
	extract bool
	// unheld has the first of each kind of XML that other formats have no place for.
	unheld   []Unheld
	implied  []impliedEnd
	seats    map[*store.Object]seat
	erasures map[end][]store.Value
}

// A form is how one object was written. Objects that were written alike share it.
type form struct {
	tag *tag
	// closing is what stood before the end tag, and endSpace the white space within it.
	closing, endSpace string
	hadContent        bool
	*details
}

// details are what most objects do without.
type details struct {
	// items are the element's content, where that is more than child objects in the metamodel's order.
	items []item
	// spellings are the attribute values that the writer would spell otherwise.
	spellings []spelling
	// entries are the values of the object's feature maps as they were read.
	entries []store.Value
}

type spelling struct {
	feature *meta.Feature
	raw     string
}

// An item is a run of child objects, an element that holds a value or a link, text, or XML that is only kept.
type item struct {
	feature  *meta.Feature
	children []store.Value
	tag      *tag
	// raw is the value, the link, the text or the kept XML as written. For a value it counts only if spelt is set.
	raw   string
	spelt bool
	// rest is what follows up to the end of the element.
	rest string
	// element names the item where its feature does not. A run that no file had takes one value.
	element *meta.Feature
}

type elementRole uint8

const (
	objectElement elementRole = iota
	valueElement
	nilElement
	hrefElement // a link in its attribute href or xmi:idref
	textLinkElement
	wrapperElement
	extensionElement // kept as it is
	foreignElement   // part of the model, but of no class that is known; kept as it is
	skippedElement   // a mistake
	ignoredElement   // searched for embedded packages only
)

// A tag is a start tag without the values that belong to objects, and the white space and comments before it.
type tag struct {
	lead, name string
	attributes []attribute
	// space stands before the closing > or />.
	space string
	empty bool

	role  elementRole
	depth int
	// outer is the scope that the tag stands in, and scope the one within it.
	outer, scope *scope
	// feature holds the element's value; element differs from it for a global element that stands in.
	feature, element *meta.Feature
	class            *meta.Class
	// index numbers the tags that elements share. It is -1 in a copy with values of its own.
	index int

	reading
}

type attributeRole uint8

const (
	keptAttribute attributeRole = iota
	featureAttribute
	idAttribute
	typeAttribute
	nilAttribute
	hrefAttribute
	idrefAttribute
	versionAttribute
	namespaceAttribute
	locationAttribute
	// additions marks where the writer puts the declarations that it adds.
	additions
)

type attribute struct {
	role attributeRole
	name string
	// before runs from the white space to the opening quote. It is empty where the writer adds the attribute.
	before string
	// raw is the value, for the roles that keep it in the tag.
	raw     string
	feature *meta.Feature
	style   linkStyle
	site    int
}

func (a *attribute) quote() byte {
	if a.before == "" {
		return '"'
	}
	return a.before[len(a.before)-1]
}

// A linkStyle is how links within the file are spelt.
type linkStyle struct{ hash, path bool }

// A scope is the namespace declarations of one element and those around it.
type scope struct {
	outer    *scope
	bindings []binding
}

type binding struct{ prefix, uri string }

// uri is what prefix stands for. EMF lets a file leave out the usual declarations.
func (s *scope) uri(prefix string) string {
	for ; s != nil; s = s.outer {
		for _, b := range s.bindings {
			if b.prefix == prefix {
				return b.uri
			}
		}
	}
	switch prefix {
	case "xmi":
		return xmiNamespace
	case "xsi":
		return xsiNamespace
	case "xml":
		return xmlNamespace
	}
	return ""
}

// prefix finds a declared prefix whose URI wanted accepts.
func (s *scope) prefix(wanted func(binding) bool) (string, bool) {
	for in := s; in != nil; in = in.outer {
		for _, b := range in.bindings {
			if wanted(b) && s.uri(b.prefix) == b.uri && isPrefix(b.prefix) {
				return b.prefix, true
			}
		}
	}
	return "", false
}

func isPrefix(text string) bool {
	return text == "" || xmlscan.IsName(text) && !strings.Contains(text, ":") && text != "xmlns"
}

func splitName(name string) (prefix, local string) {
	if prefix, local, ok := strings.Cut(name, ":"); ok {
		return prefix, local
	}
	return "", name
}

func (l *Layout) formOf(o *store.Object) *form {
	if int(o.Form) < len(l.forms) {
		return &l.forms[o.Form]
	}
	return &l.forms[0]
}

// spell notes a spelling, for which o needs a form of its own.
func (l *Layout) spell(o *store.Object, f *meta.Feature, raw string) {
	own := *l.formOf(o)
	if own.details == nil {
		own.details = &details{}
		o.Form, l.forms = uint32(len(l.forms)), append(l.forms, own)
	}
	own.spellings = append(own.spellings, spelling{f, strings.Clone(raw)})
}

func (d *details) spelling(f *meta.Feature) (raw string, ok bool) {
	if d != nil {
		for _, s := range d.spellings {
			if s.feature == f {
				return s.raw, true
			}
		}
	}
	return "", false
}

// firstItem is the first element that held a value of f, or nil.
func (d *details) firstItem(f *meta.Feature) *item {
	if d != nil {
		for i := range d.items {
			if d.items[i].feature == f {
				return &d.items[i]
			}
		}
	}
	return nil
}

// IsExtract reports whether d holds only the packages of a file that has more.
func IsExtract(d *store.Document) bool {
	l, ok := d.Form.(*Layout)
	return ok && l.extract
}
