package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"
)

type object = map[string]any

// writeSession writes the messages of a client that opens a text several times, asks all that
// there is to ask of it, and replaces it.
func writeSession(out io.Writer, text string) {
	id := 0
	send := func(m object) {
		var body bytes.Buffer
		encoder := json.NewEncoder(&body)
		encoder.SetEscapeHTML(false)
		_ = encoder.Encode(m) // It holds only strings and numbers.
		_, _ = fmt.Fprintf(out, "Content-Length: %d\r\n\r\n%s", body.Len(), &body)
	}
	notify := func(method string, params object) { send(object{"jsonrpc": "2.0", "method": method, "params": params}) }
	ask := func(method string, params object) {
		id++
		send(object{"jsonrpc": "2.0", "id": id, "method": method, "params": params})
	}

	ask("initialize", object{"capabilities": object{"textDocument": object{
		"documentSymbol":     object{"hierarchicalDocumentSymbolSupport": true},
		"publishDiagnostics": object{"relatedInformation": true},
		"codeAction":         object{"codeActionLiteralSupport": object{"codeActionKind": object{"valueSet": []string{"quickfix"}}}},
	}}})
	const uri = "untitled:/b/debian/control"
	for _, uri := range []string{"untitled:/a/debian/control", uri} {
		notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "version": 1, "text": text}})
	}

	document, lastLine := object{"uri": uri, "version": 2}, strings.Count(text, "\n")
	for _, method := range []string{
		"semanticTokens/full", "documentSymbol", "foldingRange", "documentLink", "inlayHint", "formatting",
		"hover", "completion", "references", "documentHighlight", "rename", "codeAction",
	} {
		ask("textDocument/"+method, object{
			"textDocument": document, "newName": strings.Repeat("n", 200),
			"position": object{"line": max(0, lastLine-1), "character": 10},
			"range":    object{"start": object{"line": 0, "character": 0}, "end": object{"line": lastLine + 1, "character": 0}},
		})
	}

	notify("textDocument/didChange", object{"textDocument": document, "contentChanges": []object{{"text": "#\n" + text + "#"}}})
	ask("shutdown", nil)
	notify("exit", nil)
}
