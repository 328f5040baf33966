package xmi

import (
	"strings"

	"github.com/utplan/utplan/engine/internal/ecore"
	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// A path can pick from a list by attributes: @feature[name='a',size='2'].

type keyedList struct {
	end
	keys string
}

// keyed has the objects of a list by their keys. Of those with equal keys, the first counts.
func (x *Finder) keyed(o *store.Object, f *meta.Feature, keys []*meta.Feature) map[string]*store.Object {
	list := keyedList{end: end{o, f}}
	for _, key := range keys {
		list.keys += key.Name + ","
	}
	if x.keys[list] == nil {
		x.keys[list] = map[string]*store.Object{}
		for _, v := range o.Get(f).List() {
			if child := v.Object(); child != nil && x.keys[list][predicateOf(child, keys)] == nil {
				x.keys[list][predicateOf(child, keys)] = child
			}
		}
	}
	return x.keys[list]
}

func predicateOf(o *store.Object, keys []*meta.Feature) string {
	parts := make([]string, len(keys))
	for i, key := range keys {
		parts[i] = keyTerm(key, o.Get(key))
	}
	return strings.Join(parts, ",")
}

func keyTerm(key *meta.Feature, v store.Value) string {
	quoted := func(v store.Value) string {
		if v.IsNil() {
			return "null"
		}
		return "'" + escapeName(ecore.Format(key.Type, v)) + "'"
	}
	if !key.Many {
		return key.Name + "=" + quoted(v)
	}
	var parts []string
	for _, one := range v.List() {
		parts = append(parts, quoted(one))
	}
	return key.Name + "=[" + strings.Join(parts, ",") + "]"
}

// childByKeys reads a predicate on any attributes, whether or not they are the feature's eKeys.
func (x *Finder) childByKeys(o *store.Object, f *meta.Feature, predicate string) *store.Object {
	var keys []*meta.Feature
	var terms []string
	for predicate != "" && f.IsReference() {
		name, rest, _ := strings.Cut(predicate, "=")
		key := f.Target.Feature(name)
		if key == nil || key.Type == nil {
			return nil
		}
		v, rest, ok := parseKeyValue(key.Type, rest, true)
		if !ok {
			return nil
		}
		keys, terms, predicate = append(keys, key), append(terms, keyTerm(key, v)), strings.TrimPrefix(rest, ",")
	}
	return x.keyed(o, f, keys)[strings.Join(terms, ",")]
}

// parseKeyValue reads null, a quoted value or, if mayBeList, a list of these in brackets.
func parseKeyValue(t *meta.DataType, text string, mayBeList bool) (v store.Value, rest string, ok bool) {
	switch {
	case strings.HasPrefix(text, "null"):
		return v, text[len("null"):], true
	case strings.HasPrefix(text, "'"), strings.HasPrefix(text, `"`):
		value, rest, closed := strings.Cut(text[1:], text[:1])
		v, _, err := ecore.ParseAsEMF(t, Unescape(value))
		return v, rest, closed && err == nil
	case !mayBeList || !strings.HasPrefix(text, "["):
		return v, "", false
	}
	var list []store.Value
	for rest = text[1:]; !strings.HasPrefix(rest, "]"); rest = strings.TrimPrefix(rest, ",") {
		if v, rest, ok = parseKeyValue(t, rest, false); !ok {
			return v, "", false
		}
		list = append(list, v)
	}
	return store.List(list), rest[1:], true
}
