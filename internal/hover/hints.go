package hover

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// An InlayHint is a few words that an editor shows inside the text. Label and Tooltip are plain text.
type InlayHint struct {
	Offset         int
	Label, Tooltip string
}

// InlayHints returns the hints within a span, in order. They show what does not apply to the
// target.
func InlayHints(file *view.File, span deb822.Span) []InlayHint {
	var hints []InlayHint
	target := file.World
	for origin, s := range file.In(span) {
		add := func(offset int, label, tooltip string) {
			if span.Touches(origin+offset) && len(hints) < view.MaxItems {
				hints = append(hints, InlayHint{origin + offset, printable.Line(label, view.MaxLabelLen), printable.Line(tooltip, view.MaxQuoteLen)})
			}
		}
		name := s.NameField()
		if scope := s.Scope(); s.ExistsIn(target) {
			restrictionHints(s, target, add)
		} else if name != nil {
			reason := whyNot(deps.Relation{Arches: scope.Arches, Profiles: scope.Profiles}, target)
			add(view.ContentSpan(s, name).End, reason, "This stanza is left out for your target ("+phrase.World(target)+").")
		}
	}
	slices.SortStableFunc(hints, func(a, b InlayHint) int { return a.Offset - b.Offset })
	return hints
}

func restrictionHints(s *control.Stanza, target deps.World, add func(offset int, label, tooltip string)) {
	for i := range s.Fields {
		f := &s.Fields[i]
		for _, clause := range f.Relations {
			for _, r := range clause.Alternatives {
				if reason := whyNot(r, target); reason != "" && !clause.Broken {
					add(f.At(r.Span).End, reason, "This does not apply to your target ("+phrase.World(target)+").")
				}
			}
		}
	}
}
