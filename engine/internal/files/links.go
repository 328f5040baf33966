package files

import (
	"strings"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
	"github.com/utplan/utplan/engine/internal/xmi"
)

// An origin is what is known of the links that start in one document.
type origin struct {
	// leads has where each file name that the document spelt leads, and spelt the first name of each such place.
	leads map[string]lead
	spelt map[lead]string
	// outgoing are the links to objects that rules may move.
	outgoing []outgoing
	// quiet is true of a file that only a link led to, whose faults are not the user's business.
	quiet bool
}

// A lead is a document, or else the URI of a file that is not there.
type lead struct {
	document *store.Document
	uri      string
}

type outgoing struct {
	fragment string
	target   *store.Object
	document *store.Document
}

type proxyKey struct {
	class *meta.Class
	uri   string
}

func (l *loader) originOf(d *store.Document) *origin {
	if l.origins[d] == nil {
		l.origins[d] = &origin{leads: map[string]lead{}, spelt: map[lead]string{}}
	}
	return l.origins[d]
}

// locate finds the document that a link's file name means, if that has been read, and the file's URI.
func (l *loader) locate(from *store.Document, name string) (*store.Document, string) {
	if name == "" {
		return from, from.URI
	}
	uri, mapped := applyMappings(l.registry.mappings, name)
	if !mapped {
		uri = resolveURI(from.URI, name)
	}
	switch {
	case strings.HasSuffix(name, "/org.eclipse.emf.ecore/model/Ecore.ecore"):
		return ecore.Document(ecore.Namespace), uri
	case strings.HasSuffix(name, "/org.eclipse.emf.ecore/model/XMLType.ecore"):
		return ecore.Document(ecore.XMLTypeNamespace), uri
	case strings.HasPrefix(uri, "platform:/"):
		uri = l.inWorkspace(from, uri)
	case !mapped && !hasScheme(name) && l.metamodelNamed(name) != nil:
		uri = name // a namespace need not look like a URI
	}
	if d := l.byURI[uri]; d != nil {
		return d, uri
	}
	// Metamodels link to each other by their places in an Eclipse workspace, where they may no longer be.
	if l.onlyPackages && isLocal(uri) && l.metamodelNamed(uri) == nil && !l.registry.filesystems.sourceOf(uri).isFile() {
		uri, _ = l.metamodelLike(uri)
	}
	// Of a profile the metamodels hold the definition alone, so a model's links need the file itself.
	if d := l.metamodelNamed(uri); d != nil && (l.onlyPackages || !isLocal(uri) || !xmi.IsExtract(d)) {
		return d, uri
	}
	return nil, uri
}

// inWorkspace stands in for Eclipse. A platform:/ URI means a file in the project that from is in or beside,
// or else the metamodel whose path ends most like it.
func (l *loader) inWorkspace(from *store.Document, uri string) string {
	_, inProject, _ := strings.Cut(strings.TrimPrefix(uri, "platform:/"), "/")
	best, longest := l.metamodelLike(uri)
	if longest > strings.Count(inProject, "/") || !strings.HasPrefix(uri, "platform:/resource/") {
		return best
	}
	for up, last := "", ""; isLocal(from.URI); up += "../" {
		candidate := resolveURI(from.URI, "./"+up+inProject)
		if l.registry.filesystems.sourceOf(candidate).isFile() {
			return candidate
		}
		if candidate == last {
			break
		}
		last = candidate
	}
	return best
}

// metamodelLike is the metamodel file whose path ends most like uri, and in how many segments. It is uri if none does.
func (l *loader) metamodelLike(uri string) (best string, segments int) {
	best = uri
	for _, d := range l.registry.files {
		if n := commonSuffix(uri, d.URI); n > segments {
			best, segments = d.URI, n
		}
	}
	return best, segments
}

// follow finds or reads the file that a link names.
func (l *loader) follow(from *store.Document, name string) lead {
	o := l.originOf(from)
	to, known := o.leads[name]
	if known {
		return to
	}
	to.document, to.uri = l.locate(from, name)
	if _, tried := l.byURI[to.uri]; to.document == nil && !tried {
		to.document = l.readLinked(from, to.uri)
		l.byURI[to.uri] = to.document
	}
	if to.document != nil {
		to.uri = to.document.URI
	} else if !isLocal(resolveURI(from.URI, name)) {
		to.uri = name
	}
	o.leads[strings.Clone(name)] = to
	if _, named := o.spelt[to]; !named {
		o.spelt[to] = strings.Clone(name)
	}
	return to
}

func (l *loader) resolver(from *store.Document) xmi.Resolver {
	return func(href xmi.Href) *store.Object {
		target := l.resolve(from, href.URI)
		if target != nil && (!target.Class().Is(href.Feature.Target) || href.Feature.Containment && target.Document().Frozen()) {
			if !l.originOf(from).quiet {
				l.faults.Warnf(href.Pos, "%v can't hold %v, so the link to it is not followed", href.Feature, target)
			}
			target = nil
		}
		if href.Feature.Containment && isHeldElsewhere(target, from) {
			if !l.originOf(from).quiet {
				l.faults.Warnf(href.Pos, "%v is within %v already, so the link that %v has to it is not followed", target, target.Container(), href.Feature)
			}
			target = nil
		}
		if target == nil {
			return l.proxy(href.Class, l.proxyURI(from, href.URI), !href.Feature.Containment && href.Feature.Opposite == nil)
		}
		return target
	}
}

// isHeldElsewhere reports whether another file than from contains o, which may be nil. EMF loads a second claim as a proxy.
func isHeldElsewhere(o *store.Object, from *store.Document) bool {
	return o != nil && o.Container() != nil && o.Container().Document() != from
}

// resolve is the object that a link leads to, or nil.
func (l *loader) resolve(from *store.Document, href string) *store.Object {
	name, fragment, _ := strings.Cut(href, "#")
	d := l.follow(from, name).document
	if d == nil {
		return nil
	}
	target := l.finder(d).Find(fragment)
	if target == nil || target.Proxy() != "" {
		return nil
	}
	if o := l.originOf(from); d != from && !d.Linked {
		o.outgoing = append(o.outgoing, outgoing{fragment, target, d})
	}
	return target
}

// proxyURI is a link in a form that does not depend on where it stands.
func (l *loader) proxyURI(from *store.Document, href string) string {
	name, fragment, hasFragment := strings.Cut(href, "#")
	uri := name
	if to := l.follow(from, name); isLocal(resolveURI(from.URI, name)) && to.uri != "" {
		uri = to.uri
	}
	if hasFragment {
		return uri + "#" + fragment
	}
	return uri
}

// proxy shares equal proxies where it may, so that rules find two links to one place equal.
func (l *loader) proxy(class *meta.Class, uri string, shared bool) *store.Object {
	key := proxyKey{class, uri}
	if !shared {
		return l.store.NewProxy(class, uri)
	}
	if l.proxies[key] == nil {
		l.proxies[key] = l.store.NewProxy(class, uri)
	}
	return l.proxies[key]
}
