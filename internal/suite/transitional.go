package suite

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/lazy"
)

// A Transition is what a transitional package leads to.
type Transition struct {
	// Depends are its dependencies, without their versions.
	Depends deps.List
	// Successor is the name of the only one, or empty.
	Successor string
}

// TransitionOf returns false unless the offers of a name are transitional packages. Other packages
// may provide the name too, but where a successor does, the name is still on its way out.
func TransitionOf(offers []Offer) (Transition, bool) {
	if !HasRealPackage(offers) || slices.ContainsFunc(offers, func(o Offer) bool { return !o.Provided && !IsTransitional(o.Package.Synopsis, o.Package.Section) }) {
		return Transition{}, false
	}

	var t Transition
	for _, c := range offers[0].Package.Depends() {
		var bare deps.Clause
		for _, r := range c.Alternatives {
			bare.Alternatives = append(bare.Alternatives, deps.Relation{Name: r.Name})
		}
		// dpkg is there for the maintainer scripts.
		if text := bare.String(); text != "dpkg" && !slices.ContainsFunc(t.Depends, func(c deps.Clause) bool { return c.String() == text }) {
			t.Depends = append(t.Depends, bare)
		}
	}
	if len(t.Depends) == 1 && len(t.Depends[0].Alternatives) == 1 {
		t.Successor = t.Depends[0].Alternatives[0].Name
	}

	// libpcap-dev calls itself transitional, but is the name that stays when libpcap0.8-dev gets another number.
	if name := offers[0].Package.Name; strings.HasSuffix(name, "-dev") && t.Successor != "" && withoutVersions(t.Successor) == name {
		return Transition{}, false
	}
	return t, true
}

// saysTransitional does not match "animated transitions" or "XHTML 1.0 Transitional DTD".
var saysTransitional = lazy.Regexp(`(?i)\btransition(n?al)?\b[\w /-]{0,24}(package|placeholder)\b|(^|[(\[]|- )(dummy )?transitional\b`)

// IsTransitional reports whether a package only eases an upgrade. It does not go by "dummy package" alone,
// which also describes libjpeg-dev: the name to depend on, which stands for the current implementation.
func IsTransitional(synopsis, section string) bool {
	synopsis = strings.ToLower(synopsis)
	mentions := strings.Contains(synopsis, "transition")
	if strings.HasSuffix(section, "oldlibs") && (mentions || strings.Contains(synopsis, "dummy")) {
		return true
	}
	return mentions && saysTransitional().MatchString(synopsis)
}
