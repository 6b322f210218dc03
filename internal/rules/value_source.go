package rules

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

func checkRulesRequiresRoot(p *Pass) {
	f := literalField(p, "Rules-Requires-Root")
	if f == nil || f.Spec.Value(f.Value) != nil {
		return
	}
	if strings.Contains(f.Value, ",") {
		p.Report(f.ValueSpan(), "the keywords are parted by spaces, not commas").As(Warning)
		return
	}
	words := slices.Collect(f.Words())
	seen := map[string]bool{}
	for _, word := range words {
		switch isKeyword := strings.Contains(word.Text, "/"); {
		case seen[word.Text]:
			p.Report(word.Span, "`%s` is listed twice", word.Text)
		case isKeyword:
			checkRootKeyword(p, word)
		case len(words) > 1:
			p.Report(word.Span, "`%s` cannot be part of a list, which takes only keywords of the form `tool/case`", word.Text)
		default:
			reportRootValue(p, word)
		}
		seen[word.Text] = true
	}
}

func checkRootKeyword(p *Pass, word control.Item) {
	target, isTarget := strings.CutPrefix(word.Text, "dpkg/target/")
	switch {
	case isTarget && slices.Contains([]string{"clean", "build", "build-arch", "build-indep", "binary", "binary-arch", "binary-indep"}, target):
		p.Report(word.Span, "`dpkg/target/` is for targets of your own, not for `%s`", target)
	case !isTarget && strings.HasPrefix(word.Text, "dpkg/") && word.Text != "dpkg/target-subcommand":
		p.Report(word.Span, "dpkg's keywords are `dpkg/target-subcommand` and `dpkg/target/NAME`")
	}
}

func reportRootValue(p *Pass, word control.Item) {
	finding := p.Report(word.Span, "`%s` is not `no`, `binary-targets` or a keyword of the form `tool/case`", word.Text)
	meant := nearestValue(word.Text, []string{"no", "binary-targets", "yes"})
	if !strings.EqualFold(word.Text, meant) {
		finding.As(Warning)
	}
	if meant == "yes" {
		meant = "binary-targets"
	}
	if meant != "" {
		offerValue(finding, word.Span, meant)
	}
}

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

func checkStandardsVersionIsCurrent(p *Pass) {
	if f, age := standardsAge(p); age > 0 {
		offerValue(p.Report(f.ValueSpan(), "the current version of Policy is %s", control.StandardsVersion), f.ValueSpan(), control.StandardsVersion)
	}
}

func checkStandardsVersionIsReleased(p *Pass) {
	if f, age := standardsAge(p); age < 0 {
		p.Report(f.ValueSpan(), "the latest version of Policy known here is %s", control.StandardsVersion)
	}
}

func checkTestsuite(p *Pass) {
	const readyMade = "autopkgtest-pkg-"
	f := literalField(p, "Testsuite")
	if f == nil {
		return
	}
	for item := range f.Items() {
		if f.Spec.Value(item.Text) != nil {
			continue
		}
		known := currentValues(f.Spec.Values)
		nearest := nearestValue(item.Text, known)
		// With so long a prefix in common, only the rest tells a slip from a new suite.
		language, isReadyMade := strings.CutPrefix(item.Text, readyMade)
		if isReadyMade {
			for i := range known {
				known[i] = strings.TrimPrefix(known[i], readyMade)
			}
			if nearest = nearestValue(language, known); nearest != "" {
				nearest = readyMade + nearest
			}
		}
		switch {
		case strings.ContainsAny(item.Text, " \t\n"):
			p.Report(item.Span, "test suites are parted by commas")
		case isReadyMade && nearest == "":
			p.Report(item.Span, "`%s` is not a known test suite", item.Text).As(Hint)
		default:
			reportNearest(p, item.Span, nearest, "`%s` is not a known test suite", item.Text)
		}
	}
}

func checkPlainTestsuite(p *Pass) {
	if f := literalField(p, "Testsuite"); f != nil && f.Value == "autopkgtest" {
		reportNeedlessField(p, f, "dpkg-source adds `Testsuite: autopkgtest` itself when `debian/tests/control` exists")
	}
}
