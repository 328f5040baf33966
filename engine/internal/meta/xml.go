package meta

// ExtendedSource is the source of the annotations that map a metamodel to plain XML.
const ExtendedSource = "http:///org/eclipse/emf/ecore/util/ExtendedMetaData"

// XMLKind is the part of an XML element that a feature stands for.
type XMLKind uint8

// The kinds that extended metadata knows.
const (
	XMLUnspecified XMLKind = iota
	XMLAttribute
	XMLElement
	// XMLSimple is the element's text.
	XMLSimple
	// XMLGroup is a feature map of elements, and XMLMixed one of elements and the text between them.
	XMLGroup
	XMLMixed
	XMLAnyElement
	XMLAnyAttribute
)

// XMLForm is how a feature is written in plain XML. The zero value says nothing.
type XMLForm struct {
	Kind            XMLKind
	Name, Namespace string
	// Head is the global element that this one may stand in for.
	Head *Feature
}

// XMLName is the name that extended metadata gives a classifier, or else its own.
func (n *Named) XMLName() string {
	if name, ok := n.Detail(ExtendedSource, "name"); ok {
		return name
	}
	return n.Name
}

// IsDocumentRoot reports whether c stands for a whole XML file, with the global elements as its features.
func (c *Class) IsDocumentRoot() bool {
	name, ok := c.Detail(ExtendedSource, "name")
	return ok && name == ""
}

// DocumentRoot is the package's class of that kind, or nil.
func (p *Package) DocumentRoot() *Class {
	for _, c := range p.Classes {
		if c.IsDocumentRoot() {
			return c
		}
	}
	return nil
}

// XMLFeature is c's first feature of that kind, or nil.
func (c *Class) XMLFeature(kind XMLKind) *Feature {
	for _, f := range c.Features {
		if f.XML.Kind == kind {
			return f
		}
	}
	return nil
}

// XMLNamed is c's attribute or element of that name, or nil. One in the namespace goes before one in another.
func (c *Class) XMLNamed(kind XMLKind, namespace, name string) *Feature {
	var found *Feature
	for _, f := range c.Features {
		if f.XML.Kind == kind && f.XML.Name == name && (found == nil || f.XML.Namespace == namespace && found.XML.Namespace != namespace) {
			found = f
		}
	}
	return found
}
