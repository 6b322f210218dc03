// Package rules holds the checks on control files, and their fixes.
// Package check defines what a rule is, and runs it.
//
// Each rule is a value directly above its function, in the file for its subject, and has a
// line in list.go. The shared_*.go files hold the helpers that several subjects use.
package rules

import (
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// The names that nearly every rule uses.
type (
	Rule       = check.Rule
	Pass       = check.Pass
	FilePass   = check.FilePass
	SourcePass = check.SourcePass
	Finding    = check.Finding
	Fix        = check.Fix
	Span       = control.Span
	TextSpan   = control.TextSpan
	Edit       = control.Edit
)

// The severities that a rule may have.
const (
	Error   = check.Error
	Warning = check.Warning
	Hint    = check.Hint
	// Off is for a rule that few would act on. It is reported when the user asks for it by name,
	// and unasked only for the findings that it gives another severity. A rule of hints may turn single findings Off.
	Off = check.Off
)

// Sets of roles that many rules select.
const (
	// sourceTreeRoles are the stanzas of debian/control.
	sourceTreeRoles = control.Source | control.Binary
	// packageRoles are the stanzas in which people describe a binary package.
	packageRoles = control.Binary | control.Built | control.Equivs
	// describedRoles are the stanzas in which people write a Description.
	describedRoles = control.Source | packageRoles
)

// A Family is a group of rules, and a section of their documentation.
type Family struct {
	Title string
	Rules []*Rule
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
