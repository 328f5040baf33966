package kubernetes

import (
	"strings"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/hosts"
)

// unknownValue stands for a secret, and for what only a running pod knows. No host name can hold it.
const unknownValue = "$_"

// maxExpansion stops variables that double each other from filling the memory. Linux allows a variable no more.
const maxExpansion = 128 << 10

// environment is a container's variables.
type environment struct {
	values   map[string]string
	services map[string]*service // of the pod's namespace
}

func (e environment) set(name, value string) {
	if hosts.IsCredential(name) {
		value = unknownValue
	}
	e.values[name] = value
}

// lookup also knows the CART_SERVICE_HOST that the kubelet sets for a Service named cart.
func (e environment) lookup(name string) (string, bool) {
	if value, ok := e.values[name]; ok {
		return value, true
	}
	if prefix, ok := strings.CutSuffix(name, "_SERVICE_HOST"); ok {
		if s := e.services[strings.ToLower(strings.ReplaceAll(prefix, "_", "-"))]; s != nil {
			return s.Name + "." + s.Namespace + ".svc", true
		}
	}
	return "", false
}

// expand replaces $(NAME) as the kubelet does: once, with $$ for a dollar sign, leaving unknown names as they are.
// In a script it also replaces the shell's ${NAME} and $NAME.
func (e environment) expand(text string, script bool) string {
	var out strings.Builder
	for {
		before, rest, found := strings.Cut(text, "$")
		out.WriteString(before)
		if !found {
			return out.String()
		}
		name, length := reference(rest, script)
		value, known := e.lookup(name)
		if !known || out.Len()+len(value) > maxExpansion {
			value, length = "$", 0
			if strings.HasPrefix(rest, "$") {
				length = 1
			}
		}
		out.WriteString(value)
		text = rest[length:]
	}
}

// reference reads the variable that follows a dollar sign.
func reference(text string, script bool) (name string, length int) {
	const nameLetters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"
	enclosed := func(closing string) (string, int) {
		rest := strings.TrimLeft(text[1:], nameLetters+".-")
		if !strings.HasPrefix(rest, closing) {
			return "", 0
		}
		end := len(text) - len(rest)
		return text[1:end], end + 1
	}
	switch {
	case strings.HasPrefix(text, "("):
		return enclosed(")")
	case !script:
		return "", 0
	case strings.HasPrefix(text, "{"):
		return enclosed("}")
	}
	length = len(text) - len(strings.TrimLeft(text, nameLetters))
	return text[:length], length
}

// fieldValue answers the downward API.
func fieldValue(w *workload, path string) string {
	if path == "metadata.namespace" {
		return w.Namespace
	}
	if key, ok := strings.CutPrefix(path, "metadata.labels['"); ok {
		return w.Spec.Template.Metadata.Labels[strings.TrimSuffix(key, "']")]
	}
	return unknownValue
}
