package xmi

import (
	"cmp"
	"slices"
	"strings"
)

// writeAdditions declares the namespaces that the file lacked, in EMF's order.
func (w *writer) writeAdditions(p *plan) {
	rank := func(b binding) int { return slices.Index([]string{xsiNamespace, w.xmiURI()}, b.uri) }
	slices.SortFunc(w.added, func(a, b binding) int { return cmp.Or(rank(b)-rank(a), strings.Compare(a.prefix, b.prefix)) })
	for _, b := range w.added {
		w.separate(p)
		w.put(strings.TrimSuffix("xmlns:"+b.prefix, ":"), `="`)
		w.err = cmp.Or(w.err, w.putEscaped(b.uri, '"'))
		w.put(`"`)
	}
	if len(w.locations) > 0 && (w.top == nil || !w.top.hasRole(locationAttribute)) {
		w.writeFixed(p, &attribute{role: locationAttribute, name: w.xsiName(p.within.scope, "schemaLocation")}, "")
	}
	// EMF adds the declarations last, so they do not count when it wraps the other attributes.
	w.lineStart, w.column = len(w.out), p.column
}

func (w *writer) schemaLocation(p *plan, a *attribute) string {
	spelt := words(a.value())
	pairs := slices.Clone(spelt)
	isList := !strings.HasSuffix(a.name, noNamespaceLocation)
	for i := range pairs {
		if i%2 == 1 || !isList {
			pairs[i] = w.outside.Location(pairs[i])
		}
	}
	for added := w.locations; len(added) > 0 && p.depth == 0 && isList; added = added[2:] {
		pairs = setLocation(pairs, added[0], added[1])
	}
	if slices.Equal(pairs, spelt) {
		return a.raw
	}
	return w.escaped(strings.Join(pairs, " "), a.quote())
}
