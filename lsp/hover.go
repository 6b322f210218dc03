package lsp

import (
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

func (s *server) hover(params *protocol.HoverParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	return snap.answer(func() (any, error) {
		format := markup(s.client.TextDocument.Hover.ContentFormat)
		hover, found := snap.Hover(snap.offset(params.Position), analysis.HoverOptions{Markdown: format == protocol.MarkupKindMarkdown})
		if !found {
			return nil, nil
		}
		return &protocol.Hover{Contents: protocol.MarkupContent{Kind: format, Value: hover.Text}, Range: new(snap.rangeOf(hover.Span))}, nil
	})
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
	return mapped(snap.InlayHints(snap.span(params.Range)), func(hint analysis.InlayHint) inlayHint {
		return inlayHint{snap.position(hint.Offset), hint.Label, hint.Tooltip, true}
	}), nil
}
