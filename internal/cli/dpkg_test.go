package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

var reportLine = regexp.MustCompile(`(?i)(unmet build dependencies|build conflicts): (.*)`)

// reported returns the unmet dependencies and the conflicts. dpkg parts clauses by spaces alone.
func reported(t *testing.T, output []byte) (lists [2]deps.List) {
	for _, match := range reportLine.FindAllStringSubmatch(string(output), -1) {
		text := regexp.MustCompile(`([\w)+.-]) ([\w])`).ReplaceAllString(match[2], "$1, $2")
		list, err := deps.Parse(text, deps.Options{Build: true})
		if err != nil {
			t.Errorf("%v in %s", err, text)
		}
		lists[strings.Count(strings.ToLower(match[1]), "conflicts")] = list
	}
	return lists
}

// TestInstalledAgreesWithDpkg takes every tenth source file, or all with DEPS_LSP_THOROUGH set, since dpkg is slow.
func TestInstalledAgreesWithDpkg(t *testing.T) {
	checker := testenv.Program(t, "dpkg-checkbuilddeps")
	compared := 0
	for i, path := range testenv.CorpusFiles(t) {
		if !strings.HasSuffix(filepath.ToSlash(path), "debian/control") || i%10 != 0 && os.Getenv("DEPS_LSP_THOROUGH") == "" {
			continue
		}
		dpkg := exec.Command(checker, path)
		dpkg.Env = []string{"PATH=" + os.Getenv("PATH"), "DEB_HOST_ARCH=" + arch.Host(), "DEB_BUILD_ARCH=" + arch.Host()}
		theirs, _ := dpkg.CombinedOutput()
		if code := dpkg.ProcessState.ExitCode(); code != 0 && !reportLine.Match(theirs) {
			continue
		}
		ours := exec.Command("deps-lsp", "eval", "--installed", "/var/lib/dpkg/status", path)
		output, _ := ours.CombinedOutput()
		// dpkg takes an unindented word for an empty field, and so silently loses a dependency.
		if strings.Contains(string(output), "this line is not a field") {
			continue
		}
		got, want := reported(t, output), reported(t, theirs)
		sameUnmet := got[0].Implies(want[0]) == deps.True && want[0].Implies(got[0]) == deps.True
		if ours.ProcessState.ExitCode() != dpkg.ProcessState.ExitCode() || !sameUnmet || got[1].String() != want[1].String() {
			t.Errorf("%s:\nours: %sdpkg: %s", path, output, theirs)
		}
		compared++
	}
	t.Logf("compared %d files", compared)
}
