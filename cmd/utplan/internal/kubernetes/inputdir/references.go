package inputdir

import (
	"maps"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/manifest"
	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/yamltext"
)

// contents is the objects of each class at the top of the folder's files.
type contents map[string][]*yaml.Node

func (c contents) all(class, feature string) []*yaml.Node {
	var objects []*yaml.Node
	for _, root := range c[class] {
		objects = append(objects, elements(get(root, feature))...)
	}
	return objects
}

func (c contents) identities(class, feature string) map[string]bool {
	present := map[string]bool{}
	for _, object := range c.all(class, feature) {
		present[identity(feature, object)] = true
	}
	return present
}

func (c contents) remove(class, feature string, unwanted func(*yaml.Node) bool) {
	for _, root := range c[class] {
		setObjects(root, feature, slices.DeleteFunc(slices.Clone(elements(get(root, feature))), unwanted))
	}
}

// pathsOf returns an item's paths, each as the instances on it and the calls between those.
func pathsOf(item *yaml.Node) (instances, calls []string) {
	for _, path := range elements(get(item, "paths")) {
		if path.Kind == yaml.MappingNode {
			path = get(path, "instances")
		}
		names := texts(path)
		instances = append(instances, names...)
		for i := 1; i < len(names); i++ {
			calls = append(calls, names[i-1]+" -> "+names[i])
		}
	}
	return instances, calls
}

// removeGone removes what has left the manifests, unless the user has edited it or refers to it.
func (m *merger) removeGone(c contents) {
	needed := map[string]bool{}
	need := func(names []string) {
		for _, name := range names {
			needed[name] = true
		}
	}
	sweep := func(class, feature, what string) {
		c.remove(class, feature, func(object *yaml.Node) bool {
			gone, isGone := m.gone[object]
			id := identity(feature, object)
			if isGone && (gone.edited || needed[id]) {
				m.notice(gone.place, "%s %s is gone from the manifests, but is kept, since you have edited it or refer to it", what, id)
				return false
			}
			return isGone
		})
	}
	for _, item := range c.all("TestSuite", "items") {
		need(texts(get(item, "after")))
	}
	sweep("TestSuite", "items", "the subject of the item")
	for _, item := range c.all("TestSuite", "items") {
		instances, calls := pathsOf(item)
		need(slices.Concat(instances, calls, texts(get(item, "services"))))
	}
	sweep("CallGraph", "calls", "the call")
	for _, call := range c.all("CallGraph", "calls") {
		need([]string{text(call, "from"), text(call, "to")})
	}
	for _, row := range c.all("IsolationMatrix", "rows") {
		if gone, isGone := m.gone[row]; !isGone || gone.edited {
			need([]string{text(row, "instance")})
		}
	}
	for _, instance := range c.all("System", "instances") {
		for _, service := range elements(get(instance, "services")) {
			need(texts(get(service, "dependsOn")))
		}
	}
	sweep("System", "instances", "the instance")
	instances := c.identities("System", "instances")
	c.remove("IsolationMatrix", "rows", func(row *yaml.Node) bool {
		_, isGone := m.gone[row]
		return isGone && !instances[text(row, "instance")]
	})
	clear(needed)
	sweep("System", "nodes", "the node")
}

// removeDangling takes back the additions that rest on something that the user has deleted, and those that the user
// has moved to another file.
func (m *merger) removeDangling(c contents) {
	for _, held := range [][2]string{{"CallGraph", "calls"}, {"IsolationMatrix", "rows"}, {"TestSuite", "items"}} {
		own := map[string]bool{}
		for _, object := range c.all(held[0], held[1]) {
			own[identity(held[1], object)] = own[identity(held[1], object)] || !m.added[object]
		}
		c.remove(held[0], held[1], func(object *yaml.Node) bool { return m.added[object] && own[identity(held[1], object)] })
	}
	if c["System"] == nil {
		return
	}
	present := c.identities("System", "instances")
	lacks := func(object *yaml.Node, names ...string) bool {
		return m.added[object] && slices.ContainsFunc(names, func(name string) bool { return !present[name] })
	}
	c.remove("IsolationMatrix", "rows", func(row *yaml.Node) bool { return lacks(row, text(row, "instance")) })
	c.remove("CallGraph", "calls", func(call *yaml.Node) bool { return lacks(call, text(call, "from"), text(call, "to")) })
	maps.Copy(present, c.identities("CallGraph", "calls"))
	c.remove("TestSuite", "items", func(item *yaml.Node) bool {
		instances, calls := pathsOf(item)
		return lacks(item, append(instances, calls...)...)
	})
}

// removeLostNodes takes off each instance's list the imported nodes that the system no longer has.
func (m *merger) removeLostNodes(c contents, file string, base, fresh *yaml.Node) {
	present, imported := c.identities("System", "nodes"), byIdentity("nodes", base)
	maps.Copy(imported, byIdentity("nodes", fresh))
	generated := byIdentity("instances", fresh)
	isLost := func(name string) bool { return imported[name] != nil && !present[name] }
	for _, instance := range c.all("System", "instances") {
		nodes := texts(get(instance, "nodes"))
		if !slices.ContainsFunc(nodes, isLost) {
			continue
		}
		name := identity("instances", instance)
		if nodes = slices.DeleteFunc(nodes, isLost); len(nodes) == 0 {
			if nodes = slices.DeleteFunc(texts(get(generated[name], "nodes")), isLost); len(nodes) == 0 {
				nodes = slices.Sorted(maps.Keys(present))
			}
			if !isAssumed(instance, "nodes") {
				setMarks(instance, append(texts(get(instance, "assumed")), "nodes"))
			}
			m.notice(manifest.Place{File: file, Line: instance.Line}, "%s: none of its nodes is left, so others are assumed", name)
		}
		set(instance, "nodes", list(nodes))
	}
}

// countAssumed returns the number of values that are marked as guesses.
func (c contents) countAssumed() int {
	count := 0
	for _, objects := range c {
		for _, object := range objects {
			yamltext.Walk(object, func(n *yaml.Node) { count += len(elements(get(n, "assumed"))) })
		}
	}
	return count
}
