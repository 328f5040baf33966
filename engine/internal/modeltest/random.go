package modeltest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/files"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// Random makes a metamodel, models of it and edits of those, all from one seed.
type Random struct {
	*rand.Rand
	t         testing.TB
	Metamodel *files.Metamodels
	// Ecore is the text of the metamodel.
	Ecore   string
	classes []*meta.Class
	ids     int
}

// NewRandom makes the metamodel.
func NewRandom(t testing.TB, seed uint64) *Random {
	t.Helper()
	r := &Random{Rand: rand.New(rand.NewPCG(seed, 0)), t: t}
	r.Ecore = r.ecore()
	m, faults := metamodel(r.Ecore)
	if err := faults.Err(); err != nil {
		t.Fatalf("%v\nin\n%s", err, r.Ecore)
	}
	r.Metamodel = m
	r.classes = slices.DeleteFunc(slices.Clone(m.Packages()[0].Classes), func(c *meta.Class) bool { return c.Abstract })
	return r
}

func pick[T any](r *Random, choices ...T) T { return choices[r.IntN(len(choices))] }

func (r *Random) oneIn(n int) bool { return r.IntN(n) == 0 }

func (r *Random) maybe(n int, attribute string) string {
	if r.oneIn(n) {
		return " " + attribute
	}
	return ""
}

