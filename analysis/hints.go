package analysis

import (
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// An InlayHint is a few words that an editor shows inside the text. Label and Tooltip are plain text.
type InlayHint struct {
	Offset         int
	Label, Tooltip string
}

// InlayHints returns the hints within a span, in order. They show what does not apply to the
// target, and what a package inherits. There are at most 50,000.
func (d *Document) InlayHints(span Span) []InlayHint {
	var hints []InlayHint
	target := d.options.Target
	inherited := d.inheritedFields()
	for i, end := d.stanzasIn(span); i < end; i++ {
		s, origin := d.stanza(i)
		add := func(offset int, label, tooltip string) {
			if span.touches(origin+offset) && len(hints) < maxAnswerItems {
				hints = append(hints, InlayHint{origin + offset, printable.Line(label, maxLabelLen), printable.Line(tooltip, maxQuoteLen)})
			}
		}
		name := s.NameField()
		if scope := s.Scope(); s.ExistsIn(target) {
			restrictionHints(s, target, add)
		} else if name != nil {
			reason := whyNot(deps.Relation{Arches: scope.Arches, Profiles: scope.Profiles}, target)
			add(contentSpan(s, name).End, reason, "This stanza is left out for your target ("+phrase.World(target)+").")
		}
		for _, f := range inherited {
			if s.Role == control.Binary && name != nil && s.Field(f.Spec.Name) == nil {
				add(contentSpan(s, name).End, "inherits "+f.Spec.Name+": "+f.Value, "The source stanza sets this, and the package does not.")
			}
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

var inheritedSpecs = sync.OnceValue(func() []*control.Spec {
	return slices.DeleteFunc(control.Specs(), func(spec *control.Spec) bool { return !spec.Inherited })
})

func (d *Document) inheritedFields() (fields []*control.Field) {
	i := slices.IndexFunc(d.checked().summaries, func(s *check.Summary) bool { return s.Role == control.Source })
	for _, spec := range inheritedSpecs() {
		if i >= 0 && d.checked().stanzas[i].Value(spec.Name) != "" {
			fields = append(fields, d.checked().stanzas[i].Field(spec.Name))
		}
	}
	return fields
}
