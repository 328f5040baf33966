package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```")
	fileHeading = regexp.MustCompile(`^(?://|#) (mine/\S+)\n`)
	pageLink    = regexp.MustCompile(`\]\(([^)#:]*)(#[^)]*)?\)`)
)

// scriptOf turns a page into what its reader does: runs the commands, sees the quoted text in the last one's
// output, makes the edits and saves the files.
func scriptOf(page string) string {
	var script, files strings.Builder
	quote := func(text string) string {
		return "'" + strings.NewReplacer("'", "''", "\n", `\n`).Replace(text) + "'"
	}
	for i, block := range fencedBlock.FindAllStringSubmatch(page, -1) {
		kind, text := block[1], block[2]
		switch name := fileHeading.FindStringSubmatch(text); {
		case name != nil:
			fmt.Fprintf(&script, "cp block%d %s\n", i, name[1])
			fmt.Fprintf(&files, "-- block%d --\n%s", i, strings.ReplaceAll(text, "\n-- ", "\n> -- "))
			if strings.Contains(text, "\n-- ") {
				fmt.Fprintf(&script, "replace %s '> -- ' '-- '\n", name[1])
			}
		case kind == "sh":
			script.WriteString(commandsOf(text))
		case kind == "text":
			fmt.Fprintf(&script, "said %s\n", quote(strings.TrimSpace(text)))
		case kind == "diff":
			header, edit, _ := strings.Cut(strings.TrimSpace(text), "\n-")
			from, to, _ := strings.Cut(edit, "\n+")
			fmt.Fprintf(&script, "replace %s %s %s\n", strings.TrimPrefix(header, "--- "), quote(from), quote(strings.ReplaceAll(to, "\n+", "\n")))
		}
	}
	return script.String() + files.String()
}

func commandsOf(block string) string {
	var script strings.Builder
	for line := range strings.Lines(strings.NewReplacer("go run ./cmd/utplan", "utplan", `"`, "'").Replace(block)) {
		switch {
		case !strings.HasPrefix(line, "utplan "):
		case strings.Contains(line, "# fails"):
			script.WriteString("! exec " + line)
		default:
			script.WriteString("exec " + line)
		}
	}
	return script.String()
}

func TestTheReadmeAndTheTutorialWork(t *testing.T) {
	if testing.Short() {
		t.Skip("runs every rule test four times")
	}
	dir := t.TempDir()
	for _, page := range []string{"README.md", "docs/tutorial.md"} {
		text, err := os.ReadFile("../../" + page)
		if err != nil {
			t.Fatal(err)
		}
		script := scriptOf(string(text))
		if strings.Count(script, "exec utplan") < 3 {
			t.Fatalf("%s has lost its commands:\n%s", page, script)
		}
		if err := os.WriteFile(filepath.Join(dir, filepath.Base(page)+".txtar"), []byte(script), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	said := func(ts *testscript.TestScript, _ bool, args []string) {
		if !strings.Contains(ts.ReadFile("stdout")+ts.ReadFile("stderr"), args[0]) {
			ts.Fatalf("the command did not say %q", args[0])
		}
	}
	testscript.Run(t, testscript.Params{
		Dir: dir,
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return os.CopyFS(filepath.Join(env.WorkDir, "models"), os.DirFS("../../models"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"replace": replace, "said": said},
	})
}

func TestTheReadmeQuotesARuleThatExists(t *testing.T) {
	repo := os.DirFS("../..")
	readme, err := fs.ReadFile(repo, "README.md")
	if err != nil {
		t.Fatal(err)
	}
	quoted := regexp.MustCompile("(?s)```rules\n// (\\S+):[^\n]*\n(.*?)```").FindStringSubmatch(string(readme))
	if quoted == nil {
		t.Fatal("the README shows no rule")
	}
	if rules, err := fs.ReadFile(repo, quoted[1]); err != nil || !strings.Contains(string(rules), quoted[2]) {
		t.Errorf("%s does not have the README's rule: %v", quoted[1], err)
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, page := range append(pages, "../../README.md") {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		prose := regexp.MustCompile("`[^`\n]*`").ReplaceAllString(fencedBlock.ReplaceAllString(string(text), ""), "")
		for _, link := range pageLink.FindAllStringSubmatch(prose, -1) {
			target := page
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			if _, err := os.Stat(target); err != nil || link[2] != "" && !hasHeading(target, link[2][1:]) {
				t.Errorf("%s links to %s%s, which is not there", page, link[1], link[2])
			}
		}
	}
}

func hasHeading(page, anchor string) bool {
	text, _ := os.ReadFile(page)
	for line := range strings.Lines(strings.ToLower(string(text))) {
		words := regexp.MustCompile(`[^\w -]`).ReplaceAllString(line, "")
		if strings.HasPrefix(line, "#") && strings.ReplaceAll(strings.TrimSpace(words), " ", "-") == anchor {
			return true
		}
	}
	return false
}
