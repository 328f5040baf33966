package files

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
)

// Most tests use the metamodels lab.ecore, which has a feature of every kind, and doc.ecore, for plain XML.
var labMetamodels = sync.OnceValues(func() (*Metamodels, diag.List) {
	m := NewMetamodels(nil)
	_, faults := m.Load(In(os.DirFS("testdata"), "lab.ecore", "doc.ecore")...)
	return m, faults
})

const labNamespaces = `xmi:version="2.0" xmlns:xmi="http://www.omg.org/XMI" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:lab="urn:lab"`

// declared gives the first element of a short text the usual namespaces.
func declared(text string) string {
	if strings.Contains(text, "xmlns") {
		return text
	}
	at := regexp.MustCompile(`<[\w:]+`).FindStringIndex(text)
	return text[:at[1]] + " " + labNamespaces + text[at[1]:]
}

// short undoes declared and takes the layout out.
func short(text string) string {
	return regexp.MustCompile(`^<\?xml.*\n| xmi:version="2.0"| xmlns:\w+="[^"]*"|\n *`).ReplaceAllString(text, "")
}

// A lab is a loaded set of files, with short ways to look at it and edit it.
type lab struct {
	testing.TB
	*Set
	faults diag.List
}

// open loads the files that are named, of a folder with those contents.
func open(t testing.TB, contents map[string]string, names ...string) *lab {
	t.Helper()
	m, faults := labMetamodels()
	if faults != nil {
		t.Fatal(faults)
	}
	return openWith(t, m, contents, names...)
}

func folder(contents map[string]string) fstest.MapFS {
	fsys := fstest.MapFS{}
	for name, content := range contents {
		fsys[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return fsys
}

func openWith(t testing.TB, m *Metamodels, contents map[string]string, names ...string) *lab {
	l := &lab{TB: t, Set: NewSet(m, &store.Store{})}
	l.faults = l.Load(In(folder(contents), names...)...)
	l.store.Reindex()
	return l
}

func openText(t testing.TB, text string) *lab {
	t.Helper()
	return open(t, map[string]string{"a.xmi": text}, "a.xmi")
}

func (l *lab) sound() *lab {
	l.Helper()
	if l.faults.Err() != nil {
		l.Fatal(l.faults)
	}
	return l
}

func (l *lab) must(err error) {
	l.Helper()
	if err != nil {
		l.Fatal(err)
	}
}

func (l *lab) text() string {
	l.Helper()
	return written(l, l.Set, l.documents[0], nil)
}

func (l *lab) named(name string) *store.Object {
	l.Helper()
	for _, d := range l.store.Documents {
		for o := range d.Objects() {
			if o.Name() == name {
				return o
			}
		}
	}
	l.Fatalf("no object is named %s", name)
	return nil
}

func (l *lab) class(name string) *meta.Class {
	for _, p := range append(l.Packages(), ecore.Package()) {
		if c := p.Class(name); c != nil {
			return c
		}
	}
	return nil
}

func (l *lab) create(class, name string) *store.Object {
	o := l.store.Create(l.class(class))
	l.set(o, "name", store.String(name))
	return o
}

func (l *lab) set(o *store.Object, feature string, v store.Value) {
	l.Helper()
	l.must(l.store.Set(o, o.Class().Feature(feature), v))
}

func (l *lab) add(o *store.Object, feature string, v store.Value) {
	l.Helper()
	l.must(l.store.Add(o, o.Class().Feature(feature), v))
}

func get(o *store.Object, feature string) store.Value { return o.Get(o.Class().Feature(feature)) }

// facts lists all that the documents of a set say, in no terms of XML.
func (s *Set) facts() string {
	numbers := map[*store.Object]int{}
	var objects []*store.Object
	for _, d := range s.documents {
		for o := range d.Objects() {
			numbers[o], objects = len(objects)+1, append(objects, o)
		}
	}
	var b strings.Builder
	for _, o := range objects {
		fmt.Fprintf(&b, "%d %s %q", numbers[o], o.Class().Name, o.ID)
		for _, f := range o.Class().Features {
			if f.Transient || !o.IsSet(f) || f.IsFeatureMap() {
				continue
			}
			fmt.Fprintf(&b, " %s=", f.Name)
			for _, v := range outline.Values(o, f) {
				switch target := v.Object(); {
				case v.IsNil():
					b.WriteString("nil,")
				case target == nil:
					fmt.Fprintf(&b, "%q,", ecore.Format(f.Type, v))
				case numbers[target] == 0:
					fmt.Fprintf(&b, "%s,", s.URI(o.Document(), target))
				default:
					fmt.Fprintf(&b, "%d,", numbers[target])
				}
			}
		}
		b.WriteString("\n")
	}
	return b.String()
}

// changedLines is a line diff of two texts.
func changedLines(before, after string) string {
	a, b := strings.Split(before, "\n"), strings.Split(after, "\n")
	common := make([][]int, len(a)+1)
	for i := len(a); i >= 0; i-- {
		common[i] = make([]int, len(b)+1)
		for j := len(b) - 1; j >= 0 && i < len(a); j-- {
			if common[i][j] = max(common[i+1][j], common[i][j+1]); a[i] == b[j] {
				common[i][j] = common[i+1][j+1] + 1
			}
		}
	}
	var lines []string
	for i, j := 0, 0; i < len(a) || j < len(b); {
		switch {
		case i < len(a) && j < len(b) && a[i] == b[j]:
			i, j = i+1, j+1
		case j == len(b) || i < len(a) && common[i+1][j] >= common[i][j+1]:
			lines, i = append(lines, "-"+a[i]), i+1
		default:
			lines, j = append(lines, "+"+b[j]), j+1
		}
	}
	return strings.Join(lines, "\n")
}
