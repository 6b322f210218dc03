package hover

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
)

// substvarValue says what the changelog or debian/rules gives a substvar, and reports whether either does.
func (h *hover) substvarValue(name string) bool {
	folder := h.File.Folder
	if !h.Role.Is(control.Source | control.Binary) {
		return false
	}

	var lines []string
	for _, setting := range folder.Rules.Substvars {
		const maxLines = 10
		if setting.Name == name && len(lines) < maxLines {
			lines = append(lines, strings.Join(strings.Fields(setting.Line), " "))
		}
	}
	if lines != nil {
		h.Say("%s sets it:", markup.Code("debian/rules"))
		h.CodeBlock(slices.Compact(lines))
		return true
	}

	value := string(folder.Changelog.Version)
	switch name {
	case "source:Version":
	case "binary:Version":
		value = string(folder.BinaryVersion())
	case "source:Upstream-Version":
		if _, _, revision := folder.Changelog.Version.Split(); revision != "" {
			value = strings.TrimSuffix(value, "-"+revision)
		}
	default:
		return false
	}
	if value != "" {
		h.Say("By %s it is %s.", markup.Code("debian/changelog"), markup.Code(value))
	}
	return value != ""
}

// testToken explains "@" and its kin, with what they stand for if debian/control is known.
func (h *hover) testToken(token *control.Value) {
	h.SayBelow("%s", markup.Prose(token.Doc))
	source := h.File.Source
	if source == h.File || source.Outline.Broken {
		return
	}

	var items []string
	seen := map[string]bool{}
	addClauses := func(s *control.Stanza, fields ...string) {
		for _, name := range fields {
			if f := s.Field(name); f != nil {
				for _, clause := range f.Relations.Reduce(h.File.World) {
					// autopkgtest has no value for a substvar.
					if text := clause.String(); !strings.Contains(text, "${") && !seen[text] {
						items, seen[text] = append(items, text), true
					}
				}
			}
		}
	}
	for _, s := range source.All() {
		switch {
		case token.Name == "@builddeps@" && s.Role == control.Source:
			addClauses(s, "Build-Depends", "Build-Depends-Indep", "Build-Depends-Arch")
		case token.Name == "@recommends@" && s.Role == control.Binary:
			addClauses(s, "Recommends")
		case token.Name == "@" && source.IsTested(s) && s.ExistsIn(h.File.World):
			items = append(items, s.Value("Package"))
		}
	}

	if items == nil {
		h.Say("%s, %s has none.", h.yourTarget(), markup.Code("debian/control"))
		return
	}
	h.Say("%s, %s has:", h.yourTarget(), markup.Code("debian/control"))
	h.CodeBlock(phrase.AtMost(maxListed, items))
}
