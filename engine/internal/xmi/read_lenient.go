package xmi

import (
	"fmt"
	"strings"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// isLenient reports whether f's package lets its XMI files spell values as YAML and CSV do.
func (r *Reading) isLenient(f *meta.Feature) bool {
	hint, _ := f.Owner.Package.Detail(meta.HintSource, "values")
	return hint == "lenient" && r.ParseTyped != nil
}

// parseLeniently reads a value that EMF refuses or, if refusal is nil, one that ends in Java's d for double.
// It warns once for each feature.
func (r *Reading) parseLeniently(f *meta.Feature, text string, refusal error) (v store.Value, warning string, err error) {
	v, err = r.ParseTyped(f, strings.TrimSpace(text))
	switch {
	case refusal == nil && err != nil:
		return ecore.ParseAsEMF(f.Type, text)
	case refusal == nil:
		number := strings.TrimSuffix(strings.TrimSpace(text), "d")
		return v, "", fmt.Errorf("%q can be read in two ways, since EMF takes it for seconds; write %s or %s days", text, number, number)
	case err != nil || r.respelt[f]:
		return v, "", err
	}
	if r.respelt == nil {
		r.respelt = map[*meta.Feature]bool{}
	}
	r.respelt[f] = true
	const message = "%s %.80q is read as %s, but EMF itself would refuse it; converting the file to XMI respells all such values"
	return v, fmt.Sprintf(message, f.Name, text, ecore.Format(f.Type, v)), nil
}
