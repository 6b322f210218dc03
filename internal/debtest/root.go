package debtest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

const aptConfigPath = "etc/apt/apt.conf"

// A Root is a system of its own, which starts with no package.
type Root struct {
	t      testing.TB
	folder string
}

// NewRoot returns a root that is removed when the test ends.
func NewRoot(t testing.TB) *Root {
	t.Helper()
	r := &Root{t, t.TempDir()}
	for _, folder := range strings.Fields("etc/apt/apt.conf.d etc/apt/preferences.d var/cache/apt/archives/partial var/lib/apt/lists/partial var/log/apt") {
		if err := os.MkdirAll(r.path(folder), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	write(t, r.path("var/lib/dpkg/status"), "")

	config := fmt.Sprintf("Dir %q;\nDir::State::status %q;\n", r.folder, r.path("var/lib/dpkg/status"))
	for _, option := range r.dpkgOptions() {
		config += fmt.Sprintf("DPkg::Options:: %q;\n", option)
	}
	write(t, r.path(aptConfigPath), config)
	return r
}

func (r *Root) path(name string) string { return filepath.Join(r.folder, name) }

// dpkgOptions also undo the exclusion of documentation that container images set up.
func (r *Root) dpkgOptions() []string {
	return []string{"--root=" + r.folder, "--log=" + r.path("var/log/dpkg.log"), "--force-not-root", "--path-include=*"}
}

// Install has apt install packages, with what they need and recommend. It ends the test if that fails.
func (r *Root) Install(from Repository, names ...string) {
	r.t.Helper()
	if err := r.apt(from, append([]string{"install"}, names...)...); err != nil {
		r.t.Fatal(err)
	}
}

// Upgrade runs apt-get dist-upgrade, which also installs the named packages.
func (r *Root) Upgrade(from Repository, names ...string) error {
	r.t.Helper()
	return r.apt(from, append([]string{"dist-upgrade"}, names...)...)
}

func (r *Root) apt(from Repository, args ...string) error {
	r.t.Helper()
	write(r.t, r.path("etc/apt/sources.list"), "deb [trusted=yes] file:"+from.Folder+" ./\n")
	mustRun(r.t, r.folder, "apt-get", "update")
	_, err := run(r.t, r.folder, "apt-get", append([]string{"--yes"}, args...)...)
	return err
}

// Unpack has dpkg unpack one package before any other. apt may choose that order, so it finds
// a file conflict that one run of apt can miss.
func (r *Root) Unpack(from Repository, name string) error {
	r.t.Helper()
	debs := testenv.Must(filepath.Glob(filepath.Join(from.Folder, name+"_*.deb")))
	_, err := run(r.t, r.folder, "dpkg", append(append(r.dpkgOptions(), "--auto-deconfigure", "--unpack"), debs...)...)
	return err
}

// Installed returns the version of each package that is installed and configured.
func (r *Root) Installed() map[string]string {
	r.t.Helper()
	versions := map[string]string{}
	output := mustRun(r.t, r.folder, "dpkg-query", "--admindir=var/lib/dpkg", "--show", "--showformat=${db:Status-Status} ${Package} ${Version}\n")
	for line := range strings.Lines(output) {
		if words := strings.Fields(line); words[0] == "installed" {
			versions[words[1]] = words[2]
		}
	}
	return versions
}

// Owner returns the package that has a file such as "usr/bin/demo", or "" if the file is not there.
func (r *Root) Owner(path string) string {
	r.t.Helper()
	if _, err := os.Lstat(r.path(path)); err != nil {
		return ""
	}
	owner, _, _ := strings.Cut(mustRun(r.t, r.folder, "dpkg-query", "--admindir=var/lib/dpkg", "--search", "/"+path), ":")
	return owner
}
