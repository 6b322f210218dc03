package rules

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// A policyVersion is the three numbers that count in a Standards-Version.
type policyVersion [3]int

var currentPolicy, _ = parsePolicyVersion(control.StandardsVersion)

// lastPolicyPatch gives the last release in each finished series of Policy.
var lastPolicyPatch = map[[2]int]int{
	{0, 2}: 1, {2, 0}: 1, {2, 1}: 3, {2, 2}: 0, {2, 3}: 0, {2, 4}: 1, {2, 5}: 1,
	{3, 0}: 1, {3, 1}: 1, {3, 2}: 1, {3, 5}: 10, {3, 6}: 2, {3, 7}: 3, {3, 8}: 4, {3, 9}: 8,
	{4, 0}: 1, {4, 1}: 5, {4, 2}: 1, {4, 3}: 0, {4, 4}: 1, {4, 5}: 1, {4, 6}: 2,
}

func parsePolicyVersion(text string) (v policyVersion, ok bool) {
	count := 0
	for part := range strings.SplitSeq(text, ".") {
		n, err := strconv.Atoi(part)
		if err != nil || !isWholeNumber(part) {
			return v, false
		}
		if count < len(v) {
			v[count] = n
		}
		count++
	}
	return v, count == 3 || count == 4
}

// age is positive for a version older than the current one, and negative for a newer.
func (v policyVersion) age() int { return slices.Compare(currentPolicy[:], v[:]) }

func (v policyVersion) mayExist() bool {
	last, finished := lastPolicyPatch[[2]int(v[:2])]
	return finished && v[2] <= last || slices.Compare(v[:2], currentPolicy[:2]) >= 0
}

var InvalidStandardsVersion = &Rule{
	Code:        "invalid-standards-version",
	Severity:    Warning,
	Summary:     "A `Standards-Version` that Policy never had",
	Explanation: "The value is a released version of Debian Policy, in three or four numbers.",
	Example:     "Source: demo\nStandards-Version: 4.7\n",
	Roles:       control.Source | control.Equivs,
	Stanza:      checkStandardsVersionExists,
}

func checkStandardsVersionExists(p *Pass) {
	f := literalField(p, "Standards-Version")
	if f == nil {
		return
	}
	if v, ok := parsePolicyVersion(f.Value); !ok {
		finding := p.Report(f.ValueSpan(), "a version of Policy has three or four numbers, as in `%s`", control.StandardsVersion)
		if v, ok := parsePolicyVersion(f.Value + ".0"); ok && v.mayExist() {
			offerValue(finding, f.ValueSpan(), f.Value+".0")
		}
	} else if !v.mayExist() {
		p.Report(f.ValueSpan(), "Policy never had a version %s; the current one is %s", f.Value, control.StandardsVersion)
	}
}

// standardsAge returns the Standards-Version and its age, which is 0 unless it is valid.
func standardsAge(p *Pass) (*control.Field, int) {
	if f := literalField(p, "Standards-Version"); f != nil {
		if v, ok := parsePolicyVersion(f.Value); ok && v.mayExist() {
			return f, v.age()
		}
	}
	return nil, 0
}

var OutOfDateStandardsVersion = &Rule{
	Code:        "out-of-date-standards-version",
	Severity:    Hint,
	Summary:     "A `Standards-Version` older than " + control.StandardsVersion,
	Explanation: "The field claims that the package complies, so only the editor offers the fix. Go through Policy's upgrading checklist first." + onlyForDebianNote,
	Example:     "Source: demo\nStandards-Version: 4.6.2\n",
	Roles:       control.Source,
	Stanza:      checkStandardsVersionIsCurrent,
}

func checkStandardsVersionIsCurrent(p *Pass) {
	if f, age := standardsAge(p); age > 0 {
		finding := p.Report(f.ValueSpan(), "the current version of Policy is %s", control.StandardsVersion)
		keepForEditor(offerValue(onlyForDebian(p, finding), f.ValueSpan(), control.StandardsVersion))
	}
}

var NewerStandardsVersion = &Rule{
	Code:        "newer-standards-version",
	Severity:    Hint,
	Summary:     "A `Standards-Version` newer than " + control.StandardsVersion,
	Explanation: "Either it is a typo, or Policy has had a release since this version of deps-lsp.",
	Example:     "Source: demo\nStandards-Version: 47.0.0\n",
	Roles:       control.Source,
	Stanza:      checkStandardsVersionIsReleased,
}

func checkStandardsVersionIsReleased(p *Pass) {
	if f, age := standardsAge(p); age < 0 {
		p.Report(f.ValueSpan(), "the latest version of Policy known here is %s", control.StandardsVersion)
	}
}
