// Package debtest builds small packages, and installs and upgrades them with the real dpkg and apt
// in a private root. It is for tests, and needs neither root nor a network.
package debtest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// A Repository is a folder with .deb files and their Packages list.
type Repository struct {
	Folder string
	// Packages and Contents are the texts of its lists.
	Packages, Contents string
}

// Build builds a source package with dpkg-buildpackage, which takes some seconds. The files are
// by their paths from its top, and those that start with "#!" are executable.
func Build(t testing.TB, files map[string]string) Repository {
	t.Helper()
	testenv.Program(t, "dh")
	folder := t.TempDir()
	source := filepath.Join(folder, "source")
	for name, text := range files {
		write(t, filepath.Join(source, name), text)
	}
	mustRun(t, source, "dpkg-buildpackage", "--build=binary", "--no-sign", "--no-pre-clean", "--no-check-builddeps")
	return index(t, folder)
}

// A Package is a binary package that is put together without a build.
type Package struct {
	// Control is its DEBIAN/control.
	Control string
	// Paths are its files, such as "usr/bin/demo".
	Paths []string
}

// Pack makes packages with dpkg-deb, which is quick.
func Pack(t testing.TB, packages ...Package) Repository {
	t.Helper()
	folder := t.TempDir()
	for i, p := range packages {
		tree := filepath.Join(folder, fmt.Sprint(i))
		write(t, filepath.Join(tree, "DEBIAN/control"), p.Control)
		for _, path := range p.Paths {
			write(t, filepath.Join(tree, path), p.Control)
		}
		mustRun(t, folder, "dpkg-deb", "--root-owner-group", "-Znone", "--build", tree, folder)
	}
	return index(t, folder)
}

func index(t testing.TB, folder string) Repository {
	t.Helper()
	r := Repository{Folder: folder, Packages: mustRun(t, folder, "apt-ftparchive", "packages", "."), Contents: mustRun(t, folder, "apt-ftparchive", "contents", ".")}
	write(t, filepath.Join(folder, "Packages"), r.Packages)
	return r
}

func write(t testing.TB, path, text string) {
	t.Helper()
	mode := os.FileMode(0o644)
	if strings.HasPrefix(text, "#!") {
		mode = 0o755
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), mode); err != nil {
		t.Fatal(err)
	}
}

// run runs a program in a folder, which is also its home. The error has all that it printed.
func run(t testing.TB, folder, program string, args ...string) (string, error) {
	t.Helper()
	var stderr strings.Builder
	command := exec.Command(testenv.Program(t, program), args...)
	command.Dir, command.Stderr = folder, &stderr
	command.Env = []string{
		"PATH=" + os.Getenv("PATH") + ":/usr/sbin:/sbin", "HOME=" + folder, "LC_ALL=C",
	}
	if config := filepath.Join(folder, aptConfigPath); program == "apt-get" {
		command.Env = append(command.Env, "APT_CONFIG="+config)
	}
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s%s", command, err, output, &stderr)
	}
	return string(output), nil
}

func mustRun(t testing.TB, folder, program string, args ...string) string {
	t.Helper()
	output, err := run(t, folder, program, args...)
	if err != nil {
		t.Fatal(err)
	}
	return output
}
