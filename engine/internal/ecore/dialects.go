package ecore

import (
	"regexp"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
)

// Papyrus's files are read and written by the generated code of UML2 and GMF, which goes beyond their .ecore files.

const (
	umlNamespaces = "http://www.eclipse.org/uml2/"
	gmfNamespaces = "http://www.eclipse.org/gmf/runtime/"
)

// HasDialect reports whether p belongs to UML2 or GMF. Their files name features as extended metadata does,
// and may hold objects of packages that are not at hand.
func HasDialect(p *meta.Package) bool { return hasDialect(p.NsURI) }

func hasDialect(namespace string) bool {
	return strings.HasPrefix(namespace, umlNamespaces) || strings.HasPrefix(namespace, gmfNamespaces)
}

// IsOtherVersion reports whether UML2 or GMF would read files of a namespace with the package p.
func IsOtherVersion(p *meta.Package, namespace string) bool {
	if !HasDialect(p) || !hasDialect(namespace) {
		return false
	}
	version := regexp.MustCompile(`/\d\.\d\.\d/`)
	return version.ReplaceAllString(p.NsURI, "/") == version.ReplaceAllString(namespace, "/")
}

var gmfNames = map[string]string{"persistedChildren": "children", "persistedEdges": "edges"}

func applyDialect(f *meta.Feature) {
	if name := gmfNames[f.Name]; name != "" && strings.HasPrefix(f.Owner.Package.NsURI, gmfNamespaces) {
		f.XML.Kind, f.XML.Name = meta.XMLElement, name
	}
	// UML2 saves an activity's derived "node" and "group" beside the elements of those names.
	if twin := f.Owner.XMLNamed(meta.XMLElement, "", f.Name); twin != nil && twin != f && HasDialect(f.Owner.Package) {
		f.Transient, f.Derived = false, false
	}
}
