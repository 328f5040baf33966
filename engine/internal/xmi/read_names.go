package xmi

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/diag"
	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
)

// This file finds the class or feature that a name in a tag stands for.

type foundPackage struct {
	*meta.Package
	err      error
	reported bool
}

func (r *Reading) packageOf(namespace string) foundPackage {
	found, ok := r.packages[namespace]
	if !ok {
		if found.Package, found.err = r.Package(namespace, r.locations[namespace]); found.err == nil {
			if _, named := r.layout.namespaces[found.Package]; !named {
				r.layout.namespaces[found.Package] = namespace
			}
		}
		r.packages[namespace] = found
	}
	return found
}

func (r *Reading) classNamed(in *scope, name string) (*meta.Class, error) {
	prefix, local := splitName(name)
	if in.uri(prefix) == "" && prefix != "" {
		return nil, fmt.Errorf("the prefix of %s is not declared; add xmlns:%s=\"...\" to the root element", name, prefix)
	}
	p := r.packageOf(in.uri(prefix))
	if p.err != nil {
		return nil, p.err
	}
	if c := p.Class(local); c != nil && (!r.layout.extended || c.XMLName() == local) {
		return c, nil
	}
	names := make([]string, len(p.Classes))
	for i, c := range p.Classes {
		if names[i] = c.Name; c.XMLName() == local {
			if !r.layout.extended {
				r.layout.xmlClassNames = true
			}
			return c, nil
		}
	}
	if c := p.Class(local); c != nil {
		return c, nil
	}
	return nil, fmt.Errorf("package %s has no class %q%s", p.Name, local, diag.DidYouMean(local, names))
}

// globalElement is the feature of a document root that an element stands for, or nil.
func (r *Reading) globalElement(in *scope, name string) *meta.Feature {
	prefix, local := splitName(name)
	if p := r.packageOf(in.uri(prefix)); p.err == nil && p.DocumentRoot() != nil {
		return p.DocumentRoot().XMLNamed(meta.XMLElement, in.uri(prefix), local)
	}
	return nil
}

func (t *tag) fail(format string, args ...any) {
	t.role, t.feature, t.element, t.fault = skippedElement, nil, nil, fmt.Sprintf(format, args...)
}

// classify finds out what an element is.
func (r *Reading) classify(parent, t *tag) {
	prefix, local := splitName(t.name)
	inXMI := isXMINamespace(t.scope.uri(prefix))
	switch {
	case r.OnlyPackages && (parent == nil || parent.class == nil):
		r.classifyAround(t, inXMI && local == "XMI")
	case parent == nil && local == "XMI":
		t.role = wrapperElement
	case parent != nil && inXMI && (prefix != "" || parent.class == nil || parent.class.Feature(local) == nil):
		t.role = extensionElement
	case parent == nil && r.openDocumentRoot(t):
		r.classifyChild(r.frames[0].tag, t)
	case parent == nil || parent.class == nil:
		r.classifyRoot(parent, t)
	default:
		r.classifyChild(parent, t)
	}
}

// classifyAround picks the EPackages from a file that may hold anything.
func (r *Reading) classifyAround(t *tag, isWrapper bool) {
	prefix, local := splitName(cmp.Or(t.valueOf(typeAttribute), t.name))
	isLink := slices.ContainsFunc(t.attributes, func(a attribute) bool { return a.name == "href" })
	if local == "EPackage" && t.scope.uri(prefix) == ecore.Namespace && !isLink {
		t.class, r.layout.namespaces[ecore.Package()] = ecore.Package().Class("EPackage"), ecore.Namespace
		return
	}
	t.role, r.layout.extract = ignoredElement, r.layout.extract || !isWrapper
}

