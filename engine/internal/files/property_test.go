package files

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/outline"
	"github.com/utplan/utplan/engine/internal/store"
)

func pick[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

var valueTexts = map[meta.Kind][]string{
	meta.String: {"", "a", "b", " a b ", "<&>\"']]>", "x\ny\r\n\tz", "é😀", "a:b", "#/", "/", "%41", "a.1", "null", "@x", "[1]?"},
	meta.Bool:   {"true", "false"}, meta.Int: {"0", "1", "-128", "127"}, meta.Char: {"0", "65", "60", "8364"},
	meta.Float: {"0", "-0", "1.5", "1e7", "1e-4", "NaN", "-Infinity", "0.1"}, meta.BigInteger: {"0", "-123456789012345678901234567890"},
	meta.BigDecimal: {"0", "1.50", "1e3", "1e-9"}, meta.Date: {"2020-01-02T03:04:05.006+0100"}, meta.Bytes: {"", "00ff"}, meta.Opaque: {"x y"},
}

func randomValue(random *rand.Rand, t *meta.DataType) store.Value {
	if t.Kind == meta.Enum {
		return store.Literal(pick(random, t.Literals...))
	}
	v, _ := ecore.Parse(t, pick(random, valueTexts[t.Kind]...))
	return v
}

// randomMetamodel has classes with several superclasses, keys, ID attributes and opposites of all multiplicities.
func randomMetamodel(random *rand.Rand) string {
	const classes = 4
	features := make([]string, classes)
	traits := func() string {
		return fmt.Sprintf(`upperBound="%d" unsettable="%t"`, pick(random, 1, -1), random.IntN(4) == 0)
	}
	for i := range 14 {
		owner, target := random.IntN(classes), random.IntN(classes)
		reference := `<eStructuralFeatures xsi:type="ecore:EReference" name="%s%d" eType="#//C%d" %s/>`
		switch kind := random.IntN(5); kind {
		case 0, 1:
			dataType := pick(random, "EString", "EString", "EInt", "ELong", "EBooleanObject", "EDouble", "EFloat", "EChar", "EDate", "EBigDecimal", "EByteArray")
			features[owner] += fmt.Sprintf(`<eStructuralFeatures xsi:type="ecore:EAttribute" name="a%d" eType="ecore:EDataType %s#//%s" %s/>`, i, ecore.Namespace, dataType, traits())
		case 2:
			features[owner] += fmt.Sprintf(reference, "r", i, target, traits()+pick(random, "", ` containment="true"`, ` containment="true" eKeys="#//C0/name"`))
		default:
			forth, back := traits(), traits()
			if kind == 3 {
				forth, back = forth+` containment="true"`, ""
			}
			features[owner] += fmt.Sprintf(reference, "r", i, target, fmt.Sprintf(`%s eOpposite="#//C%d/o%d"`, forth, target, i))
			features[target] += fmt.Sprintf(reference, "o", i, owner, fmt.Sprintf(`%s eOpposite="#//C%d/r%d"`, back, owner, i))
		}
	}
	text := ecoreStart + ` name="p" nsURI="urn:p" nsPrefix="p">`
	features[0] += fmt.Sprintf(`<eStructuralFeatures xsi:type="ecore:EAttribute" name="name" iD="%t" eType="ecore:EDataType %s#//EString"/>`, random.IntN(2) == 0, ecore.Namespace)
	for i, own := range features {
		supers := [classes]string{pick(random, "", ecore.Namespace+"#//EModelElement"), "#//C0", "#//C0", "#//C2 #//C1"}
		text += fmt.Sprintf(`<eClassifiers xsi:type="ecore:EClass" name="C%d" eSuperTypes="%s">%s</eClassifiers>`, i, supers[i], own)
	}
	return text + `</ecore:EPackage>`
}

// editAtRandom edits as rules could. An edit that the store refuses, such as a circle of containment, changes nothing.
func (l *lab) editAtRandom(random *rand.Rand, classes []*meta.Class, edits int) {
	for range edits {
		objects := l.store.All(ecore.Package().Class("EObject"))
		if len(objects) == 0 || random.IntN(5) == 0 {
			if class := pick(random, classes...); !class.Abstract {
				l.must(l.store.AddRoot(pick(random, l.documents...), l.store.Create(class)))
			}
			continue
		}
		o := pick(random, objects...).Object()
		f, v := pick(random, o.Class().Features...), pick(random, objects...)
		if f.Type != nil && !f.Transient && !f.IsFeatureMap() {
			v = randomValue(random, f.Type)
		}
		switch choice := random.IntN(24); {
		case f.Transient || f.IsFeatureMap():
		case choice == 0:
			_ = l.store.Delete(o)
		case choice == 1:
			_ = l.store.Unset(o, f)
		case choice == 2:
			_ = l.store.SetID(o, pick(random, "", "i", "j", "a", "i j", "k:l"))
		case choice == 3 && f.Many:
			_ = l.store.Remove(o, f, v)
		case choice == 4 && !f.Many && f.Type != nil && f.Type.Nullable:
			_ = l.store.Set(o, f, store.Value{})
		case f.Many:
			_ = l.store.Add(o, f, v)
		default:
			_ = l.store.Set(o, f, v)
		}
	}
	l.must(l.store.Settle(l.documents[0]))
}

// checkConsistent holds opposites and containment against each other.
func (l *lab) checkConsistent() {
	for _, v := range l.store.All(ecore.Package().Class("EObject")) {
		o := v.Object()
		for _, f := range o.Class().Features {
			for _, w := range outline.Values(o, f) {
				target := w.Object()
				if target != nil && target.Proxy() == "" && (target.Deleted() || f.Opposite != nil && !target.Refers(f.Opposite, o) || f.Containment && target.Container() != o) {
					l.Fatalf("%s of %v holds %v, which does not agree", f.Name, o, target)
				}
			}
		}
	}
}

// reload saves all files and loads them again.
func (l *lab) reload() (*lab, map[string]string) {
	l.Helper()
	contents, names := map[string]string{}, []string{}
	for _, d := range l.documents {
		contents[d.Path], names = written(l, l.Set, d, nil), append(names, d.Path)
	}
	again := openWith(l, l.metamodels, contents, names...)
	if again.faults.Err() != nil || again.facts() != l.facts() {
		l.Fatalf("%v\n%s\nin %v", again.faults, changedLines(l.facts(), again.facts()), contents)
	}
	return again, contents
}

func TestRandomModelsSurviveSavesAndEdits(t *testing.T) {
	for seed := range uint64(150) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			m := NewMetamodels(nil)
			packages, faults := m.Load(In(folder(map[string]string{"p.ecore": randomMetamodel(random)}), "p.ecore")...)
			if faults != nil {
				t.Fatal(faults)
			}
			l := openWith(t, m, nil)
			l.Create(pick(random, "a.xmi", "a.ecore", "a.uml", "a.notation"))
			if seed%2 == 0 {
				l.Create("sub folder/b.xmi")
			}
			for _, edits := range []int{150, 3, 30} {
				l.editAtRandom(random, packages[0].Classes, edits)
				l.checkConsistent()
				var contents map[string]string
				l, contents = l.reload()
				l.checkConsistent()
				wantSameText(t, l.text(), contents[l.documents[0].Path])
			}
		})
	}
}

