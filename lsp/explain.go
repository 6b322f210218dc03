package lsp

import (
	"encoding/json"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

func (s *server) hover(_ *glsp.Context, params *protocol.HoverParams) (*protocol.Hover, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	format := markup(s.client.TextDocument.Hover.ContentFormat)
	text, span := snap.Hover(snap.offset(params.Position), s.env(format))
	if text == "" {
		return nil, nil
	}
	return &protocol.Hover{Contents: protocol.MarkupContent{Kind: format, Value: text}, Range: new(snap.rangeOf(span))}, nil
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
	return mapped(snap.Hints(snap.span(params.Range), s.settings.target), func(hint analysis.Hint) inlayHint {
		return inlayHint{snap.position(hint.Offset), hint.Label, hint.Tooltip, true}
	}), nil
}

func (s *server) allTokens(_ *glsp.Context, params *protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	return snap.encodeTokens(snap.Tokens(analysis.Span{End: snap.Len()}, s.settings.target)), nil
}

func (s *server) tokensInRange(_ *glsp.Context, params *protocol.SemanticTokensRangeParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	return snap.encodeTokens(snap.Tokens(snap.span(params.Range), s.settings.target)), nil
}

// encodeTokens gives each place relative to the one before, as the protocol asks.
func (m *mapper) encodeTokens(tokens []analysis.Token) *protocol.SemanticTokens {
	data := make([]protocol.UInteger, 0, 5*len(tokens))
	var last protocol.Position
	for _, token := range tokens {
		r := m.rangeOf(token.Span)
		if r.Start.Line != last.Line {
			last.Character = 0
		}
		data = append(data, r.Start.Line-last.Line, r.Start.Character-last.Character, r.End.Character-r.Start.Character,
			protocol.UInteger(token.Kind-1), protocol.UInteger(token.Modifiers))
		last = r.Start
	}
	return &protocol.SemanticTokens{Data: data}
}

// targets answers depsLsp/targets, from which an editor builds its picker. The document is optional.
func (s *server) targets(raw json.RawMessage) (any, error) {
	var params struct {
		TextDocument protocol.TextDocumentIdentifier
	}
	if isObject(raw) {
		if err := json.Unmarshal(raw, &params); err != nil {
			return nil, invalidParams(err)
		}
	}
	d := analysis.Open("", "")
	if snap, _ := s.snapshot(params.TextDocument); snap != nil {
		d = snap.Document
	}
	arches, profiles := d.Targets()
	described := func(describe func(string) string) func(string) object {
		return func(name string) object { return object{"name": name, "description": describe(name)} }
	}
	return object{
		"hostArch": s.settings.target.Arch, "buildProfiles": append([]string{}, s.settings.target.Profiles...),
		"architectures": mapped(arches, described(analysis.DescribeArch)), "profiles": mapped(profiles, described(analysis.DescribeProfile)),
	}, nil
}
