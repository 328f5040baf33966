package papyrustest

import (
	"image"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/utplan/utplan/testdata/testenv"
)

func readDiagrams(t *testing.T, path ...string) []*element {
	t.Helper()
	return ofClass(readXML(t, path...).tree(), "Diagram")
}

func (m *model) shown(view *element) *element {
	return m.byID[strings.TrimPrefix(view.one("element").attr["href"], "plan.uml#")]
}

func bounds(shape *element) image.Rectangle {
	number := func(name string) int {
		n, _ := strconv.Atoi(shape.one("layoutConstraint").attr[name])
		return n
	}
	return image.Rect(0, 0, number("width"), number("height")).Add(image.Pt(number("x"), number("y")))
}

func TestDiagramsShowTheirActivities(t *testing.T) {
	eachOwnPlan(t, func(t *testing.T, dir string) {
		m := readModel(t, dir)
		diagrams := readDiagrams(t, dir, "plan.notation")
		if first := m.shown(diagrams[0]); first != m.byID["schedule"] {
			t.Errorf("the first diagram shows %s", first.id())
		}
		for _, diagram := range diagrams {
			shapes := ofClass(diagram.one("children").tree()[1:], "Shape")
			showsTheFlow(t, m, diagram, shapes)
			hasRoom(t, m, diagram.one("children"), shapes)
		}
	})
}

func showsTheFlow(t *testing.T, m *model, diagram *element, shapes []*element) {
	t.Helper()
	activity := m.shown(diagram)
	shapeOf := map[*element]*element{}
	for _, shape := range shapes {
		shapeOf[m.shown(shape)] = shape
	}
	for _, node := range m.inFlowOrder(activity) {
		if shape := shapeOf[node]; shape == nil || shape.attr["type"] != node.class()+"_Shape" {
			t.Fatalf("%s has no shape of its kind", node.id())
		}
	}
	lines := diagram.all("edges")
	if flows := ofClass(activity.all("edge"), "ControlFlow"); len(lines) != len(flows) {
		t.Errorf("%s has %d flows and %d lines", activity.id(), len(flows), len(lines))
	}
	for _, line := range lines {
		source, target := shapeOf[m.ref(m.shown(line), "source")], shapeOf[m.ref(m.shown(line), "target")]
		if line.attr["source"] != source.id() || line.attr["target"] != target.id() || bounds(source).Max.Y >= bounds(target).Min.Y {
			t.Errorf("%s does not lead down from its source to its target", line.id())
		}
	}
}

func hasRoom(t *testing.T, m *model, frame *element, shapes []*element) {
	t.Helper()
	const title, letter = 60, 7
	inside := image.Rect(0, 0, bounds(frame).Dx(), bounds(frame).Dy()-title)
	var placed []image.Rectangle
	for _, shape := range shapes {
		box, node := bounds(shape), m.shown(shape)
		if box.Empty() || !box.In(inside) || slices.ContainsFunc(placed, box.Overlaps) {
			t.Errorf("%s at %v is empty, leaves its frame or overlaps another", shape.id(), box)
		}
		placed = append(placed, box)
		if node.class() != "CallBehaviorAction" {
			continue
		}
		label := m.ref(node, "behavior").name()
		if label != node.name() {
			label = node.name() + " : " + label
		}
		if box.Dx() < letter*utf8.RuneCountInString(label) {
			t.Errorf("%q does not fit into %d pixels", label, box.Dx())
		}
	}
}

func TestWhatIsDrawn(t *testing.T) {
	for _, c := range []struct {
		name, dir string
		want      int
	}{
		{"a small plan", example(t), 1 + 4 + 8},
		{"a large plan", crowded(t), 1 + 1},
		{"blocks", example(t, "--diagrams", "blocks"), 1 + 4},
		{"schedule", example(t, "--diagrams", "schedule"), 1},
		{"none", example(t, "--diagrams", "none"), 0},
	} {
		if got := len(readDiagrams(t, c.dir, "plan.notation")); got != c.want {
			t.Errorf("%s: %d diagrams, want %d", c.name, got, c.want)
		}
	}
}

// parts lists the kinds of a view's children, without the shapes in it and what its user has added.
func parts(view *element) []string {
	var found []string
	for _, child := range view.children {
		part := child.tag + " " + child.class() + " " + child.attr["type"] + child.name()
		switch {
		case child.tag == "element":
			found = append(found, child.tag)
		case child.tag == "eAnnotations", child.class() == "Shape", child.class() == "Connector",
			slices.Contains([]string{"HintedDiagramLinkStyle", "BooleanValueStyle"}, child.class()):
		default:
			found = append(found, part)
		}
	}
	return found
}

func TestViewsHaveTheChildrenOfPapyrusSamples(t *testing.T) {
	samples, err := filepath.Glob(filepath.Join(testenv.Shared(t, "data/papyrus"), "*", "*.notation"))
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string][][]string{}
	for _, sample := range samples {
		for _, view := range readXML(t, sample).tree() {
			seen[view.attr["type"]] = append(seen[view.attr["type"]], parts(view))
		}
	}
	checked := map[string]bool{}
	for _, view := range readXML(t, example(t), "plan.notation").tree() {
		kind, got := view.attr["type"], parts(view)
		if kind != "" && !slices.ContainsFunc(seen[kind], func(sample []string) bool { return slices.Equal(sample, got) }) {
			t.Fatalf("no %s in the samples has the children %q", kind, got)
		}
		checked[kind] = true
	}
	for _, kind := range []string{"Activity", "InitialNode", "ActivityFinalNode", "ForkNode", "JoinNode", "CallBehaviorAction"} {
		if !checked[kind+"_Shape"] {
			t.Errorf("the example has no shape for %s", kind)
		}
	}

	want := readXML(t, testenv.Shared(t, "data/papyrus/join-minimal/SwitchOrientationObservableValue.di"))
	got := readXML(t, example(t), "plan.di")
	for name, value := range want.attr {
		if got.tag != want.tag || got.attr[name] != value {
			t.Errorf("plan.di is %s %v, want %s %v", got.tag, got.attr, want.tag, want.attr)
		}
	}
}
