package pipeline_test

import (
	"encoding/json"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/expr-lang/expr"
	"github.com/google/go-cmp/cmp"

	"github.com/utplan/utplan/engine/internal/check"
	"github.com/utplan/utplan/engine/internal/library"
	"github.com/utplan/utplan/engine/internal/pipeline"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/syntax"
	"github.com/utplan/utplan/engine/internal/types"
)

// grammar spells well-typed expressions without objects: I is an Int, F a Float, B a Bool, T a text and L a list
// of Ints. The first three forms of each end the recursion. Operators go without brackets where the types allow,
// so that precedence is tested too.
var grammar = map[rune][]string{
	'I': {"0", "3", "17", "I + I", "I - I", "I * I", "(I) % 5", "-(I)", "len(L)", "len(T)", "sum(L)", "max(I, I)", "abs(I)", "(B ? I : I)",
		"count(L, # > 2)", "indexOf(T, T)", "int(F)", "reduce(L, #acc + #, I)", "(first(L) ?? (I))", "(findIndex(L, # > 2) ?? -1)", "[I, I][-1]"},
	'F': {"0.5", "2.0", "1e2", "F + I", "F * F", "I / 4", "F - F", "2 ** 3", "min(F, F)", "floor(F)", "round(F)", "mean([F, I])", "median([I, I, F])"},
	'B': {"true", "false", "1 < 2 <= 2", "(I == I)", "(F < I)", "(T >= T)", "B && B", "B or B", "!(B)", "(I in L)", "(I not in L)", "(T contains T)",
		"(T startsWith T)", "(T matches 'a+b')", "all(L, # > 1)", "any(L, {# == 3})", "none(L, # < 0)", "one(L, # % 2 == 0)"},
	'T': {`""`, `'ab'`, `" a\tB"`, "T + T", "trim(T)", "upper(T)", "string(I)", "replace(T, 'a', T)", "repeat(T, 2)", "join(split(T, 'a'), '-')", "(T)[1:]"},
	'L': {"[1]", "[3, 1, 2]", "(2..5)", "[I, I]", "filter(L, # > 1)", "map(L, # * #index)", "(L | map(# + 1))", "sort(L)", "reverse(L)", "uniq(L)",
		"concat(L, L)", "take(L, 2)", "(L)[1:3]", "flatten([L, L])", "sortBy(L, -#)"},
}

func spell(random *rand.Rand, symbol rune, depth int) string {
	forms := grammar[symbol]
	if depth == 0 {
		return forms[random.IntN(3)]
	}
	form := forms[random.IntN(len(forms))]
	var b strings.Builder
	for i, r := range form {
		inWord := i > 0 && (form[i-1] >= 'a' && form[i-1] <= 'z')
		if grammar[r] == nil || inWord {
			b.WriteRune(r)
		} else {
			b.WriteString(spell(random, r, depth-1))
		}
	}
	return b.String()
}

func decoded(t *testing.T, data []byte) (value any) {
	t.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestAgreesWithExprOnExpressionsWithoutObjects(t *testing.T) {
	random, env := rand.New(rand.NewPCG(1, 2)), check.Environment{Library: library.NewTable()}
	for i := range 2000 {
		text := spell(random, []rune("IFBTL")[i%5], 3)
		theirs, err := expr.Eval(text, nil)
		if err != nil {
			t.Fatalf("expr: %v", err)
		}
		parsed, err := syntax.ParseExpression(syntax.NewSource("", text))
		if err != nil {
			t.Fatal(err)
		}
		ours, typ, err := pipeline.Evaluate(t.Context(), parsed, env, &store.Store{}, nil)
		if err != nil {
			t.Fatal(err)
		}
		want, err := json.Marshal(theirs)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(decoded(t, want), decoded(t, types.JSON(ours, typ))); diff != "" {
			t.Errorf("%s (-expr +ours):\n%s", text, diff)
		}
	}
}
