package store

import (
	"fmt"
	"slices"

	"github.com/utplan/utplan/engine/internal/meta"
)

// Set gives f the value v, a list if f is many-valued. Setting what is already there is no change.
func (s *Store) Set(o *Object, f *meta.Feature, v Value) error {
	if err := s.editable(o, f); err != nil {
		return err
	}
	switch {
	case f.IsReference() && f.Many:
		return s.setTargets(o, f, v.List())
	case f.IsReference():
		return s.setTarget(o, f, v.Object())
	case f.Many:
		if !Equal(o.Get(f), v) || f.Unsettable && !o.Stated(f) {
			o.sequenceAt(o.class.Slot(f)).replace(slices.Clone(v.List()))
			s.notify(Assigned, o, f, v)
		}
	case !identical(o.Get(f), v) || f.Unsettable && !o.Stated(f):
		o.Init(f, v)
		if !o.IsSet(f) {
			o.slots[o.class.Slot(f)] = Value{}
		}
		s.notify(Assigned, o, f, v)
	}
	return nil
}

// Unset returns f to its default.
func (s *Store) Unset(o *Object, f *meta.Feature) error {
	if err := s.editable(o, f); err != nil || !o.IsSet(f) {
		return err
	}
	if f.IsReference() {
		if err := s.Set(o, f, Value{}); err != nil {
			return err
		}
	}
	o.slots[o.class.Slot(f)] = Value{}
	s.notify(Assigned, o, f, o.Get(f))
	return nil
}

// Add appends v to a many-valued feature. A reference list that has the object already stays as it is.
func (s *Store) Add(o *Object, f *meta.Feature, v Value) error {
	if err := s.editable(o, f); err != nil {
		return err
	}
	if !f.IsReference() {
		o.Init(f, v)
		s.notify(Appended, o, f, v)
		return nil
	}
	if target := v.Object(); target != nil && !o.Refers(f, target) {
		return s.connect(o, f, target)
	}
	return nil
}

// Remove takes every occurrence of v out of a many-valued feature.
func (s *Store) Remove(o *Object, f *meta.Feature, v Value) error {
	if err := s.editable(o, f); err != nil {
		return err
	}
	if !f.IsReference() {
		return s.Set(o, f, List(slices.DeleteFunc(slices.Clone(o.Get(f).List()), func(w Value) bool { return Equal(v, w) })))
	}
	if target := v.Object(); target != nil && o.Refers(f, target) {
		return s.disconnect(o, f, target)
	}
	return nil
}

// SetID changes o's xmi:id.
func (s *Store) SetID(o *Object, id string) error {
	if err := s.writable(o); err != nil || o.ID == id {
		return err
	}
	o.ID = id
	s.notify(Assigned, o, nil, String(id))
	return nil
}

func (s *Store) setTarget(o *Object, f *meta.Feature, target *Object) error {
	old := o.raw(f).Object()
	switch {
	case old == target:
		return nil
	case target == nil:
		return s.disconnect(o, f, old)
	}
	return s.connect(o, f, target)
}

func (s *Store) setTargets(o *Object, f *meta.Feature, targets []Value) error {
	var wanted Map
	for _, v := range targets {
		if !v.IsNil() {
			wanted.Intern(v)
		}
	}
	for _, old := range o.Get(f).List() {
		if wanted.Find(old) < 0 {
			if err := s.Remove(o, f, old); err != nil {
				return err
			}
		}
	}
	for _, v := range wanted.keys {
		if err := s.Add(o, f, v); err != nil {
			return err
		}
	}
	if !Equal(o.Get(f), List(wanted.keys)) {
		o.sequenceAt(o.class.Slot(f)).replace(wanted.keys)
		if f.Containment {
			s.ordered = 0
		}
		s.notify(Assigned, o, f, o.Get(f))
	}
	return nil
}

func (s *Store) editable(o *Object, f *meta.Feature) error {
	if o.class.Slot(f) < 0 {
		return fmt.Errorf("%v has no feature %s", o, f.Name)
	}
	return s.writable(o)
}

func (s *Store) writable(o *Object) error {
	switch {
	case o.Deleted():
		return fmt.Errorf("%v has been deleted", o)
	case o.Made():
		return nil
	case o.Proxy() != "":
		return fmt.Errorf("%v is a link into a file that is not loaded, and can't be changed", o)
	case o.frozen():
		return fmt.Errorf("%v belongs to a metamodel in use, and can't be changed", o)
	case o.document != nil && o.document.Linked:
		return fmt.Errorf("%v is in %s, which was only linked to; name that file as a model to change it", o, o.document.Path)
	case s.ProtectInputs:
		return fmt.Errorf("%v belongs to a source model, which a rule can't change; use a pattern for that", o)
	}
	return nil
}
