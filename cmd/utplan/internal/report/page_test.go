package report_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/utplan/utplan/cmd/utplan/internal/report"
	"github.com/utplan/utplan/testdata/testenv"
)

// planned is an output folder with what its plan.json says.
type planned struct {
	dir    string
	json   []byte
	Totals struct {
		Cases, Runs int
		Seconds     float64
		Relocations map[string]int
		Outage      map[string]float64
	}
	LongestChain []string
	Assumptions  []struct{}
	Calls        []struct{}
	Instances    []struct {
		Name   string
		Budget float64
	}
	Items []struct {
		Name string
		Runs int
	}
	Blocks []struct {
		Steps []struct{ Cases []plannedCase }
	}
}

type plannedCase struct {
	Name   string
	Deploy map[string][]string
	Runs   []struct{ Item string }
}

func plan(t *testing.T, input string) planned {
	t.Helper()
	p := planned{dir: t.TempDir()}
	utplan(t, "plan", input, "--strategy", "paper", "-o", p.dir)
	var err error
	if p.json, err = os.ReadFile(filepath.Join(p.dir, "plan.json")); err == nil {
		err = json.Unmarshal(p.json, &p)
	}
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// edited returns a folder with the report of the plan, after replacing texts in its JSON.
func (p planned) edited(t *testing.T, oldNew ...string) string {
	t.Helper()
	var compact, page bytes.Buffer
	dir := t.TempDir()
	err := json.Compact(&compact, p.json)
	if err == nil {
		err = report.Write(&page, []byte(strings.NewReplacer(oldNew...).Replace(compact.String())))
	}
	if err == nil {
		err = os.WriteFile(filepath.Join(dir, "plan.html"), page.Bytes(), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func (p planned) cases(keep func(plannedCase) bool) []string {
	names := []string{}
	for _, block := range p.Blocks {
		for _, step := range block.Steps {
			for _, c := range step.Cases {
				if keep(c) {
					names = append(names, c.Name)
				}
			}
		}
	}
	return names
}

func deploys(instance string) func(plannedCase) bool {
	return func(c plannedCase) bool { return c.Deploy[instance] != nil }
}

func TestInABrowser(t *testing.T) {
	shared := startBrowser(t)
	example := plan(t, testenv.Root(t, "models/example"))
	for name, test := range map[string]func(browser, planned){
		"figures": testFigures, "timeline": testTimeline, "filters": testFilters, "keyboard": testKeyboard, "themes": testThemes,
		"cycles": testCycles, "markup": testMarkup, "unverified": testUnverified, "assumptions": testAssumptions, "large": testLarge,
	} {
		t.Run(name, func(t *testing.T) { test(browser{shared.ctx, t}, example) })
	}
}

func number(n float64) string { return strconv.FormatFloat(n, 'f', -1, 64) }

func testFigures(b browser, p planned) {
	b.open(p.dir, "")
	b.click("button.more")
	relocations := 0
	var instances, items []string
	for _, instance := range p.Instances {
		name := instance.Name
		relocations += p.Totals.Relocations[name]
		instances = append(instances, fmt.Sprintf("%s %d %s s of %s s", name, p.Totals.Relocations[name], number(p.Totals.Outage[name]), number(instance.Budget)))
	}
	for _, item := range p.Items {
		items = append(items, item.Name, strconv.Itoa(item.Runs))
	}
	b.same(b.text("#total-cases .value, #total-runs .value, #total-relocations .value"), fmt.Sprintf("%d | %d | %d", p.Totals.Cases, p.Totals.Runs, relocations))
	b.shows("#total-time .note", number(p.Totals.Seconds)+" s")
	var shown []string
	for cells := range slices.Chunk(b.texts("#instances td:first-child > button, #instances td:nth-child(n+4)"), 3) {
		shown = append(shown, strings.Join(cells, " "))
	}
	b.same(slices.Sorted(slices.Values(shown)), slices.Sorted(slices.Values(instances)))
	b.same(b.texts("[aria-label=Items] td:first-child > button, [aria-label=Items] td:nth-child(5)"), items)
	b.same(len(b.texts("#calls .edge")), len(p.Calls))
	b.same(len(b.texts(".bar[data-block]")), len(p.Blocks))
	b.same(evaluate[[]string](b, all(".bar.chain")+".map(e => e.dataset.block)"), p.LongestChain)
}

func testTimeline(b browser, p planned) {
	b.open(p.dir, "")
	b.same(b.texts("#blocks .case b"), p.cases(func(plannedCase) bool { return true }))
	marks := strings.Join(evaluate[[]string](b, all("#blocks .mark")+".map(e => e.title)"), "\n")
	for _, want := range []string{"big flip: relocate CI5", "big flip: snapshot and clone CI7", "small flip: relocate CI1"} {
		if !strings.Contains(marks, want) {
			b.t.Errorf("no mark %q in:\n%s", want, marks)
		}
	}
	b.same(b.text("#rests-on, #unverified"), "")
	b.shows("h1", "example", "Verified")
	b.shows("[aria-label=Requirements] tbody tr:first-child", "R6", "not tested")
}

func testFilters(b browser, p planned) {
	const lit = "#blocks .case b"
	b.open(p.dir, "")
	b.choose("filter-instance", "CI2")
	b.same(b.texts(lit), p.cases(deploys("CI2")))
	b.same(b.text("#instances td:first-child > button"), "CI2")
	b.same(b.text("#calls .node text"), "CI3 | CI2 | CI5")
	b.shows("#instances summary", "rolling paths")
	b.click("#instances summary")
	b.do(chromedp.WaitReady(chromedp.CSS(".conditions")))
	b.shows(".conditions", "single step", "big flip", "small flip")

	b.choose("filter-item", "TC1")
	b.shows("#blocks", "No case matches")
	b.click("#clear")
	b.same(len(b.texts(lit)), p.Totals.Cases)

	b.open(p.dir, "item=TC3")
	b.same(b.texts(lit), p.cases(func(c plannedCase) bool { return slices.Contains(c.Runs, struct{ Item string }{"TC3"}) }))
	b.same(b.text("[aria-label=Requirements] td:first-child"), "R3")
	b.click("#calls .node[aria-label=CI9]")
	b.same(evaluate[string](b, "location.hash"), "#instance=CI9")
}

func testKeyboard(b browser, p planned) {
	b.open(p.dir, "")
	for range 40 {
		if evaluate[bool](b, `document.activeElement.matches(".case")`) {
			break
		}
		b.press(kb.Tab)
	}
	b.same(b.text(":focus b"), "Case1")
	b.do(chromedp.Focus(chromedp.ID("find-case")))
	last := p.cases(deploys("CI2"))[1]
	b.press(strings.TrimPrefix(last, "Case") + kb.Enter)
	b.same(b.text("dialog[open] h2"), last)
	b.shows("dialog [aria-label=Deploys]", "CI2", "rolling paths")
	b.press(kb.Escape)
	b.same(b.text("dialog[open]"), "")

	b.do(chromedp.Focus(chromedp.CSS(`[data-case="` + last + `"]`)))
	b.press(kb.ArrowLeft + kb.Enter)
	first := p.cases(deploys("CI2"))[0]
	b.same(b.text("dialog[open] h2"), first)
	b.click(`[data-action=Next]`)
	b.same(b.text("dialog[open] h2"), last)
	b.press(kb.Escape)
	b.same(b.text(":focus b"), first)
}

func testThemes(b browser, p planned) {
	const background = "getComputedStyle(document.body).backgroundColor"
	colours := map[string]string{}
	for _, scheme := range []string{"dark", "light"} {
		features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
		if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features}); err != nil {
			b.t.Fatal(err)
		}
		b.open(p.dir, "")
		colours[scheme] = evaluate[string](b, background)
	}
	if colours["dark"] == colours["light"] {
		b.t.Errorf("both themes are %s", colours["dark"])
	}
	b.click("#theme")
	b.same(evaluate[string](b, background), colours["dark"])
}

func testMarkup(b browser, p planned) {
	const name = `</script><img src=x onerror='alert(1)'><!-- &amp; 商店`
	quoted := `"` + name + `"`
	b.open(p.edited(b.t, `"example"`, quoted, `"CI5"`, quoted, `"TC4"`, quoted, `"R1"`, quoted, `"E2.1"`, quoted, `"B1"`, quoted,
		`"CI2"`, `"__proto__"`, `"CI3"`, `"constructor"`), "")
	for _, place := range []string{"h1", "#blocks h3", "#blocks .case", "#instances", "#calls table", "[aria-label=Requirements]", "[aria-label=Items]", "#environments"} {
		b.shows(place, name)
	}
	b.choose("filter-instance", "__proto__")
	b.same(b.texts("#blocks .case b"), p.cases(deploys("CI2")))
	b.click(`[data-case="` + p.cases(deploys("CI2"))[0] + `"]`)
	b.shows("dialog[open]", name, "__proto__", "constructor")
	b.same(len(b.texts("img")), 0)
}

func testCycles(b browser, p planned) {
	back := `{"from":"CI9","to":"CI3","tolerance":1},{"from":"CI7","to":"CI8","tolerance":1},`
	b.open(p.edited(b.t, `"calls":[`, `"calls":[`+back), "")
	b.same(len(b.texts(".edge")), len(p.Calls)+2)
	b.same(b.text(".edge.untested"), "CI9 → CI3, tolerance 1 s | CI7 → CI8, tolerance 1 s")
}

func testUnverified(b browser, p planned) {
	b.open(p.edited(b.t, `"verified":true`, `"verified":false,"faults":["CI5 is out too long"]`), "")
	b.shows("#unverified", "did not pass verification", "CI5 is out too long")
	b.shows("title", "Unverified")
}

func testAssumptions(b browser, _ planned) {
	input := filepath.Join(b.t.TempDir(), "tickets")
	utplan(b.t, "import", "kubernetes", testenv.Root(b.t, "models/kubernetes"), "-o", input)
	p := plan(b.t, input)
	testFigures(b, p)
	b.shows("#rests-on", fmt.Sprintf("rests on %d assumed values", len(p.Assumptions)))
	b.shows("#assumptions", "Isolation.snapshot", "api, cache, mailer, web")
	b.shows("#calls table", "env DB_URL (tickets.yaml)")
}

func testLarge(b browser, _ planned) {
	p := plan(b.t, testenv.Shared(b.t, "scenarios/large.yaml"))
	testFigures(b, p)
	b.open(p.dir, "")
	// What keeps the page quick is that it draws a part of the cases at a time.
	if drawn := len(b.texts("#blocks .case")); drawn == 0 || drawn > p.Totals.Cases/4 {
		b.t.Errorf("%d of %d cases are drawn", drawn, p.Totals.Cases)
	}
	firstPage := b.texts("#blocks h3")
	b.click(`[data-turn=Later]`)
	b.same(b.texts("#blocks h3")[0], p.LongestChain[len(firstPage)])
	last := p.LongestChain[len(p.LongestChain)-1]
	b.click(`[data-block="` + last + `"]`)
	b.same(b.text(":focus h3"), last)
	instance := p.Instances[0].Name
	b.choose("filter-instance", instance)
	b.shows("#matches", fmt.Sprintf("%d of %d cases", len(p.cases(deploys(instance))), p.Totals.Cases))
}
