package main

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/utplan/utplan/cmd/utplan/internal/ruletest"
)

// TestRules runs the rule tests that init hands out. "utplan test --update" renews them.
func TestRules(t *testing.T) {
	runner := &ruletest.Runner{}
	for _, folder := range []string{"../../transforms", "../../models"} {
		found := 0
		err := filepath.WalkDir(folder, func(path string, _ fs.DirEntry, err error) error {
			if filepath.Ext(path) == ruletest.Extension {
				found++
				t.Run(strings.TrimPrefix(filepath.ToSlash(path), "../../"), func(t *testing.T) {
					t.Parallel()
					if result := runner.Run(t.Context(), path); result.Status != ruletest.Passed {
						t.Errorf("%s\n%s", result.Status, result.Report)
					}
				})
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
		if found == 0 {
			t.Errorf("%s has no rule tests", folder)
		}
	}
}
