package main

import (
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/utplan/utplan/"

// The parts of the project. Each lists its packages, or folders of them, so that each imports only earlier ones.
var parts = map[string]struct {
	prefix   string
	packages []string
	uses     []string
}{
	"core":       {"engine/internal/", []string{"diag", "textfile", "meta", "store", "ecore"}, nil},
	"algorithms": {"engine/internal/", []string{"algo"}, nil},
	"files": {"engine/internal/", []string{
		"replace", "lenient", "xmlscan", "xmi", "outline", "yamlmodel", "csvmodel", "files", "schema", "validate", "diff",
	}, []string{"core"}},
	"rules": {"engine/internal/", []string{
		"syntax", "types", "watch", "machine", "library", "ir", "check", "index", "eval", "match", "pipeline",
	}, []string{"core", "algorithms"}},
	"test support": {"engine/internal/", []string{"modeltest"}, []string{"core", "files", "rules"}},
	"front":        {"", []string{"engine"}, []string{"core", "files", "rules"}},
	"data":         {"", []string{"metamodels", "transforms", "models"}, nil},
	// The verifier's word counts because it shares nothing with the planner but the loading of models.
	"verifier": {"cmd/utplan/internal/", []string{"verify"}, []string{"front"}},
	"command": {"cmd/utplan/internal/", []string{
		"builtin", "outdir", "parameters", "summary", "report", "profile", "kubernetes", "ruletest", "command",
	}, []string{"front", "data", "verifier"}},
	"main": {"", []string{"cmd/utplan"}, []string{"command"}},
}

// place returns the part that a package belongs to, and its rank there.
func place(t *testing.T, pkg string) (string, int) {
	t.Helper()
	for name, part := range parts {
		for rank, entry := range part.packages {
			if pkg == part.prefix+entry || part.prefix != "" && strings.HasPrefix(pkg, part.prefix+entry+"/") {
				return name, rank
			}
		}
	}
	t.Fatalf("package %s is in no part: give it its place in this test", pkg)
	return "", 0
}

func eachFile(t *testing.T, folder string, visit func(name string, content []byte)) {
	t.Helper()
	repo := os.DirFS("../..")
	err := fs.WalkDir(repo, folder, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(repo, name)
		visit(name, content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestImportsRunOneWay(t *testing.T) {
	for _, folder := range []string{"cmd", "engine", "metamodels", "models", "transforms"} {
		eachFile(t, folder, func(name string, content []byte) {
			if path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") || strings.Contains(name, "/testdata/") {
				return
			}
			file, err := parser.ParseFile(token.NewFileSet(), name, content, parser.ImportsOnly)
			if err != nil {
				t.Fatal(err)
			}
			part, rank := place(t, path.Dir(name))
			for _, spec := range file.Imports {
				quoted, _ := strconv.Unquote(spec.Path.Value)
				imported, ours := strings.CutPrefix(quoted, module)
				if !ours {
					continue
				}
				theirPart, theirRank := place(t, imported)
				earlier := theirPart == part && theirRank <= rank
				if !earlier && !slices.Contains(parts[part].uses, theirPart) {
					t.Errorf("%s, in part %q, imports %s, in part %q", name, part, imported, theirPart)
				}
			}
		})
	}
}

func TestTheEngineKnowsNothingOfPlanning(t *testing.T) {
	words := []string{
		"mixture", "flip", "outage", "kubernetes", "relocation", "rolling path", "rollingpath", "spare node", "sparenode",
		"headroom", "isolation", "testsuite", "test suite", "cooldown", "call graph", "callgraph", "deployment", "plan.json", "plan.uml",
	}
	// A plain XML source may well be a JUnit report, whose tags are no planning words.
	junit := regexp.MustCompile(`[</]testsuites?\b`)
	eachFile(t, "engine", func(name string, content []byte) {
		text := strings.ToLower(name + junit.ReplaceAllString(string(content), ""))
		for _, word := range words {
			if before, _, found := strings.Cut(text, word); found {
				t.Errorf("%s:%d has the word %q", name, 1+strings.Count(before, "\n"), word)
			}
		}
	})
}
