//go:build ignore

// Release builds the release archives and their checksums. Run it at the top of a clone:
//
//	go run .ci/release.go [-o DIR] [-version VERSION] [OS/ARCH...]
//
// Equal sources and an equal Go version give equal archives.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

var allTargets = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}

// stamp is the time of every member of an archive.
var stamp = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)

type member struct {
	name string
	mode fs.FileMode
	data []byte
}

func main() {
	log.SetFlags(0)
	dir := flag.String("o", "dist", "the folder for the archives")
	version := flag.String("version", "", "the version (default: what git describe says)")
	flag.Parse()
	targets := flag.Args()
	if len(targets) == 0 {
		targets = allTargets
	}
	if err := release(*dir, *version, targets); err != nil {
		log.Fatal(err)
	}
}

func release(dir, version string, targets []string) error {
	if version == "" {
		described, err := exec.Command("git", "describe", "--tags", "--always", "--dirty").Output()
		if err != nil {
			return fmt.Errorf("git can't tell the version, so pass -version: %w", err)
		}
		version = strings.TrimSpace(string(described))
	}
	manual, err := readManual()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, target := range targets {
		system, arch, _ := strings.Cut(target, "/")
		binary, err := build(system, arch, version)
		if err != nil {
			return fmt.Errorf("%s: %w", target, err)
		}
		folder := fmt.Sprintf("utplan-%s-%s-%s", version, system, arch)
		name, pack := folder+".tar.gz", packTar
		if system == "windows" {
			name, pack = folder+".zip", packZip
		}
		archive, err := pack(folder, append([]member{binary}, manual...))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name), archive, 0o666); err != nil {
			return err
		}
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
		fmt.Println(filepath.Join(dir, name))
	}
	return os.WriteFile(filepath.Join(dir, "SHA256SUMS"), sums, 0o666)
}

func readManual() ([]member, error) {
	var members []member
	add := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(name)
		members = append(members, member{filepath.ToSlash(name), 0o644, data})
		return err
	}
	err := errors.Join(filepath.WalkDir("README.md", add), filepath.WalkDir("docs", add))
	return members, err
}

func build(system, arch, version string) (member, error) {
	temp, err := os.MkdirTemp("", "utplan-release")
	if err != nil {
		return member{}, err
	}
	defer os.RemoveAll(temp)
	name := "utplan"
	if system == "windows" {
		name += ".exe"
	}
	command := exec.Command("go", "build", "-trimpath", "-o", filepath.Join(temp, name),
		"-ldflags", "-s -w -X github.com/utplan/utplan/cmd/utplan/internal/command.version="+version, "./cmd/utplan")
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch)
	command.Stderr = os.Stderr
	if err := command.Run(); err != nil {
		return member{}, err
	}
	data, err := os.ReadFile(filepath.Join(temp, name))
	return member{name, 0o755, data}, err
}

func packTar(folder string, members []member) ([]byte, error) {
	var out bytes.Buffer
	compressed := gzip.NewWriter(&out)
	archive := tar.NewWriter(compressed)
	for _, m := range members {
		header := &tar.Header{Name: folder + "/" + m.name, Mode: int64(m.mode), Size: int64(len(m.data)), ModTime: stamp}
		if err := archive.WriteHeader(header); err != nil {
			return nil, err
		}
		if _, err := archive.Write(m.data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), compressed.Close())
	return out.Bytes(), err
}

func packZip(folder string, members []member) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, m := range members {
		header := &zip.FileHeader{Name: folder + "/" + m.name, Method: zip.Deflate, Modified: stamp}
		header.SetMode(m.mode)
		w, err := archive.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		if _, err := w.Write(m.data); err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
