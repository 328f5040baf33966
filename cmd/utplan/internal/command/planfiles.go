package command

import (
	"bytes"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
	"golang.org/x/sync/errgroup"

	"github.com/utplan/utplan/cmd/utplan/internal/builtin"
	"github.com/utplan/utplan/cmd/utplan/internal/outdir"
	"github.com/utplan/utplan/cmd/utplan/internal/profile"
	"github.com/utplan/utplan/cmd/utplan/internal/report"
	"github.com/utplan/utplan/cmd/utplan/internal/verify"
	"github.com/utplan/utplan/engine"
)

const (
	planUML    = "plan.uml"
	planJSON   = "plan.json"
	planHTML   = "plan.html"
	utpProfile = "UTP.profile.uml"
	// planModel is what the stages talk through. Only --save-after writes it.
	planModel = "plan.xmi"
	// planRecord holds the checksums by which the next run tells its own files from those that the user has changed.
	planRecord = ".utplan.sha256"
)

// planFiles are the files of a plan's folder, by name.
type planFiles map[string][]byte

// profileBinding adds the UTP profile to a plan's files, and binds plan.uml to it.
type profileBinding func(planFiles) error

func loadProfile(c *cli.Context) (profileBinding, error) {
	if c.IsSet("profile") {
		theirs, err := profile.Load(c.String("profile"))
		return func(files planFiles) (err error) {
			maps.Copy(files, theirs.Files())
			files[planUML], err = theirs.Bind(files[planUML])
			return err
		}, err
	}
	tree := builtin.FS
	if dir := c.String("rules"); dir != "" {
		tree = os.DirFS(dir)
	}
	return func(files planFiles) (err error) {
		files[utpProfile], err = fs.ReadFile(tree, "metamodels/"+utpProfile)
		return err
	}, nil
}

// renderAndVerify returns all that the rules made, with the profile and marked with the verifier's word.
func (p *planner) renderAndVerify(j job, models *engine.Models) (planFiles, error) {
	made := map[string]engine.Document{}
	for _, document := range models.Documents() {
		if document.Source() == "" && document.Name() != planModel {
			made[document.Name()] = document
		}
	}
	for _, name := range []string{planUML, planJSON} {
		if _, ok := made[name]; !ok {
			return nil, fmt.Errorf("the rules of strategy %s made no %s", p.c.String("strategy"), name)
		}
	}
	files := planFiles{}
	if err := files.render(j.dir, made[planUML]); err != nil {
		return nil, err
	}
	if err := p.profile(files); err != nil {
		return nil, err
	}
	delete(made, planUML)

	// The diagrams are rendered while the verifier works.
	var group errgroup.Group
	uml := files[planUML]
	group.Go(func() error { return files.render(j.dir, slices.Collect(maps.Values(made))...) })
	faults, err := p.verify(j, uml)
	if err := errors.Join(err, group.Wait()); err != nil {
		return nil, err
	}
	return files, files.mark(faults)
}

func (files planFiles) render(dir string, documents ...engine.Document) error {
	slices.SortFunc(documents, func(a, b engine.Document) int { return strings.Compare(a.Name(), b.Name()) })
	for _, document := range documents {
		var content bytes.Buffer
		if err := document.Render(&content, filepath.Join(dir, filepath.FromSlash(document.Name()))); err != nil {
			return err
		}
		files[document.Name()] = content.Bytes()
	}
	return nil
}

// verify holds plan.uml against the input. It returns faults only where --allow-unverified lets them pass.
func (p *planner) verify(j job, uml []byte) ([]string, error) {
	// Edited rules may have changed the input that they ran on, so the verifier gets it fresh from the files.
	input, err := engine.Load(p.program.Metamodels(), j.inputs)
	if err != nil {
		return nil, err
	}
	result, err := verify.Plan(input, planUML, uml)
	if err != nil {
		return nil, err
	}
	blocking, tolerated := result.Faults, result.Warnings
	if p.c.String("rules") != "" {
		blocking, tolerated = result.Split()
		tolerated = append(tolerated, result.Warnings...)
	}
	listFaults(j.log, "warning: ", tolerated)
	if len(blocking) > 0 && !p.c.Bool("allow-unverified") {
		var list strings.Builder
		listFaults(&list, "", blocking)
		return nil, answerNo(fmt.Errorf("the plan that the rules made fails verification, so it was not written:\n%s"+
			"To look into it, write it with --allow-unverified", &list))
	}
	listFaults(j.log, "", blocking)
	var faults []string
	for _, fault := range blocking {
		faults = append(faults, fault.String())
	}
	return faults, nil
}

// mark puts the verifier's word into plan.json and, if there are faults, into plan.uml.
func (files planFiles) mark(faults []string) error {
	members, isObject := bytes.CutSuffix(bytes.TrimSpace(files[planJSON]), []byte("}"))
	if !isObject {
		return fmt.Errorf("what the rules wrote as %s is not a JSON object", planJSON)
	}
	verdict, err := json.MarshalIndent(struct {
		Verified bool     `json:"verified"`
		Faults   []string `json:"faults,omitempty"`
	}{len(faults) == 0, faults}, "", "  ")
	if err != nil {
		return err
	}
	files[planJSON] = slices.Concat(bytes.TrimSpace(members), []byte(","), verdict[1:], []byte("\n"))
	if len(faults) > 0 {
		files[planUML], err = withComment(files[planUML], "UNVERIFIED: this plan failed verification. Don't run it on a live system.\n"+strings.Join(faults, "\n"))
	}
	return err
}

// withComment gives the UML model a comment, where a modeler sees it at the top of the tree.
func withComment(uml []byte, text string) ([]byte, error) {
	decoder := xml.NewDecoder(bytes.NewReader(uml))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		token, err := decoder.RawToken()
		if err != nil {
			return nil, errors.New("the plan can't be marked as unverified, as " + planUML + " has no UML model with content")
		}
		end := decoder.InputOffset()
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "Model" && !bytes.HasSuffix(uml[:end], []byte("/>")) {
			var body bytes.Buffer
			err := xml.EscapeText(&body, []byte(text))
			comment := fmt.Appendf(nil, "\n    <ownedComment xmi:id=\"_unverified\">\n      <body>%s</body>\n    </ownedComment>", &body)
			return slices.Concat(uml[:end], comment, uml[end:]), err
		}
	}
}

// withReport lists the files and plan.html for outdir.Write, which lets the first one vouch for the others.
func (files planFiles) withReport() []outdir.File {
	folder := []outdir.File{outdir.Bytes(planUML, files[planUML]), outdir.Bytes(planJSON, files[planJSON])}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if name != planUML && name != planJSON && name != planHTML {
			folder = append(folder, outdir.Bytes(name, files[name]))
		}
	}
	return append(folder, outdir.File{Name: planHTML, Render: func(w io.Writer) error { return report.Write(w, files[planJSON]) }})
}
