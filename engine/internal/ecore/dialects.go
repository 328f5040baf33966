package ecore

import (
	"regexp"
	"strings"
	"sync"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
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

// umlTypes stands in for UML2's Types.ecore, so that UML.ecore alone is enough.
var umlTypes = sync.OnceValue(func() *meta.Package {
	p := &meta.Package{Named: meta.Named{Name: "types"}, NsURI: umlNamespaces + "5.0.0/Types", NsPrefix: "types"}
	declareTypes(p, "boolean Boolean\nint Integer UnlimitedNatural\ndouble Real\njava.lang.String String")
	p.DataType("UnlimitedNatural").Syntax = meta.UnlimitedSyntax
	_ = meta.Seal(p) // it has no class, so no circle
	return p
})

// umlType is the type that an unresolved link to one of UML2's primitive types means, or nil.
func umlType(link *store.Object) *meta.DataType {
	if link == nil {
		return nil
	}
	file, name, _ := strings.Cut(link.Proxy(), "#//")
	if strings.HasSuffix(file, "/org.eclipse.uml2.types/model/Types.ecore") || hasDialect(file) && strings.HasSuffix(file, "/Types") {
		return umlTypes().DataType(name)
	}
	return nil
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