// openDocumentRoot makes the object that stands for a file of plain XML, if t begins one.
func (r *Reading) openDocumentRoot(t *tag) bool {
	global := r.globalElement(t.scope, t.name)
	if global == nil {
		return false
	}
	_, local := splitName(t.name)
	if _, isXMI := t.scope.prefix(func(b binding) bool { return isXMINamespace(b.uri) }); isXMI && global.Owner.Package.Class(local) != nil {
		return false
	}
	r.layout.extended = true
	root := r.objects.Allocate(r.Document, global.Owner)
	root.Line = 1
	r.census.count(root)
	r.Document.InitRoot(root)
	r.push(&tag{class: global.Owner, depth: -1, index: -1}, root)
	return true
}

func (r *Reading) classifyRoot(parent, t *tag) {
	class, err := r.classNamed(t.scope, t.name)
	isApplication := slices.ContainsFunc(t.attributes, func(a attribute) bool { return strings.HasPrefix(a.name, "base_") })
	first := r.Document.Root(0)
	switch {
	case err != nil && parent != nil && (isApplication || first != nil && ecore.HasDialect(first.Class().Package)) && r.keepUnknown(t, t.name):
	case err != nil:
		t.fail("%v", err)
	default:
		r.setClass(t, class, class)
	}
}

// keepUnknown does as Papyrus does with an element of a profile or plug-in that it lacks, if class is of one.
func (r *Reading) keepUnknown(t *tag, class string) bool {
	prefix, _ := splitName(class)
	namespace := t.scope.uri(prefix)
	p := r.packages[namespace]
	if p.err == nil {
		return false
	}
	if !p.reported {
		r.packages[namespace] = foundPackage{err: p.err, reported: true}
		r.unknown = append(r.unknown, fault{r.line, p.err.Error()})
	}
	t.role, t.feature, t.element = foreignElement, nil, nil
	return true
}

// setClass checks the class of an object where one of declared is expected.
func (r *Reading) setClass(t *tag, class, declared *meta.Class) {
	switch t.class = class; {
	case !class.Is(declared) && !t.feature.Many:
		t.fail("%v needs the class %s, and this has %s", t.feature, declared.Name, class.Name)
	case class.Abstract:
		var concrete []string
		for _, c := range class.Package.Classes {
			if !c.Abstract && c.Is(class) && len(concrete) < 8 {
				concrete = append(concrete, c.Name)
			}
		}
		hint := ""
		if concrete != nil {
			hint = ", such as " + strings.Join(concrete, ", ")
		}
		t.fail("%s is abstract; <%s> needs the name or the xsi:type of a subclass%s", class.Name, t.name, hint)
	case !class.Is(declared):
		// EMF checks the class of a single value only.
		r.warnf(r.line, "%v needs the class %s, and this has %s", t.feature, declared.Name, class.Name)
	}
}

// featureNamed finds the feature of an attribute or element, by its own name or by that in extended metadata.
func (r *Reading) featureNamed(class *meta.Class, kind meta.XMLKind, namespace, local string) *meta.Feature {
	own, mapped := class.Feature(local), class.XMLNamed(kind, namespace, local)
	if own != nil && (own.IsFeatureMap() || own.XML.Kind == meta.XMLAnyAttribute) {
		own = nil
	}
	if mapped != nil && (r.layout.extended || ecore.HasDialect(mapped.Owner.Package)) {
		return mapped
	}
	return cmp.Or(own, mapped)
}

// holderOf is the feature of class that takes a global element: the head of its substitution group, or a wildcard.
func holderOf(class *meta.Class, global *meta.Feature) *meta.Feature {
	const longestChain = 100
	for i, head := 0, global; head != nil && i < longestChain; i, head = i+1, head.XML.Head {
		f := class.XMLNamed(meta.XMLElement, head.XML.Namespace, head.XML.Name)
		if f != nil && f.XML.Namespace == head.XML.Namespace && f.IsReference() == global.IsReference() {
			return f
		}
	}
	if global.Containment {
		return class.XMLFeature(meta.XMLAnyElement)
	}
	return nil
}

