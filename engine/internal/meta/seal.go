package meta

import (
	"slices"

	"github.com/utplan/utplan/engine/internal/diag"
)

type sealState uint8

const (
	open sealState = iota
	sealing
	sealed
)

// Seal sets the back links in packages and their subpackages, and lays out the slots of their classes.
// It reports circles of inheritance and cuts them.
func Seal(packages ...*Package) error {
	var faults diag.List
	all := Flatten(packages)
	for _, p := range all {
		for _, sub := range p.Subpackages {
			sub.Parent = p
		}
		for _, t := range p.DataTypes {
			t.Package = p
			for i, l := range t.Literals {
				l.Enum, l.Index = t, i
			}
		}
		for _, c := range p.Classes {
			c.Package = p
		}
	}
	for _, p := range all {
		for _, c := range p.Classes {
			c.seal(&faults)
		}
	}
	return faults.Err()
}

func (c *Class) seal(faults *diag.List) {
	if c.state != open {
		return
	}
	c.state = sealing
	c.byName = map[string]*Feature{}
	for _, super := range c.Supers {
		if super.state == sealing {
			faults.Errorf(c.Pos, "class %s inherits from itself, through %s", c.Name, super.Name)
			continue
		}
		super.seal(faults)
		c.inherit(super)
	}
	for _, f := range c.Declared {
		f.Owner, f.slot = c, len(c.Features)
		c.addSlot(f)
	}
	c.state = sealed
}

func (c *Class) inherit(super *Class) {
	inherited := append([]*Class{super}, super.ancestors...)
	if len(c.ancestors) > 0 {
		inherited = slices.DeleteFunc(inherited, c.Is)
	}
	c.ancestors = append(c.ancestors, inherited...)
	for _, f := range super.Features {
		if c.Slot(f) < 0 {
			c.addSlot(f)
		}
	}
}

func (c *Class) addSlot(f *Feature) {
	slot := len(c.Features)
	c.Features = append(c.Features, f)
	if slot != f.slot {
		if c.displaced == nil {
			c.displaced = map[*Feature]int{}
		}
		c.displaced[f] = slot
	}
	if c.byName[f.Name] == nil {
		c.byName[f.Name] = f
	}
	if f.Containment {
		c.Containments = append(c.Containments, slot)
	}
	if f.IsID && c.ID == nil {
		c.ID = f
	}
}
