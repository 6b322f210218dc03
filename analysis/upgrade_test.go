package analysis_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

const beforeRename = `Source: demo
Section: utils
Priority: optional
Maintainer: Jo Doe <jo@example.org>

Package: old
Architecture: all
Description: a tool
 It does things.
`

// A scratch is a folder to build packages in, with a root for dpkg to install them in.
type scratch struct {
	*testing.T
	folder string
}

func (s scratch) write(name, text string) {
	path := filepath.Join(s.folder, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		s.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		s.Fatal(err)
	}
}

func (s scratch) run(program string, args ...string) (string, error) {
	command := exec.Command(testenv.Program(s, program), args...)
	command.Dir, command.Env = s.folder, append(os.Environ(), "DEB_HOST_ARCH=amd64", "PATH=/usr/sbin:/sbin:"+os.Getenv("PATH"))
	output, err := command.CombinedOutput()
	return string(output), err
}

func (s scratch) must(output string, err error) string {
	s.Helper()
	if err != nil {
		s.Fatalf("%v\n%s", err, output)
	}
	return output
}

// build makes FOLDER.deb, with one file in it.
func (s scratch) build(control, version, name, folder, file string) {
	s.write("debian/control", control)
	s.write("debian/changelog", changelog("demo (" + version + ") unstable")["changelog"])
	s.write(folder+"/"+file, name)
	s.write(folder+"/DEBIAN/control", "")
	s.must(s.run("dpkg-gencontrol", "-p"+name, "-P"+folder))
	s.must(s.run("dpkg-deb", "--root-owner-group", "--build", folder))
}

func (s scratch) dpkg(args ...string) (string, error) {
	options := []string{"--root=" + filepath.Join(s.folder, "root"), "--log=" + filepath.Join(s.folder, "log"), "--force-not-root"}
	return s.run("dpkg", append(options, args...)...)
}

// TestFinishedRenameUpgrades has dpkg move a file from the old package to the new. Under "unstable",
// the changelog's version is the installed one, and the upload gets a later one.
func TestFinishedRenameUpgrades(t *testing.T) {
	for _, heading := range []string{"demo (1:2.0-1) UNRELEASED", "demo (1:1.0-1) unstable"} {
		d := testenv.Must(analysis.Open(beforeRename, analysis.Options{Path: "debian/control", Files: changelog(heading)}))
		at := strings.Index(beforeRename, "old")
		renaming := testenv.Must(d.Rename(at, "new", analysis.RenameOptions{}))
		renamed := testenv.Must(d.Apply(renaming.Edits...))
		finished := testenv.Must(renamed.Apply(renamed.Refactorings(analysis.Span{Start: at, End: at}, analysis.RefactorOptions{Renamings: []analysis.Renaming{renaming}})[0].Edits...))

		s := scratch{t, t.TempDir()}
		s.write("root/var/lib/dpkg/status", "")
		s.write("root/var/lib/dpkg/updates/.keep", "")
		s.build(beforeRename, "1:1.0-1", "old", "installed", "tool")
		s.build(renamed.Text(), "1:2.0-1", "new", "unfinished", "tool")
		s.build(finished.Text(), "1:2.0-1", "new", "successor", "tool")
		s.build(finished.Text(), "1:2.0-1", "old", "transitional", "copyright")

		s.must(s.dpkg("--install", "installed.deb"))
		if _, err := s.dpkg("--install", "unfinished.deb"); err == nil {
			t.Error("dpkg takes the unfinished rename")
		}
		s.must(s.dpkg("--auto-deconfigure", "--install", "successor.deb", "transitional.deb"))
		s.must(s.dpkg("--purge", "old"))
		if owner := s.must(s.dpkg("--search", "/tool")); owner != "new: /tool\n" {
			t.Errorf("the file belongs to %q", owner)
		}
	}
}
