// Package testenv finds what some tests need beyond Go: the shared folder beside the repository, Java with the EMF,
// UML2 and Epsilon jars, Python and a browser. A test skips where the thing is absent, and fails instead when CI is set.
package testenv

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
)

// FetchJars is the command, run at the repository's root, that fills testdata/java/target/lib.
const FetchJars = "mvn -q -B -f testdata/java/pom.xml"

// The search starts at package initialisation, before any test can change directory.
var root, errRoot = FindRoot()

// FindRoot returns the nearest folder, from the working directory upwards, that holds go.mod.
func FindRoot() (string, error) {
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir, nil
		}
		if dir == filepath.Dir(dir) {
			return "", errors.New("the working directory is not inside the repository")
		}
		dir = filepath.Dir(dir)
	}
}

// Root returns the absolute path of a file or folder of the repository, given with slashes.
func Root(t testing.TB, path string) string {
	t.Helper()
	if errRoot != nil {
		t.Fatal(errRoot)
	}
	return filepath.Join(root, filepath.FromSlash(path))
}

// Shared returns the absolute path of a file or folder in ../shared.
func Shared(t testing.TB, path string) string {
	t.Helper()
	full := Root(t, "../shared/"+path)
	if _, err := os.Stat(full); err != nil {
		absent(t, "../shared/"+path+" is not beside the repository")
	}
	return full
}

// Java runs a program of testdata/java, or the one at an absolute path, and returns all that it printed. The error is
// not nil if the program exits with a status other than 0.
func Java(t testing.TB, program string, args ...string) (string, error) {
	t.Helper()
	skipIfShort(t)
	java, err := exec.LookPath("java")
	if err != nil {
		absent(t, "java is not on the PATH")
	}
	jars := Root(t, "testdata/java/target/lib/*")
	if found, _ := filepath.Glob(jars + ".jar"); len(found) == 0 {
		absent(t, "the jars are missing: run "+FetchJars)
	}
	if !filepath.IsAbs(program) {
		program = Root(t, "testdata/java/"+program)
	}
	// These runs are short, so the optimising compiler and the parallel collector cost more than they save.
	options := []string{
		"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Dfile.encoding=UTF-8",
		"-Dpathmaps=" + Root(t, "../shared/data/pathmaps"), "-cp", jars, program,
	}
	out, err := exec.CommandContext(t.Context(), java, append(options, args...)...).CombinedOutput()
	return string(out), err
}

// python asks for the interpreter's own path, which also bypasses slow launchers such as pyenv's.
var python = sync.OnceValue(func() string {
	for _, name := range []string{"python3", "python"} {
		if out, err := exec.Command(name, "-c", "import graphlib, sys, yaml; sys.stdout.write(sys.executable)").Output(); err == nil {
			return string(out)
		}
	}
	return ""
})

// Python returns the path of a Python 3 that has PyYAML.
func Python(t testing.TB) string {
	t.Helper()
	skipIfShort(t)
	if python() == "" {
		absent(t, "no Python 3.9 or later with PyYAML is on the PATH")
	}
	return python()
}

// Browser returns the path of Chromium or Chrome. UTPLAN_BROWSER names another one.
func Browser(t testing.TB) string {
	t.Helper()
	skipIfShort(t)
	names := []string{os.Getenv("UTPLAN_BROWSER"), "chromium", "chromium-browser", "google-chrome", "chrome"}
	if runtime.GOOS == "darwin" {
		names = append(names, "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome")
	}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	absent(t, "neither Chromium nor Chrome is on the PATH, and UTPLAN_BROWSER names none")
	return ""
}

func skipIfShort(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("-short leaves out the tests that start other programs")
	}
}

func absent(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(reason + "; this test may not skip in CI")
	}
	t.Skip(reason)
}
