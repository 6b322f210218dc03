package lsp

import (
	"fmt"

	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

var itemKinds = [...]protocol.CompletionItemKind{
	analysis.FieldCompletion: protocol.CompletionItemKindField, analysis.ValueCompletion: protocol.CompletionItemKindEnumMember,
	analysis.PackageCompletion: protocol.CompletionItemKindModule, analysis.OperatorCompletion: protocol.CompletionItemKindOperator,
	analysis.VariableCompletion: protocol.CompletionItemKindVariable, analysis.StanzaCompletion: protocol.CompletionItemKindSnippet,
}

// itemKind keeps to the kinds of the first LSP, unless the client lists its own and so promises to cope with any.
func (s *server) itemKind(kind analysis.CompletionKind) protocol.CompletionItemKind {
	if itemKinds[kind] > protocol.CompletionItemKindReference && s.client.TextDocument.Completion.CompletionItemKind.ValueSet == nil {
		return protocol.CompletionItemKindValue
	}
	return itemKinds[kind]
}

func (s *server) completion(_ *glsp.Context, params *protocol.CompletionParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	capabilities := s.client.TextDocument.Completion.CompletionItem
	format := markup(capabilities.DocumentationFormat)
	triggered := params.Context != nil && params.Context.TriggerKind == protocol.CompletionTriggerKindTriggerCharacter
	found := snap.Complete(snap.offset(params.Position), analysis.CompleteOptions{Triggered: triggered})

	replaced := snap.rangeOf(found.Span)
	list := protocol.CompletionList{IsIncomplete: found.Incomplete, Items: make([]protocol.CompletionItem, len(found.Items))}
	for i, completion := range found.Items {
		item := protocol.CompletionItem{
			Label: completion.Label, Kind: new(s.itemKind(completion.Kind)), SortText: new(fmt.Sprintf("%05d", i)),
			TextEdit: protocol.TextEdit{Range: replaced, NewText: completion.Text},
		}
		if completion.Detail != "" {
			item.Detail = &completion.Detail
		}
		if completion.Doc != "" && len(capabilities.DocumentationFormat) == 0 {
			item.Documentation = completion.Doc
		} else if completion.Doc != "" {
			item.Documentation = protocol.MarkupContent{Kind: format, Value: completion.Doc}
		}
		if completion.Snippet != "" && capabilities.SnippetSupport {
			item.TextEdit, item.InsertTextFormat = protocol.TextEdit{Range: replaced, NewText: completion.Snippet}, new(protocol.InsertTextFormatSnippet)
		}
		list.Items[i] = item
	}
	return list, nil
}
