package kubernetes

import (
	"fmt"
	"strings"
	"testing"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/inputdir"
)

const nodeList = `kind: NodeList
items:
- {metadata: {name: a, labels: {topology.kubernetes.io/zone: east, disk: ssd, cores: "8"}}}
- {metadata: {name: b, labels: {failure-domain.beta.kubernetes.io/zone: west, cores: "32"}}, spec: {taints: [{key: old, effect: PreferNoSchedule}]}}
- {metadata: {name: gpu}, spec: {taints: [{key: gpu, value: big, effect: NoSchedule}]}}
- {metadata: {name: evict}, spec: {taints: [{key: evict, effect: NoExecute}]}}
- {metadata: {name: cordoned}, spec: {unschedulable: true}}`

func affinity(terms string) string {
	return "affinity: {nodeAffinity: {requiredDuringSchedulingIgnoredDuringExecution: {nodeSelectorTerms: [" + terms + "]}}}"
}

func TestPlacement(t *testing.T) {
	const ssd, big = "{key: disk, operator: In, values: [ssd]}", `{key: cores, operator: Gt, values: ["16"]}`
	for _, test := range [][3]string{
		{"Deployment", "", "a b"},
		{"DaemonSet", "", "a b cordoned"},
		{"Deployment", "nodeSelector: {disk: ssd}", "a"},
		{"Deployment", "nodeName: gpu", "gpu"},
		{"Deployment", affinity("{matchExpressions: [" + big + "]}"), "b"},
		{"Deployment", affinity("{matchExpressions: [" + big + "]}, {matchExpressions: [" + ssd + "]}"), "a b"},
		{"Deployment", affinity("{matchExpressions: [{key: disk, operator: DoesNotExist}]}, {}"), "b"},
		{"Deployment", affinity("{matchFields: [{key: metadata.name, operator: NotIn, values: [a]}]}"), "b"},
		{"Deployment", "affinity: {nodeAffinity: {preferredDuringSchedulingIgnoredDuringExecution: [{weight: 1}]}}", "a b"},
		{"Deployment", "tolerations: [{key: gpu, value: big}]", "a b gpu"},
		{"Deployment", "tolerations: [{key: gpu, value: small}, {key: evict, operator: Exists, effect: NoSchedule}]", "a b"},
		{"Deployment", "tolerations: [{operator: Exists}]", "a b cordoned evict gpu"},
		{"Deployment", affinity("{matchExpressions: [" + big + ", " + ssd + "]}"), "no node matches the affinity [cores>16,disk in (ssd)]"},
		{"Deployment", "nodeSelector: {disk: hdd}", "no node matches disk=hdd"},
		{"Deployment", "nodeName: evict", "has a taint that it doesn't tolerate"},
	} {
		t.Run(test[0]+" "+test[1], func(t *testing.T) {
			got := importOf(t, nodeList, workloadOf(test[0], "w", "", test[1], ""), deployment("other", ""))
			if len(got.System.Instances) == 1 {
				got.wantNotices("w: left out", test[2])
				return
			}
			same(t, strings.Join(got.instance("w").Nodes, " "), test[2])
			same(t, got.System.Nodes[:2], []inputdir.Node{{Name: "a", Location: "east"}, {Name: "b", Location: "west"}})
		})
	}
}

func TestADescribedClusterKnowsOnlyItsZones(t *testing.T) {
	options := fromStdin(workloadOf("Deployment", "zoned", "", "nodeSelector: {topology.kubernetes.io/zone: west, kubernetes.io/os: linux}", ""),
		workloadOf("DaemonSet", "picky", "", "nodeSelector: {disk: ssd}", ""))
	options.Cluster = "east=1, west=2"
	got := importWith(t, options)
	same(t, got.System.Assumed, []string{"spareNodes"})
	same(t, got.instance("zoned").Nodes, []string{"west-n1", "west-n2"})
	same(t, got.instance("picky").Components, 3)
	same(t, got.instance("picky").Assumed, []string{"nodes", "components", "clientTolerance"})
	got.wantNotices("picky: without a node list, every node is assumed to meet its demand on disk", "!zoned")

	for _, wrong := range []string{"0", "3x", "x2", "a=1,a=2", "a=0", "a=1,b", "9999x9999", "-1"} {
		if _, err := parseCluster(wrong); err == nil {
			t.Errorf("--cluster %s was accepted", wrong)
		}
	}
}

