package lsp

import (
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

func (s *server) hover(params *protocol.HoverParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	offset := snap.offset(params.Position)
	shown := s.findingsShownAt(snap, offset)
	return snap.answer(func() (any, error) {
		format := markup(s.client.TextDocument.Hover.ContentFormat)
		hover, found := snap.Hover(offset, analysis.HoverOptions{Markdown: format == protocol.MarkupKindMarkdown, Shown: shown})
		if !found {
			return nil, nil
		}
		return &protocol.Hover{Contents: protocol.MarkupContent{Kind: format, Value: hover.Text}, Range: new(snap.rangeOf(hover.Span))}, nil
	})
}

// findingsShownAt returns the related information that the client shows in the same window as a hover.
func (s *server) findingsShownAt(snap *snapshot, offset int) string {
	if !s.client.TextDocument.PublishDiagnostics.RelatedInformation || !s.client.experimental().HoverShowsDiagnostics {
		return ""
	}
	var shown strings.Builder
	for _, f := range snap.open.slow.shown {
		if f.Span.Start <= offset && offset <= f.Span.End {
			shown.WriteString(f.Message + "\n")
			for _, related := range f.Related {
				shown.WriteString(related.Message + "\n")
			}
		}
	}
	return shown.String()
}

type inlayHintParams struct {
	TextDocument protocol.TextDocumentIdentifier
	Range        protocol.Range
}

type inlayHint struct {
	Position    protocol.Position `json:"position"`
	Label       string            `json:"label"`
	Tooltip     string            `json:"tooltip"`
	PaddingLeft bool              `json:"paddingLeft"`
}

func (s *server) inlayHints(params *inlayHintParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	span, withVersions := snap.span(params.Range), s.settings.versionHints
	return snap.answer(func() (any, error) {
		hints := snap.InlayHints(span)
		if withVersions {
			hints = append(hints, snap.VersionHints(span)...)
		}
		return mapped(hints, func(hint analysis.InlayHint) inlayHint {
			return inlayHint{snap.position(hint.Offset), hint.Label, hint.Tooltip, true}
		}), nil
	})
}
