package lsp

import (
	"slices"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

func symbolKind(role analysis.Role) protocol.SymbolKind {
	switch role {
	case 0:
		return protocol.SymbolKindField
	case analysis.SourceStanza:
		return protocol.SymbolKindModule
	case analysis.TestStanza:
		return protocol.SymbolKindFunction
	default:
		return protocol.SymbolKindPackage
	}
}

func (m *mapper) symbol(symbol analysis.Symbol) protocol.DocumentSymbol {
	return protocol.DocumentSymbol{
		Name: symbol.Name, Detail: &symbol.Detail, Kind: symbolKind(symbol.Role),
		Range: m.rangeOf(symbol.Span), SelectionRange: m.rangeOf(symbol.NameSpan), Children: mapped(symbol.Children, m.symbol),
	}
}

func (s *server) symbols(_ *glsp.Context, params *protocol.DocumentSymbolParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	if s.client.TextDocument.DocumentSymbol.HierarchicalDocumentSymbolSupport {
		return mapped(snap.Symbols(), snap.symbol), nil
	}
	return mapped(locationsThatFit(snap.open, snap.Symbols(), 1), func(symbol analysis.Symbol) protocol.SymbolInformation {
		location := protocol.Location{URI: snap.open.uri, Range: snap.rangeOf(symbol.Span)}
		return protocol.SymbolInformation{Name: symbol.Name, Kind: symbolKind(symbol.Role), Location: location}
	}), nil
}

func (s *server) folds(_ *glsp.Context, params *protocol.FoldingRangeParams) ([]protocol.FoldingRange, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	return mapped(snap.Folds(), func(fold analysis.Fold) protocol.FoldingRange {
		r := protocol.FoldingRange{StartLine: protocol.UInteger(fold.FirstLine), EndLine: protocol.UInteger(fold.LastLine)}
		if fold.IsComment {
			r.Kind = new(string(protocol.FoldingRangeKindComment))
		}
		return r
	}), nil
}

// maxSelections bounds the memory of an answer.
const maxSelections = 10_000

func (s *server) selections(_ *glsp.Context, params *protocol.SelectionRangeParams) ([]protocol.SelectionRange, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	if len(params.Positions) > maxSelections {
		return nil, invalidParams("more than 10,000 positions")
	}
	return mapped(params.Positions, func(position protocol.Position) protocol.SelectionRange {
		var inner *protocol.SelectionRange
		for _, span := range slices.Backward(snap.Selections(snap.offset(position))) {
			inner = &protocol.SelectionRange{Range: snap.rangeOf(span), Parent: inner}
		}
		return *inner
	}), nil
}

func (s *server) links(_ *glsp.Context, params *protocol.DocumentLinkParams) ([]protocol.DocumentLink, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	return mapped(snap.Links(), func(link analysis.Link) protocol.DocumentLink {
		return protocol.DocumentLink{Range: snap.rangeOf(link.Span), Target: &link.Address}
	}), nil
}
