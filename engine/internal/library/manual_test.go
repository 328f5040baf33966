package library

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/utplan/utplan/engine/internal/syntax"
)

var update = flag.Bool("update", false, "renew docs/functions.md")

const manualHead = `# Built-in functions

What [rules](language.md) can call without declaring it. ` + "`f(a, b)`, `a.f(b)` and `a | f(b)`" + ` are the same call.

In a signature, T, U, K and V stand for any type, N for a number, S for a type that can be sorted and C for a class.
` + "`T -> U` is an expression per element, such as `.size > 3` or `n => n.size > 3`, and `Type<C>`" + ` the name of a type.

` + "`go test ./engine/internal/library -update`" + ` writes this page from the functions' own tables.
`

func TestManualListsEveryFunction(t *testing.T) {
	const page = "../../../docs/functions.md"
	var manual strings.Builder
	manual.WriteString(manualHead)
	for _, section := range Sections() {
		fmt.Fprintf(&manual, "\n## %s\n\n| Function | Gives or does |\n|---|---|\n", section.Title)
		for _, f := range section.Functions {
			if _, err := syntax.ParseSignature(f.Signature); err != nil || f.Doc == "" {
				t.Errorf("%s needs a sound signature and a sentence: %v", f.Signature, err)
			}
			fmt.Fprintf(&manual, "| `%s` | %s |\n", f.Signature, strings.ReplaceAll(f.Doc, "|", `\|`))
		}
	}
	if *update {
		if err := os.WriteFile(page, []byte(manual.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	written, err := os.ReadFile(page)
	if diff := cmp.Diff(string(written), manual.String()); err != nil || diff != "" {
		t.Errorf("docs/functions.md is out of date; run this test with -update: %v\n%s", err, diff)
	}
}

func TestEveryAlgorithmBinds(t *testing.T) {
	for _, native := range slices.Concat(natives...) {
		if _, err := native.Bind(); err != nil {
			t.Error(err)
		}
	}
}

func TestBindRefusesWhatRulesHaveNoTypeFor(t *testing.T) {
	type chain struct{ Rest []chain }
	for _, f := range []any{nil, 3, func() {}, func(map[string]int) int { return 0 }, func() chain { return chain{} }, strings.NewReplacer} {
		if _, err := (Native{Name: "f", Func: f}).Bind(); err == nil {
			t.Errorf("%T was bound", f)
		}
	}
}
