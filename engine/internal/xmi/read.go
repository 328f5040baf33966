package xmi

import (
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/textfile"
	"github.com/utplan/utplan/engine/internal/xmlscan"
)

// MaxFaults is how many mistakes of one file are reported.
const MaxFaults = 1000

// Options say what a file is read against.
type Options struct {
	// Package finds the package of a namespace. The location is what xsi:schemaLocation has for it, or "".
	Package func(namespace, location string) (*meta.Package, error)
	// ParseTyped reads a value as people type it, for the packages that allow that. It may be nil.
	ParseTyped func(f *meta.Feature, text string) (store.Value, error)
	// OnlyPackages reads nothing but EPackages, wherever in the file they lie, and makes them its roots.
	OnlyPackages bool
}

// A Reading is a file whose objects have been made. Link and Finish complete it.
type Reading struct {
	Options
	Document *store.Document
	Faults   diag.List
	// Broken is true if the file could not be read to its end, or if its root is of no known class.
	Broken bool

	objects *store.Store
	layout  *Layout
	scanner *xmlscan.Ahead
	line    int
	learned learned
	texts   strings.Builder
	scratch []byte

	tags      map[string]*tag
	key       []byte
	contexts  map[context]uint32
	packages  map[string]foundPackage
	locations map[string]string
	// unknown has the first element of each package that was not found and is not needed.
	unknown          []fault
	errors, warnings int
	// respelt has the features of which a value was read leniently.
	respelt map[*meta.Feature]bool

	// frames are the open elements. The other stacks hold what those have gathered so far.
	frames    []frame
	items     []item
	runs      []int // for each item, where its children begin
	children  []store.Value
	spellings []spelling

	linking
}

type frame struct {
	tag    *tag
	object *store.Object
	// Where the element's part of each stack begins.
	items, children, spellings int
}

// Read makes the objects of a file in document d. It goes on after a mistake wherever it can.
func Read(source io.Reader, objects *store.Store, d *store.Document, options Options) *Reading {
	r := &Reading{
		Options: options, Document: d, objects: objects, layout: NewLayout(d.Path),
		tags: map[string]*tag{}, contexts: map[context]uint32{}, packages: map[string]foundPackage{}, locations: map[string]string{},
	}
	d.Form, r.layout.version = r.layout, defaultVersion
	text, err := textfile.NewXMLReader(source)
	if err == nil {
		r.scanner = xmlscan.NewAhead(text)
		err = r.readElements()
		r.scanner.Close()
	}
	if err != nil {
		r.giveUp(err)
	} else {
		r.keepEncoding(text.Style())
	}
	r.scanner, r.tags, r.frames, r.items, r.runs, r.children = nil, nil, nil, nil, nil, nil
	return r
}

func (r *Reading) giveUp(err error) {
	line, message := 0, err.Error()
	if fault, ok := errors.AsType[*xmlscan.Error](err); ok {
		line, message = fault.Line, fault.Message
	} else if fault, ok := errors.AsType[*textfile.Error](err); ok {
		line, message = fault.Line, fault.Message
	}
	r.Faults.Errorf(r.pos(line), "%s", message)
	r.Broken = true
	for len(r.frames) > 0 {
		r.close(nil)
	}
}

func (r *Reading) keepEncoding(style textfile.Style) {
	l := r.layout
	l.text = style
	if style.Guessed {
		r.Faults.Warnf(r.pos(0), "%s", textfile.GuessWarning)
	}
	switch {
	case style.Declared != "" && style.XMLName() != style.Declared:
		l.prolog = strings.Replace(l.prolog, style.Declared, style.XMLName(), 1)
	case style.Declared == "" && style.Guessed:
		// Without a declaration XML is UTF-8.
		l.text.Encoding = ""
	}
}

func (r *Reading) pos(line int) diag.Pos { return diag.Pos{File: r.Document.Path, Line: line} }

// errorf reports a mistake, which lies in one of o's own features unless o is nil.
func (r *Reading) errorf(o *store.Object, line int, format string, args ...any) {
	if o != nil {
		o.InitFaulty()
	}
	if r.errors++; r.errors <= MaxFaults {
		r.Faults.Errorf(r.pos(line), format, args...)
	} else if r.errors == MaxFaults+1 {
		r.Faults.Errorf(r.pos(line), "the file has more mistakes than these %d", MaxFaults)
	}
}

func (r *Reading) warnf(line int, format string, args ...any) {
	if r.warnings++; r.warnings <= MaxFaults {
		r.Faults.Warnf(r.pos(line), format, args...)
	}
}

