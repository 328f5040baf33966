package report_test

import (
	"bytes"
	"encoding/json"
	"io"
	"strings"
	"testing"

	"github.com/utplan/utplan/cmd/utplan/internal/report"
)

func TestThePlanIsCarriedAsDataThatNoNameCanEnd(t *testing.T) {
	const name = "</script><!-- {{script}} {{plan}} &amp;"
	var page bytes.Buffer
	if err := report.Write(&page, []byte(`{"system": "`+name+`"}`)); err != nil {
		t.Fatal(err)
	}
	_, data, _ := strings.Cut(page.String(), `id="plan">`)
	data, _, _ = strings.Cut(data, "<")
	var plan struct{ System string }
	if err := json.Unmarshal([]byte(data), &plan); err != nil || plan.System != name {
		t.Errorf("the page carries %q: %v", data, err)
	}
}

func TestBrokenJSONIsRefused(t *testing.T) {
	if report.Write(io.Discard, []byte(`{"system": `)) == nil {
		t.Error("no error")
	}
}
