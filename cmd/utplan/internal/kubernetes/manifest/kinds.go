package manifest

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
	"k8s.io/apimachinery/pkg/util/validation"
)

// kept is an object of a kind that is imported.
type kept interface{ object() *Object }

// irrelevantKinds say nothing of where a workload runs, how it scales or what it calls.
const irrelevantKinds = ` APIService CSIDriver ClusterRole ClusterRoleBinding ControllerRevision CustomResourceDefinition
 EndpointSlice Endpoints Event IngressClass Lease LimitRange MutatingWebhookConfiguration PersistentVolume
 PersistentVolumeClaim PodDisruptionBudget PodSecurityPolicy PriorityClass ResourceQuota Role RoleBinding Secret
 ServiceAccount StorageClass ValidatingWebhookConfiguration `

// unreadKind counts the objects of a kind that might matter, but can't be imported.
type unreadKind struct {
	first *Object
	count int
}

func (d *document) readObject(node *yaml.Node, kind string) {
	if slices.Contains(strings.Fields(irrelevantKinds), kind) {
		d.set.Irrelevant[kind]++
		return
	}
	var header Object
	if !decode(d, node, &header) {
		return
	}
	header.Kind, header.Place, header.Origin = kind, d.at(node.Line), d.origin
	if IsTemplate(header.Name + header.Namespace + kind) {
		d.unrendered(node.Line)
		return
	}
	if header.Namespace == "" && kind != "Node" && kind != "Namespace" {
		header.Namespace, header.NamespaceImplied = d.Namespace, true
	}
	// What a controller made is covered by the controller's own object.
	if len(header.Owners) > 0 && (kind == "Pod" || kind == "ReplicaSet" || kind == "Job") {
		d.set.Irrelevant[kind]++
		return
	}
	switch qualifiedKind(&header) {
	case "Deployment", "StatefulSet", "DaemonSet", "ReplicaSet", "ReplicationController":
		keep(d, node, &Workload{Object: header})
	case "Service":
		keep(d, node, &Service{Object: header})
	case "ConfigMap":
		keep(d, node, &ConfigMap{Object: header})
	case "HorizontalPodAutoscaler":
		keep(d, node, &Autoscaler{Object: header})
	case "NetworkPolicy":
		keep(d, node, &NetworkPolicy{Object: header})
	case "Ingress", "HTTPRoute", "GRPCRoute":
		keep(d, node, &Route{Object: header})
	case "Node":
		keep(d, node, &Node{Object: header})
	case "Namespace":
		d.set.Namespaces = append(d.set.Namespaces, &header)
	default:
		d.leaveOut(&header)
	}
}

// qualifiedKind adds the API group to a kind that is not Kubernetes' own: Knative has a Service, Calico a NetworkPolicy.
func qualifiedKind(o *Object) string {
	group, _, grouped := strings.Cut(o.APIVersion, "/")
	if !grouped || !strings.Contains(group, ".") || strings.HasSuffix(group, "networking.k8s.io") {
		return o.Kind
	}
	return o.Kind + "." + group
}

func (d *document) leaveOut(o *Object) {
	kind := qualifiedKind(o)
	switch {
	case o.Kind == "Kustomization":
		d.notice(o.Place, "a Kustomization is not applied; to have it applied: kustomize build DIR | utplan import kubernetes -")
	case kind == "Job" || kind == "CronJob" || kind == "Pod":
		d.notice(o.Place, "%s is left out: only workloads that are kept running become instances", o)
	case d.unread[kind] == nil:
		d.unread[kind] = &unreadKind{o, 1}
	default:
		d.unread[kind].count++
	}
}

// keep decodes an object. Of two with one name the later wins, as when both are applied.
func keep[T kept](d *document, node *yaml.Node, value T) {
	o := value.object()
	if o.Name == "" {
		d.mistake(o.Place, fmt.Sprintf("a %s has no metadata.name", o.Kind))
		return
	}
	if len(validation.IsDNS1123Subdomain(strings.ToLower(o.Name))) > 0 {
		d.notice(o.Place, "%s has a name that Kubernetes would refuse", o)
	}
	if !decode(d, node, &value) {
		return
	}
	if w, ok := kept(value).(*Workload); ok && !d.isWhole(w) {
		return
	}
	if earlier, ok := d.objects[o.ID()]; ok {
		first := earlier.object()
		place := first.Place
		first.Place, first.Origin = o.Place, o.Origin
		if !reflect.DeepEqual(earlier, kept(value)) {
			d.notice(o.Place, "%s replaces another of that name at %s", o, place)
		}
	}
	d.objects[o.ID()] = value
}

func (d *document) isWhole(w *Workload) bool {
	template := w.Spec.Template
	for _, value := range template.Metadata.Labels {
		if IsTemplate(value) {
			d.unrendered(w.Place.Line)
			return false
		}
	}
	hasImage := slices.ContainsFunc(template.Spec.Containers, func(c Container) bool { return c.Image != "" })
	if len(template.Metadata.Labels) == 0 && (!hasImage || d.objects[w.ID()] != nil) {
		d.notice(w.Place, "%s has no whole pod template and is left out; if it is a patch, import the output of kustomize build", w)
		return false
	}
	return true
}

func (r *reader) finish() *Set {
	set := &r.set
	for _, id := range slices.Sorted(maps.Keys(r.objects)) {
		switch o := r.objects[id].(type) {
		case *Workload:
			set.Workloads = append(set.Workloads, o)
		case *Service:
			set.Services = append(set.Services, o)
		case *ConfigMap:
			set.ConfigMaps = append(set.ConfigMaps, o)
		case *Autoscaler:
			set.Autoscalers = append(set.Autoscalers, o)
		case *NetworkPolicy:
			set.Policies = append(set.Policies, o)
		case *Route:
			set.Routes = append(set.Routes, o)
		case *Node:
			set.Nodes = append(set.Nodes, o)
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(r.unread)) {
		unread := r.unread[kind]
		more := ""
		if unread.count > 1 {
			more = fmt.Sprintf(" and %d more", unread.count-1)
		}
		r.notice(unread.first.Place, "the kind %s is unknown; left out: %s%s", kind, unread.first, more)
	}
	return set
}
