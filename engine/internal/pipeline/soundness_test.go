package pipeline_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/utplan/utplan/engine/internal/check"
	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/pipeline"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

var (
	awkwardValues = []string{"nil", "[]", "{}", "[nil]", "[[]]", "0", "-1", "2", "0.5", "infinity", "-9223372036854775807 - 1", `""`, `"aä"`, "true",
		"[1, nil]", "[2, 0.5]", "[[0, 1], [1]]", `["a", nil]`, "{a: 1, b: [2]}", "[{a: nil}, {a: 1}]", "countBy([1, nil], #)", "EString",
		"[EInt, EString.ePackage]", "EClassifier", "first(filter([1], false))", "first(filter([{a: 1}], false))"}
	perElement = []string{"#", "[#]", "#index", "#acc", "[#acc]", "#acc ?? #", "(#acc ?? 0) + 0.5", "{a: #}", "# == nil", `[#, "a"]`}
	operations = []string{"$ + $", "$ - $", "$ * $", "$ / $", "$ % $", "$ ?? $", "$ < $", "$ == $", "$ in $", "$[$]", "$[$:$]", "$.a", "$?.a",
		"$ ? $ : $", "[$, $]", "{a: $}", "-$"}
)

// hasType reports whether v is a value of t.
func hasType(v store.Value, t *types.Type) bool {
	all := func(values []store.Value, t *types.Type) bool {
		return !slices.ContainsFunc(values, func(v store.Value) bool { return !hasType(v, t) })
	}
	switch v.Kind() {
	case store.KindNil:
		return true
	case store.KindBool:
		return t.Kind == types.KindBool
	case store.KindInt:
		return t.IsNumber()
	case store.KindFloat:
		return t.Kind == types.KindFloat
	case store.KindString:
		return t.Kind == types.KindString
	case store.KindObject:
		return t.Kind == types.KindObject && library.Conforms(v, t.Class)
	case store.KindMap:
		return t.Kind == types.KindMap && all(v.Map().Keys(), t.Key) && all(v.Map().Values(), t.Elem)
	default:
		return t.Kind == types.KindList && all(v.List(), t.Elem) ||
			t.Kind == types.KindRecord && slices.EqualFunc(v.List(), t.Fields, func(v store.Value, f types.Field) bool { return hasType(v, f.Type) })
	}
}

// TestAValueHasTheTypeThatWasChecked puts awkward values, and results so far, into every function and operator.
func TestAValueHasTheTypeThatWasChecked(t *testing.T) {
	forms := slices.Clone(operations)
	for _, section := range library.Sections() {
		for _, f := range section.Functions {
			head, err := syntax.ParseSignature(f.Signature)
			if err != nil {
				t.Fatal(err)
			}
			holes := slices.Repeat([]string{"$"}, len(head.Params))
			for i, p := range head.Params {
				if p.Type.Result != nil {
					holes[i] = "@"
				}
			}
			forms = append(forms, f.Name()+"("+strings.Join(holes, ", ")+")")
		}
	}
	env := check.Environment{Fallback: []*meta.Package{ecore.Package()}, Library: library.NewTable()}
	random, values, evaluated := rand.New(rand.NewPCG(3, 4)), slices.Clone(awkwardValues), 0
	pick := func(from ...[]string) string {
		choices := from[random.IntN(len(from))]
		return choices[random.IntN(len(choices))]
	}
	for range 6000 {
		var b strings.Builder
		for _, r := range pick(forms) {
			switch r {
			case '$':
				b.WriteString("(" + pick(awkwardValues, values) + ")")
			case '@':
				b.WriteString(pick(perElement, values))
			default:
				b.WriteRune(r)
			}
		}
		parsed, err := syntax.ParseExpression(syntax.NewSource("", b.String()))
		if err != nil {
			t.Fatal(err)
		}
		v, typ, err := pipeline.Evaluate(t.Context(), parsed, env, &store.Store{}, nil)
		if err != nil {
			continue
		}
		if evaluated++; !hasType(v, typ) {
			t.Fatalf("%s is %s, and no %v", b.String(), types.Show(v, types.Invalid), typ)
		}
		if b.Len() < 200 && len(types.JSON(v, typ)) < 100 {
			values = append(values, b.String())
		}
	}
	if evaluated < 500 {
		t.Errorf("only %d expressions had a value", evaluated)
	}
}
