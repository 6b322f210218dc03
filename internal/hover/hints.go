package hover

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// An InlayHint is a few words that an editor shows inside the text. Label and Tooltip are plain text.
type InlayHint struct {
	Offset         int
	Label, Tooltip string
}

// An addHint takes an offset in the stanza.
type addHint func(offset int, label, tooltip string)

// collectHints returns, in order, the hints within a span that a function finds in each stanza.
func collectHints(file *view.File, span deb822.Span, find func(*control.Stanza, addHint)) (hints []InlayHint) {
	for origin, s := range file.In(span) {
		find(s, func(offset int, label, tooltip string) {
			if span.Touches(origin+offset) && len(hints) < view.MaxItems {
				hints = append(hints, InlayHint{origin + offset, printable.Line(label, view.MaxLabelLen), printable.Line(tooltip, view.MaxQuoteLen)})
			}
		})
	}
	slices.SortStableFunc(hints, func(a, b InlayHint) int { return a.Offset - b.Offset })
	return hints
}

// eachRelation visits the relations of a stanza that parsed.
func eachRelation(s *control.Stanza, visit func(*control.Field, *deps.Relation)) {
	for i := range s.Fields {
		for _, clause := range s.Fields[i].Relations {
			for j := 0; j < len(clause.Alternatives) && !clause.Broken; j++ {
				visit(&s.Fields[i], &clause.Alternatives[j])
			}
		}
	}
}

// InlayHints returns the hints that show what does not apply to the target.
func InlayHints(file *view.File, span deb822.Span) []InlayHint {
	target := file.World
	return collectHints(file, span, func(s *control.Stanza, add addHint) {
		if !s.ExistsIn(target) {
			if name, scope := s.NameField(), s.Scope(); name != nil {
				reason := whyNot(deps.Relation{Arches: scope.Arches, Profiles: scope.Profiles}, target)
				add(view.ContentSpan(s, name).End, reason, "This stanza is left out for your target ("+phrase.World(target)+").")
			}
			return
		}
		eachRelation(s, func(f *control.Field, r *deps.Relation) {
			if reason := whyNot(*r, target); reason != "" {
				add(f.At(r.Span).End, reason, "This does not apply to your target ("+phrase.World(target)+").")
			}
		})
	})
}

// VersionHints returns the hints that show the version of a package in each suite. They are for
// the relations that apply to the main target, so that no relation has two hints.
func VersionHints(file *view.File, span deb822.Span) []InlayHint {
	// The first target of a suite has its main architecture.
	var targets []*suite.Target
	for _, t := range withSuites(file.Targets) {
		if !slices.ContainsFunc(targets, t.IsInSuiteOf) {
			targets = append(targets, t)
		}
	}
	if targets == nil {
		return nil
	}

	return collectHints(file, span, func(s *control.Stanza, add addHint) {
		if !s.ExistsIn(file.World) {
			return
		}
		eachRelation(s, func(f *control.Field, r *deps.Relation) {
			isSibling := s.Role != control.Source && file.Source.Outline.Binary(r.Name) != nil
			if !isSibling && !f.Spec.Relation.Options.Exact && !view.NamesSources(f) && r.AppliesIn(file.World) {
				if label, tooltip := versionsOf(r.Name, targets, f.Spec.Relation.Options.Build); label != "" {
					add(f.At(r.Span).End, label, tooltip)
				}
			}
		})
	})
}

// versionsOf returns no label if no suite has a real package of the name with a known version.
func versionsOf(name string, targets []*suite.Target, forBuild bool) (label, tooltip string) {
	const none = "none"
	var versions, phrases []string
	for _, t := range targets {
		newest := none
		if offers := t.OffersFor(t.Suite, name, forBuild); suite.HasRealPackage(offers) {
			newest = cmp.Or(string(offers[0].Version), unknownVersion)
		} else if len(offers) > 0 {
			newest = "virtual"
		}
		versions, phrases = append(versions, newest), append(phrases, newest+" in "+t.Suite.Name+" on "+t.World.Arch)
	}

	if !slices.ContainsFunc(versions, func(v string) bool { return v != none && v != "virtual" && v != unknownVersion }) {
		return "", ""
	}
	if len(slicesx.Unique(versions)) == 1 {
		versions = versions[:1]
	}
	return strings.Join(versions, " / "), name + ": " + strings.Join(phrases, ", ")
}
