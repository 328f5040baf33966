package kubernetes

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/utplan/utplan/testdata/testenv"
)

func TestAFileGivesTheSameHoweverItWasSaved(t *testing.T) {
	clean := "# café\n" + served("db") + "\n---\n" + deployment("web", env("DB=db:5432")) + "\n"
	want := importOf(t, clean).text
	encoded := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(strings.ReplaceAll(clean, "\n", "\r\n"))
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, text := range map[string]string{
		"BOM":          encoded(unicode.UTF8BOM),
		"PowerShell":   encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"bare UTF-16":  encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252": encoded(charmap.Windows1252),
		"joined":       strings.ReplaceAll(clean, "---\n", "\ufeff--- # next\n\ufeff") + "\x1a",
		"markers":      "%YAML 1.1\n---\n" + clean + "...\n---\n---\n# nothing\n",
		"repeated key": strings.ReplaceAll(clean, "labels: {", "labels: {app: earlier, "),
	} {
		t.Run(name, func(t *testing.T) { same(t, importOf(t, text).text, want) })
	}
}

func TestListsAndJSON(t *testing.T) {
	json := func(kind, name string) string {
		return "{\n\t" + kind + `"metadata": {"name": "` + name + `", "annotations": {"a": "\ud83d\ude00\/"}},
			"spec": {"replicas": 2, "template": {"metadata": {"labels": {"a": "b"}}}}}`
	}
	const kind = `"kind": "Deployment", `
	got := importOf(t, json(kind, "a")+"\n"+json(kind, "b"), "["+json(kind, "c")+"]",
		`{"kind": "StatefulSetList", "items": [`+json("", "d")+`]}`, "kind: List\nitems: &self\n- {kind: List, items: *self}\n- "+
			"{kind: Deployment, metadata: {name: e}, spec: {template: {metadata: {labels: {a: b}}}}}")
	got.wantInstances("a b c d e")
	same(t, got.instance("d").Components, 2)
}

func TestWhatIsLeftOutIsReported(t *testing.T) {
	got := importOf(t, deployment("web", env("DB_HOST={{ .Values.db }}")),
		"kind: Deployment\nmetadata:\n  name: {{ .Release.Name }}",
		"{{- if .Values.on }}\nkind: Service\nmetadata: {name: x}\n{{- end }}",
		workloadOf("Deployment", "shell", `replicas: "${N}"`, "", ""),
		object("ConfigMap", "alerts", `data: {rule: "{{ $labels.pod }} is down"}`),
		"apiVersion: serving.knative.dev/v1\n"+object("Service", "k", ""), object("Widget", "w1", ""), object("Widget", "w2", ""),
		object("CronJob", "nightly", ""), "replicaCount: 3", object("ConfigMap", "café", ""), "kind: Kustomization", object("Deployment", "web", "spec: {replicas: 5}"),
		deployment("twice", ""), workloadOf("Deployment", "twice", "replicas: 2", "", ""), deployment("copy", ""), deployment("copy", ""),
		"{kind: ReplicaSet, metadata: {name: web-1, ownerReferences: [{kind: Deployment}]}}")
	got.wantInstances("copy twice web")
	same(t, strings.Count(got.notices, "an unrendered template is left out"), 3)
	got.wantNotices("<stdin>:9: an unrendered template", "env DB_HOST holds an unrendered template", "Service.serving.knative.dev is unknown",
		"Widget w1 and 1 more", "CronJob nightly is left out", "has no kind", "café has a name that Kubernetes would refuse", "kustomize build", "Deployment web has no whole pod template",
		"Deployment twice replaces another", "!copy", "!web-1", "!alerts")
}

