package kubernetes

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.yaml.in/yaml/v3"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/inputdir"
	"github.com/utplan/utplan/cmd/utplan/internal/outdir"
)

// imported is a folder after an import.
type imported struct {
	inputdir.Model
	t       *testing.T
	dir     string
	notices string
	text    string // of all its files
}

func importWith(t *testing.T, options Options) imported {
	t.Helper()
	if options.Output == "" {
		options.Output = filepath.Join(t.TempDir(), "shop")
	}
	result, err := Import(t.Context(), options)
	if err == nil {
		err = outdir.Write(t.Context(), options.Output, result.Files, outdir.Options{Force: true})
	}
	if err != nil {
		t.Fatal(err)
	}
	got := imported{t: t, dir: options.Output}
	for _, notice := range result.Notices {
		got.notices += notice.String() + "\n"
	}
	names, _ := filepath.Glob(filepath.Join(options.Output, "*"))
	for _, name := range names {
		data, err := os.ReadFile(name)
		if err == nil && filepath.Ext(name) == ".yaml" {
			err = yaml.Unmarshal(data, &got.Model)
		}
		if err != nil {
			t.Fatal(err)
		}
		got.text += string(data)
	}
	return got
}

func fromStdin(documents ...string) Options {
	return Options{Paths: []string{"-"}, Stdin: strings.NewReader(strings.Join(documents, "\n---\n"))}
}

func importOf(t *testing.T, documents ...string) imported {
	t.Helper()
	return importWith(t, fromStdin(documents...))
}

func (got imported) instance(name string) inputdir.Instance {
	got.t.Helper()
	for _, instance := range got.System.Instances {
		if instance.Name == name {
			return instance
		}
	}
	got.t.Fatalf("no instance %s in:\n%s", name, got.text)
	return inputdir.Instance{}
}

func (got imported) wantInstances(want string) {
	got.t.Helper()
	var names []string
	for _, instance := range got.System.Instances {
		names = append(names, instance.Name)
	}
	same(got.t, strings.Join(names, " "), want)
}

// wantCalls takes calls written as from>to.
func (got imported) wantCalls(want string) {
	got.t.Helper()
	calls := []string{}
	for _, call := range got.CallGraph.Calls {
		calls = append(calls, call.From+">"+call.To)
	}
	same(got.t, calls, strings.Fields(want))
}

func (got imported) wantNotices(parts ...string) {
	got.t.Helper()
	holds(got.t, got.notices, parts...)
}

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

// holds wants each part in text, but those that start with ! out of it.
func holds(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if bare, absent := strings.CutPrefix(part, "!"); strings.Contains(text, bare) == absent {
			t.Errorf("want %q of:\n%s", part, text)
		}
	}
}

// object spells an object whose id is name or namespace/name.
func object(kind, id, rest string) string {
	namespace, name, ok := strings.Cut(id, "/")
	if !ok {
		namespace, name = "", id
	}
	return fmt.Sprintf("kind: %s\nmetadata:\n  name: %q\n  namespace: %q\n%s", kind, name, namespace, rest)
}

// workloadOf labels its pods app=name. The arguments after id are further keys of its spec, its pod and its container.
func workloadOf(kind, id, spec, pod, container string) string {
	return object(kind, id, fmt.Sprintf("spec: {template: {metadata: {labels: {app: %q}}, spec: {containers: [{name: main, image: x, %s}], %s}}, %s}",
		filepath.Base(id), container, pod, spec))
}

func deployment(id, container string) string { return workloadOf("Deployment", id, "", "", container) }

// served is a Deployment with a Service of its name.
func served(id string) string {
	return deployment(id, "") + "\n---\n" + object("Service", id, fmt.Sprintf("spec: {selector: {app: %q}}", filepath.Base(id)))
}

// env spells a container's variables, given as NAME=value.
func env(variables ...string) string {
	for i, variable := range variables {
		name, value, _ := strings.Cut(variable, "=")
		variables[i] = fmt.Sprintf("{name: %s, value: %q}", name, value)
	}
	return "env: [" + strings.Join(variables, ", ") + "]"
}

func annotated(document, annotations string) string {
	return strings.Replace(document, "metadata:\n", "metadata:\n  annotations: {"+annotations+"}\n", 1)
}
