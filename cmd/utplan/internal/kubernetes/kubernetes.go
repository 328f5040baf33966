// Package kubernetes turns manifests into planning input: workloads into instances, the Services that they name into
// calls, and what manifests can't tell into values that are marked as assumed.
package kubernetes

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/xrash/smetrics"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/inputdir"
	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/manifest"
)

// Options say what to import. Namespace and Cluster, if empty, stay as they were at the last import into Output.
type Options struct {
	Paths []string
	Stdin io.Reader
	// Output is the folder that the result is meant for. What the user has stated there is kept.
	Output string
	// Namespace is that of the objects that state none.
	Namespace string
	// Cluster describes the nodes if the manifests list none, as "3x2" or "east=3,west=2".
	Cluster string
	// Afresh disregards what Output holds.
	Afresh bool
}

// Result is the planning input, still to be written.
type Result struct {
	*inputdir.Update
	Notices []manifest.Notice
	// Irrelevant counts, by kind, the objects that have no bearing on a plan.
	Irrelevant map[string]int
}

// Import reads the manifests. Even with an error it returns the notices, which may explain it.
func Import(ctx context.Context, options Options) (Result, error) {
	folder, err := inputdir.Open(options.Output, options.Afresh)
	if err != nil {
		return Result{}, err
	}
	settings := &folder.Settings
	settings.Namespace = cmp.Or(options.Namespace, settings.Namespace, "default")
	settings.Cluster = cmp.Or(options.Cluster, settings.Cluster)
	zones, err := parseCluster(cmp.Or(settings.Cluster, DefaultCluster))
	if err != nil {
		return Result{}, err
	}
	set, err := manifest.Read(ctx, manifest.Sources{
		Paths: options.Paths, Stdin: options.Stdin, Namespace: settings.Namespace, Output: options.Output,
	})
	if err != nil {
		return Result{}, err
	}
	im := newImporter(set)
	if len(set.Nodes) > 0 && options.Cluster != "" {
		im.notice(nil, "--cluster is not used, since the manifests list nodes")
	}
	im.place(zones, settings.Cluster == "")
	im.scale()
	im.indexServices()
	im.findNamedCalls()
	im.findAllowedCalls()
	settings.Names = im.name(settings.Names)
	model := im.model(folder.Name())
	if len(model.System.Instances) == 0 {
		im.mistakes = append(im.mistakes, errors.New("found no Deployment, StatefulSet or DaemonSet to import"))
	}
	if len(im.mistakes) > 0 {
		return Result{Notices: im.Notices}, errors.Join(im.mistakes...)
	}
	update, err := folder.Merge(model)
	if err != nil {
		return Result{}, err
	}
	return Result{Update: update, Notices: append(im.Notices, update.Notices...), Irrelevant: set.Irrelevant}, nil
}

// importer holds what is known so far.
type importer struct {
	*manifest.Set
	cluster     cluster
	workloads   []*workload
	byNamespace map[string][]*workload
	services    serviceIndex
	said        map[manifest.Notice]bool
	mistakes    []error
}

type workload struct {
	*manifest.Workload
	instance inputdir.Instance
	// calls gives, for each callee, where the call was found.
	calls map[*workload][]string
	// exposed is true if clients outside the cluster reach it.
	exposed bool
}

func (w *workload) pod() *manifest.Pod { return &w.Spec.Template.Spec }

// runs is false for a workload that no node accepts.
func (w *workload) runs() bool { return len(w.instance.Nodes) > 0 }

func (w *workload) addCall(to *workload, source string) {
	if to != w && !slices.Contains(w.calls[to], source) {
		w.calls[to] = append(w.calls[to], source)
	}
}

func newImporter(set *manifest.Set) *importer {
	im := &importer{Set: set, byNamespace: map[string][]*workload{}, said: map[manifest.Notice]bool{}}
	for _, read := range set.Workloads {
		w := &workload{Workload: read, calls: map[*workload][]string{}}
		im.workloads = append(im.workloads, w)
		im.byNamespace[w.Namespace] = append(im.byNamespace[w.Namespace], w)
	}
	return im
}

// notice says something once, of an object or, with nil, of the whole import.
func (im *importer) notice(about *manifest.Object, format string, args ...any) {
	n := manifest.Notice{Message: fmt.Sprintf(format, args...)}
	if about != nil {
		n = manifest.Notice{Place: about.Place, Message: about.String() + ": " + n.Message}
	}
	if !im.said[n] {
		im.said[n] = true
		im.Notices = append(im.Notices, n)
	}
}

func (im *importer) mistake(about *manifest.Object, format string, args ...any) {
	im.mistakes = append(im.mistakes, fmt.Errorf("%s: %s: %s", about.Place, about, fmt.Sprintf(format, args...)))
}

// origin is the end of a call's source: the file that an object was read from.
func origin(o *manifest.Object) string {
	if o.Origin == "" {
		return ""
	}
	return " (" + o.Origin + ")"
}

// didYouMean returns the end of a message that names the closest of names, or "" if none is close.
func didYouMean(wrong string, names []string) string {
	nearest, limit := "", min(2, len(wrong)/3)
	for _, name := range names {
		if name == wrong || len(name) > len(wrong)+limit || len(wrong) > len(name)+limit {
			continue
		}
		if distance := smetrics.WagnerFischer(strings.ToLower(wrong), strings.ToLower(name), 1, 1, 1); distance <= limit {
			nearest, limit = name, distance-1
		}
	}
	if nearest == "" {
		return ""
	}
	return "; did you mean " + nearest + "?"
}
