package lsp

import (
	"encoding/json"
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// clientCapabilities are those that change an answer.
type clientCapabilities struct {
	// Experimental is free-form, so a shape that is not ours must not fail the initialization.
	Experimental json.RawMessage
	General      struct{ PositionEncodings []string }
	Window       struct{ WorkDoneProgress bool }
	Workspace    struct {
		ApplyEdit, Configuration  bool
		DidChangeWatchedFiles     struct{ DynamicRegistration bool }
		DidChangeConfiguration    struct{ DynamicRegistration bool }
		WorkspaceEdit             editCapabilities
		SemanticTokens, InlayHint struct{ RefreshSupport bool }
	}
	TextDocument struct {
		Hover      struct{ ContentFormat []protocol.MarkupKind }
		Completion struct {
			CompletionItem struct {
				SnippetSupport, InsertReplaceSupport bool
				DocumentationFormat                  []protocol.MarkupKind
			}
			CompletionItemKind struct{ ValueSet []int }
		}
		DocumentSymbol struct{ HierarchicalDocumentSymbolSupport bool }
		CodeAction     struct {
			CodeActionLiteralSupport *struct{}
			IsPreferredSupport       bool
		}
		Rename             struct{ PrepareSupport bool }
		PublishDiagnostics diagnosticCapabilities
	}
}

// hasCommand reports whether the client runs a command itself. It says so as rust-analyzer's clients do.
func (c *clientCapabilities) hasCommand(name string) bool {
	return slices.Contains(c.experimental().Commands.Commands, name)
}

type experimentalCapabilities struct {
	Commands              struct{ Commands []string }
	HoverShowsDiagnostics bool
}

func (c *clientCapabilities) experimental() (experimental experimentalCapabilities) {
	_ = json.Unmarshal(c.Experimental, &experimental) // What has another shape counts as absent.
	return experimental
}

type editCapabilities struct {
	DocumentChanges    bool
	ResourceOperations []string
}

func (c *editCapabilities) renamesFiles() bool {
	return slices.Contains(c.ResourceOperations, "rename")
}

// takesDocumentChanges is true of Neovim too, which declares only the operations that need them.
func (c *editCapabilities) takesDocumentChanges() bool { return c.DocumentChanges || c.renamesFiles() }

type diagnosticCapabilities struct {
	RelatedInformation bool
	TagSupport         struct{ ValueSet []protocol.DiagnosticTag }
}

func (c *diagnosticCapabilities) hasTag(tag protocol.DiagnosticTag) bool {
	return slices.Contains(c.TagSupport.ValueSet, tag)
}

func (c *clientCapabilities) takesActionLiterals() bool {
	return c.TextDocument.CodeAction.CodeActionLiteralSupport != nil
}

func (c *clientCapabilities) encoding() encoding {
	if slices.Contains(c.General.PositionEncodings, string(utf8Encoding)) {
		return utf8Encoding
	}
	return utf16Encoding
}

// markup returns the first of a client's formats, which is the one that it prefers.
func markup(formats []protocol.MarkupKind) protocol.MarkupKind {
	if len(formats) > 0 && formats[0] == protocol.MarkupKindMarkdown {
		return formats[0]
	}
	return protocol.MarkupKindPlainText
}

func (s *server) capabilities() object {
	capabilities := object{
		"positionEncoding":                 s.client.encoding(),
		"textDocumentSync":                 object{"openClose": true, "change": protocol.TextDocumentSyncKindIncremental, "save": true},
		"hoverProvider":                    true,
		"codeActionProvider":               false,
		"completionProvider":               object{"triggerCharacters": []string{":", " ", "(", "[", "<", "!", "$", "{", "/"}},
		"definitionProvider":               true,
		"referencesProvider":               true,
		"documentHighlightProvider":        true,
		"renameProvider":                   true,
		"documentSymbolProvider":           true,
		"workspaceSymbolProvider":          true,
		"foldingRangeProvider":             true,
		"selectionRangeProvider":           true,
		"documentLinkProvider":             object{"resolveProvider": false},
		"inlayHintProvider":                true,
		"documentFormattingProvider":       true,
		"documentRangeFormattingProvider":  true,
		"documentOnTypeFormattingProvider": object{"firstTriggerCharacter": "\n", "moreTriggerCharacter": []string{":", "#", ",", "(", "[", "<"}},
		"workspace":                        object{"workspaceFolders": object{"supported": true, "changeNotifications": true}},
		"experimental":                     object{"helperFiles": true},
		"semanticTokensProvider": object{
			"legend": tokenLegend,
			"full":   true, "range": true,
		},
	}

	// A client may be sent these options only if it has declared the matching capability.
	if s.client.TextDocument.Rename.PrepareSupport {
		capabilities["renameProvider"] = object{"prepareProvider": true}
	}
	if s.client.takesActionLiterals() {
		capabilities["codeActionProvider"] = object{"codeActionKinds": []string{kindQuickFix, kindRefactor, kindExtract, kindFixAll}}
	} else if s.client.Workspace.ApplyEdit {
		capabilities["codeActionProvider"] = true
		capabilities["executeCommandProvider"] = object{"commands": []string{applyCommand}}
	}
	return capabilities
}