// samples has values in XMI's spelling, the first of which may serve as a default.
var samples = map[string][]string{
	"EString": {"a", "b", "a.b", "no", "007", "1.10", "null", "~", "", " x ", "a: b", "a, b", "#1", "- x", "[x]", "{x}", "*x", "é", "e\u0301", "日本😀",
		"two\nlines", "ends\nwith a break\n", " in\ndent", "tab\t", "cr\r", "\u0085\u2028", `"q'`, `\`, "<&>", "=1+1", "$ref", "<<", "---", strings.Repeat("long ", 30)},
	"EInt":           {"7", "0", "-2147483648", "1234"},
	"ELong":          {"1", "9223372036854775807"},
	"EIntegerObject": {"3", "0"},
	"EBoolean":       {"true", "false"},
	"EBooleanObject": {"true", "false"},
	"EDouble":        {"2.5", "0.0", "-0.0", "1.234", "1.0E21", "1.0E-9", "0.30000000000000004", "NaN", "-Infinity"},
	"EFloat":         {"0.1", "3.4028235E38", "16777216.0"},
	"EBigDecimal":    {"1.50", "1E+3", "1.234"},
	"EBigInteger":    {"123456789012345678901234567890", "-1"},
	"EChar":          {"65", "48", "32", "233"},
	"EDate":          {"2020-01-02T02:04:05.006+0000"},
	"EByteArray":     {"00FF", "12", "1E10"},
	"Colour":         {"R", "true", "blue"},
}

var typeNames = func() []string {
	names := []string{"EString", "EString"}
	for name := range samples {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}()

const ecoreType = "ecore:EDataType " + ecore.Namespace + "#//"

func (r *Random) ecore() string {
	bodies := make([]string, 2+r.IntN(4))
	declare := func(class int, kind, name, typeRef, traits string) {
		bodies[class] += fmt.Sprintf("    <eStructuralFeatures xsi:type=\"ecore:%s\" name=%q eType=%q%s/>\n", kind, name, typeRef, traits)
	}
	const many = `upperBound="-1"`
	classRef := func(i int) string { return "#//C" + strconv.Itoa(i) }
	if !r.oneIn(4) {
		declare(0, "EAttribute", "name", ecoreType+"EString", r.maybe(2, `lowerBound="1"`))
	}
	if r.oneIn(4) {
		declare(0, "EAttribute", "code", ecoreType+"EString", ` iD="true"`)
	}
	for i := range 3 + r.IntN(14) {
		from, to, name := r.IntN(len(bodies)), r.IntN(len(bodies)), "f"+strconv.Itoa(i)
		traits := r.maybe(2, many)
		single := traits == ""
		traits += r.maybe(6, `lowerBound="1"`)
		switch containment := r.maybe(2, `containment="true"`); r.IntN(5) {
		case 0, 1:
			t := pick(r, typeNames...)
			if single {
				traits += r.maybe(3, fmt.Sprintf("defaultValueLiteral=%q", samples[t][0]))
			}
			declare(from, "EAttribute", name, strings.Replace(ecoreType+t, ecoreType+"Colour", "#//Colour", 1), traits+r.maybe(4, `unsettable="true"`))
		case 2, 3:
			declare(from, "EReference", name, classRef(to), traits+containment)
		default:
			back := pick(r, "back", "other") + name
			declare(from, "EReference", name, classRef(to), traits+containment+fmt.Sprintf(` eOpposite="%s/%s"`, classRef(to), back))
			if traits = ""; containment == "" {
				traits = r.maybe(2, many)
			}
			declare(to, "EReference", back, classRef(from), traits+fmt.Sprintf(` eOpposite="%s/%s"`, classRef(from), name))
		}
	}
	var text strings.Builder
	text.WriteString(`<ecore:EPackage xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:ecore="` + ecore.Namespace + `" name="r" nsURI="urn:r" nsPrefix="r">
  <eClassifiers xsi:type="ecore:EEnum" name="Colour"><eLiterals name="red" literal="R"/><eLiterals name="true" value="1"/><eLiterals name="blue" value="2"/></eClassifiers>
`)
	for i, body := range bodies {
		var supers []string
		for j := range i {
			if r.oneIn(2) {
				supers = append(supers, classRef(j))
			}
		}
		var traits string
		if len(supers) > 0 {
			traits = fmt.Sprintf(" eSuperTypes=%q", strings.Join(supers, " "))
		}
		if i < len(bodies)-1 {
			traits += r.maybe(5, `abstract="true"`)
		}
		fmt.Fprintf(&text, "  <eClassifiers xsi:type=\"ecore:EClass\" name=\"C%d\"%s>\n%s  </eClassifiers>\n", i, traits, body)
	}
	return text.String() + "</ecore:EPackage>\n"
}

// Model makes a model of one document by a number of edits.
func (r *Random) Model(edits int) *Model {
	m := Try(r.t, r.Metamodel)
	d := m.Set.Create("random.xmi")
	for range 1 + r.IntN(3) {
		Must(r.t, m.Store.AddRoot(d, m.Store.Create(pick(r, r.classes...))))
	}
	for range edits {
		r.Edit(m)
	}
	return m
}

// Edit makes one edit of any kind, or tries one that the store has to refuse.
func (r *Random) Edit(m *Model) {
	r.t.Helper()
	objects, s, d := m.Objects(), m.Store, m.Set.Documents()[0]
	var err error
	switch o, roll := pick(r, append(objects, nil)...), r.IntN(40); {
	case o == nil:
		err = s.AddRoot(d, s.Create(pick(r, r.classes...)))
	case roll == 0:
		err = s.Delete(o)
	case roll == 1:
		err = s.AddRoot(d, o)
	case roll <= 3:
		r.ids++
		err = s.SetID(o, "_"+strconv.Itoa(r.ids))
	case len(o.Class().Features) > 0:
		err = r.editFeature(m, o, pick(r, o.Class().Features...), objects)
	}
	if err != nil && !strings.Contains(err.Error(), "would contain itself") {
		r.t.Fatal(err)
	}
	Must(r.t, s.Settle(nil))
}

func (r *Random) editFeature(m *Model, o *store.Object, f *meta.Feature, objects []*store.Object) error {
	s, old := m.Store, slices.Clone(o.Get(f).List())
	switch {
	case r.oneIn(15):
		return s.Unset(o, f)
	case len(old) > 0 && r.oneIn(8):
		return s.Remove(o, f, pick(r, old...))
	case f.Many && r.oneIn(8):
		r.Shuffle(len(old), func(i, j int) { old[i], old[j] = old[j], old[i] })
		return s.Set(o, f, store.List(old))
	}
	v := r.value(m, f, objects)
	switch {
	case !f.Many:
		return s.Set(o, f, v)
	case v.IsNil() && f.IsReference():
		return nil
	}
	return s.Add(o, f, v)
}

func (r *Random) value(m *Model, f *meta.Feature, objects []*store.Object) store.Value {
	switch {
	case f.IsID:
		r.ids++
		return store.String("id" + strconv.Itoa(r.ids))
	// XMI itself loses the null of an attribute that is neither a list nor unsettable.
	case !f.IsReference() && f.Type.Nullable && (f.Many || f.Unsettable) && r.oneIn(8):
		return store.Value{}
	case !f.IsReference():
		v, err := ecore.Parse(f.Type, pick(r, samples[f.Type.Name]...))
		Must(r.t, err)
		return v
	}
	classes := slices.DeleteFunc(slices.Clone(r.classes), func(c *meta.Class) bool { return !c.Is(f.Target) })
	targets := slices.DeleteFunc(objects, func(o *store.Object) bool { return !o.Class().Is(f.Target) })
	switch {
	case len(classes) > 0 && f.Opposite == nil && r.oneIn(12):
		r.ids++
		return store.Ref(m.Set.Proxy(pick(r, classes...), "pathmap://LIBRARY/absent.xmi#p"+strconv.Itoa(r.ids)))
	case len(classes) > 0 && f.Containment && !r.oneIn(5):
		return store.Ref(m.Store.Create(pick(r, classes...)))
	case len(targets) > 0:
		return store.Ref(pick(r, targets...))
	}
	return store.Value{}
}
