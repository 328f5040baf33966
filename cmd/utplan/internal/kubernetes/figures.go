package kubernetes

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	annotationPrefix = "utplan/"
	callsAnnotation  = annotationPrefix + "calls"
)

// figure is something that manifests can't tell, unless an annotation states it.
type figure struct {
	annotation string
	kind       figureKind
	assumed    float64
}

type figureKind string

const (
	seconds figureKind = "a time, such as 30, 500ms or 1m30s"
	count   figureKind = "a whole number, 0 or more"
	truth   figureKind = "true or false"
)

// The assumed values grant nothing: every test is a risk, no outage is acceptable and no node is spare. What lets a
// plan exist is that a snapshot and a relocation each fit the tolerance, so that rolling paths is always safe.
var (
	risk             = figure{"risk", truth, 1}
	snapshot         = figure{"snapshot", seconds, 2}
	clone            = figure{"clone", seconds, 60}
	relocation       = figure{"relocation", seconds, 2}
	tolerance        = figure{"tolerance", seconds, 3}
	clientTolerance  = figure{"client-tolerance", seconds, 3}
	acceptableOutage = figure{"acceptable-outage", seconds, 0}
	spareNodes       = figure{"spare-nodes", count, 0}
	criticality      = figure{"criticality", count, 0}
	testDuration     = figure{"test-duration", seconds, 60}

	allFigures = []figure{risk, snapshot, clone, relocation, tolerance, clientTolerance, acceptableOutage, spareNodes, criticality, testDuration}
)

// figures is what a workload's annotations state.
type figures map[figure]float64

// get returns a figure's value. If that is a guess, it adds feature to assumed.
func (stated figures) get(f figure, feature string, assumed *[]string) float64 {
	if value, ok := stated[f]; ok {
		return value
	}
	*assumed = append(*assumed, feature)
	return f.assumed
}

// annotationsOf lets the workload's own annotations win over those of its pods.
func annotationsOf(w *workload) map[string]string {
	all := map[string]string{}
	maps.Copy(all, w.Spec.Template.Metadata.Annotations)
	maps.Copy(all, w.Annotations)
	return all
}

func (im *importer) figuresOf(w *workload) figures {
	known := []string{callsAnnotation}
	for _, f := range allFigures {
		known = append(known, annotationPrefix+f.annotation)
	}
	stated, annotations := figures{}, annotationsOf(w)
	for _, key := range slices.Sorted(maps.Keys(annotations)) {
		prefix, name, _ := strings.Cut(key, "/")
		if !strings.HasPrefix(strings.ToLower(prefix), "utplan") || key == callsAnnotation {
			continue
		}
		i := slices.IndexFunc(allFigures, func(f figure) bool { return annotationPrefix+f.annotation == key })
		if i < 0 {
			hint := didYouMean(annotationPrefix+name, known)
			if slices.Contains(known, annotationPrefix+name) {
				hint = "; did you mean " + annotationPrefix + name + "?"
			}
			im.mistake(&w.Object, "the annotation %s is unknown%s", key, hint)
		} else if value, ok := allFigures[i].kind.parse(annotations[key]); ok {
			stated[allFigures[i]] = value
		} else {
			im.mistake(&w.Object, "the annotation %s must be %s", key, allFigures[i].kind)
		}
	}
	if _, ok := stated[clientTolerance]; !ok {
		if value, ok := stated[tolerance]; ok {
			stated[clientTolerance] = value
		}
	}
	return stated
}

func (k figureKind) parse(text string) (float64, bool) {
	text = strings.ToLower(strings.TrimSpace(text))
	switch k {
	case truth:
		if slices.Contains([]string{"true", "yes", "1"}, text) {
			return 1, true
		}
		return 0, slices.Contains([]string{"false", "no", "0"}, text)
	case count:
		n, err := strconv.ParseUint(text, 10, 31)
		return float64(n), err == nil
	}
	if text != "" && strings.Trim(text, "0123456789.") == "" {
		text += "s"
	}
	duration, err := time.ParseDuration(strings.ReplaceAll(text, " ", ""))
	return duration.Seconds(), err == nil && duration >= 0
}
