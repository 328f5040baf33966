package store

import (
	"fmt"

	"github.com/utplan/utplan/engine/internal/meta"
)

// connect makes target a value of o's reference f, after undoing the links that this one replaces.
func (s *Store) connect(o *Object, f *meta.Feature, target *Object) error {
	if f.IsContainer() && target.class.Slot(f.Opposite) >= 0 {
		o, f, target = target, f.Opposite, o
	}
	if err := s.connectable(o, f, target); err != nil {
		return err
	}
	if old := o.raw(f).Object(); old != nil {
		s.sever(o, f, old)
	}
	if f.Containment {
		s.detach(target)
	} else if back := f.Opposite; back != nil {
		if rival := target.raw(back).Object(); rival != nil {
			s.sever(target, back, rival)
		}
	}
	s.link(o, f, target)
	if back := f.Opposite; back != nil && !target.Refers(back, o) {
		s.link(target, back, o)
	}
	if f.Containment {
		o.adopt(f, target)
		s.moved(target, o.document)
	}
	return nil
}

func (s *Store) connectable(o *Object, f *meta.Feature, target *Object) error {
	switch {
	case target.Deleted():
		return fmt.Errorf("%v has been deleted", target)
	case !target.class.Is(f.Target) && target.Proxy() == "":
		return fmt.Errorf("%v holds a %s, and %v is none", f, f.Target.Name, target)
	case f.Containment && target.encloses(o):
		return fmt.Errorf("%v would contain itself", target)
	}
	return s.bothWritable(o, f, target)
}

// bothWritable also checks the target, where a link to it changes it.
func (s *Store) bothWritable(o *Object, f *meta.Feature, target *Object) error {
	if (f.Containment || f.Opposite != nil) && target.Proxy() == "" {
		if err := s.writable(target); err != nil {
			return fmt.Errorf("%v changes its target too: %w", f, err)
		}
	}
	return s.writable(o)
}

func (o *Object) encloses(inner *Object) bool {
	if o.flags&parenting == 0 {
		return o == inner
	}
	for inner != nil && inner != o {
		inner = inner.parent
	}
	return inner == o
}

func (s *Store) disconnect(o *Object, f *meta.Feature, target *Object) error {
	if err := s.bothWritable(o, f, target); err != nil {
		return err
	}
	s.sever(o, f, target)
	return nil
}

// sever undoes a link at both ends.
func (s *Store) sever(o *Object, f *meta.Feature, target *Object) {
	s.unlink(o, f, target)
	if f.Opposite != nil {
		s.unlink(target, f.Opposite, o)
	}
	switch {
	case f.Containment && target.parent == o:
		s.orphan(target)
	case f.IsContainer() && o.parent == target:
		s.orphan(o)
	}
}

func (s *Store) orphan(o *Object) {
	o.parent, o.via = nil, nil
	s.loose, s.ordered = append(s.loose, o), 0
	s.notify(Moved, o, nil, Value{})
}

// detach takes o out of its container and out of its document's roots.
func (s *Store) detach(o *Object) {
	if o.parent != nil {
		s.sever(o.parent, o.via, o)
	}
	if o.IsRoot() {
		o.document.roots.remove(o)
		o.document.Changed = true
		o.flags &^= root
		s.loose, s.ordered = append(s.loose, o), 0
	}
}

// link and unlink edit one end only.
func (s *Store) link(o *Object, f *meta.Feature, target *Object) {
	slot := o.class.Slot(f)
	switch {
	case slot < 0:
		return
	case f.Many:
		o.sequenceAt(slot).append(Ref(target))
	default:
		o.slots[slot] = Ref(target)
	}
	s.reversed.add(o, f, target)
	s.notify(Linked, o, f, Ref(target))
}

func (s *Store) unlink(o *Object, f *meta.Feature, target *Object) {
	v := o.raw(f)
	switch {
	case o.frozen():
		return
	case v.Object() == target:
		o.slots[o.class.Slot(f)] = Value{}
	case !v.sequence().remove(target):
		return
	}
	if f.Containment {
		o.flags |= thinned
	}
	s.notify(Unlinked, o, f, Ref(target))
}

// moved records that o, with all that it contains, now lies in document d.
func (s *Store) moved(o *Object, d *Document) {
	if o.document != d && d != nil && o.Proxy() == "" {
		for inner := range o.tree(false) {
			if pos := inner.Pos(); pos.File != "" {
				inner.InitFile(pos.File)
			}
			inner.document, inner.Form = d, 0
		}
	}
	s.ordered = 0
	s.notify(Moved, o, nil, Value{})
}

// AddRoot moves o to the end of d's roots.
func (s *Store) AddRoot(d *Document, o *Object) error {
	if err := s.writable(o); err != nil || o.IsRoot() && o.document == d {
		return err
	}
	s.detach(o)
	s.moved(o, d)
	d.InitRoot(o)
	d.Changed = true
	return nil
}

// Delete removes o, all that it contains, and every reference to any of them.
// Their attributes stay readable. Deleting an object again does nothing.
func (s *Store) Delete(o *Object) error {
	if o.Deleted() {
		return nil
	}
	if err := s.writable(o); err != nil {
		return err
	}
	doomed := []*Object{o}
	for i := 0; i < len(doomed); i++ {
		doomed = doomed[i].appendChildren(doomed)
	}
	loose := len(s.loose)
	for _, dead := range doomed {
		s.detach(dead)
		s.severAll(dead)
		s.forget(dead)
	}
	s.loose = s.loose[:loose]
	return nil
}

func (s *Store) severAll(o *Object) {
	for slot, f := range o.class.Features {
		if !f.IsReference() || f.Containment {
			continue
		}
		if target := o.slots[slot].Object(); target != nil {
			s.sever(o, f, target)
		}
		for _, v := range o.slots[slot].sequence().view() {
			if target := v.Object(); target != nil {
				s.sever(o, f, target)
			}
		}
	}
	s.reverseAll()
	for in := o.incoming; in != nil; in = in.next {
		for _, source := range in.sources {
			s.sever(source, in.feature, o)
		}
	}
	o.incoming = nil
}

func (s *Store) forget(o *Object) {
	if o.Live() {
		s.live--
		for _, e := range s.extents {
			if o.class.Is(e.class) {
				e.dead++
			}
		}
	}
	o.flags |= deleted
	s.notify(Deleted, o, nil, Value{})
}
