package command

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

var ruleExtensions = []string{".rules", ".pipeline"}

func isRuleFile(path string) bool {
	return slices.Contains(ruleExtensions, strings.ToLower(filepath.Ext(path)))
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// findFiles replaces each folder among paths by the files with one of the extensions in it, at any depth.
// A folder with none is an error, since a check of nothing must not pass for a good one.
func findFiles(paths []string, extensions ...string) ([]string, error) {
	var found []string
	for _, path := range paths {
		if !exists(path) {
			return nil, fmt.Errorf("there is no file or folder %s", path)
		}
		if !isFolder(path) {
			found = append(found, path)
			continue
		}
		before := len(found)
		err := fs.WalkDir(os.DirFS(path), ".", func(name string, entry fs.DirEntry, err error) error {
			switch hidden := name != "." && err == nil && strings.HasPrefix(entry.Name(), "."); {
			case err != nil:
				return err
			case hidden && entry.IsDir():
				return fs.SkipDir
			case !hidden && !entry.IsDir() && slices.Contains(extensions, strings.ToLower(filepath.Ext(name))):
				found = append(found, filepath.Join(path, filepath.FromSlash(name)))
			}
			return nil
		})
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if len(found) == before {
			return nil, fmt.Errorf("there is no %s file in %s", strings.Join(extensions, " or "), path)
		}
	}
	return found, nil
}
