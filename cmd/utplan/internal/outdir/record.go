package outdir

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"
)

// formatRecord lists checksums as sha256sum does, so that "sha256sum -c" can check a folder.
func formatRecord(files []File, sums []string) []byte {
	var text []byte
	for i, file := range files {
		text = fmt.Appendf(text, "%s  %s\n", sums[i], file.Name)
	}
	return text
}

// readRecord returns the checksum of each recorded file. A lost or damaged record vouches for nothing.
func (s *stage) readRecord(name string) map[string]string {
	text, _ := s.root.ReadFile(name)
	sums := map[string]string{}
	for line := range strings.Lines(string(text)) {
		if sum, file, ok := strings.Cut(strings.TrimRight(line, "\r\n"), "  "); ok {
			sums[file] = sum
		}
	}
	return sums
}

// survey returns the files in the folder that must make way, or an error if the user would lose work by that.
func (s *stage) survey(files []File, sums []string, options Options) ([]string, error) {
	recorded := s.readRecord(options.Record)
	var leaving, changed []string
	for i, file := range files {
		sum, err := s.checksum(file.Name)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return nil, s.cantWrite(file.Name, err)
		case options.Force || sum == sums[i] || sum == recorded[file.Name]:
			leaving = append(leaving, file.Name)
		default:
			changed = append(changed, s.display(file.Name))
		}
		delete(recorded, file.Name)
	}
	if len(changed) > 0 {
		return nil, &ChangedError{Paths: changed}
	}
	for _, name := range slices.Sorted(maps.Keys(recorded)) {
		if sum, err := s.checksum(name); err == nil && sum == recorded[name] {
			leaving = append(leaving, name)
		}
	}
	if _, err := s.root.Lstat(options.Record); err == nil {
		leaving = append(leaving, options.Record)
	}
	return leaving, nil
}

// checksum returns the checksum of a file in the folder. A link is the user's work, and is not followed.
func (s *stage) checksum(name string) (string, error) {
	info, err := s.root.Lstat(name)
	switch {
	case err != nil:
		return "", err
	case info.IsDir():
		return "", errors.New("a folder has that name")
	case !info.Mode().IsRegular():
		return "not a regular file", nil
	}
	file, err := s.root.Open(name)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hex.EncodeToString(hash.Sum(nil)), err
}
