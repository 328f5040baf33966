package kubernetes

import (
	"maps"
	"slices"
	"strings"

	"k8s.io/apimachinery/pkg/labels"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/manifest"
)

const (
	nodeTaint     = "node.kubernetes.io/"
	nodeNameField = "metadata.name"
)

// place works out the nodes that each workload may run on.
func (im *importer) place(zones []zone, assumed bool) {
	im.cluster = cluster{nodes: im.Nodes}
	if len(im.Nodes) == 0 {
		im.cluster = describedCluster(zones, assumed)
		if assumed && len(im.workloads) > 0 {
			im.notice(nil, "no nodes are listed, so %d zones of %d nodes are assumed; add the output of \"kubectl get nodes -o yaml\", or pass --cluster",
				len(zones), zones[0].nodes)
		}
	}
	for _, w := range im.workloads {
		im.placeWorkload(w)
	}
}

func (im *importer) placeWorkload(w *workload) {
	wish := nodeWish{cluster: im.cluster, unknown: map[string]bool{}}
	if err := wish.read(w.pod()); err != nil {
		im.mistake(&w.Object, "node affinity: %v", err)
		return
	}
	tolerations, selected := tolerationsOf(w), 0
	for _, node := range im.cluster.nodes {
		if wish.admits(node) {
			selected++
			if tolerates(tolerations, node) {
				w.instance.Nodes = append(w.instance.Nodes, node.Name)
			}
		}
	}
	switch {
	case selected == 0:
		im.notice(&w.Object, "left out with its calls, since no node matches %s", wish)
	case !w.runs():
		im.notice(&w.Object, "left out with its calls, since each node that it selects has a taint that it doesn't tolerate")
	case len(wish.unknown) > 0:
		w.instance.Assumed = append(w.instance.Assumed, "nodes")
		im.notice(&w.Object, "without a node list, every node is assumed to meet its demand on %s",
			strings.Join(slices.Sorted(maps.Keys(wish.unknown)), ", "))
	}
	if len(w.pod().Affinity.Pod.Required) > 0 {
		im.notice(&w.Object, "its required pod affinity is not applied; narrow its nodes by hand if that matters")
	}
}

// nodeWish is a pod's nodeName, nodeSelector and required node affinity.
type nodeWish struct {
	cluster      cluster
	always       nodeTerm
	alternatives []nodeTerm
	// unknown is the labels that are asked for, but can't be told without a node list.
	unknown map[string]bool
}

type nodeTerm struct{ labels, fields labels.Selector }

func (t nodeTerm) admits(node *manifest.Node) bool {
	return t.labels.Matches(labels.Set(node.Labels)) && t.fields.Matches(labels.Set{nodeNameField: node.Name})
}

func (t nodeTerm) String() string { return strings.Trim(t.labels.String()+","+t.fields.String(), ",") }

func (w *nodeWish) read(pod *manifest.Pod) (err error) {
	var name manifest.Selector
	if pod.NodeName != "" {
		name.Labels = map[string]string{nodeNameField: pod.NodeName}
	}
	if w.always, err = w.term(manifest.Selector{Labels: pod.NodeSelector}, name); err != nil {
		return err
	}
	for _, stated := range pod.Affinity.Node.Required.Terms {
		term := nodeTerm{labels.Nothing(), labels.Nothing()} // as an empty term matches no node
		if len(stated.Expressions)+len(stated.Fields) > 0 {
			if term, err = w.term(manifest.Selector{Expressions: stated.Expressions}, manifest.Selector{Expressions: stated.Fields}); err != nil {
				return err
			}
		}
		w.alternatives = append(w.alternatives, term)
	}
	return nil
}

func (w *nodeWish) term(onLabels, onFields manifest.Selector) (term nodeTerm, err error) {
	if term.labels, err = w.answerable(onLabels); err == nil {
		term.fields, err = w.answerable(onFields)
	}
	return term, err
}

// answerable compiles the part of a selector that can be held against the cluster's nodes.
func (w *nodeWish) answerable(selector manifest.Selector) (labels.Selector, error) {
	whole, err := selector.Compile()
	if err != nil {
		return nil, err
	}
	requirements, _ := whole.Requirements()
	part := labels.NewSelector()
	for _, r := range requirements {
		isOS := r.Key() == "kubernetes.io/os" || r.Key() == "beta.kubernetes.io/os"
		switch {
		case w.cluster.knows(r.Key()):
			part = part.Add(r)
		case !isOS || !r.Matches(labels.Set{r.Key(): "linux"}): // asking for Linux is too common to be worth a word
			w.unknown[r.Key()] = true
		}
	}
	return part, nil
}

func (w nodeWish) admits(node *manifest.Node) bool {
	return w.always.admits(node) &&
		(w.alternatives == nil || slices.ContainsFunc(w.alternatives, func(t nodeTerm) bool { return t.admits(node) }))
}

func (w nodeWish) String() string {
	var parts, alternatives []string
	if text := w.always.String(); text != "" {
		parts = append(parts, text)
	}
	for _, term := range w.alternatives {
		alternatives = append(alternatives, term.String())
	}
	if alternatives != nil {
		parts = append(parts, "the affinity ["+strings.Join(alternatives, "] or [")+"]")
	}
	return strings.Join(parts, " and ")
}

// tolerationsOf adds the tolerations that Kubernetes gives a pod unasked.
func tolerationsOf(w *workload) []manifest.Toleration {
	tolerations := slices.Clone(w.pod().Tolerations)
	add := func(effect string, conditions ...string) {
		for _, condition := range conditions {
			tolerations = append(tolerations, manifest.Toleration{Key: nodeTaint + condition, Operator: "Exists", Effect: effect})
		}
	}
	add("NoExecute", "not-ready", "unreachable")
	if w.Kind == "DaemonSet" {
		add("NoSchedule", "disk-pressure", "memory-pressure", "pid-pressure", "unschedulable")
		if w.pod().HostNetwork {
			add("NoSchedule", "network-unavailable")
		}
	}
	if w.pod().NodeName != "" { // it bypasses the scheduler
		tolerations = append(tolerations, manifest.Toleration{Operator: "Exists", Effect: "NoSchedule"})
	}
	return tolerations
}

func tolerates(tolerations []manifest.Toleration, node *manifest.Node) bool {
	repels := func(taint manifest.Taint) bool {
		return taint.Effect != "PreferNoSchedule" &&
			!slices.ContainsFunc(tolerations, func(t manifest.Toleration) bool { return t.Tolerates(taint) })
	}
	cordon := manifest.Taint{Key: nodeTaint + "unschedulable", Effect: "NoSchedule"}
	return !slices.ContainsFunc(node.Spec.Taints, repels) && (!node.Spec.Unschedulable || !repels(cordon))
}