func TestMistakesNameTheLineAndNeverTheValue(t *testing.T) {
	for _, test := range [][2]string{
		{"kind: Secret\ndata:\n  a: *hush", "<stdin>:1: a value that starts with * names no anchor"},
		{"kind: Secret\ndata:\n  a: hush: hush", "<stdin>:3: mapping values are not allowed"},
		{deployment("a", "env: hush"), "<stdin>:5: expected a list"},
		{workloadOf("Deployment", "a", "replicas: hush", "", ""), "<stdin>:5: expected a whole number"},
		{deployment("a", "env: [{name: A, value: !!int hush}]"), "a value doesn't fit its tag"},
		{deployment("a", "") + "\n" + deployment("b", ""), "<stdin>:6: a second object starts with no --- line"},
		{"kind: Secret\ndata:\n\ta: hush", "<stdin>:3: YAML allows no tab"},
		{"kind: Service\nspec: {}", "a Service has no metadata.name"},
		{annotated(deployment("a", ""), "utplan/clone: hush"), "utplan/clone must be a time"},
		{annotated(deployment("a", ""), "utplan/snapshots: hush"), "did you mean utplan/snapshot?"},
		{annotated(deployment("a", ""), "utplan.io/risk: hush"), "did you mean utplan/risk?"},
		{workloadOf("Deployment", "a", "", affinity("{matchExpressions: [{key: a, operator: in}]}"), ""), `the operator "in" is none of`},
		{"\x00\x00\x00hush", "not a text file"},
		{"", "found no Deployment"},
	} {
		options := fromStdin(test[0])
		options.Output = t.TempDir()
		if _, err := Import(t.Context(), options); err == nil {
			t.Errorf("no error for:\n%s", test[0])
		} else {
			holds(t, err.Error(), test[1], "!hush")
		}
	}
}

func TestAFolderIsSearchedButForTheOutputAndHiddenFiles(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{"a/b/WEB.YML": deployment("web", env("DB=db:5432")), "db.yaml": served("db"), ".git/x.yaml": "[", "README.md": "["} {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	_ = os.Symlink(dir, filepath.Join(dir, "a", "circle")) // where links can be made
	options := Options{Paths: []string{dir}, Output: filepath.Join(dir, "shop"), Cluster: "2"}
	first, second := importWith(t, options), importWith(t, options)
	same(t, first.CallGraph.Calls[0].Source, []string{"env DB (a/b/WEB.YML)"})
	same(t, second.notices, "")
	same(t, second.text, first.text)
}

func TestOnlineBoutique(t *testing.T) {
	got := importWith(t, Options{Paths: []string{testenv.Shared(t, "data/kubernetes/online-boutique")}})
	same(t, len(got.System.Instances), 12)
	got.wantCalls(`cartservice>redis-cart checkoutservice>cartservice checkoutservice>currencyservice checkoutservice>emailservice
		checkoutservice>paymentservice checkoutservice>productcatalogservice checkoutservice>shippingservice frontend>adservice
		frontend>cartservice frontend>checkoutservice frontend>currencyservice frontend>productcatalogservice
		frontend>recommendationservice frontend>shippingservice loadgenerator>frontend recommendationservice>productcatalogservice`)
	same(t, len(got.TestSuite.Items), 12+16)
	got.wantNotices("names shoppingassistantservice, which is not deployed")
}

func TestSockShop(t *testing.T) {
	got := importWith(t, Options{Paths: []string{testenv.Shared(t, "data/kubernetes/sock-shop"), testenv.Shared(t, "data/kubernetes/nodes-openshift-aws")}})
	same(t, len(got.System.Instances), 14)
	same(t, len(got.instance("carts").Nodes), 3)
	got.wantCalls(`catalogue>catalogue-db front-end>catalogue front-end>orders front-end>user orders>orders-db orders>payment
		orders>shipping orders>user queue-master>rabbitmq shipping>rabbitmq user>user-db`)
	got.wantNotices("Deployment cart, is not deployed; did you mean carts?", "name=cart matches no workload; did you mean carts?",
		"zipkin.jaeger.svc.cluster.local, which is not deployed")
}

func FuzzImport(f *testing.F) {
	example, err := os.ReadFile(testenv.Root(f, "models/kubernetes/tickets.yaml"))
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(example))
	f.Add(nodeList + "\n---\n" + served("db") + "\n---\n" + deployment("web", env("A=x://u:p@db,${B:-c}$(A)")))
	output := filepath.Join(f.TempDir(), "shop")
	f.Fuzz(func(t *testing.T, text string) {
		options := fromStdin(text)
		options.Output = output
		if result, err := Import(t.Context(), options); err == nil && result.Totals.Items != result.Totals.Instances+result.Totals.Calls {
			t.Errorf("the suite doesn't cover all: %+v", result.Totals)
		}
	})
}
