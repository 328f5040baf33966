package profile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// carriers has the class of the elements that carry a stereotype in plans, where it is narrower than the built-in base.
var carriers = map[string]string{
	"TestContext":           "Model",
	"TestItem":              "Class",
	"TestComponent":         "Class",
	"TestProcedure":         "OpaqueBehavior",
	"TestCase":              "Activity",
	"TestExecutionSchedule": "Activity",
}

// generals has the direct supertypes of UML's classes, from the carriers upwards.
var generals = map[string][]string{
	"Model":                  {"Package"},
	"Package":                {"Namespace", "PackageableElement", "TemplateableElement"},
	"Activity":               {"Behavior"},
	"OpaqueBehavior":         {"Behavior"},
	"Behavior":               {"Class"},
	"Class":                  {"EncapsulatedClassifier", "BehavioredClassifier"},
	"EncapsulatedClassifier": {"StructuredClassifier"},
	"StructuredClassifier":   {"Classifier"},
	"BehavioredClassifier":   {"Classifier"},
	"Classifier":             {"Namespace", "RedefinableElement", "Type", "TemplateableElement"},
	"Type":                   {"PackageableElement"},
	"Constraint":             {"PackageableElement"},
	"CallBehaviorAction":     {"CallAction"},
	"CallAction":             {"InvocationAction"},
	"InvocationAction":       {"Action"},
	"Action":                 {"ExecutableNode"},
	"ExecutableNode":         {"ActivityNode"},
	"ActivityNode":           {"RedefinableElement"},
	"RedefinableElement":     {"NamedElement"},
	"Namespace":              {"NamedElement"},
	"PackageableElement":     {"NamedElement", "ParameterableElement"},
	"NamedElement":           {"Element"},
}

func conforms(class, metaclass string) bool {
	return class == metaclass || slices.ContainsFunc(generals[class], func(general string) bool { return conforms(general, metaclass) })
}

// A binding says how an application of a built-in stereotype is spelt in the user's profile.
type binding struct {
	*stereotype
	fitting []string       // the bases that can hold the carrier; UML2 sets them all
	tagFor  map[string]tag // by the built-in tag's name
}

// match finds the counterpart of a built-in stereotype, or says what the nearest one lacks.
// Names are compared without regard to case.
func (d *definition) match(needed *stereotype) (binding, []string) {
	carrier := cmp.Or(carriers[needed.name], needed.bases[0].metaclass)
	lacks := []string{fmt.Sprintf("the stereotype %s, extending %s", needed.name, needed.bases[0].metaclass)}
	for _, candidate := range d.stereotypes {
		if !strings.EqualFold(candidate.name, needed.name) {
			continue
		}
		var b binding
		if b, lacks = candidate.bind(needed, carrier); len(lacks) == 0 {
			return b, nil
		}
	}
	return binding{}, lacks
}

func (s *stereotype) bind(needed *stereotype, carrier string) (binding, []string) {
	b := binding{stereotype: s, tagFor: map[string]tag{}}
	var lacks []string
	if s.abstract {
		lacks = append(lacks, fmt.Sprintf("a stereotype %s that is not abstract", s.name))
	}
	for _, base := range s.bases {
		if conforms(carrier, base.metaclass) && !slices.Contains(b.fitting, base.name) {
			b.fitting = append(b.fitting, base.name)
		}
	}
	if len(b.fitting) == 0 {
		lacks = append(lacks, fmt.Sprintf("an extension of %s by %s", needed.bases[0].metaclass, s.name))
	}
	for _, want := range needed.tags {
		i := slices.IndexFunc(s.tags, func(t tag) bool { return strings.EqualFold(t.name, want.name) })
		switch {
		case i < 0:
			lacks = append(lacks, fmt.Sprintf("the tag %s.%s", s.name, want.name))
		case want.text && !s.tags[i].text:
			lacks = append(lacks, fmt.Sprintf("the type String [0..1] for the tag %s.%s", s.name, s.tags[i].name))
		default:
			b.tagFor[want.name] = s.tags[i]
			for _, literal := range want.literals {
				if _, ok := s.tags[i].spell(literal); !ok {
					lacks = append(lacks, fmt.Sprintf("the value %s for the tag %s.%s", literal, s.name, s.tags[i].name))
				}
			}
		}
	}
	return b, lacks
}

// spell gives a value as this tag spells it, and reports whether the tag can hold it.
func (t tag) spell(value string) (string, bool) {
	if i := slices.IndexFunc(t.literals, func(literal string) bool { return strings.EqualFold(literal, value) }); i >= 0 {
		return t.literals[i], true
	}
	return value, t.text
}
