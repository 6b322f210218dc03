package lsp

import (
	"cmp"
	"fmt"
	"os"
	"strings"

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

// suggestCommand asks the editor for the next list of completions.
const suggestCommand = "editor.action.triggerSuggest"

func (s *server) completion(_ *glsp.Context, params *protocol.CompletionParams) (any, error) {
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	triggered := params.Context != nil && params.Context.TriggerKind == protocol.CompletionTriggerKindTriggerCharacter
	offset := snap.offset(params.Position)
	found := snap.Complete(offset, analysis.CompleteOptions{Triggered: triggered, Maintainer: maintainer()})

	capabilities := s.client.TextDocument.Completion.CompletionItem
	typed, word := snap.rangeOf(found.Span), snap.rangeOf(found.Word)
	commas := mapped(found.Edits, snap.textEdit)
	canContinue := s.client.hasCommand(suggestCommand)

	list := protocol.CompletionList{IsIncomplete: found.Incomplete, Items: make([]protocol.CompletionItem, len(found.Items))}
	for i, completion := range found.Items {
		item := s.completionItem(completion)
		item.SortText, item.AdditionalTextEdits = new(fmt.Sprintf("%05d", i)), commas

		text := completion.Text
		if completion.Snippet != "" && capabilities.SnippetSupport {
			text, item.InsertTextFormat = completion.Snippet, new(protocol.InsertTextFormatSnippet)
		}
		item.TextEdit = protocol.TextEdit{Range: word, NewText: text}
		if capabilities.InsertReplaceSupport && typed != word {
			item.TextEdit = protocol.InsertReplaceEdit{Insert: typed, Replace: word, NewText: text}
		}
		// Neovim replaces nothing after the cursor, so its plugin deletes this many bytes.
		if tail := found.Word.End - offset; tail > 0 {
			item.Data = object{"tail": tail}
		}

		if completion.Continues && canContinue {
			item.Command = &protocol.Command{Title: "Suggest", Command: suggestCommand}
		}
		list.Items[i] = item
	}
	return list, nil
}

// completionItem converts what the editor shows and filters by.
func (s *server) completionItem(completion analysis.Completion) protocol.CompletionItem {
	item := protocol.CompletionItem{Label: completion.Label, Kind: new(s.itemKind(completion.Kind))}
	if completion.Detail != "" {
		item.Detail = &completion.Detail
	}
	if completion.Filter != "" {
		item.FilterText = &completion.Filter
	}

	formats := s.client.TextDocument.Completion.CompletionItem.DocumentationFormat
	if completion.Doc != "" && len(formats) == 0 {
		item.Documentation = completion.Doc
	} else if completion.Doc != "" {
		item.Documentation = protocol.MarkupContent{Kind: markup(formats), Value: completion.Doc}
	}
	return item
}

// maintainer returns the user's name and address from the variables that dch reads, or "" if both are unknown.
func maintainer() string {
	name, address := os.Getenv("DEBFULLNAME"), cmp.Or(os.Getenv("DEBEMAIL"), os.Getenv("EMAIL"))
	if inAddress, bare, found := strings.Cut(address, "<"); found {
		name, address = cmp.Or(name, strings.TrimSpace(inAddress)), strings.TrimRight(bare, "> ")
	}
	if name = cmp.Or(name, os.Getenv("NAME")); name == "" && address == "" {
		return ""
	}
	return cmp.Or(name, "Name") + " <" + cmp.Or(address, "address") + ">"
}
