package toolchain

import (
	"flag"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

var (
	mutantCount = flag.Int("mutants", 140, "how many files to try")
	seed        = flag.Uint64("seed", 1, "the seed of the mutations")
	wrapper     = flag.String("wrapper", "", "a command that runs its arguments where other versions of the tools are; it must see the same temporary folder")
	cacheFolder = flag.String("cache", "", "a folder that keeps the tools' verdicts between runs")
)

func TestAgreementWithTools(t *testing.T) {
	for _, program := range []string{"dpkg-source", "dh", "autopkgtest", "equivs-build"} {
		testenv.Program(t, program)
	}
	valid := testenv.Must(txtar.ParseFile(testdata + "valid.txtar")).Files
	mutants := makeMutants(valid)

	tally := map[string]int{}
	for i, v := range verdicts(t, mutants, string(valid[0].Data)) {
		m := mutants[i]
		found := testenv.Must(testenv.Must(analysis.Open(m.text, analysis.Options{Path: m.path})).Findings())
		outcome, agrees := compare(m, v, found)
		if i >= len(valid) {
			tally[outcome]++
		}
		if !agrees || i < len(valid) && outcome != "accepted, without an error" {
			t.Errorf("%s with %q: %s\n\ttools: %s\n\tfound: %s", m.path, m.change, outcome, v, describe(found))
		}
	}
	for _, outcome := range slices.Sorted(maps.Keys(tally)) {
		t.Logf("%5d %s", tally[outcome], outcome)
	}
}

// makeMutants returns the valid files themselves, and then distinct mutants of each in turn.
func makeMutants(valid []txtar.File) []mutant {
	var mutants []mutant
	for _, file := range valid {
		mutants = append(mutants, mutant{path: file.Name, text: string(file.Data)})
	}
	r := rand.New(rand.NewPCG(*seed, 0))
	seen := map[string]bool{}
	for len(seen) < *mutantCount {
		file := valid[len(seen)%len(valid)]
		if m := mutate(r, file.Name, string(file.Data)); !seen[m.text] {
			seen[m.text] = true
			mutants = append(mutants, m)
		}
	}
	return mutants
}

// forbiddenByPolicy has the rules that may give an error where the tools let a file pass,
// each with the section of Debian Policy that forbids what it reports.
var forbiddenByPolicy = map[string]string{
	"syntax-error": "5.1", "duplicate-field": "5.1", "multiline-field": "5.1", "indented-field": "5.6.8 and 7.1",
	"value-on-next-line": "5.1", "non-breaking-space": "5.1",
	"misplaced-field": "5.2", "required-field": "5.2 and 5.3", "unknown-field": "5.2 and 5.3, for a mandatory field",
	"bad-package-name": "5.6.1", "malformed-contact": "5.6.2", "bad-version-number": "5.6.12", "invalid-rules-requires-root": "5.6.31",
	"bad-architecture-list": "5.6.8", "too-many-architectures": "5.6.8", "arch-wildcard-in-binary-package": "5.6.8",
	"unknown-multi-arch-value": "5.6.34", "illegal-multi-arch-value": "5.6.34",
	"relation-syntax": "7.1", "foreign-syntax": "7.1", "mixed-negation": "7.1", "unexpanded-substvar": "7.1 and 5.6.8",
}

func compare(m mutant, v verdict, found []analysis.Finding) (outcome string, agrees bool) {
	var hasError, hasWarning, isTemplate, exceedsPolicy bool
	for _, f := range found {
		hasError = hasError || f.Severity == analysis.Error
		hasWarning = hasWarning || f.Severity == analysis.Warning
		isTemplate = isTemplate || f.Code == "unexpanded-template"
		exceedsPolicy = exceedsPolicy || f.Severity == analysis.Error && forbiddenByPolicy[f.Code] == ""
	}

	switch {
	case v.isRefusal() && hasError:
		return "refused, with an error", true
	case v.isRefusal() && isTemplate:
		return "refused, reported as a template", true
	case v.isRefusal() && strings.Contains(m.change, unsetSubstvar) && strings.Contains(string(v), "files list"):
		return "refused, for a substvar that a build would set", true
	case v.isRefusal():
		return "refused, without an error", false
	case v != accepted && (hasError || hasWarning):
		return "skipped, with an error or a warning", true
	case v != accepted:
		return "skipped, unreported", false
	case exceedsPolicy:
		return "accepted, with an error beyond Policy", false
	case hasError:
		return "accepted, with an error by Policy", true
	}
	return "accepted, without an error", true
}

func describe(found []analysis.Finding) string {
	var lines []string
	for _, f := range found {
		if f.Severity == analysis.Error || f.Severity == analysis.Warning {
			lines = append(lines, f.Severity.String()+" "+f.Code+": "+f.Message)
		}
	}
	return strings.Join(lines, "; ")
}
