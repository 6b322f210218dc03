package upgrade_test

import (
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

var (
	doseUploads    = flag.Int("dose.uploads", 30, "how many random uploads to compare with dose3")
	resolveUploads = flag.Int("resolve.uploads", 500, "how many random uploads to compare with solving everything again")
)

// A binary is a package of a random archive. Its fields are the relationship fields, and Essential.
type binary struct {
	name, source, version string
	fields                map[string][]string
}

func (b binary) relations() (text string) {
	for _, name := range slices.Sorted(maps.Keys(b.fields)) {
		if len(b.fields[name]) > 0 {
			text += name + ": " + strings.Join(b.fields[name], ", ") + "\n"
		}
	}
	return text
}

func packagesOf(binaries []binary) string {
	var text strings.Builder
	for _, b := range binaries {
		fmt.Fprintf(&text, "Package: %s\nSource: %s\nVersion: %s\nArchitecture: amd64\n%s\n", b.name, b.source, b.version, b.relations())
	}
	return text.String()
}

// A randomUpload is version 3 of the source "own", with the archive before and after it.
type randomUpload struct {
	*rand.Rand
	before, after, sources, control string
}

const randomNames = 30

// relation is mostly met. dose3 lets a Provides without a version meet a bound, so virtual names get none.
func (g randomUpload) relation(isConflict bool) string {
	name := fmt.Sprint("p", g.IntN(randomNames))
	switch n := g.IntN(20); {
	case n < 2:
		return fmt.Sprint("virtual", g.IntN(3))
	case n < 5:
		return name + " (<< 3)"
	case n < 6 || n < 12 && isConflict:
		return name + " (>= 3)"
	case n < 8:
		return name + " (= 2)"
	}
	return name
}

func (g randomUpload) clause(field string) string {
	switch {
	case field == "Provides":
		return fmt.Sprint("virtual", g.IntN(3))
	case field != "Depends":
		return g.relation(true)
	case g.IntN(3) == 0:
		return g.relation(false) + " | " + g.relation(false)
	}
	return g.relation(false)
}

func (g randomUpload) binary(name, source, version string) binary {
	b := binary{name, source, version, map[string][]string{}}
	for _, field := range []string{"Depends", "Depends", "Provides", "Conflicts", "Breaks"} {
		if g.IntN(map[string]int{"Depends": 2, "Provides": 4, "Conflicts": 14, "Breaks": 14}[field]) == 0 {
			b.fields[field] = append(b.fields[field], g.clause(field))
		}
	}
	if g.IntN(60) == 0 {
		b.fields["Essential"] = []string{"yes"}
	}
	return b
}

func newRandomUpload(seed int) randomUpload {
	g := randomUpload{Rand: rand.New(rand.NewPCG(uint64(seed), 21)), control: "Source: own\n"}
	essential := binary{"build-essential", "build-essential", "1", map[string][]string{"Depends": {g.relation(false) + " | " + g.relation(false)}}}
	before, after := []binary{essential}, []binary{essential}
	upload := func(b binary) {
		after = append(after, b)
		g.control += fmt.Sprintf("\nPackage: %s\nArchitecture: any\n%s", b.name, b.relations())
	}

	upload(g.binary("fresh", "own", "3"))
	for i := range randomNames {
		name := fmt.Sprint("p", i)
		if i >= 4 {
			b := g.binary(name, "other-"+name, "2")
			before, after = append(before, b), append(after, b)
			continue
		}

		// The upload takes over one name from another source, and drops or changes its own packages.
		old := g.binary(name, []string{"other", "own", "own", "own"}[i], "2")
		before = append(before, old)
		if i > 0 && g.IntN(5) == 0 {
			continue
		}
		next := binary{name, "own", "3", maps.Clone(old.fields)}
		switch field := []string{"Depends", "Provides", "Conflicts", "Breaks"}[g.IntN(4)]; g.IntN(3) {
		case 0:
			next.fields[field] = append(slices.Clone(next.fields[field]), g.clause(field))
		case 1:
			delete(next.fields, field)
		}
		upload(next)
	}

	for i := range 15 {
		g.sources += fmt.Sprintf("Package: s%d\nVersion: 1\nArchitecture: any\nBuild-Depends: %s, %s\n", i, g.clause("Depends"), g.clause("Depends"))
		if g.IntN(4) == 0 {
			g.sources += "Build-Conflicts: " + g.relation(true) + "\n"
		}
		g.sources += "\n"
	}
	g.before, g.after = packagesOf(before), packagesOf(after)
	return g
}

// check compares the impact with the verdicts that an oracle gives on the whole archive, before and after.
// It returns how many packages break.
func (g randomUpload) check(t *testing.T, verdicts func(packages string) map[string]bool) int {
	t.Helper()
	var want, got []string
	before := verdicts(g.before)
	for name, isInstallable := range verdicts(g.after) {
		if before[name] && !isInstallable {
			want = append(want, name)
		}
	}

	source := open(map[string]string{"control": g.control, "changelog": changelogOf("own", "3")}, nil)
	found, _, err := suiteOf(g.before, g.sources, "").Impact(t.Context(), []*analysis.Document{source}, analysis.SolveOptions{Target: amd64})
	if err != nil {
		t.Fatal(err)
	}
	for _, b := range found {
		for _, s := range b.Broken {
			got = append(got, s.Package)
		}
		if !regexp.MustCompile(`^(p[0-3]|fresh) `).MatchString(b.Cause) {
			t.Errorf("the cause %q of %v is none of the source's packages\n%s\n%s", b.Cause, b.Broken, g.control, g.before)
		}
	}
	slices.Sort(want)
	slices.Sort(got)
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-oracle +impact):\n%s\n%s\n%s\n%s", diff, g.control, g.before, g.sources)
	}
	return len(want)
}

