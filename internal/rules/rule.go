// Package rules holds the checks on control files, and their fixes.
package rules

import (
	"fmt"
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// A Rule is one check. Its documentation is generated from this value.
type Rule struct {
	Code     string
	Severity Severity
	// Summary is one line, without a full stop. Explanation is markdown: why it matters,
	// and what the fix does.
	Summary, Explanation string
	// Example is a piece of a file that the rule reports. ExamplePath defaults to debian/control.
	Example, ExamplePath string

	// Stanza checks a stanza that has one of Roles, or any stanza, even one without
	// fields, if Roles is zero. Its findings are kept until that stanza is edited.
	Stanza func(*Pass)
	Roles  control.Role
	// File checks what no single stanza shows. It runs at each keystroke, so keep it lean.
	// It does not run on indexes.
	File func(*FilePass)
}

// A Family is a group of rules, and a section of their documentation.
type Family struct {
	Title string
	Rules []*Rule
}

// Families returns every rule, grouped. Fix-all takes them in this order.
func Families() []Family {
	return []Family{
		{"Syntax", syntaxRules},
		{"Relations", relationRules},
		{"Relations in context", contextRules},
		{"Structure", structureRules},
		{"Values", valueRules},
		{"Descriptions", descriptionRules},
		{"Tests", testRules},
	}
}

// All returns every rule. The slice is shared.
var All = sync.OnceValue(func() []*Rule {
	var all []*Rule
	for _, family := range Families() {
		all = append(all, family.Rules...)
	}
	return all
})

// Codes returns the code of every rule.
func Codes() []string {
	var codes []string
	for _, rule := range All() {
		codes = append(codes, rule.Code)
	}
	return codes
}

// ByCode finds a rule, or returns nil.
func ByCode(code string) *Rule {
	if i := slices.IndexFunc(All(), func(rule *Rule) bool { return rule.Code == code }); i >= 0 {
		return All()[i]
	}
	return nil
}

// A Severity says how much a finding matters. The lower is the worse, as in LSP.
type Severity uint8

// The severities. Off is only for settings.
const (
	Error Severity = iota + 1
	Warning
	Information
	Hint
	Off
)

var severityNames = []string{Error: "error", Warning: "warning", Information: "information", Hint: "hint", Off: "off"}

func (s Severity) String() string { return severityNames[s] }

// ParseSeverity is the inverse of [Severity.String].
func ParseSeverity(name string) (Severity, error) {
	if i := slices.Index(severityNames, name); i > 0 {
		return Severity(i), nil
	}
	return 0, fmt.Errorf("%q is not a severity: use error, warning, information, hint or off", name)
}
