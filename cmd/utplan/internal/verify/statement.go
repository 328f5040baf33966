package verify

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// A statement is one line of a body:
//
//	statement = verb value | "run" name "-" index "under" value
//	value     = name | "{" [ entry { "," entry } ] "}"
//	entry     = name [ ":" value ]
type statement struct {
	place
	verb  string
	item  string // of a run
	index int    // of a run's path
	value value
}

// A value is a name, or a list of entries.
type value struct {
	isList  bool
	name    string
	entries []entry
}

type entry struct {
	name  string
	value *value
}

func (v value) keys() []string {
	names := make([]string, len(v.entries))
	for i, e := range v.entries {
		names[i] = e.name
	}
	return names
}

// A form is the shape of value that a verb takes.
type form struct {
	example string
	fits    func(value) bool
}

var (
	oneName  = form{"NAME", func(v value) bool { return !v.isList }}
	nameList = form{"{A,B}", func(v value) bool {
		return v.isList && !slices.ContainsFunc(v.entries, func(e entry) bool { return e.value != nil })
	}}
	nameSet  = form{"{A,B}, each once", func(v value) bool { return nameList.fits(v) && distinct(v.keys()) }}
	nameMap  = mapOf("{A:X,B:Y}", oneName.fits)
	mixtures = mapOf("{A:{E1.1},B:{E2.1,E2.2}}", func(v value) bool { return nameList.fits(v) && len(v.entries) > 0 })
	facts    = mapOf("{A:{FEATURE:VALUE}}", nameMap.fits)
)

func mapOf(example string, fits func(value) bool) form {
	return form{example + ", each key once", func(v value) bool {
		return v.isList && distinct(v.keys()) &&
			!slices.ContainsFunc(v.entries, func(e entry) bool { return e.value == nil || !fits(*e.value) })
	}}
}

func distinct(names []string) bool {
	slices.Sort(names)
	return len(slices.Compact(names)) == len(names)
}

var verbs = map[string]form{
	"deploy": mixtures, "deployed": mixtures, "remove": mixtures, "run": mixtures,
	"methods": nameMap, "spares": nameSet, "prepare": nameSet, "relocate": nameSet, "replace": nameSet,
	"install": nameSet, "deployment": oneName,
	"location": oneName, "instances": nameSet, "nodes": nameSet,
	"format": oneName, "cases": oneName, "runs": oneName, "seconds": oneName, "relocations": nameMap, "outage": nameMap,
	"spareNodes": oneName, "instance": facts, "item": facts, "framework": facts,
}

const (
	punctuation = `{}:,"`
	maxNesting  = 8
)

// A scanner reads one line. After its first error it reads nothing more.
type scanner struct {
	rest string
	err  error
}

func parseStatement(line string) (statement, error) {
	in := scanner{rest: line}
	s := statement{verb: in.name()}
	shape, known := verbs[s.verb]
	if in.err == nil && !known {
		return s, fmt.Errorf("%q is no statement of a plan", s.verb)
	}
	if s.verb == "run" {
		s.item, s.index = in.label()
	}
	s.value = in.value(0)
	if in.skipSpace(); in.rest != "" {
		in.expected("the end of the line")
	}
	if in.err == nil && !shape.fits(s.value) {
		return s, fmt.Errorf("%s takes %s", s.verb, shape.example)
	}
	return s, in.err
}

func (s *scanner) skipSpace() { s.rest = strings.TrimLeftFunc(s.rest, unicode.IsSpace) }

func (s *scanner) expected(what string) {
	if s.err == nil && s.rest == "" {
		s.err = fmt.Errorf("expected %s at the end of the line", what)
	} else if s.err == nil {
		s.err = fmt.Errorf("expected %s before %.30q", what, s.rest)
	}
	s.rest = ""
}

func (s *scanner) take(mark string) (found bool) {
	s.skipSpace()
	s.rest, found = strings.CutPrefix(s.rest, mark)
	return found
}

func (s *scanner) name() string {
	s.skipSpace()
	if strings.HasPrefix(s.rest, `"`) {
		var name string
		decoder := json.NewDecoder(strings.NewReader(s.rest))
		if decoder.Decode(&name) != nil {
			s.expected("a JSON string")
			return ""
		}
		s.rest = s.rest[decoder.InputOffset():]
		return name
	}
	end := strings.IndexFunc(s.rest, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(punctuation, r) })
	if end < 0 {
		end = len(s.rest)
	}
	name := s.rest[:end]
	if s.rest = s.rest[end:]; end == 0 {
		s.expected("a name")
	}
	return name
}

// label reads `TC1-0 under`. An item's own name may hold dashes and digits, so the last dash counts.
func (s *scanner) label() (item string, index int) {
	s.skipSpace()
	quoted := strings.HasPrefix(s.rest, `"`)
	label := s.name()
	if quoted {
		label += s.name()
	}
	dash := strings.LastIndexByte(label, '-')
	index, err := strconv.Atoi(label[dash+1:])
	if (dash < 0 || err != nil || s.name() != "under") && s.err == nil {
		s.err, s.rest = errors.New("a run reads: run ITEM-0 under {A:{E1.1}}"), ""
	}
	return label[:max(dash, 0)], index
}

func (s *scanner) value(depth int) value {
	if depth > maxNesting || !s.take("{") {
		return value{name: s.name()}
	}
	list := value{isList: true}
	if s.take("}") {
		return list
	}
	for more := true; more; more = s.take(",") {
		e := entry{name: s.name()}
		if s.take(":") {
			e.value = new(s.value(depth + 1))
		}
		list.entries = append(list.entries, e)
	}
	if !s.take("}") {
		s.expected(`"," or "}"`)
	}
	return list
}
