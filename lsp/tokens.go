package lsp

import (
	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

var tokenTypes = []string{
	analysis.CommentToken: "comment", analysis.FieldToken: "property", analysis.PackageToken: "class",
	analysis.QualifierToken: "keyword", analysis.OperatorToken: "operator", analysis.VersionToken: "number",
	analysis.ValueToken: "enumMember", analysis.ProfileToken: "macro", analysis.PlaceholderToken: "variable",
	analysis.TextToken: "string",
}

// tokenLegend leaves out the first type, since no token has the kind 0.
var tokenLegend = protocol.SemanticTokensLegend{
	TokenTypes:     tokenTypes[1:],
	TokenModifiers: []string{"declaration", "deprecated", "inactive"},
}

// modifierBits has a bit for each modifier of the legend.
func modifierBits(token analysis.Token) (bits protocol.UInteger) {
	for i, isSet := range [...]bool{token.Declaration, token.Deprecated, token.Inactive} {
		if isSet {
			bits |= 1 << i
		}
	}
	return bits
}

func (s *server) allTokens(_ *glsp.Context, params *protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	return snap.encodeTokens(snap.Tokens(analysis.Span{End: snap.Len()})), nil
}

func (s *server) tokensInRange(_ *glsp.Context, params *protocol.SemanticTokensRangeParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	return snap.encodeTokens(snap.Tokens(snap.span(params.Range))), nil
}

// encodeTokens gives each position relative to the one before, as the protocol asks.
func (m *mapper) encodeTokens(tokens []analysis.Token) *protocol.SemanticTokens {
	data := make([]protocol.UInteger, 0, 5*len(tokens))
	var last protocol.Position
	for _, token := range tokens {
		r := m.rangeOf(token.Span)
		if r.Start.Line != last.Line {
			last.Character = 0
		}
		data = append(data, r.Start.Line-last.Line, r.Start.Character-last.Character, r.End.Character-r.Start.Character,
			protocol.UInteger(token.Kind-1), modifierBits(token))
		last = r.Start
	}
	return &protocol.SemanticTokens{Data: data}
}
