package meta

import "slices"

// Class is an EClass.
type Class struct {
	Named
	Package  *Package
	Abstract bool
	// Universal marks Ecore's EObject, to which every class conforms.
	Universal bool
	Supers    []*Class
	Declared  []*Feature

	// Seal fills in the rest.

	// Features are the inherited and declared features in EMF's order. An object has one slot for each.
	Features []*Feature
	// Containments are the slots that can hold children.
	Containments []int
	// ID is the attribute that identifies an object in its file, or nil.
	ID *Feature

	ancestors []*Class
	byName    map[string]*Feature
	// displaced has the slots of features that multiple inheritance moved from their place in their owner.
	displaced map[*Feature]int
	state     sealState
}

// Is reports whether an instance of c is an instance of other.
func (c *Class) Is(other *Class) bool {
	return c == other || other.Universal || slices.Contains(c.ancestors, other)
}

// Feature is the declared or inherited feature of that name, or nil.
func (c *Class) Feature(name string) *Feature { return c.byName[name] }

// FeatureNames lists the names of all features, for suggestions.
func (c *Class) FeatureNames() []string {
	names := make([]string, len(c.Features))
	for i, f := range c.Features {
		names[i] = f.Name
	}
	return names
}

// Slot is f's index in c.Features, or -1 if c lacks f.
func (c *Class) Slot(f *Feature) int {
	if i := f.slot; i < len(c.Features) && c.Features[i] == f {
		return i
	}
	return c.displacedSlot(f)
}

func (c *Class) displacedSlot(f *Feature) int {
	if i, ok := c.displaced[f]; ok {
		return i
	}
	return -1
}

// Feature is an EAttribute, which has a Type, or an EReference, which has a Target.
type Feature struct {
	Named
	Owner  *Class
	Type   *DataType
	Target *Class
	// Lower and Upper are the multiplicity; Upper is negative where there is no bound.
	Lower, Upper int
	Many         bool
	Containment  bool
	Opposite     *Feature
	Keys         []*Feature
	IsID         bool
	Unique       bool
	Unordered    bool
	Unsettable   bool
	Transient    bool
	Derived      bool
	Unchangeable bool
	// Local marks a reference that resolves no proxies. Plain XML has it as an IDREF, and the others as URIs.
	Local bool
	// Default is what an unset single attribute reads as, the type's own default included.
	Default Scalar
	// Group is the feature map that this feature's values are entries of, or nil. A feature map is a list of
	// texts that names its entries in order; the values themselves stay in their own features.
	Group *Feature
	// XML is what extended metadata says of the feature.
	XML XMLForm

	slot int
}

// IsReference tells references from attributes.
func (f *Feature) IsReference() bool { return f.Target != nil }

// IsContainer reports whether f leads from a child to its container.
func (f *Feature) IsContainer() bool { return f.Opposite != nil && f.Opposite.Containment }

// IsFeatureMap reports whether f's values name the entries of other features, whose Group it is.
func (f *Feature) IsFeatureMap() bool { return f.XML.Kind == XMLGroup || f.XML.Kind == XMLMixed }

func (f *Feature) String() string { return f.Owner.Name + "." + f.Name }
