// Package profile binds a plan to a user's own UTP profile in place of the built-in one,
// by the names of stereotypes and tags.
package profile

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/utplan/utplan/metamodels"
)

// builtinFile is the profile that the rules apply.
const builtinFile = "UTP.profile.uml"

// Profile is a user's profile that has all that plans need.
type Profile struct {
	path       string
	definition *definition
	builtin    *definition
	files      map[string][]byte
}

// Load reads a profile and the files that it links to. Its error lists all that the profile lacks.
func Load(path string) (*Profile, error) {
	name := filepath.Base(path)
	if filepath.Ext(name) != ".uml" {
		return nil, fmt.Errorf("%s: a profile must be a .uml file, as Papyrus saves it", path)
	}
	p := &Profile{path: path, files: map[string][]byte{}}
	document, err := p.collect(name)
	if err != nil {
		return nil, err
	}
	if p.definition, err = readDefinition(document); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if p.builtin, err = readBuiltin(); err != nil {
		return nil, fmt.Errorf("the built-in %s: %w", builtinFile, err)
	}
	var lacks []string
	for _, needed := range p.builtin.stereotypes {
		_, missing := p.definition.match(needed)
		lacks = append(lacks, missing...)
	}
	if len(lacks) > 0 {
		return nil, p.lacking(lacks)
	}
	return p, nil
}

// Files are the profile and the files that it links to, by their slash-separated paths beside plan.uml.
func (p *Profile) Files() map[string][]byte { return p.files }

func (p *Profile) lacking(lacks []string) error {
	return fmt.Errorf("%s lacks what plans need:\n  %s", p.path, strings.Join(lacks, "\n  "))
}

func readBuiltin() (*definition, error) {
	data, err := metamodels.FS.ReadFile(builtinFile)
	if err != nil {
		return nil, err
	}
	document, err := parse(data)
	if err != nil {
		return nil, err
	}
	return readDefinition(document)
}
