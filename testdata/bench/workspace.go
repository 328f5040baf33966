package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/utplan/utplan/testdata/testenv"
)

var errAbsent = errors.New("is absent")

// A bench is a temporary folder with both sides built and their inputs.
type bench struct {
	root, work, utplan string
	shrink, folders    int
	javaOptions        []string
	buildPeerOnce      func() error
}

func newBench(shrink int, javaOptions []string) (*bench, error) {
	root, err := testenv.FindRoot()
	if err != nil {
		return nil, err
	}
	work, err := os.MkdirTemp("", "utplan-bench-")
	if err != nil {
		return nil, err
	}
	b := &bench{root: root, work: work, utplan: filepath.Join(work, "utplan"), shrink: shrink, javaOptions: javaOptions}
	b.buildPeerOnce = sync.OnceValue(b.buildPeer)
	return b, nil
}

func (b *bench) execute(args ...string) error {
	command := exec.Command(args[0], args[1:]...)
	command.Dir = b.root
	if out, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", strings.Join(args, " "), err, out)
	}
	return nil
}

func (b *bench) build() error { return b.execute("go", "build", "-o", b.utplan, "./cmd/utplan") }

func (b *bench) jars() string { return filepath.Join(b.root, "testdata/java/target/lib/*") }

// buildPeer compiles the runner beforehand, so that the peer's time holds no javac.
func (b *bench) buildPeer() error {
	if _, err := exec.LookPath("javac"); err != nil {
		return fmt.Errorf("a JDK %w", errAbsent)
	}
	if found, _ := filepath.Glob(b.jars()); len(found) == 0 {
		if err := b.execute(strings.Fields(testenv.FetchJars)...); err != nil {
			return err
		}
	}
	return b.execute("javac", "-cp", b.jars(), "-d", b.work, b.source("peer/Run.java"))
}

func (b *bench) peer(args ...string) (*side, error) {
	java := []string{"java", "-Xss1g", "-cp", b.work + string(filepath.ListSeparator) + b.jars()}
	return &side{out: b.folder(), args: slices.Concat(java, b.javaOptions, args)}, b.buildPeerOnce()
}

func (b *bench) source(name string) string { return filepath.Join(b.root, "testdata/bench", name) }

func (b *bench) folder() string {
	b.folders++
	return filepath.Join(b.work, fmt.Sprint("out", b.folders))
}

func (b *bench) input(t tree) (string, error) {
	path := filepath.Join(b.work, t.fileName())
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	return path, t.write(path)
}

// scenario finds a planning input. When the benchmark is only being tried, a small estate stands for the large one.
func (b *bench) scenario(path string) (string, error) {
	if b.shrink > 1 {
		path = strings.Replace(path, "large", "small", 1)
	}
	full := filepath.Join(b.root, path)
	if _, err := os.Stat(full); err != nil {
		return "", fmt.Errorf("%s %w", path, errAbsent)
	}
	return full, nil
}
