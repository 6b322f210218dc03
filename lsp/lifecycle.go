package lsp

import (
	"bytes"
	"encoding/json"
	"os"
	"slices"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// clientCapabilities are those that change an answer.
type clientCapabilities struct {
	General   struct{ PositionEncodings []string }
	Workspace struct {
		Configuration             bool
		WorkspaceEdit             struct{ DocumentChanges bool }
		SemanticTokens, InlayHint struct{ RefreshSupport bool }
	}
	TextDocument struct {
		Hover      struct{ ContentFormat []protocol.MarkupKind }
		Completion struct {
			CompletionItem struct {
				SnippetSupport      bool
				DocumentationFormat []protocol.MarkupKind
			}
		}
		DocumentSymbol struct{ HierarchicalDocumentSymbolSupport bool }
	}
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

func isObject(raw json.RawMessage) bool { return bytes.HasPrefix(bytes.TrimSpace(raw), []byte("{")) }

func (s *server) initialize(raw json.RawMessage) (any, error) {
	var params struct {
		ProcessID                           int
		Capabilities, InitializationOptions json.RawMessage
	}
	if !isObject(raw) {
		return nil, invalidParams("they must be an object")
	} else if err := json.Unmarshal(raw, &params); err != nil {
		return nil, invalidParams(err)
	}
	// A capability of an unexpected type counts as absent: Lua clients send [] for an empty object.
	_ = json.Unmarshal(params.Capabilities, &s.client)
	s.phase = serving
	s.settings.initial = sectionOf(params.InitializationOptions)
	s.applySettings()
	s.watchClient(params.ProcessID)
	return object{"capabilities": s.capabilities(), "serverInfo": object{"name": "deps-lsp", "version": s.Version}}, nil
}

func (s *server) capabilities() object {
	return object{
		"positionEncoding":                 s.client.encoding(),
		"textDocumentSync":                 object{"openClose": true, "change": protocol.TextDocumentSyncKindIncremental, "save": true},
		"hoverProvider":                    true,
		"codeActionProvider":               object{"codeActionKinds": []string{kindQuickFix, kindSimplify, kindFixAll}},
		"completionProvider":               object{"triggerCharacters": []string{":", " ", "(", "[", "<", "!", "$", "{", "/"}},
		"definitionProvider":               true,
		"referencesProvider":               true,
		"documentHighlightProvider":        true,
		"renameProvider":                   object{"prepareProvider": true},
		"documentSymbolProvider":           true,
		"foldingRangeProvider":             true,
		"selectionRangeProvider":           true,
		"documentLinkProvider":             object{"resolveProvider": false},
		"inlayHintProvider":                true,
		"documentFormattingProvider":       true,
		"documentRangeFormattingProvider":  true,
		"documentOnTypeFormattingProvider": object{"firstTriggerCharacter": "\n"},
		"semanticTokensProvider": object{
			"legend": tokenLegend,
			"full":   true, "range": true,
		},
	}
}

func (s *server) initialized(json.RawMessage) (any, error) {
	s.pullSettings()
	return nil, nil
}

func (s *server) shutdown(json.RawMessage) (any, error) {
	s.phase = shutDown
	clear(s.documents)
	return nil, nil
}

// watchClient stops the server if the editor dies while another process holds the input open.
// An id that means nothing here, as from outside a container, leaves only the parent to watch.
func (s *server) watchClient(pid int) {
	parent := os.Getppid()
	isAlive := func() bool { return os.Getppid() == parent }
	if pid > 0 && processIsAlive(pid) {
		isAlive = func() bool { return processIsAlive(pid) }
	}
	go func() {
		for s.wait(time.Second) {
			if !isAlive() {
				log.Noticef("the client has died")
				s.stop(errAbandoned)
			}
		}
	}()
}

// wait returns false if the server stops first.
func (s *server) wait(duration time.Duration) bool {
	select {
	case <-s.running.Done():
		return false
	case <-time.After(duration):
		return true
	}
}
