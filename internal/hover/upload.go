package hover

import (
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/internal/upgrade"
)

// sinceSuite says what depends on the package of the stanza in the suite, and what changed since that version.
// It reports whether it had a suite to tell from.
func (h *hover) sinceSuite() bool {
	source, err := upgrade.Read(h.File.Kind, h.File.Stanzas, h.File.Outline, h.File.Folder)
	if err != nil || h.File.Suite() == nil {
		return false
	}
	u := source.On(h.File.Suite().Released(), h.File.World.Arch)
	p := u.Package(h.Name())
	if p == nil {
		return false
	}

	h.Rule()
	if p.Old == nil {
		h.Say("%s does not have it yet.", u.Suite.Name)
		return true
	}
	h.Say("%s has %s%s.", u.Suite.Name, p.Old.Version, markup.If(p.Old.Source != u.Name, markup.Sprintf(", from the source %s", p.Old.Source)))
	if names := u.Dependents(p); len(names) > 0 {
		h.SayBelow("Needed there by %s.", someNames(names))
	} else {
		h.SayBelow("No package of another source depends on it there.")
	}
	if names := u.BuildUsers(p, sourcesOf(u.Suite)); len(names) > 0 {
		h.SayBelow("In the build relations of %s.", someNames(names))
	}

	if changes := u.Changes(p); len(changes) > 0 {
		const maxChanges = 20
		h.Say("Changed since %s:", p.Old.Version)
		h.CodeBlock(phrase.AtMost(maxChanges, changes))
	}
	return true
}

func someNames(names []string) markup.Text {
	const maxNames = 6
	return phrase.List(phrase.AtMost(maxNames, slicesx.Map(names, markup.Plain)), "and")
}

// sourcesOf does not let an editor's hover wait for a list.
func sourcesOf(s *suite.Suite) []*archive.Sources {
	if s.ForImpact == nil {
		return s.Sources.Get()
	}
	return s.Sources.IfRead()
}
