package analysis

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// A Severity says how much a finding matters. A lower one is worse, as in LSP.
type Severity uint8

// The severities. No finding is Off: it is for [Options.Severities] and [Rule.Severity].
const (
	Error Severity = iota + 1
	Warning
	Information
	Hint
	Off
)

var severityNames = []string{Error: "error", Warning: "warning", Information: "information", Hint: "hint", Off: "off"}

// String returns the name of s in lower case.
func (s Severity) String() string {
	if s < Error || s > Off {
		return fmt.Sprintf("Severity(%d)", uint8(s))
	}
	return severityNames[s]
}

// ParseSeverity is the inverse of [Severity.String].
func ParseSeverity(name string) (Severity, error) {
	if i := slices.Index(severityNames, name); i > 0 {
		return Severity(i), nil
	}
	return 0, fmt.Errorf("%q is not a severity: use error, warning, information, hint or off", name)
}

// A Rule describes one check.
type Rule struct {
	Code string
	// Severity is the default. Single findings may have another. A rule that is Off by default
	// is reported once [Options.Severities] gives it another severity.
	Severity Severity
	// Family is the title of a group of rules.
	Family string
	// Summary is one line without a full stop. Explanation is Markdown.
	Summary, Explanation string
	// Example is a text that the rule reports in a file at ExamplePath.
	Example, ExamplePath string
	// ExampleSuite is empty unless the rule needs [Options.Suite] or [Options.OldestSuite].
	// It is then a Packages index against which the rule reports Example.
	ExampleSuite string
	// ExampleContents is the Contents list of that suite, or empty.
	ExampleContents string
	// ExampleFiles is nil unless the rule needs the rest of debian/. It then has all the other files there, as in [Options.Files].
	ExampleFiles map[string]string
}

// OpenExample returns the example as a document, with the suite and the files that it needs.
func (r Rule) OpenExample() (*Document, error) {
	options := Options{Path: r.ExamplePath, Files: r.ExampleFiles, Folders: packaging.FoldersOf(r.ExampleFiles)}
	if r.Severity == Off {
		options.Severities = map[string]Severity{r.Code: Hint}
	}
	if r.ExampleSuite != "" {
		listOf := func(text string) []List {
			return []List{{Name: "the example's suite", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}}
		}
		suite, err := ReadSuite(SuiteOptions{Name: "stable", Packages: listOf(r.ExampleSuite), Contents: listOf(r.ExampleContents)})
		if err != nil {
			return nil, err
		}
		options.Suite, options.OldestSuite, options.Target.Arch = suite, suite, "amd64"
	}
	return Open(r.Example, options)
}

// Rules returns every rule, family by family.
func Rules() []Rule {
	var all []Rule
	for _, family := range rules.Families() {
		for _, rule := range family.Rules {
			all = append(all, Rule{
				Code: rule.Code, Severity: Severity(rule.Severity), Family: family.Title,
				Summary: rule.Summary, Explanation: rule.Explanation,
				Example: rule.Example, ExamplePath: cmp.Or(rule.ExamplePath, "debian/control"), ExampleSuite: rule.ExampleSuite,
				ExampleContents: rule.ExampleContents, ExampleFiles: maps.Clone(rule.ExampleFiles),
			})
		}
	}
	return all
}

// LookupRule returns the rule with the given code. Its error suggests a similar code, if there is one.
func LookupRule(code string) (Rule, error) {
	all := Rules()
	if i := slices.IndexFunc(all, func(rule Rule) bool { return rule.Code == code }); i >= 0 {
		return all[i], nil
	}
	if nearest := spelling.Nearest(code, rules.Codes()); nearest != "" {
		return Rule{}, fmt.Errorf("no rule has the code %q; did you mean %s?", code, nearest)
	}
	return Rule{}, fmt.Errorf("no rule has the code %q; deps-lsp explain lists them", code)
}
