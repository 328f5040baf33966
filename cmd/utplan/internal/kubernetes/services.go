package kubernetes

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"k8s.io/apimachinery/pkg/labels"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/manifest"
)

type service struct {
	*manifest.Service
	backends []*workload
}

// serviceIndex is the cluster's DNS.
type serviceIndex struct {
	byNamespace map[string]map[string]*service
	byIP        map[string]*service
}

func (im *importer) indexServices() {
	index := serviceIndex{byNamespace: map[string]map[string]*service{}, byIP: map[string]*service{}}
	for _, read := range im.Services {
		s := &service{Service: read}
		if index.byNamespace[s.Namespace] == nil {
			index.byNamespace[s.Namespace] = map[string]*service{}
		}
		index.byNamespace[s.Namespace][s.Name], index.byIP[s.Spec.ClusterIP] = s, s
		im.findBackends(s)
		if s.Spec.Type == "LoadBalancer" || s.Spec.Type == "NodePort" {
			s.expose()
		}
	}
	im.services = index
	for _, route := range im.Routes {
		im.followRoute(route)
	}
}

func (im *importer) findBackends(s *service) {
	if s.Spec.Type == "ExternalName" {
		return
	}
	if len(s.Spec.Selector) == 0 {
		im.notice(&s.Object, "it has no selector, so calls to it reach no workload")
		return
	}
	selector := labels.SelectorFromValidatedSet(s.Spec.Selector)
	if s.backends = selectWorkloads(selector, im.byNamespace[s.Namespace]); s.backends == nil {
		im.notice(&s.Object, "its selector %s matches no workload%s", selector, suggestLabel(selector, im.byNamespace[s.Namespace]))
	}
}

func (s *service) expose() {
	for _, w := range s.backends {
		w.exposed = true
	}
}

func (im *importer) followRoute(route *manifest.Route) {
	follow := func(namespace, name string) {
		if s := im.services.byNamespace[namespace][name]; s != nil {
			s.expose()
		} else if name != "" {
			im.notice(&route.Object, "its backend, Service %s, is not deployed%s", name, im.services.suggest(name, &route.Object))
		}
	}
	followBackend := func(b manifest.Backend) { follow(route.Namespace, cmp.Or(b.Service.Name, b.ServiceName)) }
	followBackend(route.Spec.Default)
	for _, rule := range route.Spec.Rules {
		for _, path := range rule.HTTP.Paths {
			followBackend(path.Backend)
		}
		for _, backend := range rule.Backends {
			if backend.Kind == "" || backend.Kind == "Service" {
				follow(cmp.Or(backend.Namespace, route.Namespace), backend.Name)
			}
		}
	}
}

func selectWorkloads(selector labels.Selector, among []*workload) []*workload {
	var selected []*workload
	for _, w := range among {
		if selector.Matches(podLabels(w, selector)) {
			selected = append(selected, w)
		}
	}
	return selected
}

// podLabels adds the labels that tell a StatefulSet's pods apart, for the pod that selector asks for.
func podLabels(w *workload, selector labels.Selector) labels.Set {
	const podName, podIndex = "statefulset.kubernetes.io/pod-name", "apps.kubernetes.io/pod-index"
	if w.Kind != "StatefulSet" {
		return w.Spec.Template.Metadata.Labels
	}
	own := labels.Set{podName: w.Name + "-0", podIndex: "0"}
	if name, ok := selector.RequiresExactMatch(podName); ok && w.hasPod(name) {
		own[podName] = name
	}
	if index, ok := selector.RequiresExactMatch(podIndex); ok {
		own[podIndex] = index
	}
	return labels.Merge(w.Spec.Template.Metadata.Labels, own)
}

// hasPod reports whether one of the workload's pods has this host name.
func (w *workload) hasPod(name string) bool {
	ordinal, ok := strings.CutPrefix(name, w.Name+"-")
	_, err := strconv.ParseUint(ordinal, 10, 32)
	return name == w.pod().Hostname || w.Kind == "StatefulSet" && ok && err == nil
}

// suggestLabel finds a label's value that a selector may have meant.
func suggestLabel(selector labels.Selector, among []*workload) string {
	requirements, _ := selector.Requirements()
	for _, r := range requirements {
		wanted, exact := selector.RequiresExactMatch(r.Key())
		var values []string
		for _, w := range among {
			values = append(values, w.Spec.Template.Metadata.Labels[r.Key()])
		}
		if hint := didYouMean(wanted, values); exact && hint != "" && !slices.Contains(values, wanted) {
			return hint
		}
	}
	return ""
}

// resolve returns the Service that a pod in namespace finds under a host name, and the workloads that answer.
func (index serviceIndex) resolve(host, namespace string) (*service, []*workload) {
	if s := index.byIP[host]; s != nil {
		return s, s.backends
	}
	parts := strings.Split(host, ".")
	for len(parts) > 1 && strings.HasPrefix(parts[0], "_") { // an SRV record's port and protocol
		parts = parts[1:]
	}
	// The pod's own namespace is searched first, unless the name is whole. Any cluster domain may follow svc.
	candidates := [][]string{append(slices.Clip(parts), namespace), parts}
	if i := slices.Index(parts[min(2, len(parts)):], "svc"); i >= 0 {
		candidates = [][]string{parts[:2+i]}
	}
	for _, name := range candidates {
		if len(name) != 2 && len(name) != 3 {
			continue
		}
		s := index.byNamespace[name[len(name)-1]][name[len(name)-2]]
		if s == nil {
			continue
		}
		if len(name) == 2 {
			return s, s.backends
		}
		if i := slices.IndexFunc(s.backends, func(w *workload) bool { return w.hasPod(name[0]) }); i >= 0 {
			return s, s.backends[i : i+1]
		}
	}
	return nil, nil
}

// isInternal reports whether a host is spelt as one in the cluster.
func (im *importer) isInternal(host string) bool {
	parts := strings.Split(host, ".")
	return len(parts) == 1 || slices.Contains(parts, "svc") || im.byNamespace[parts[len(parts)-1]] != nil
}

// suggest returns the end of a message on a host that doesn't resolve.
func (index serviceIndex) suggest(host string, from *manifest.Object) string {
	name, rest, _ := strings.Cut(host, ".")
	asked, _, _ := strings.Cut(rest, ".")
	appliedIn := func(namespace string) string {
		return "; if the manifests are applied in " + namespace + ", pass --namespace " + namespace
	}
	for _, other := range slices.Sorted(maps.Keys(index.byNamespace)) {
		switch s := index.byNamespace[other][name]; {
		case s == nil:
		case s.NamespaceImplied && asked != "":
			return appliedIn(asked)
		case from.NamespaceImplied && asked == "":
			return appliedIn(other)
		default:
			return "; did you mean " + name + "." + other + "?"
		}
	}
	return didYouMean(name, slices.Sorted(maps.Keys(index.byNamespace[cmp.Or(asked, from.Namespace)])))
}
