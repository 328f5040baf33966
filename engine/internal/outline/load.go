package outline

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/textfile"
)

// Loader makes objects from the trees of any number of files. It goes on after a mistake, so that one run finds them all.
type Loader struct {
	Scope
	Classes *Classes
	faults  *diag.List
	rows    []rows
	pending []pending
	// Incomplete is true once a file could not be read, which explains any name that can't be found.
	Incomplete bool
	shorthands map[*meta.Class]*meta.Feature
}

// NewLoader makes a loader that adds mistakes to faults.
func NewLoader(scope Scope, faults *diag.List) *Loader {
	return &Loader{Scope: scope, Classes: NewClasses(scope.Packages), faults: faults, shorthands: map[*meta.Class]*meta.Feature{}}
}

// File loads the objects of one document.
type File struct {
	*Loader
	Document *store.Document
	Origins  Origins
}

// Open starts on a document.
func (l *Loader) Open(d *store.Document) *File {
	return &File{Loader: l, Document: d, Origins: Origins{}}
}

func (r *File) pos(at Place) diag.Pos {
	return diag.Pos{File: r.Document.Path, Line: int(at.Line), Col: int(at.Col)}
}

// Errorf reports a mistake, which lies in one of o's own features unless o is nil.
func (r *File) Errorf(o *store.Object, at Place, format string, args ...any) {
	if o != nil {
		o.InitFaulty()
	}
	r.faults.Errorf(r.pos(at), format, args...)
}

// Warnf reports something that the user should know.
func (r *File) Warnf(at Place, format string, args ...any) {
	r.faults.Warnf(r.pos(at), format, args...)
}

// GiveUp reports why the file can't be read.
func (r *File) GiveUp(fault *diag.Diagnostic) {
	fault.Pos.File, r.Incomplete = r.Document.Path, true
	r.faults.Add(fault)
}

// Decode returns the file's text, or gives the file up.
func (r *File) Decode(source io.Reader) (text string, style textfile.Style, ok bool) {
	text, style, err := textfile.Read(source)
	var fault *textfile.Error
	switch {
	case errors.As(err, &fault):
		r.GiveUp(diag.Errorf(diag.Pos{Line: fault.Line}, "%s", fault.Message))
	case err != nil:
		r.GiveUp(diag.Errorf(diag.Pos{}, "%v", err))
	case strings.TrimSpace(text) == "":
		r.GiveUp(diag.Errorf(diag.Pos{}, "the file is empty"))
	default:
		if style.Guessed {
			r.Warnf(Place{}, "%s", textfile.GuessWarning)
		}
		return text, style, true
	}
	return "", style, false
}

// Roots loads a map from the names of classes to one root object each, or to a list of them.
func (r *File) Roots(top *Node) {
	if top.Kind != Map {
		r.GiveUp(diag.Errorf(r.pos(top.Place), "expected the name of a class and a colon, found %s%s", top.describe(), oneOf(r.Classes.Concrete(nil))))
		return
	}
	for i, key := range top.Keys {
		if key.Name == DefsKey || key.Name == SchemaKey {
			continue
		}
		class, err := r.Classes.find(key.Name, nil)
		if err != nil {
			r.Errorf(nil, key.Place, "%v", r.misplaced(key.Name, class, err))
		}
		if class == nil {
			continue
		}
		value := top.Items[i]
		if value.Kind == Blank || value.Kind == Null {
			value = &Node{Kind: Map, Place: key.Place}
		}
		for _, n := range valuesOf(value, &meta.Feature{Many: true}) {
			if o := r.object(n, class, true); o != nil {
				if value.Kind != List {
					r.setLine(o, key.Line)
				}
				r.Document.InitRoot(o)
			}
		}
	}
}

// misplaced explains an unknown class that is really a feature without its object above it.
func (r *File) misplaced(name string, near *meta.Class, err error) error {
	for _, class := range r.Classes.Own {
		if f := class.Feature(name); f != nil && (near == nil || !strings.EqualFold(near.Name, name)) {
			return fmt.Errorf("%q is a feature, not a class; indent it under %q", name, class.Name+":")
		}
	}
	return err
}

// setLine moves o to another line, and leaves its features on theirs.
func (r *File) setLine(o *store.Object, line int32) {
	was, n := o.Line, r.Origins[o]
	o.Line = line
	for _, key := range n.Keys {
		if f := o.Class().Feature(key.Name); f != nil && key.Line == was {
			o.InitLine(f, int(was))
		}
	}
}

