package kubernetes

import (
	"maps"
	"slices"

	"k8s.io/apimachinery/pkg/labels"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/manifest"
)

// findAllowedCalls adds the calls that NetworkPolicies single out.
func (im *importer) findAllowedCalls() {
	namespaces := im.namespaceLabels()
	for _, policy := range im.Policies {
		spec := policy.Spec
		own := im.selectPods(policy, "podSelector", &spec.Pods, im.byNamespace[policy.Namespace])
		applies := func(direction string) bool { return len(spec.Types) == 0 || slices.Contains(spec.Types, direction) }
		if applies("Ingress") {
			for _, rule := range spec.Ingress {
				im.allow(policy, "ingress", own, rule.From, namespaces)
			}
		}
		if applies("Egress") {
			for _, rule := range spec.Egress {
				im.allow(policy, "egress", own, rule.To, namespaces)
			}
		}
	}
}

func (im *importer) allow(policy *manifest.NetworkPolicy, direction string, own []*workload, peers []manifest.Peer, namespaces map[string]labels.Set) {
	source := direction + " of NetworkPolicy " + policy.Name + origin(&policy.Object)
	for _, peer := range peers {
		if peer.Pods == nil && peer.Namespaces == nil {
			continue
		}
		others := im.selectPeers(policy, direction, peer, namespaces)
		if len(own) > 0 && len(others) > 0 && isBlanket(policy, peer, own, others) {
			im.notice(&policy.Object, "an %s rule admits a whole group of pods, which doesn't tell who calls whom; it gives no calls", direction)
			continue
		}
		callers, callees := others, own
		if direction == "egress" {
			callers, callees = own, others
		}
		for _, caller := range callers {
			for _, callee := range callees {
				caller.addCall(callee, source)
			}
		}
	}
}

// isBlanket knows the rules that open up a group: to itself, to its whole namespace or the cluster, or all the pods
// of one namespace to all those of another.
func isBlanket(policy *manifest.NetworkPolicy, peer manifest.Peer, own, others []*workload) bool {
	if len(own) > 1 && slices.Equal(own, others) {
		return true
	}
	isNeighbour := func(w *workload) bool { return w.Namespace == policy.Namespace }
	return isEmpty(peer.Pods) && (isEmpty(peer.Namespaces) || isEmpty(&policy.Spec.Pods) || slices.ContainsFunc(others, isNeighbour))
}

func isEmpty(s *manifest.Selector) bool { return s == nil || len(s.Labels)+len(s.Expressions) == 0 }

func (im *importer) selectPeers(policy *manifest.NetworkPolicy, direction string, peer manifest.Peer, namespaces map[string]labels.Set) []*workload {
	candidates := im.byNamespace[policy.Namespace]
	if peer.Namespaces != nil {
		selector, err := peer.Namespaces.Compile()
		if err != nil {
			im.mistake(&policy.Object, "%v", err)
			return nil
		}
		candidates = slices.DeleteFunc(slices.Clone(im.workloads), func(w *workload) bool { return !selector.Matches(namespaces[w.Namespace]) })
		if len(candidates) == 0 {
			im.notice(&policy.Object, "the %s namespaceSelector %s matches no namespace with workloads", direction, selector)
			return nil
		}
	}
	return im.selectPods(policy, direction+" podSelector", peer.Pods, candidates)
}

func (im *importer) selectPods(policy *manifest.NetworkPolicy, what string, stated *manifest.Selector, among []*workload) []*workload {
	selector, err := stated.Compile()
	if err != nil {
		im.mistake(&policy.Object, "%v", err)
		return nil
	}
	selected := selectWorkloads(selector, among)
	switch {
	case selected != nil:
	case isEmpty(stated):
		im.notice(&policy.Object, "its namespace has no workloads")
	default:
		im.notice(&policy.Object, "the %s %s matches no workload%s", what, selector, suggestLabel(selector, among))
	}
	return selected
}

func (im *importer) namespaceLabels() map[string]labels.Set {
	sets := map[string]labels.Set{}
	for name := range im.byNamespace {
		sets[name] = labels.Set{"kubernetes.io/metadata.name": name}
	}
	for _, namespace := range im.Namespaces {
		if set := sets[namespace.Name]; set != nil {
			maps.Copy(set, namespace.Labels)
		}
	}
	return sets
}