func TestRandomEditsOfAHandmadeFile(t *testing.T) {
	file := readFile(t, "testdata/handmade.xmi")
	for seed := range uint64(300) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			l := openText(t, file).sound()
			l.editAtRandom(rand.New(rand.NewPCG(seed, 1)), l.Packages()[seed%2].Classes, int(seed%40))
			l.reload()
		})
	}
}

func TestChangingOneAttributeChangesOneLine(t *testing.T) {
	dir, cases := corpus(t)
	for i, c := range cases {
		s, d := c.load(t, dir)
		before := strings.Split(written(t, s, d, nil), "\n")
		objects := slices.Collect(d.Objects())
		rand.New(rand.NewPCG(uint64(i), 2)).Shuffle(len(objects), func(a, b int) { objects[a], objects[b] = objects[b], objects[a] })
		if !changeOneText(s.store, objects) {
			continue
		}
		after := strings.Split(written(t, s, d, nil), "\n")
		changed := math.MaxInt
		if len(before) == len(after) {
			changed = len(slices.DeleteFunc(after, func(line string) bool { same := line == before[0]; before = before[1:]; return same }))
		}
		if changed != 1 {
			t.Errorf("%s: %d lines changed", c.name, changed)
		}
	}
}

// changeOneText edits the first text that stands on one line and that no link can hold.
func changeOneText(objects *store.Store, candidates []*store.Object) bool {
	for _, o := range candidates {
		for _, f := range o.Class().Features {
			inLinks := f.IsID || (f.Name == "name" || f.Name == "source") && f.Owner.Package == ecore.Package() ||
				o.ContainingFeature() != nil && slices.Contains(o.ContainingFeature().Keys, f)
			if text := o.Get(f).Text(); text != "" && f.Type.Kind == meta.String && o.IsSet(f) && !inLinks && len(text) < 60 && !strings.Contains(text, "\n") {
				return objects.Set(o, f, store.String(text+"!")) == nil
			}
		}
	}
	return false
}

// FuzzModel wants no panic from any file. One without faults must come back as it is, and survive edits.
func FuzzModel(f *testing.F) {
	for _, r := range slices.Concat(emfFacts, peerFaults, mistakes) {
		f.Add(declared(r.file), uint64(0))
	}
	for _, name := range []string{"handmade.xmi", "book.xml"} {
		f.Add(readFile(f, "testdata/"+name), uint64(1))
	}
	f.Fuzz(func(t *testing.T, file string, seed uint64) {
		l := openText(t, file)
		if l.faults != nil {
			_ = l.Write(io.Discard, l.documents[0], nil)
			return
		}
		// Whatever else a file holds, it has settled after one save.
		l, contents := l.reload()
		wantSameText(t, l.text(), contents["a.xmi"])
		if root := l.documents[0].Root(0); root != nil && strings.HasPrefix(root.Class().Package.NsURI, "urn:lab") && !strings.Contains(file, "urn:doc") && !strings.Contains(file, "Ecore") {
			l.editAtRandom(rand.New(rand.NewPCG(seed, 3)), l.Packages()[0].Classes, int(seed%8))
			l.reload()
		}
	})
}

// FuzzMetamodel wants no panic and no endless loop from any metamodel, nor from a model of it.
func FuzzMetamodel(f *testing.F) {
	f.Add(readFile(f, "testdata/doc.ecore"), readFile(f, "testdata/book.xml"))
	f.Add(readFile(f, "testdata/lab.ecore"), readFile(f, "testdata/handmade.xmi"))
	f.Add(randomMetamodel(rand.New(rand.NewPCG(1, 4))), `<C3 xmlns="urn:p" name="a"/>`)
	f.Fuzz(func(t *testing.T, metamodel, model string) {
		m := NewMetamodels(nil)
		_, _ = m.Load(In(folder(map[string]string{"p.ecore": metamodel}), "p.ecore")...)
		l := openWith(t, m, map[string]string{"a.xmi": model}, "a.xmi")
		_ = l.Write(io.Discard, l.documents[0], nil)
		forget(l.documents[0])
		_ = l.Write(io.Discard, l.documents[0], nil)
	})
}
