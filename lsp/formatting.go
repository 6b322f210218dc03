package lsp

import (
	"cmp"
	"fmt"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

func (s *server) formatFile(_ *glsp.Context, params *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	s.rereadProjects()
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	return s.format(snap, analysis.Span{End: snap.Len()}), nil
}

func (s *server) formatRange(_ *glsp.Context, params *protocol.DocumentRangeFormattingParams) ([]protocol.TextEdit, error) {
	s.rereadProjects()
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	return s.format(snap, snap.span(params.Range)), nil
}

// format only logs what it leaves alone, since that has a diagnostic and a pop-up on each save would annoy.
func (s *server) format(snap *snapshot, span analysis.Span) []protocol.TextEdit {
	if snap.frozen != "" {
		s.logForClient("the file is not formatted: " + snap.frozen)
		return []protocol.TextEdit{}
	}

	formatting := snap.Format(analysis.FormatOptions{Span: &span, Style: snap.open.config.Format.Style(snap.Document)})
	if len(formatting.Skipped) > 0 {
		first := formatting.Skipped[0]
		s.logForClient(fmt.Sprintf("%s on line %d is not formatted: %s", cmp.Or(first.Field, "the text"), snap.LineAt(first.Span.Start).Number+1, first.Reason))
	}
	return mapped(formatting.Edits, snap.textEdit)
}

func (s *server) logForClient(message string) {
	s.check(s.conn.Notify(s.running, protocol.ServerWindowLogMessage, protocol.LogMessageParams{Type: protocol.MessageTypeInfo, Message: message}))
}

func (s *server) indent(_ *glsp.Context, params *protocol.DocumentOnTypeFormattingParams) ([]protocol.TextEdit, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	return mapped(snap.IndentOnType(snap.offset(params.Position), params.Ch), snap.textEdit), nil
}