// Object loads an object of class declared or of a subclass. It is nil after a mistake that leaves no class.
func (r *File) Object(n *Node, declared *meta.Class) *store.Object {
	return r.object(n, declared, false)
}

// mostStrayKeys is how many unknown keys show that a map is no object at all.
const mostStrayKeys = 20

func (r *File) object(n *Node, declared *meta.Class, isRoot bool) *store.Object {
	class := r.classOf(n, declared)
	if class == nil {
		return nil
	}
	o := r.Store.Allocate(r.Document, class)
	o.Line, r.Origins[o] = n.Line, n
	if n.Kind != Map {
		return r.short(o, n)
	}
	for i, key := range n.Keys {
		if i > len(class.Features)+mostStrayKeys {
			r.Errorf(o, key.Place, "%d more keys follow; is this meant to be a list, with a dash before each item?", len(n.Keys)-i)
			break
		}
		value := n.Items[i]
		switch key.Name {
		case ClassKey:
		case IDKey:
			o.ID = r.text(o, IDKey, value)
		default:
			if f := r.featureOf(o, n, key); f != nil && f.IsContainer() && !isRoot {
				r.Errorf(o, key.Place, "%s is the object that holds this %s, and is not written", f.Name, class.Name)
			} else if f != nil {
				o.InitLine(f, int(key.Line))
				r.feature(o, f, value)
			}
		}
	}
	return o
}

func (r *File) text(o *store.Object, key string, n *Node) string {
	if n.Kind != Scalar && n.Kind != Blank {
		r.Errorf(o, n.Place, "%s takes a single value, not %s", key, n.describe())
	}
	return n.Text
}

func (r *File) classOf(n *Node, declared *meta.Class) *meta.Class {
	class := declared
	if named := n.Get(ClassKey); named != nil && named.Kind != Blank {
		var err error
		if class, err = r.Classes.find(r.text(nil, ClassKey, named), declared); err != nil {
			r.Errorf(nil, named.Place, "%v", err)
		}
	}
	if class != nil && class.Abstract {
		r.Errorf(nil, n.Place, "%s is abstract, so this object needs a %s%s", class.Name, ClassKey, oneOf(r.Classes.Concrete(class)))
		return nil
	}
	return class
}

func (r *File) shorthand(class *meta.Class) *meta.Feature {
	f, ok := r.shorthands[class]
	if !ok {
		f = Shorthand(class)
		r.shorthands[class] = f
	}
	return f
}

// short loads an object that is written as the value of its one required feature.
func (r *File) short(o *store.Object, n *Node) *store.Object {
	f := r.shorthand(o.Class())
	if fits := f != nil && (n.Kind == List && f.Many || n.Kind == Scalar && !f.Containment); !fits {
		r.Errorf(nil, n.Place, "expected the keys and values of one %s, found %s", o.Class().Name, n.describe())
		return nil
	}
	r.feature(o, f, n)
	return o
}

// featureOf returns the feature that a key names. For a misspelt key it is the one that was probably meant,
// so that what stands below is still checked and links to it are no further mistakes.
func (r *File) featureOf(o *store.Object, n *Node, key Key) *meta.Feature {
	class := o.Class()
	if f := r.Classes.feature(class, key.Name); f != nil && class.Slot(f) >= 0 {
		return f
	}
	var valid []string
	for _, f := range class.Features {
		if !f.Transient && !f.IsContainer() {
			valid = append(valid, f.Name)
		}
	}
	near := diag.Nearest(key.Name, append(valid, ClassKey, IDKey))
	r.Errorf(o, key.Place, "%s has no feature %q%s", class.Name, key.Name, r.advice(o, n, key, near, valid))
	if n.Get(near) != nil || class.Feature(near) == nil || o.Stated(class.Feature(near)) {
		return nil
	}
	return class.Feature(near)
}

func (r *File) advice(o *store.Object, n *Node, key Key, near string, valid []string) string {
	switch {
	case len(r.Classes.matches(key.Name, o.Class())) > 0:
		return fmt.Sprintf("; to choose that class, write %q among the object's keys", ClassKey+": "+key.Name)
	case strings.Contains(key.Name, ":"):
		return "; put a plain space after the colon"
	case near != "":
		return fmt.Sprintf("; did you mean %q?", near)
	case n.Flow && n.Get(key.Name).Kind == Blank:
		return "; if that is part of the text before the comma, put the text in quotes"
	}
	return oneOf(valid)
}
