// Package rules holds the checks on control files, and their fixes.
// Package check defines what a rule is, and runs it.
package rules

import (
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// The names that nearly every rule uses.
type (
	Rule     = check.Rule
	Pass     = check.Pass
	FilePass = check.FilePass
	Finding  = check.Finding
	Fix      = check.Fix
	Span     = control.Span
	TextSpan = control.TextSpan
	Edit     = control.Edit
)

// The severities that a rule may have.
const (
	Error   = check.Error
	Warning = check.Warning
	Hint    = check.Hint
)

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
