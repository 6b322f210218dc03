package solve

import (
	"errors"
	"flag"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

var doseArchives = flag.Int("dose.archives", 25, "how many random archives to compare with dose3")

var doseReport = regexp.MustCompile(`package: (\S+)\n +version: (\S+)\n +architecture: (\S+)\n(?: +\S+: .*\n)*? +status: (\w+)`)

// doseVerdicts returns whether each package is installable, by a key that may leave out the architecture.
func doseVerdicts(t *testing.T, key func(name, version, arch string) string, program string, args ...string) map[string]bool {
	t.Helper()
	output, err := exec.Command(program, append([]string{"-f", "-s", "--deb-native-arch=amd64"}, args...)...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1) {
		t.Fatalf("%s %v: %v", program, args, err)
	}
	verdicts := map[string]bool{}
	for _, match := range doseReport.FindAllStringSubmatch(string(output), -1) {
		verdicts[key(match[1], match[2], match[3])] = match[4] == "ok"
	}
	return verdicts
}

func writeFile(t *testing.T, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// doseGenerator avoids the relations that dose3 gets wrong, which TestVerdictsAgreeWithApt shows.
func doseGenerator(seed int) (generator, Options, []string) {
	g := generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), names: 12, arches: []string{"amd64", "amd64", "all"}, forDose: true}
	if seed%2 == 0 {
		return g, native, nil
	}
	g.arches = []string{"amd64", "amd64", "arm64", "arm64", "all"}
	return g, cross, []string{"--deb-foreign-archs=arm64"}
}

func TestInstallsAgreeWithDose(t *testing.T) {
	program := testenv.Program(t, "dose-distcheck")
	key := func(name, version, arch string) string { return name + ":" + arch + " " + version }
	for seed := range *doseArchives {
		g, options, args := doseGenerator(seed)
		packages := g.packages(40)
		archive, ours := archiveOf(packages), map[string]bool{}
		survey := archive.Survey(options)
		for _, p := range allOf(archive) {
			ours[key(p.Name, string(p.Version), p.Arch)] = survey.Check(p).Verdict == Installable
		}

		theirs := doseVerdicts(t, key, program, append(args, "deb://"+writeFile(t, "Packages", packages))...)
		if diff := cmp.Diff(theirs, ours); diff != "" {
			t.Fatalf("seed %d (-dose3 +ours):\n%s\n%s", seed, diff, packages)
		}
	}
}

func TestBuildsAgreeWithDose(t *testing.T) {
	program := testenv.Program(t, "dose-builddebcheck")
	for seed := range *doseArchives {
		g, options, args := doseGenerator(seed)
		if args != nil {
			args = []string{"--deb-host-arch=arm64", "--deb-profiles=cross"}
		}
		packages, sources := g.packages(40), g.sources(40)
		archive, ours := archiveOf(packages), map[string]bool{}
		for _, source := range sourcesOf(sources) {
			depends, conflicts := testenv.Must(source.Field("Build-Depends")), testenv.Must(source.Field("Build-Conflicts"))
			if source.Arches != "amd64" || options.World.Arch == "amd64" {
				ours[source.Name] = archive.CheckBuild(depends, conflicts, options).Verdict == Installable
			}
		}

		args = append(args, writeFile(t, "Packages", packages), writeFile(t, "Sources", sources))
		theirs := doseVerdicts(t, func(name, _, _ string) string { return name }, program, args...)
		if diff := cmp.Diff(theirs, ours); diff != "" {
			t.Fatalf("seed %d (-dose3 +ours):\n%s\n%s\n%s", seed, diff, packages, sources)
		}
	}
}