func TestScaling(t *testing.T) {
	const slow, fast = "{type: Pods, value: 3, periodSeconds: 600}", "{type: Percent, value: 50, periodSeconds: 60}"
	for _, test := range [][3]string{
		{"", "maxReplicas: 20", "1 components, 4 in 15 s"},
		{"replicas: 7", "maxReplicas: 20", "7 components, 7 in 15 s"},
		{"", "minReplicas: 2, maxReplicas: 3", "2 components, 1 in 15 s"},
		{"replicas: 9", "maxReplicas: 5", "5 components, 0 in 15 s"},
		{"replicas: 3", "maxReplicas: 20, behavior: {scaleDown: {stabilizationWindowSeconds: 9}}", "3 components, 4 in 15 s"},
		{"replicas: 3", "maxReplicas: 20, behavior: {scaleUp: {policies: [" + fast + "]}}", "3 components, 2 in 60 s"},
		{"replicas: 3", "maxReplicas: 20, behavior: {scaleUp: {policies: [" + slow + ", " + fast + "]}}", "3 components, 3 in 60 s"},
		{"replicas: 3", "maxReplicas: 20, behavior: {scaleUp: {selectPolicy: Min, policies: [" + slow + ", " + fast + "]}}", "3 components, 3 in 600 s"},
		{"replicas: 3", "maxReplicas: 20, behavior: {scaleUp: {selectPolicy: Disabled}}", "3 components, 0 in 0 s"},
	} {
		t.Run(test[0]+" "+test[1], func(t *testing.T) {
			w := importOf(t, workloadOf("StatefulSet", "w", test[0], "", ""),
				object("HorizontalPodAutoscaler", "h", "spec: {scaleTargetRef: {kind: StatefulSet, name: w}, "+test[1]+"}")).instance("w")
			same(t, fmt.Sprintf("%d components, %d in %d s", w.Components, *w.ScalingStep, w.CoolDown), test[2])
		})
	}
}

func TestNamesAreAsShortAsTellsWorkloadsApart(t *testing.T) {
	importOf(t, deployment("a/web", ""), deployment("b/web", ""), deployment("a/db", ""), workloadOf("StatefulSet", "a/db", "", "", ""),
		deployment("a/no", ""), deployment("a/007", "")).wantInstances("007 a/db/deployment a/db/statefulset a/web b/web no")
}

func TestAnnotationsStateFigures(t *testing.T) {
	got := importOf(t, deployment("web", env("DB=db:5432")), annotated(served("db"), `utplan/risk: "No", utplan/snapshot: 500ms, utplan/clone: 1m30s,
		utplan/tolerance: "7", utplan/acceptable-outage: 1h, utplan/criticality: "4", utplan/spare-nodes: "2", utplan/test-duration: "5"`))
	same(t, got.IsolationMatrix.Rows, []inputdir.Isolation{
		{Instance: "db", Snapshot: 0.5, Clone: 90, Relocation: 2, Assumed: []string{"relocation"}},
		{Instance: "web", Risk: true, Snapshot: 2, Clone: 60, Relocation: 2, Assumed: []string{"risk", "snapshot", "clone", "relocation"}},
	})
	same(t, got.CallGraph.Calls, []inputdir.Call{{From: "web", To: "db", Tolerance: 7, Source: []string{"env DB"}}})
	same(t, got.instance("db").Services, []inputdir.Service{{Name: "db", AcceptableOutage: 3600}})
	same(t, got.instance("db").Criticality, 4)
	same(t, got.System.SpareNodes, 2)
	same(t, got.TestSuite.Items, []inputdir.Item{
		{Name: "check db", Paths: [][]string{{"db"}}, Duration: 5},
		{Name: "check web", Paths: [][]string{{"web"}}, Duration: 60, Assumed: []string{"duration"}},
		{Name: "web to db", Paths: [][]string{{"web", "db"}}, Duration: 60, Assumed: []string{"duration"}},
	})
}