func (r *Reading) classifyChild(parent, t *tag) {
	prefix, local := splitName(t.name)
	namespace := t.scope.uri(prefix)
	t.feature = r.featureNamed(parent.class, meta.XMLElement, namespace, local)
	t.element = t.feature
	if t.feature == nil || r.layout.extended && t.feature.XML.Namespace != namespace {
		if global := r.globalElement(t.scope, t.name); global != nil && holderOf(parent.class, global) != nil {
			t.feature, t.element = holderOf(parent.class, global), global
		}
	}
	isNil := t.valueOf(nilAttribute) == "true" || t.valueOf(nilAttribute) == "1"
	switch f := t.feature; {
	case f == nil && parent.class.XMLFeature(meta.XMLAnyElement) != nil:
		t.role = foreignElement
	case f == nil:
		t.fail("%s has no feature %q%s", parent.class.Name, local, diag.DidYouMean(local, parent.class.FeatureNames()))
	case isNil:
		t.role = nilElement
	case !f.IsReference():
		t.role = valueElement
	default:
		r.classifyReference(t)
	}
}

func (r *Reading) classifyReference(t *tag) {
	class, declared := t.element.Target, t.feature.Target
	var err error
	if name := t.valueOf(typeAttribute); name != "" {
		class, err = r.classNamed(t.scope, name)
	}
	if href := slices.IndexFunc(t.attributes, func(a attribute) bool { return a.name == "href" }); href >= 0 {
		isFeature := t.feature.Containment && err == nil && r.featureNamed(class, meta.XMLAttribute, "", "href") != nil
		if !isFeature || !r.layout.extended {
			t.attributes[href].role = hrefAttribute
		}
		if isFeature && !r.layout.extended {
			r.warnf(r.line, "as in EMF, href makes this %s a link to another file; its feature of that name is written <href>...</href>", class.Name)
		}
	}
	switch {
	case t.hasRole(hrefAttribute) || t.hasRole(idrefAttribute):
		// A link needs no class, so its package need not be at hand.
		t.role, t.class = hrefElement, cmp.Or(class, declared)
	case !t.feature.Containment:
		t.role, t.class = textLinkElement, cmp.Or(class, declared)
	case r.layout.extended && declared.Universal && (err != nil || class.Universal):
		t.role, t.feature, t.element = foreignElement, nil, nil
	case err != nil && ecore.HasDialect(t.feature.Owner.Package) && r.keepUnknown(t, t.valueOf(typeAttribute)):
	case err != nil:
		t.fail("%v", err)
	default:
		r.setClass(t, class, declared)
	}
}

// bindAttribute finds the feature of an object's attribute, which stands line lines into its tag.
func (r *Reading) bindAttribute(t *tag, a *attribute, line int) {
	prefix, local := splitName(a.name)
	namespace := ""
	if prefix != "" {
		namespace = t.scope.uri(prefix)
	}
	if isXMINamespace(namespace) || namespace == xsiNamespace {
		return
	}
	f := r.featureNamed(t.class, meta.XMLAttribute, namespace, local)
	taken := slices.ContainsFunc(t.attributes, func(other attribute) bool { return other.feature == f })
	switch {
	case f != nil && !taken && (namespace != xmlNamespace || f.XML.Namespace == namespace):
		a.role, a.feature = featureAttribute, f
		if f.IsReference() {
			a.style = linkStyle{hash: strings.HasPrefix(a.raw, "#"), path: strings.HasPrefix(strings.TrimPrefix(a.raw, "#"), "/")}
			a.site = r.newSite(site{feature: f, scope: t.scope, style: a.style})
		}
	case namespace == xmlNamespace, t.class.XMLFeature(meta.XMLAnyAttribute) != nil:
	case f != nil:
		t.attributeFaults = append(t.attributeFaults, fault{line, fmt.Sprintf("%v is given twice", f)})
	default:
		message := fmt.Sprintf("%s has no feature %q%s", t.class.Name, local, diag.DidYouMean(local, t.class.FeatureNames()))
		t.attributeFaults = append(t.attributeFaults, fault{line, message})
	}
}
