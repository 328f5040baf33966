package inputdir

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/manifest"
)

// merger edits the user's tree. Its methods take three versions of one thing: what the last import generated (base),
// what the folder holds (user) and what this import generates (fresh).
type merger struct {
	file    string // being merged
	notices []manifest.Notice
	// added objects are new in the manifests.
	added map[*yaml.Node]bool
	// gone objects are no longer in the manifests, and still to be removed.
	gone map[*yaml.Node]departure
}

type departure struct {
	place  manifest.Place
	edited bool
}

func (m *merger) notice(place manifest.Place, format string, args ...any) {
	m.notices = append(m.notices, manifest.Notice{Place: place, Message: fmt.Sprintf(format, args...)})
}

func (m *merger) object(name string, base, user, fresh *yaml.Node) {
	marks := texts(get(user, "assumed"))
	features := keys(fresh)
	for _, feature := range keys(base) {
		if get(fresh, feature) == nil {
			features = append(features, feature)
		}
	}
	for _, feature := range features {
		if feature == "assumed" {
			continue
		}
		wasGuess, isMarked, isGuess := isAssumed(base, feature), isAssumed(user, feature), isAssumed(fresh, feature)
		stated := !equal(get(user, feature), get(base, feature)) || wasGuess && !isMarked
		switch mine, theirs := get(user, feature), get(fresh, feature); {
		case holdsObjects(feature, base, fresh):
			m.objects(feature, base, user, fresh)
		case !stated:
			set(user, feature, theirs)
		case !isGuess && feature != "source" && !equal(mine, theirs) && (wasGuess || !equal(theirs, get(base, feature))):
			m.notice(manifest.Place{File: m.file, Line: user.Line}, "%s: your value of %s is kept, though the manifests now give %s",
				name, feature, cmp.Or(text(fresh, feature), "none"))
		}
		// A mark that the user has set is the user's own doubt.
		switch marked := isMarked && !wasGuess || isGuess && !stated; {
		case !marked:
			marks = slices.DeleteFunc(marks, func(mark string) bool { return mark == feature })
		case !isMarked:
			marks = append(marks, feature)
		}
	}
	setMarks(user, marks)
}

func isAssumed(object *yaml.Node, feature string) bool {
	return slices.Contains(texts(get(object, "assumed")), feature)
}

func setMarks(object *yaml.Node, marks []string) {
	if len(marks) == 0 {
		set(object, "assumed", nil)
	} else {
		set(object, "assumed", list(marks))
	}
}

// holdsObjects tells a system's nodes from the names of nodes that an instance lists.
func holdsObjects(feature string, base, fresh *yaml.Node) bool {
	isText := func(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode }
	return identities[feature] != nil && !slices.ContainsFunc(elements(cmp.Or(get(fresh, feature), get(base, feature))), isText)
}

// identity names an object within the list that a feature holds.
func identity(feature string, object *yaml.Node) string {
	if object.Kind == yaml.ScalarNode { // written as just its name
		return object.Value
	}
	var parts []string
	for _, key := range identities[feature] {
		parts = append(parts, text(object, key))
	}
	return strings.Join(parts, " -> ")
}

func byIdentity(feature string, owner *yaml.Node) map[string]*yaml.Node {
	index := map[string]*yaml.Node{}
	for _, object := range elements(get(owner, feature)) {
		index[identity(feature, object)] = object
	}
	return index
}

func (m *merger) objects(feature string, base, user, fresh *yaml.Node) {
	before, mine, now := byIdentity(feature, base), byIdentity(feature, user), byIdentity(feature, fresh)
	objects := slices.Clone(elements(get(user, feature)))
	for _, object := range objects {
		switch id := identity(feature, object); {
		case now[id] == nil && before[id] != nil:
			m.gone[object] = departure{manifest.Place{File: m.file, Line: object.Line}, !equal(object, before[id])}
		case now[id] == nil || object.Kind != yaml.MappingNode: // the user's own
		case before[id] == nil:
			m.object(id, sharedWith(object, now[id]), object, now[id])
		default:
			m.object(id, before[id], object, now[id])
		}
	}
	for _, object := range elements(get(fresh, feature)) {
		if id := identity(feature, object); mine[id] == nil && before[id] == nil {
			objects = append(objects, copyOf(object))
			m.added[objects[len(objects)-1]] = true
		}
	}
	setObjects(user, feature, objects)
}

// setObjects keeps the objects themselves, where set would copy them.
func setObjects(owner *yaml.Node, feature string, objects []*yaml.Node) {
	if slices.Equal(elements(get(owner, feature)), objects) {
		return
	}
	if current := get(owner, feature); current == nil || current.Kind != yaml.SequenceNode {
		set(owner, feature, list(nil))
	}
	sequence := get(owner, feature)
	if len(sequence.Content) == 0 {
		sequence.Style = 0
	}
	sequence.Content = objects
}

// sharedWith makes up a base where none is on record: the part of fresh that the user has too, so that what the user
// lacks is added and what differs is kept.
func sharedWith(user, fresh *yaml.Node) *yaml.Node {
	base := &yaml.Node{Kind: yaml.MappingNode}
	var marks []string
	for _, feature := range keys(fresh) {
		if feature == "assumed" || get(user, feature) == nil {
			continue
		}
		if isAssumed(fresh, feature) {
			marks = append(marks, feature)
		}
		if equal(get(user, feature), get(fresh, feature)) || isAssumed(fresh, feature) && !holdsObjects(feature, nil, fresh) {
			set(base, feature, get(fresh, feature))
		}
	}
	setMarks(base, marks)
	return base
}