var doseReport = regexp.MustCompile(`package: (\S+)\n(?: +\S+: .*\n)*? +status: (\w+)`)

func TestImpactAgreesWithDose(t *testing.T) {
	distcheck, buildcheck := testenv.Program(t, "dose-distcheck"), testenv.Program(t, "dose-builddebcheck")
	write := func(text string) string {
		path := filepath.Join(t.TempDir(), "list")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}

	broken := 0
	for seed := range *doseUploads {
		g := newRandomUpload(seed)
		broken += g.check(t, func(packages string) map[string]bool {
			verdicts, path := map[string]bool{}, write(packages)
			for _, args := range [][]string{{distcheck, "deb://" + path}, {buildcheck, path, write(g.sources)}} {
				output, err := exec.Command(args[0], append([]string{"-f", "-s", "--deb-native-arch=amd64"}, args[1:]...)...).Output()
				if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || exit.ExitCode() != 1) {
					t.Fatalf("%v: %v", args, err)
				}
				for _, match := range doseReport.FindAllStringSubmatch(string(output), -1) {
					verdicts[match[1]] = match[2] == "ok"
				}
			}
			return verdicts
		})
	}
	if t.Logf("%d uploads break %d packages", *doseUploads, broken); broken < *doseUploads {
		t.Errorf("only %d packages break, which proves little", broken)
	}
}

// TestImpactMissesNothing shows that what is not solved again could not have broken.
func TestImpactMissesNothing(t *testing.T) {
	options := analysis.SolveOptions{Target: amd64}
	for seed := range *resolveUploads {
		g := newRandomUpload(seed)
		g.check(t, func(packages string) map[string]bool {
			verdicts, suite := map[string]bool{}, suiteOf(packages, "", "")
			record := func(batch analysis.SolveBatch, err error) bool {
				for _, s := range testenv.Must(batch, err).Solve() {
					verdicts[s.Package] = s.Verdict == analysis.Installable
				}
				return true
			}
			suite.SolvePackages(nil, options)(record)
			suite.SolveSources(listOf(g.sources)[0], options)(record)
			return verdicts
		})
	}
}
