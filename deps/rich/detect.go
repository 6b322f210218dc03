package rich

import (
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// maxClauseLen keeps Detect cheap on a huge broken field.
const maxClauseLen = 32 << 10

// Detect reports whether one clause of a control field is written in another dialect,
// and if so parses it.
//
// It is false for valid Debian syntax, except for terms like <!profile.stage1>, which
// still parse but no longer name a profile. It is also false for a simple typo, such as
// a missing comma or `[amd64, i386]`, and for a clause longer than 32 KiB.
func Detect(clauseText string) (*Expr, bool) {
	// No dialect leaves a parenthesis open, as a clause does while it is typed.
	if len(clauseText) > maxClauseLen || strings.Count(clauseText, "(") != strings.Count(clauseText, ")") {
		return nil, false
	}

	// The first dialect that parses the text wins.
	candidates := []Dialect{DpkgExtended, Profiles2013, RPM, Gentoo}
	if strings.Contains(clauseText, "profile.") {
		candidates = []Dialect{Profiles2013, DpkgExtended, RPM, Gentoo}
	}
	if _, err := deps.Parse(clauseText, deps.Options{Build: true, Tests: true}); err == nil {
		if candidates[0] != Profiles2013 {
			return nil, false
		}
		candidates = candidates[:1]
	}

	for _, d := range candidates {
		p := parser{text: clauseText, detecting: true}
		e := p.expression(d)
		if p.tooDeep {
			return &Expr{dialect: d, items: []*node{opaque("an expression too deep to follow",
				fmt.Sprintf("the expression nests more than %d levels deep", maxDepth), "write it with fewer levels")}}, true
		}
		if p.err == nil && p.foreign && e.namesPackages() {
			return e, true
		}
	}
	return nil, false
}

// namesPackages reports whether e plausibly names packages. It rejects fragments left by
// a stray comma, such as "(1.0)" and "!amd64", and mistyped substitution variables,
// such as "(misc:Depends)".
func (e *Expr) namesPackages() bool {
	packages, plausible := 0, true
	e.root().walk(func(n *node) {
		if n.kind == packageKind {
			packages++
			r := n.pkg.relation(n.pkg.symbolic)
			plausible = plausible && strings.Trim(r.Name, "0123456789.-+:") != "" && !arch.IsKnown(r.Name) &&
				r.Qualifier == strings.ToLower(r.Qualifier)
		}
	})
	return packages > 0 && plausible
}
