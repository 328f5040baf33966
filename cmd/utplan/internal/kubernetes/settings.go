package kubernetes

import (
	"maps"
	"slices"
	"strings"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/hosts"
	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/manifest"
)

// setting is a variable, a command line or a file that a container is given.
type setting struct {
	label    string           // such as "env CART_ADDR"; never a value
	from     *manifest.Object // where the value stands
	mentions []hosts.Mention
}

// settingsReader collects what containers are given.
type settingsReader struct {
	*importer
	configMaps map[[2]string]*manifest.ConfigMap // by namespace and name
	files      map[configFile][]hosts.Mention    // since many workloads may mount one large file
}

type configFile struct {
	configMap *manifest.ConfigMap
	key       string
}

func newSettingsReader(im *importer) settingsReader {
	r := settingsReader{im, map[[2]string]*manifest.ConfigMap{}, map[configFile][]hosts.Mention{}}
	for _, configMap := range im.ConfigMaps {
		r.configMaps[[2]string{configMap.Namespace, configMap.Name}] = configMap
	}
	return r
}

func (r settingsReader) settings(w *workload) []setting {
	var settings []setting
	for _, container := range slices.Concat(w.pod().InitContainers, w.pod().Containers) {
		env := environment{map[string]string{}, r.services.byNamespace[w.Namespace]}
		settings = append(settings, r.variables(w, container, env)...)
		words := slices.Concat(container.Command, container.Args)
		for i, word := range words {
			words[i] = env.expand(word, true)
		}
		settings = append(settings, setting{"arguments of container " + container.Name, &w.Object, hosts.InText("", strings.Join(words, " "))})
		for _, mount := range container.Mounts {
			settings = append(settings, r.mounted(w, mount.Name, mount.SubPath)...)
		}
	}
	return settings
}

// variables fills env. A later variable replaces an earlier one of its name, and env comes after envFrom.
func (r settingsReader) variables(w *workload, container manifest.Container, env environment) []setting {
	final := map[string]setting{}
	define := func(name, value string, from *manifest.Object) {
		label := "env " + name
		if from != &w.Object {
			label += " from ConfigMap " + from.Name
		}
		if hosts.IsAddress(name) && (strings.Contains(value, "{{") || strings.HasPrefix(value, "${") && !strings.Contains(value, ":")) {
			r.notice(&w.Object, "%s holds an unrendered template, so a call may be missing", label)
		}
		env.set(name, value)
		final[name] = setting{label, from, hosts.InValue(name, value)}
	}
	for _, source := range container.EnvFrom {
		if source.Secret != nil {
			r.notice(&w.Object, "it takes variables from a Secret, which is not read; name any calls in those with %s", callsAnnotation)
		}
		if configMap := r.configMap(w, source.ConfigMap); configMap != nil {
			for _, key := range slices.Sorted(maps.Keys(configMap.Data)) {
				define(source.Prefix+key, configMap.Data[key], &configMap.Object)
			}
		}
	}
	for _, variable := range container.Env {
		value, from := r.valueOf(w, variable, env)
		define(variable.Name, value, from)
	}
	var settings []setting
	for _, name := range slices.Sorted(maps.Keys(final)) {
		settings = append(settings, final[name])
	}
	return settings
}

func (r settingsReader) valueOf(w *workload, variable manifest.Variable, env environment) (string, *manifest.Object) {
	switch from := variable.From; {
	case from.Secret != nil:
		if hosts.IsAddress(variable.Name) {
			r.notice(&w.Object, "env %s comes from a Secret, which is not read; if it names a Service, say so with %s", variable.Name, callsAnnotation)
		}
	case from.Field.Path != "":
		return fieldValue(w, from.Field.Path), &w.Object
	case from.ConfigMap == nil:
		return env.expand(variable.Value, false), &w.Object
	default:
		configMap := r.configMap(w, from.ConfigMap)
		if configMap == nil {
			break
		}
		if value, ok := configMap.Data[from.ConfigMap.Key]; ok {
			return value, &configMap.Object
		}
		if !from.ConfigMap.Optional {
			r.notice(&w.Object, "env %s: ConfigMap %s has no key %s", variable.Name, configMap.Name, from.ConfigMap.Key)
		}
	}
	return unknownValue, &w.Object
}

// mounted returns the files that a container sees of a volume.
func (r settingsReader) mounted(w *workload, volumeName, subPath string) []setting {
	var refs []*manifest.ConfigMapRef
	for _, volume := range w.pod().Volumes {
		if volume.Name == volumeName {
			refs = append(refs, volume.ConfigMap)
			for _, source := range volume.Projected.Sources {
				refs = append(refs, source.ConfigMap)
			}
		}
	}
	var settings []setting
	for _, ref := range refs {
		configMap := r.configMap(w, ref)
		if configMap == nil {
			continue
		}
		for _, key := range slices.Sorted(maps.Keys(configMap.Data)) {
			if isMounted(ref, key, subPath) {
				settings = append(settings, setting{key + " of ConfigMap " + configMap.Name, &configMap.Object, r.inFile(configFile{configMap, key})})
			}
		}
	}
	return settings
}

func isMounted(ref *manifest.ConfigMapRef, key, subPath string) bool {
	visible := func(path string) bool { return subPath == "" || strings.HasPrefix(path+"/", subPath+"/") }
	for _, item := range ref.Items {
		if item.Key == key && visible(item.Path) {
			return true
		}
	}
	return len(ref.Items) == 0 && visible(key)
}

func (r settingsReader) inFile(file configFile) []hosts.Mention {
	mentions, ok := r.files[file]
	if !ok {
		text := file.configMap.Data[file.key]
		if strings.ContainsAny(strings.TrimSpace(text), " \n") {
			mentions = hosts.InText(file.key, text)
		} else {
			mentions = hosts.InValue(file.key, text)
		}
		r.files[file] = mentions
	}
	return mentions
}

func (r settingsReader) configMap(w *workload, ref *manifest.ConfigMapRef) *manifest.ConfigMap {
	if ref == nil {
		return nil
	}
	configMap := r.configMaps[[2]string{w.Namespace, ref.Name}]
	if configMap == nil && !ref.Optional && ref.Name != "kube-root-ca.crt" { // which the cluster itself provides
		r.notice(&w.Object, "ConfigMap %s is not among the manifests, so a call may be missing", ref.Name)
	}
	return configMap
}
