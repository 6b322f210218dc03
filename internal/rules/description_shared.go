package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

var DuplicateShortDescription = &Rule{
	Code:        "duplicate-short-description",
	Severity:    Hint,
	Summary:     "A synopsis that two packages share",
	Explanation: "Package lists show only the name and the synopsis, so each should say what sets its package apart, such as `(documentation)`.",
	Example:     "Source: demo\n\nPackage: demo\nDescription: sound player\n\nPackage: demo-data\nDescription: sound player\n",
	Roles:       control.Binary,
	File:        checkSharedSynopses,
}

func checkSharedSynopses(p *FilePass) {
	reportSharedDescriptions(p, "synopsis", func(h control.DescriptionHashes) uint64 { return h.Synopsis })
}

var DuplicateLongDescription = &Rule{
	Code:        "duplicate-long-description",
	Severity:    Off,
	Summary:     "An extended description that two packages share",
	Explanation: "The usual form is a common text, followed by a paragraph on what this package holds.",
	Example:     "Source: demo\n\nPackage: demo\nDescription: player\n Plays sounds.\n\nPackage: demo-data\nDescription: data\n Plays sounds.\n",
	Roles:       control.Binary,
	File:        checkSharedExtendedDescriptions,
}

func checkSharedExtendedDescriptions(p *FilePass) {
	reportSharedDescriptions(p, "extended description", func(h control.DescriptionHashes) uint64 { return h.Extended })
}

// maxSharedDescriptions bounds the findings in a generated file, which may repeat hundreds of texts.
const maxSharedDescriptions = 10

// reportSharedDescriptions reports the first repeat of each text.
func reportSharedDescriptions(p *FilePass, part string, hashOf func(control.DescriptionHashes) uint64) {
	if p.Kind.IsTemplate() || p.Outline.Broken {
		return
	}

	const reported = -1
	firstWith, count := map[uint64]int{}, 0
	for i, s := range p.Stanzas() {
		hash := hashOf(s.DescriptionHashes)
		if hash == 0 {
			continue
		}
		first, isRepeat := firstWith[hash]
		if !isRepeat {
			firstWith[hash] = i
			continue
		}
		// A package that is there twice has a finding of its own.
		if first == reported || p.Stanza(first).Name() == s.Name() || s.IsUdeb(p.Outline.Source.Section) {
			continue
		}

		// Packages for different architectures never stand side by side in a list.
		if areArchVariants(s, p.Stanza(first)) {
			continue
		}
		firstWith[hash] = reported
		other := p.Stanza(first)
		p.Report(i, s.Field("Description").NameSpan(), "%s has the same %s; say what sets this package apart", other.Title(), part).
			Relate(p.Rebase(other.Field("Description").NameSpan(), first, i), "the same "+part)
		if count++; count == maxSharedDescriptions {
			return
		}
	}
}

// areArchVariants reports whether two packages each name architectures, and have no name in common.
func areArchVariants(a, b *control.Stanza) bool {
	first, second := strings.Fields(a.Value("Architecture")), strings.Fields(b.Value("Architecture"))
	isGeneral := func(name string) bool { return name == "all" || name == "any" || name == "linux-any" }
	if len(first) == 0 || len(second) == 0 || len(first) > maxGuesses || slices.ContainsFunc(slices.Concat(first, second), isGeneral) {
		return false
	}
	return !slices.ContainsFunc(first, func(name string) bool { return slices.Contains(second, name) })
}
