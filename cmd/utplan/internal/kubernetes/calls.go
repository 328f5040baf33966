package kubernetes

import (
	"maps"
	"slices"
	"strings"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/hosts"
)

// findNamedCalls adds a call for each Service that a workload names in its settings or its annotation.
func (im *importer) findNamedCalls() {
	reader := newSettingsReader(im)
	for _, w := range im.workloads {
		stated := setting{label: "annotation " + callsAnnotation, from: &w.Object}
		for host := range strings.FieldsSeq(strings.ReplaceAll(annotationsOf(w)[callsAnnotation], ",", " ")) {
			stated.mentions = append(stated.mentions, hosts.InValue("host", host)...)
		}
		outside := map[string]bool{}
		for _, s := range append(reader.settings(w), stated) {
			im.callMentioned(w, s, outside)
		}
		if len(outside) > 0 {
			im.notice(&w.Object, "hosts outside the cluster get no calls: %s", firstFew(slices.Sorted(maps.Keys(outside))))
		}
	}
}

func (im *importer) callMentioned(w *workload, s setting, outside map[string]bool) {
	resolved, withheld := false, false
	for _, mention := range s.mentions {
		host, found, callees := im.follow(mention.Host, w.Namespace)
		resolved = resolved || found
		switch {
		case found && !mention.Certain && slices.Contains(callees, w): // its own name
		case found:
			for _, callee := range callees {
				w.addCall(callee, s.label+origin(s.from))
			}
		case !mention.Certain && host == mention.Host:
		case mention.Private && host == mention.Host:
			withheld = true
		case host == "kubernetes.default" || strings.HasPrefix(host, "kubernetes.default.svc"): // the API server
		case im.isInternal(host):
			im.notice(&w.Object, "%s names %s, which is not deployed%s", s.label, host, im.services.suggest(host, &w.Object))
		default:
			outside[host] = true
		}
	}
	if withheld && !resolved {
		im.notice(&w.Object, "%s may name a host that is not deployed; it is not shown, as it may be part of a credential", s.label)
	}
}

// follow resolves a host through any ExternalName Services, and returns the name that it ends at.
func (im *importer) follow(host, namespace string) (last string, found bool, callees []*workload) {
	var passed []*service
	for {
		s, callees := im.services.resolve(host, namespace)
		if s == nil || slices.Contains(passed, s) {
			return host, false, nil
		}
		if s.Spec.Type != "ExternalName" {
			return host, true, callees
		}
		passed = append(passed, s)
		host, namespace = strings.ToLower(strings.TrimSuffix(s.Spec.ExternalName, ".")), s.Namespace
	}
}

func firstFew(names []string) string {
	const few = 8
	if len(names) > few {
		return strings.Join(names[:few], ", ") + " and more"
	}
	return strings.Join(names, ", ")
}
