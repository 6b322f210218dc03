package lsp

import (
	"slices"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

func (snap *snapshot) locations(references []analysis.Reference) []protocol.Location {
	return mapped(locationsThatFit(snap.open, references, 1), func(reference analysis.Reference) protocol.Location {
		return protocol.Location{URI: snap.open.uri, Range: snap.rangeOf(reference.Span)}
	})
}

func (s *server) definition(_ *glsp.Context, params *protocol.DefinitionParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}

	offset := snap.offset(params.Position)
	if found := s.definitionsInSource(snap, offset); found != nil {
		return found, nil
	}
	own := snap.locations(snap.Definitions(offset))
	if len(own) > 0 {
		return own, nil
	}
	return s.withNeighbours(snap, offset, own, func(mentions []analysis.Mention) []analysis.Mention {
		hasStanza := slices.ContainsFunc(mentions, func(m analysis.Mention) bool { return m.Declares })
		return slices.DeleteFunc(mentions, func(m analysis.Mention) bool { return !m.Declares && (hasStanza || !m.Provides) })
	}), nil
}

func (s *server) references(params *protocol.ReferenceParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	isLeftOut := func(reference analysis.Reference) bool {
		return reference.Declares && !params.Context.IncludeDeclaration
	}
	offset := snap.offset(params.Position)
	own := snap.locations(slices.DeleteFunc(snap.References(offset), isLeftOut))
	return s.withNeighbours(snap, offset, own, func(mentions []analysis.Mention) []analysis.Mention {
		return slices.DeleteFunc(mentions, func(m analysis.Mention) bool { return isLeftOut(m.Reference) })
	}), nil
}

func (s *server) highlights(_ *glsp.Context, params *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	return mapped(snap.References(snap.offset(params.Position)), func(reference analysis.Reference) protocol.DocumentHighlight {
		kind := protocol.DocumentHighlightKindRead
		if reference.Declares {
			kind = protocol.DocumentHighlightKindWrite
		}
		return protocol.DocumentHighlight{Range: snap.rangeOf(reference.Span), Kind: &kind}
	}), nil
}