// keep copies text into blocks, which costs less than a string each.
func (r *Reading) keep(text []byte) string {
	const smallest, largest = 1 << 10, 64 << 10
	if len(text) > smallest {
		return string(text)
	}
	if size := r.texts.Cap(); size-r.texts.Len() < len(text) {
		r.texts = strings.Builder{}
		r.texts.Grow(min(max(2*size, smallest), largest))
	}
	start := r.texts.Len()
	r.texts.Write(text)
	return r.texts.String()[start:]
}

func (r *Reading) readElements() error {
	for {
		token, err := r.scanner.Next()
		if err != nil {
			return err
		}
		switch token.Kind {
		case xmlscan.Start:
			if err := r.start(token); err != nil {
				return err
			}
		case xmlscan.End:
			r.close(token)
		case xmlscan.EOF:
			r.layout.epilog = string(token.Lead)
			for len(r.frames) > 0 {
				r.close(nil)
			}
			r.reportUnknown()
			return nil
		}
	}
}

func (r *Reading) start(token *xmlscan.Token) error {
	lead := token.Lead
	r.line = token.Line
	if r.layout.top == nil {
		r.layout.prolog, lead = string(lead), nil
	} else if r.takeText(token) {
		lead = nil
	}
	t := r.tagOf(token, lead)
	var parent *store.Object
	if len(r.frames) > 0 {
		parent = r.frames[len(r.frames)-1].object
	}
	if t.fault != "" {
		r.errorf(parent, token.Line, "%s", t.fault)
	}
	switch t.role {
	case objectElement:
		r.openObject(parent, t, token)
	case wrapperElement, ignoredElement:
		r.push(t, nil)
	default:
		return r.readLeaf(parent, t, token)
	}
	if token.Empty {
		r.close(nil)
	}
	return nil
}

func (r *Reading) push(t *tag, o *store.Object) {
	r.frames = append(r.frames, frame{t, o, len(r.items), len(r.children), len(r.spellings)})
}

func (r *Reading) openObject(parent *store.Object, t *tag, token *xmlscan.Token) {
	o := r.objects.Allocate(r.Document, t.class)
	o.Line = int32(token.Line)
	if t.feature == nil {
		r.Document.InitRoot(o)
	}
	r.addChild(parent, t, o)
	r.push(t, o)
	for i := range t.attributes {
		a, at := &t.attributes[i], token.Attrs[i]
		switch a.role {
		case idAttribute:
			o.ID = r.keep(token.Value(at))
		case featureAttribute:
			line := token.Line
			if t.wrapped || at.Escaped {
				line += bytes.Count(token.Raw[:at.NameStart], []byte("\n"))
			}
			if a.feature.IsReference() {
				r.expect(o, a.site, line, token.RawValue(at))
			} else {
				r.readAttribute(o, a, line, token.RawValue(at), at.Escaped)
			}
		default:
		}
	}
	r.census.count(o)
	for _, fault := range t.attributeFaults {
		r.errorf(o, token.Line+fault.line, "%s", fault.message)
	}
}

// close ends the innermost element. The token is nil if it has no end tag.
func (r *Reading) close(token *xmlscan.Token) {
	f := r.frames[len(r.frames)-1]
	var closing, endSpace []byte
	if token != nil {
		if closing = token.Lead; r.takeText(token) || r.takeSimpleContent(f, token) {
			closing = nil
		}
		endSpace = token.Raw[len("</")+len(token.Name) : len(token.Raw)-len(">")]
	}
	hadContent, own := len(r.items) > f.items, r.gather(f)
	r.frames, r.children, r.spellings = r.frames[:len(r.frames)-1], r.children[:f.children], r.spellings[:f.spellings]
	r.items, r.runs = r.items[:f.items], r.runs[:f.items]

	l := r.layout
	if own == nil && f.object != nil {
		for _, index := range f.tag.forms {
			if known := &l.forms[index]; known.closing == string(closing) && known.endSpace == string(endSpace) && known.hadContent == hadContent {
				f.object.Form = index
				return
			}
		}
	}
	written := form{f.tag, string(closing), string(endSpace), hadContent, own}
	switch {
	case f.tag.role == wrapperElement:
		l.wrapper = written
	case f.object != nil:
		const mostShared = 8
		f.object.Form, l.forms = uint32(len(l.forms)), append(l.forms, written)
		if own == nil && len(f.tag.forms) < mostShared {
			f.tag.forms = append(f.tag.forms, f.object.Form)
		}
	}
}

// reportUnknown tells of the elements that are only kept, which is no way to read a whole file.
func (r *Reading) reportUnknown() {
	if r.Document.RootCount() == 0 && r.errors > 0 {
		r.Broken = true
	}
	for _, fault := range r.unknown {
		if r.Document.RootCount() == 0 {
			r.errorf(nil, fault.line, "%s", fault.message)
			r.Broken = true
		} else {
			r.warnf(fault.line, "%s. Until then its elements are kept as they are, and rules can't see them", fault.message)
		}
	}
}
