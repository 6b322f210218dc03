// Package testenv gives tests the external programs and files they need. A test that
// lacks one is skipped, except when CI=true, where it fails.
package testenv

import (
	"bytes"
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI needs %s", what)
	}
	t.Skipf("skipped: needs %s", what)
}

// Program returns the path of an external program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missing(t, "the program "+name)
	}
	return path
}

// Perl runs a script that may use dpkg's Perl modules, and returns what it prints.
func Perl(t testing.TB, script, stdin string) string {
	t.Helper()
	perl := Program(t, "perl")
	if exec.Command(perl, "-MDpkg::Deps", "-e1").Run() != nil {
		missing(t, "libdpkg-perl")
	}
	var stderr bytes.Buffer
	command := exec.Command(perl, "-e", script)
	// With these set, dpkg need not ask a compiler for the architecture.
	command.Env = append(os.Environ(), "DEB_HOST_ARCH=amd64", "DEB_BUILD_ARCH=amd64")
	command.Stdin, command.Stderr = strings.NewReader(stdin), &stderr
	output, err := command.Output()
	if err != nil {
		t.Fatalf("perl: %v\n%s", err, &stderr)
	}
	return string(output)
}

// Corpus returns the folder of real control files that DEPS_LSP_CORPUS names.
func Corpus(t testing.TB) string {
	t.Helper()
	folder := os.Getenv("DEPS_LSP_CORPUS")
	if folder == "" {
		missing(t, "DEPS_LSP_CORPUS, a folder of real control files")
	}
	return folder
}

// CorpusFiles returns the path of each control file in the corpus.
func CorpusFiles(t testing.TB) []string {
	t.Helper()
	var paths []string
	err := filepath.WalkDir(Corpus(t), func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && (strings.HasPrefix(entry.Name(), "control") || filepath.Ext(path) == ".ctl") {
			paths = append(paths, path)
		}
		return err
	})
	if err != nil || len(paths) == 0 {
		t.Fatalf("no control files in %s: %v", Corpus(t), err)
	}
	return paths
}

// SeedProperties makes the property tests of a package repeatable. Call it from init;
// -rapid.seed and -rapid.checks on the command line still win.
func SeedProperties(checks string) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": checks, "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}

// Must returns a value, and panics on an error. It is for steps that a test does not expect to fail.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
