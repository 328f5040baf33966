package xmi

import (
	"errors"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
)

const (
	defaultVersion = "2.0"
	umlVersion     = "20131001"
	ecoreLineWidth = 80
	// A line is wrapped once it is longer than the width, so this one gives each attribute a line.
	narrowLineWidth = 1
)

// habits say how to write what the file did not hold.
type habits struct {
	version string
	// newline and indent lead an element; both are empty in a file that is all on one line.
	newline, indent string
	// lineWidth is 0 where lines are not wrapped.
	lineWidth int
	links     linkStyle
	// hrefsInAttributes puts links to other files in attributes, as .ecore files have them.
	hrefsInAttributes bool
	// xmiType prefers xmi:type to xsi:type, and alwaysType writes it even where the feature tells the class.
	xmiType, alwaysType bool
	// extended is plain XML, in which extended metadata gives all names.
	extended bool
	// xmlClassNames names classes so in XMI too.
	xmlClassNames bool
	// elements are the features that the file has as elements, and xmlNames those that it has by their XML names.
	elements, xmlNames map[*meta.Feature]bool
}

// NewLayout returns the ways in which the usual tool for files of that name writes them.
func NewLayout(name string) *Layout {
	l := &Layout{
		habits:     habits{version: defaultVersion, newline: "\n", indent: "  ", elements: map[*meta.Feature]bool{}, xmlNames: map[*meta.Feature]bool{}},
		prolog:     `<?xml version="1.0" encoding="UTF-8"?>` + "\n",
		epilog:     "\n",
		forms:      make([]form, 1),
		namespaces: map[*meta.Package]string{},
		prefixes:   map[string]bool{},
	}
	switch strings.ToLower(path.Ext(name)) {
	case ".ecore":
		l.lineWidth, l.links.hash, l.hrefsInAttributes = ecoreLineWidth, true, true
	case ".uml":
		l.version, l.xmiType = umlVersion, true
	case ".notation":
		l.xmiType, l.alwaysType = true, true
	case ".di":
		l.xmiType = true
	}
	return l
}

// SetVersion chooses the XMI version of a new file. From 2.1 on, types are written as xmi:type.
func (l *Layout) SetVersion(version string) error {
	switch {
	case l.top != nil:
		return errors.New("a file that was read keeps its XMI version")
	case !regexp.MustCompile(`^(2\.\d(\.\d)?|20\d{6})$`).MatchString(version):
		return fmt.Errorf("%q is no XMI version; the usual ones are %q and %q", version, defaultVersion, umlVersion)
	}
	l.version, l.xmiType = version, l.xmiType || version != defaultVersion
	return nil
}

func (l *Layout) xmiURI() string {
	switch l.version {
	case defaultVersion:
		return xmiNamespace
	case "2.1":
		return "http://schema.omg.org/spec/XMI/2.1"
	}
	return versionedNamespace + l.version
}

// SetSchemaLocation says where the package of a namespace is found. The location is written as given.
func (l *Layout) SetSchemaLocation(namespace, location string) {
	l.locations = setLocation(l.locations, namespace, strings.ReplaceAll(location, " ", "%20"))
}

func setLocation(pairs []string, namespace, location string) []string {
	for i := 0; i+1 < len(pairs); i += 2 {
		if pairs[i] == namespace {
			pairs[i+1] = location
			return pairs
		}
	}
	return append(pairs, namespace, location)
}

// learned says which habits the file has shown so far. The first sign of each counts.
type learned struct{ indent, links, hrefs, types bool }

// learn takes the habits that a new kind of tag shows.
func (r *Reading) learn(t *tag) {
	l := r.layout
	if t.depth == 1 && !r.learned.indent {
		r.learned.indent = true
		if i := strings.LastIndexByte(t.lead, '\n'); i < 0 {
			l.newline, l.indent = "", ""
		} else if strings.TrimSpace(t.lead[i:]) == "" {
			l.indent = t.lead[i+1:]
		}
	}
	if t.element != nil {
		l.elements[t.element] = true
		if _, local := splitName(t.name); local != t.element.Name {
			l.xmlNames[t.element] = true
		}
	}
	if t.role == hrefElement && !t.feature.Containment && !r.learned.hrefs {
		r.learned.hrefs, l.hrefsInAttributes = true, false
	}
	wrapped := 0
	for _, a := range t.attributes {
		if strings.Contains(a.before, "\n") {
			wrapped++
		}
		if prefix, _ := splitName(a.name); a.role == typeAttribute && !r.learned.types {
			r.learned.types, l.xmiType = true, isXMINamespace(t.scope.uri(prefix))
		}
		if a.role == featureAttribute && a.name != a.feature.Name {
			l.xmlNames[a.feature] = true
		}
	}
	if t.depth > 0 && wrapped > 0 && l.lineWidth == 0 {
		if l.lineWidth = ecoreLineWidth; wrapped == len(t.attributes) {
			l.lineWidth = narrowLineWidth
		}
	}
}

// hasRole reports whether the tag has an attribute of that role.
func (t *tag) hasRole(role attributeRole) bool {
	return slices.ContainsFunc(t.attributes, func(a attribute) bool { return a.role == role })
}
