// Package meta holds metamodels in the form that the engine works with: packages, classes, features and data types.
// A metamodel is filled in, sealed once, and read-only from then on, so concurrent runs can share it.
package meta

import "github.com/utplan/utplan/engine/internal/diag"

// Named is what all parts of a metamodel have.
type Named struct {
	Name        string
	Pos         diag.Pos
	Annotations []Annotation
}

// Annotation is an EAnnotation's source and details.
type Annotation struct {
	Source  string
	Details map[string]string
}

// Sources of the annotations that the engine reads.
const (
	GenModelSource = "http://www.eclipse.org/emf/2002/GenModel"
	HintSource     = "urn:utplan:engine"
)

// Detail is the value of key in the first annotation of that source that has it.
func (n *Named) Detail(source, key string) (string, bool) {
	for _, a := range n.Annotations {
		if value, ok := a.Details[key]; ok && a.Source == source {
			return value, true
		}
	}
	return "", false
}

// Documentation is the text that Ecore editors show for the element.
func (n *Named) Documentation() string {
	text, _ := n.Detail(GenModelSource, "documentation")
	return text
}

// Package is an EPackage.
type Package struct {
	Named
	NsURI, NsPrefix string
	Parent          *Package
	Subpackages     []*Package
	Classes         []*Class
	DataTypes       []*DataType
}

// Class is the package's own class of that name, or nil.
func (p *Package) Class(name string) *Class {
	for _, c := range p.Classes {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// DataType is the package's own data type or enum of that name, or nil.
func (p *Package) DataType(name string) *DataType {
	for _, t := range p.DataTypes {
		if t.Name == name {
			return t
		}
	}
	return nil
}

// Flatten lists packages, each followed by all its subpackages.
func Flatten(packages []*Package) []*Package {
	var all []*Package
	for _, p := range packages {
		all = append(append(all, p), Flatten(p.Subpackages)...)
	}
	return all
}
