package inputdir

import (
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

func TestLongListsAreWrittenAsTheyStood(t *testing.T) {
	long := "[" + strings.Repeat("node, ", longList) + `"true", 'a, b', $1]`
	want := "# above\nfirst: " + long + " # beside\nrows:\n  - {name: a, nodes: " + long + ", short: [x]}\n"
	var document yaml.Node
	if err := yaml.Unmarshal([]byte(want), &document); err != nil {
		t.Fatal(err)
	}
	for range 2 { // the first time must leave the tree as it was
		if got, err := encode([]*yaml.Node{&document}, &document); err != nil || string(got) != want {
			t.Fatalf("got %v\n%s\nwant\n%s", err, got, want)
		}
	}
}
