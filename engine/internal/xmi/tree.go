package xmi

import (
	"runtime"
	"strings"

	"github.com/utplan/utplan/engine/internal/meta"
	"github.com/utplan/utplan/engine/internal/store"
)

// A treeIndex has a document's objects level by level in flat arrays, so that a path of indexes is followed
// within the processor's cache, without a look at the objects on the way.
type treeIndex struct {
	// objects has nil for a child that a path of indexes should not lead to.
	objects []*store.Object
	// The lists of objects[i] are lists[firstList[i]:firstList[i+1]].
	firstList []int32
	lists     []childList
	roots     int
}

type childList struct {
	// start is the segment up to its index: "/@children.".
	start        string
	first, count int32
}

func (x *Finder) newTreeIndex() *treeIndex {
	t := &treeIndex{roots: x.document.RootCount(), firstList: make([]int32, 0, x.census.objects+1)}
	t.objects = append(make([]*store.Object, 0, x.census.objects), x.document.Roots()...)
	starts := map[*meta.Feature]string{}
	for len(t.firstList) < len(t.objects) {
		o := t.objects[len(t.firstList)]
		t.firstList = append(t.firstList, int32(len(t.lists)))
		if o == nil || !o.HasHadChildren() || x.hasNames(o.Class()) {
			continue
		}
		for _, slot := range o.Class().Containments {
			f := o.Class().Features[slot]
			if o.Len(f) == 0 || f.Keys != nil || o.Class().Feature(f.Name) != f {
				continue
			}
			if starts[f] == "" {
				starts[f] = "/@" + f.Name + "."
			}
			t.lists = append(t.lists, childList{starts[f], int32(len(t.objects)), int32(o.Len(f))})
			for i := range o.Len(f) {
				child := o.At(f, i)
				if isLinked(child) {
					child = nil
				}
				t.objects = append(t.objects, child)
			}
		}
	}
	t.firstList = append(t.firstList, int32(len(t.lists)))
	return t
}

// findAll sets the targets of at most batchSize fragments, where they are such paths.
func (t *treeIndex) findAll(targets []*store.Object, fragments []string) {
	var places [batchSize]int
	for i, fragment := range fragments {
		places[i] = t.placeOf(fragment)
	}
	for i, place := range places[:len(fragments)] {
		if place >= 0 {
			targets[i] = t.objects[place]
		}
	}
	// Linking checks each target's class next, so these are fetched side by side.
	classes := 0
	for _, o := range targets {
		if o != nil && o.Class() != nil {
			classes++
		}
	}
	runtime.KeepAlive(classes)
}

// placeOf is the index in t.objects that a path leads to, or -1.
func (t *treeIndex) placeOf(path string) int {
	path, isPath := strings.CutPrefix(path, "/")
	place, rest := 0, path
	if t.roots > 1 {
		place, rest = cutIndex(path)
	}
	if !isPath || place >= t.roots {
		return -1
	}
	for place >= 0 && rest != "" {
		lists := t.lists[t.firstList[place]:t.firstList[place+1]]
		for len(lists) > 0 && !strings.HasPrefix(rest, lists[0].start) {
			lists = lists[1:]
		}
		if len(lists) == 0 {
			return -1
		}
		if place, rest = cutIndex(rest[len(lists[0].start):]); place < 0 || place >= int(lists[0].count) {
			return -1
		}
		place += int(lists[0].first)
	}
	return place
}

// cutIndex reads the index at the start of path, which is -1 unless it is spelt as the writer would.
func cutIndex(path string) (index int, rest string) {
	end := 0
	for end < len(path) && path[end] != '/' {
		end++
	}
	if index, exact := parseIndex(path[:end]); exact {
		return index, path[end:]
	}
	return -1, ""
}
