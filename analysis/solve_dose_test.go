package analysis_test

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// randomArchive returns the stanzas of some packages, where pkgN is built from srcN, and a Sources index.
func randomArchive(seed uint64) (packages []string, sources string) {
	const size = 12
	random := rand.New(rand.NewPCG(seed, 0))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	name := func() string { return fmt.Sprint("pkg", random.IntN(size+2)) }
	relation := func() string {
		return name() + pick("", "", "", " (>= 2)") + pick("", "", "", " [amd64]", " [!amd64]", " <!cross>")
	}

	for _, arch := range []string{"amd64", "arm64"} {
		for i := range size {
			packages = append(packages, fmt.Sprintf("Package: pkg%d\nSource: src%[1]d\nVersion: %s\nArchitecture: %s\n%s\n", i, pick("1", "2"), arch,
				pick("", "", "Depends: "+name()+"\n", "Depends: "+name()+" | "+name()+"\n", "Conflicts: "+name()+"\n")))
		}
		for _, essential := range []string{"build-essential", "crossbuild-essential-arm64", "libc-dev", "libstdc++-dev"} {
			packages = append(packages, fmt.Sprintf("Package: %s\nVersion: 1\nArchitecture: %s\n\n", essential, arch))
		}
	}
	for i := range size {
		sources += fmt.Sprintf("Package: src%d\nBinary: pkg%[1]d\nVersion: 1\nArchitecture: any\nBuild-Depends: %s | %s, %s | %s\n\n", i, relation(), relation(), relation(), relation())
	}
	return packages, sources
}

func ourFailures(packages []string, sources string, options analysis.SolveOptions) (names []string) {
	list := func(text string) analysis.List {
		return analysis.List{Name: "list", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}
	}
	suite := testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{Name: "sid", Packages: []analysis.List{list(strings.Join(packages, ""))}}))
	for batch, err := range suite.SolveSources(list(sources), options) {
		for _, solution := range testenv.Must(batch, err).Solve() {
			if solution.Verdict != analysis.Installable {
				names = append(names, solution.Package)
			}
		}
	}
	return slices.Sorted(slices.Values(names))
}

func doseFailures(t *testing.T, packages []string, sources string, flags ...string) (names []string) {
	folder := t.TempDir()
	for name, text := range map[string]string{"Packages": strings.Join(packages, ""), "Sources": sources} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	dose := exec.Command(testenv.Program(t, "dose-builddebcheck"), append(flags, "-f", "--deb-native-arch=amd64", "Packages", "Sources")...)
	dose.Dir = folder
	output, err := dose.Output()
	if err != nil && dose.ProcessState.ExitCode() != 1 {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(`package: (src\d+)`).FindAllSubmatch(output, -1) {
		names = append(names, string(match[1]))
	}
	return slices.Sorted(slices.Values(names))
}

func TestAutobuilderAgreesWithDose(t *testing.T) {
	for seed := range uint64(30) {
		packages, sources := randomArchive(seed)
		options, flags := analysis.SolveOptions{Target: deps.World{Arch: "amd64"}, Autobuilder: true}, []string{"--deb-emulate-sbuild"}
		if seed%2 == 1 {
			options.Target, options.BuildArch = deps.World{Arch: "arm64", Profiles: []string{"cross"}}, "amd64"
			flags = append(flags, "--deb-host-arch=arm64", "--deb-profiles=cross")
		}
		if ours, theirs := ourFailures(packages, sources, options), doseFailures(t, packages, sources, flags...); !slices.Equal(ours, theirs) {
			t.Errorf("seed %d: we fail %s, and dose3 %s\n%s", seed, ours, theirs, sources)
		}
	}
}

func TestBootstrapAgreesWithDoseOnTheRewrittenArchive(t *testing.T) {
	cycles := 0
	for seed := range uint64(5) {
		packages, sources := randomArchive(seed)
		target := deps.World{Arch: "amd64"}
		ours := ourFailures(packages, sources, analysis.SolveOptions{Target: target, Bootstrap: true})
		cycles += len(ours) - len(ourFailures(packages, sources, analysis.SolveOptions{Target: target}))

		for i := range strings.Count(sources, "Package:") {
			name := fmt.Sprint("src", i)
			others := slices.DeleteFunc(slices.Clone(packages), func(stanza string) bool { return strings.Contains(stanza, "Source: "+name+"\n") })
			if fails := slices.Contains(doseFailures(t, others, sources), name); fails != slices.Contains(ours, name) {
				t.Errorf("seed %d: dose3 fails %s: %v", seed, name, fails)
			}
		}
	}
	if cycles == 0 {
		t.Error("no archive has a cycle")
	}
}
