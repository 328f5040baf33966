// Package report writes plan.html: one page that shows a plan.json to a reviewer and needs no network. The page
// carries the plan as data, and the scripts in page/ draw it.
package report

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"strings"
)

//go:embed page
var page embed.FS

// Write writes the report of the plan whose plan.json is given.
func Write(w io.Writer, planJSON []byte) error {
	var compact, data bytes.Buffer
	if err := json.Compact(&compact, planJSON); err != nil {
		return fmt.Errorf("plan.json is no valid JSON: %w", err)
	}
	json.HTMLEscape(&data, compact.Bytes()) // so that no name can end the script element that holds it
	frame, err := join("page/*.html")
	if err != nil {
		return err
	}
	style, err := join("page/*.css")
	if err != nil {
		return err
	}
	script, err := join("page/*.js")
	if err != nil {
		return err
	}
	// The scripts share one scope, and only start() runs any of them.
	script = "\"use strict\";\n" + script + "start();\n"
	policy := "default-src 'none'; img-src data:; style-src " + digest(style) + "; script-src " + digest(script)
	parts := strings.NewReplacer("{{policy}}", policy, "{{style}}", style, "{{plan}}", data.String(), "{{script}}", script)
	_, err = parts.WriteString(w, frame)
	return err
}

func join(pattern string) (string, error) {
	names, err := fs.Glob(page, pattern)
	if err != nil {
		return "", err
	}
	var text []byte
	for _, name := range names {
		content, err := page.ReadFile(name)
		if err != nil {
			return "", err
		}
		text = append(text, content...)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n"), nil
}

// digest lets the browser run or apply this text, and no other. It doesn't count a CR before a line feed, so the page
// still works after its line ends have been changed.
func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
