package inputdir

import (
	"fmt"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/utplan/utplan/cmd/utplan/internal/kubernetes/manifest"
	"github.com/utplan/utplan/cmd/utplan/internal/outdir"
)

// Update is what brings a folder up to date.
type Update struct {
	// Files are those that change, and last the record.
	Files   []outdir.File
	Notices []manifest.Notice
	Totals  Totals
}

// Totals count what the folder's YAML files hold after the update.
type Totals struct {
	Nodes     int `json:"nodes"`
	Instances int `json:"instances"`
	Calls     int `json:"calls"`
	Items     int `json:"items"`
	Assumed   int `json:"assumed"`
}

// Merge returns the files that hold model together with all that the user has stated, added and deleted.
func (f *Folder) Merge(model *Model) (*Update, error) {
	fresh, err := treeOf(model)
	if err != nil {
		return nil, err
	}
	m := &merger{added: map[*yaml.Node]bool{}, gone: map[*yaml.Node]departure{}}
	c, systemFile := contents{}, ""
	for _, root := range roots {
		if err := f.mergeRoot(m, root.class, root.file, root.comment, get(fresh, root.class)); err != nil {
			return nil, err
		}
		if root.class == "System" {
			systemFile = m.file
		}
		for _, file := range f.files {
			c[root.class] = append(c[root.class], file.objectsOf(root.class)...)
		}
	}
	m.removeGone(c)
	m.removeDangling(c)
	m.removeLostNodes(c, systemFile, get(&f.Generated, "System"), get(fresh, "System"))

	update := &Update{Notices: m.notices, Totals: Totals{
		Nodes: len(c.all("System", "nodes")), Instances: len(c.all("System", "instances")),
		Calls: len(c.all("CallGraph", "calls")), Items: len(c.all("TestSuite", "items")), Assumed: c.countAssumed(),
	}}
	for _, file := range f.files {
		if file.changed() {
			data, err := file.render()
			if err != nil {
				return nil, err
			}
			update.Files = append(update.Files, outdir.Bytes(file.name, data))
		}
	}
	data, err := encode([]*yaml.Node{fresh}, &record{recordFormat, f.Settings, *fresh})
	update.Files = append(update.Files, outdir.Bytes(recordName, append([]byte(recordComment), data...)))
	return update, err
}

// mergeRoot merges into the root object of a class: the one in its usual file, or else wherever the user has put it.
func (f *Folder) mergeRoot(m *merger, class, usualFile, comment string, fresh *yaml.Node) error {
	base := get(&f.Generated, class)
	at := slices.IndexFunc(f.files, func(file *file) bool { return file.name == usualFile })
	taken := at >= 0 && len(f.files[at].documents) > 0
	if at < 0 || f.files[at].objectsOf(class) == nil {
		at = slices.IndexFunc(f.files, func(file *file) bool { return file.objectsOf(class) != nil })
	}
	m.file = f.display(usualFile)
	switch {
	case at >= 0:
		m.file = f.display(f.files[at].name)
		user := f.files[at].objectsOf(class)[0]
		if base == nil {
			m.notice(manifest.Place{File: m.file}, "%s is missing, so all that differs from the manifests is taken for your edit and kept", recordName)
			base = sharedWith(user, fresh)
		}
		m.object(class, base, user, fresh)
	case taken:
		return fmt.Errorf("%s holds no %s, and would be overwritten.\nChoose another folder, or pass --force", m.file, class)
	case base != nil && f.foreign != "":
		m.notice(manifest.Place{File: m.file}, "not written again, since a file such as %s may have taken its place", f.foreign)
	default:
		user := &yaml.Node{Kind: yaml.MappingNode}
		top := &yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{scalar(class), user}}
		document := &yaml.Node{Kind: yaml.DocumentNode, HeadComment: comment + "\n" + advice, Content: []*yaml.Node{top}}
		f.files = append(f.files, &file{name: usualFile, documents: []*yaml.Node{document}})
		*user = *copyOf(fresh)
		for _, feature := range keys(user) {
			for _, object := range elements(get(user, feature)) {
				m.added[object] = true
			}
		}
	}
	return nil
}
