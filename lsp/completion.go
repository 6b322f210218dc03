package lsp

import (
	"fmt"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

var itemKinds = [...]protocol.CompletionItemKind{
	analysis.FieldSuggestion: protocol.CompletionItemKindField, analysis.ValueSuggestion: protocol.CompletionItemKindEnumMember,
	analysis.PackageSuggestion: protocol.CompletionItemKindModule, analysis.OperatorSuggestion: protocol.CompletionItemKindOperator,
	analysis.VariableSuggestion: protocol.CompletionItemKindVariable, analysis.StanzaSuggestion: protocol.CompletionItemKindSnippet,
}

func (s *server) completion(_ *glsp.Context, params *protocol.CompletionParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	abilities := s.client.TextDocument.Completion.CompletionItem
	format := markup(abilities.DocumentationFormat)
	unasked := params.Context != nil && params.Context.TriggerKind == protocol.CompletionTriggerKindTriggerCharacter
	found := snap.Complete(snap.offset(params.Position), s.env(format), unasked)
	replaced := snap.rangeOf(found.Span)
	list := protocol.CompletionList{IsIncomplete: found.Incomplete, Items: make([]protocol.CompletionItem, len(found.Suggestions))}
	for i, suggestion := range found.Suggestions {
		item := protocol.CompletionItem{
			Label: suggestion.Label, Kind: &itemKinds[suggestion.Kind], SortText: new(fmt.Sprintf("%05d", i)),
			TextEdit: protocol.TextEdit{Range: replaced, NewText: suggestion.Text},
		}
		if suggestion.Detail != "" {
			item.Detail = &suggestion.Detail
		}
		if suggestion.Doc != "" {
			item.Documentation = protocol.MarkupContent{Kind: format, Value: suggestion.Doc}
		}
		if suggestion.Snippet != "" && abilities.SnippetSupport {
			item.TextEdit, item.InsertTextFormat = protocol.TextEdit{Range: replaced, NewText: suggestion.Snippet}, new(protocol.InsertTextFormatSnippet)
		}
		list.Items[i] = item
	}
	return list, nil
}
