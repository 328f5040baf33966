package report_test

import (
	"bytes"
	"context"
	"encoding/json"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/google/go-cmp/cmp"

	"github.com/utplan/utplan/cmd/utplan/internal/command"
	"github.com/utplan/utplan/testdata/testenv"
)

// browser is one tab of a headless Chromium.
type browser struct {
	ctx context.Context
	t   *testing.T
}

func startBrowser(t *testing.T) browser {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(testenv.Browser(t)), chromedp.WindowSize(1280, 900),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.StartTimeout(time.Minute))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	ctx, stopWaiting := context.WithTimeout(context.WithoutCancel(t.Context()), 4*time.Minute)
	ctx, stopBrowser := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	b := browser{ctx, t}
	console := chromedp.Console(ctx)
	// Errors, refused requests and breaches of the page's policy all reach the console.
	t.Cleanup(func() {
		defer stopWaiting()
		defer stopBrowser()
		defer closeTab()
		b.do(chromedp.Evaluate[chromedp.Void](`console.log("the end")`))
		for message, err := range console {
			if err != nil {
				t.Error(err)
			}
			if err != nil || message.Text == "the end" {
				break
			}
			t.Errorf("console: %s", message)
		}
	})
	// A headless window has the focus only by chance, and without it nothing matches :focus.
	if _, err := chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true}); err != nil {
		t.Fatal(err)
	}
	return b
}

func (b browser) do(actions ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, actions...); err != nil {
		b.t.Fatal(err)
	}
}

func (b browser) open(dir, fragment string) {
	b.t.Helper()
	page := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(dir, "plan.html")), "/"), Fragment: fragment}
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(page.String()))
}

func evaluate[T any](b browser, script string) T {
	b.t.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		b.t.Fatalf("%s: %v", script, err)
	}
	return result
}

func all(selector string) string {
	quoted, _ := json.Marshal(selector)
	return "[...document.querySelectorAll(" + string(quoted) + ")]"
}

// texts returns the text that each selected element shows, with plain spaces and no thousands separators.
func (b browser) texts(selector string) []string {
	b.t.Helper()
	return evaluate[[]string](b, all(selector)+`.map(e => (e.innerText ?? e.textContent).replace(/\s+/g, " ").replace(/(\d),(?=\d{3})/g, "$1").trim())`)
}

func (b browser) text(selector string) string {
	b.t.Helper()
	return strings.Join(b.texts(selector), " | ")
}

func (b browser) click(selector string) {
	b.t.Helper()
	evaluate[chromedp.Void](b, all(selector)+`.forEach(e => e.dispatchEvent(new MouseEvent("click", {bubbles: true})))`)
}

func (b browser) choose(id, name string) {
	b.t.Helper()
	b.do(chromedp.SetValue(chromedp.ID(id), name))
}

func (b browser) press(keys string) {
	b.t.Helper()
	b.do(chromedp.KeyEvent(keys))
}

func (b browser) same(got, want any) {
	b.t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		b.t.Errorf("(-want +got)\n%s", diff)
	}
}

func (b browser) shows(selector string, parts ...string) {
	b.t.Helper()
	text := b.text(selector)
	for _, part := range parts {
		if !strings.Contains(text, part) {
			b.t.Errorf("%s lacks %q: %.500s", selector, part, text)
		}
	}
}

func utplan(t *testing.T, args ...string) {
	t.Helper()
	var output bytes.Buffer
	if code := command.Main(t.Context(), args, nil, &output, &output); code != 0 {
		t.Fatalf("utplan %v: exit %d\n%s", args, code, &output)
	}
}
