package siblings_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// dose3 must find each reported package broken in the world that is named, and each package of
// a source without problems installable. One index holds them all, each under a prefix of its own.
func TestVerdictsAgreeWithDose(t *testing.T) {
	program := testenv.Program(t, "dose-distcheck")
	var index strings.Builder
	want, prefixes := map[string]bool{}, 0
	write := func(packages []built) (prefix string) {
		prefixes++
		prefix = fmt.Sprintf("s%d-", prefixes)
		rename := strings.NewReplacer("p", prefix+"p", "virtual", prefix+"virtual", "external", prefix+"external")
		for _, p := range packages {
			fmt.Fprintf(&index, "Package: %s\nVersion: %s\nArchitecture: amd64\n", prefix+p.name, current)
			// A name from elsewhere is taken to be there, and in nobody's way.
			depends := slices.DeleteFunc(p.depends, func(c deps.Clause) bool { return isMet(c, nil) })
			for name, list := range map[string]deps.List{"Depends": depends, "Conflicts": p.conflicts, "Provides": p.provides} {
				if len(list) > 0 {
					fmt.Fprintf(&index, "%s: %s\n", name, rename.Replace(list.String()))
				}
			}
			index.WriteString("\n")
		}
		return prefix
	}

	for seed := range *sources {
		texts := newGenerator(seed).source()
		problems := problemsOf(parse(texts...))
		for _, problem := range problems {
			want[write(build(texts, worldOf(problem)))+problem.Steps[0].Owner.Name] = false
		}
		if packages := excuse(texts, allWorlds()[seed%len(allWorlds())]); problems == nil {
			prefix := write(packages)
			for _, p := range packages {
				want[prefix+p.name] = true
			}
		}
	}

	path := filepath.Join(t.TempDir(), "Packages")
	if err := os.WriteFile(path, []byte(index.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	output, err := exec.Command(program, "-f", "-s", "--deb-native-arch=amd64", "deb://"+path).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1) {
		t.Fatal(err)
	}
	got := map[string]string{}
	for _, match := range doseReport.FindAllStringSubmatch(string(output), -1) {
		got[match[1]] = match[2]
	}
	for name, isInstallable := range want {
		if got[name] == "" || (got[name] == "ok") != isInstallable {
			t.Errorf("dose3 calls %s %q", name, got[name])
		}
	}
	t.Logf("%d verdicts", len(want))
}

var doseReport = regexp.MustCompile(`package: (\S+)\n(?: +\S+: .*\n)*? +status: (\w+)`)
