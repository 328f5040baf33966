package main

import (
	"encoding/json"
	"fmt"

	"github.com/rogpeppe/go-internal/testscript"
)

// hasKeys is the script command "haskeys NEW OLD": every path of keys in OLD is in NEW, with a value of the same kind.
func hasKeys(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) != 2 {
		ts.Fatalf("usage: haskeys NEW OLD")
	}
	var paths [2]map[string]bool
	for i, file := range args {
		var document any
		ts.Check(json.Unmarshal([]byte(ts.ReadFile(file)), &document))
		paths[i] = map[string]bool{}
		collectPaths(document, "", paths[i])
	}
	for path := range paths[1] {
		if !paths[0][path] {
			ts.Fatalf("%s lacks %s", args[0], path)
		}
	}
}

func collectPaths(value any, path string, paths map[string]bool) {
	paths[fmt.Sprintf("%s (%T)", path, value)] = true
	switch v := value.(type) {
	case map[string]any:
		for key, member := range v {
			collectPaths(member, path+"."+key, paths)
		}
	case []any:
		for _, element := range v {
			collectPaths(element, path+"[]", paths)
		}
	}
}
