package schema_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/utplan/utplan/engine/internal/files"
	"github.com/utplan/utplan/engine/internal/modeltest"
	"github.com/utplan/utplan/engine/internal/schema"
	"github.com/utplan/utplan/engine/internal/validate"
)

// compile also holds the schema against the schema of draft 7 itself.
func compile(t *testing.T, m *files.Metamodels) *jsonschema.Schema {
	t.Helper()
	text, err := schema.Generate(m.Packages())
	modeltest.Must(t, err)
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(text))
	modeltest.Must(t, err)
	compiler := jsonschema.NewCompiler()
	modeltest.Must(t, compiler.AddResource("urn:schema", document))
	compiled, err := compiler.Compile("urn:schema")
	modeltest.Must(t, err)
	return compiled
}

func judge(t *testing.T, s *jsonschema.Schema, text string) error {
	t.Helper()
	for part := range strings.SplitSeq(text, "\n---\n") {
		var document any
		modeltest.Must(t, yaml.Unmarshal([]byte(part), &document))
		if err := s.Validate(document); err != nil {
			return err
		}
	}
	return nil
}

func TestSchemaAndReaderAgree(t *testing.T) {
	transit := modeltest.Transit(t)
	s := compile(t, transit)
	for text, valid := range map[string]bool{
		"Network:":                                       true,
		"Network: [{name: a}, {name: 007}]":              true,
		"Network: {stops: [a, {name: b, zone: 1}]}":      true,
		"Network: {vehicles: [{$class: Bus, seats: 3}]}": true,
		"Network: {stops: [a, b], lines: [{name: l, night: yes, headway: 1h30m, mode: RT, routes: [[a, b], [a]], notes: x}]}": true,
		"Line: {name: l, depot: {$ref: 'pathmap://X/y.xmi#z'}}":                                                               true,

		"Netwrk: {}":                                      false,
		"Network: {nmae: a}":                              false,
		"Network: {name: [a]}":                            false,
		"Network: {stops: [{zone: 1}]}":                   false,
		"Network: {stops: [{name: a, zone: 1.5}]}":        false,
		"Network: {stops: [{name: a, zone: 3000000000}]}": false,
		"Network: {vehicles: [{seats: 3}]}":               false,
		"Network: {vehicles: [{$class: Tram, seats: 3}]}": false,
		"Network: {vehicles: [{$class: Stop}]}":           false,
		"Line: {name: l, mode: express}":                  false,
		"Line: {name: l, night: maybe}":                   false,
		"Line: {name: l, headway: soon}":                  false,
		"Line: {name: l, depot: {name: p}}":               false,
		"Stop: a\nLine: {name: l, routes: [[]]}":          false,
	} {
		m := modeltest.Try(t, transit, "a.yaml", text)
		byReader := append(m.Faults, validate.Check(m.Set.Documents())...).Err()
		if bySchema := judge(t, s, text); (bySchema == nil) != valid || (byReader == nil) != valid {
			t.Errorf("%s\nvalid: %t\nschema: %v\nreader: %v", text, valid, bySchema, byReader)
		}
	}
}

func TestSchemaAcceptsWhatIsWrittenOfValidModels(t *testing.T) {
	judged := 0
	for seed := range uint64(150) {
		r := modeltest.NewRandom(t, seed)
		m := r.Model(30)
		text := m.Text(0, "m.yaml")
		// JSON has no numbers for .nan and .inf.
		if validate.Check(m.Set.Documents()).Err() != nil || strings.Contains(text, ".nan") || strings.Contains(text, ".inf") {
			continue
		}
		judged++
		if err := judge(t, compile(t, r.Metamodel), text); err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, text)
		}
	}
	if judged < 20 {
		t.Errorf("only %d models were valid", judged)
	}
}

func TestSchemaOfEcoreItself(t *testing.T) {
	s := compile(t, files.NewMetamodels(nil))
	modeltest.Must(t, judge(t, s, "EPackage: {name: p, eClassifiers: [{$class: EClass, name: C, abstract: true}]}"))
	if judge(t, s, "EPackage: {eClassifiers: [{$class: EEnum, abstract: true}]}") == nil {
		t.Error("an enum was allowed to be abstract")
	}
}
