package lsp

import (
	"encoding/json"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// ownHandlers take the methods that glsp lacks, decodes too strictly or too loosely, or
// gives a result type that leaves no room for a [slowAnswer].
var ownHandlers = map[string]func(*server, json.RawMessage) (any, error){
	protocol.MethodInitialized:                        (*server).initialized,
	protocol.MethodShutdown:                           (*server).shutdown,
	protocol.MethodWorkspaceDidChangeConfiguration:    (*server).didChangeConfiguration,
	protocol.MethodWorkspaceDidChangeWatchedFiles:     (*server).didChangeWatchedFiles,
	protocol.MethodWorkspaceDidChangeWorkspaceFolders: decoded((*server).didChangeWorkspaceFolders),
	protocol.MethodTextDocumentDidOpen:                decoded((*server).didOpen),
	protocol.MethodTextDocumentDidChange:              decoded((*server).didChange),
	protocol.MethodTextDocumentCodeAction:             decoded((*server).codeActions),
	protocol.MethodTextDocumentHover:                  decoded((*server).hover),
	protocol.MethodWorkspaceExecuteCommand:            decoded((*server).executeCommand),
	protocol.MethodTextDocumentReferences:             decoded((*server).references),
	protocol.MethodWorkspaceSymbol:                    decoded((*server).workspaceSymbols),
	"textDocument/inlayHint":                          decoded((*server).inlayHints),
	"depsLsp/targets":                                 (*server).targets,
	"depsLsp/suites":                                  (*server).suites,
	"depsLsp/rules":                                   (*server).rules,
	"depsLsp/explain":                                 decoded((*server).explain),
}

func decoded[Params any](handle func(*server, *Params) (any, error)) func(*server, json.RawMessage) (any, error) {
	return func(s *server, raw json.RawMessage) (any, error) {
		var params Params
		if err := json.Unmarshal(raw, &params); err != nil {
			return nil, invalidParams(err)
		}
		return handle(s, &params)
	}
}

func (s *server) installHandlers() {
	h := &s.handler
	h.TextDocumentDidSave, h.TextDocumentDidClose = s.didSave, s.didClose
	h.TextDocumentCompletion = s.completion
	h.TextDocumentDefinition, h.TextDocumentDocumentHighlight = s.definition, s.highlights
	h.TextDocumentPrepareRename, h.TextDocumentRename = s.prepareRename, s.rename
	h.TextDocumentDocumentSymbol, h.TextDocumentFoldingRange = s.symbols, s.folds
	h.TextDocumentSelectionRange, h.TextDocumentDocumentLink = s.selections, s.links
	h.TextDocumentSemanticTokensFull, h.TextDocumentSemanticTokensRange = s.allTokens, s.tokensInRange
	h.TextDocumentFormatting, h.TextDocumentRangeFormatting, h.TextDocumentOnTypeFormatting = s.formatFile, s.formatRange, s.indent
	// The server keeps track of the lifecycle itself, to give the right error codes.
	h.SetInitialized(true)
}

// checkRequired finds a missing place, which decoding would take for the start of the file.
func checkRequired(method string, raw json.RawMessage) error {
	var name string
	switch strings.TrimPrefix(method, "textDocument/") {
	case "hover", "completion", "definition", "references", "documentHighlight", "prepareRename", "rename", "onTypeFormatting":
		name = "position"
	case "codeAction", "inlayHint", "semanticTokens/range", "rangeFormatting":
		name = "range"
	default:
		return nil
	}
	var members map[string]json.RawMessage
	if json.Unmarshal(raw, &members) != nil || !isObject(members[name]) {
		return invalidParams(name + " is missing")
	}
	return nil
}
