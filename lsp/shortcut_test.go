package lsp

import (
	"encoding/json"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
	"pgregory.net/rapid"
)

func TestLongOpenIsDecodedAsByTheLibrary(t *testing.T) {
	pieces := []string{"a", "é", "😀", `\n`, `\"`, `\\`, `\/`, `\t`, `\u00e9`, `\ud83d`, `\ude00`, `\u0000`, `\u12`, `\x`, `\`, `"`, "\xff", `\"text\":`}
	frames := []string{
		`{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"u","text": "%","version":3}}}`,
		`{"params":{"other":{"text":"%"},"textDocument":{"text":"\u0000"}},"method":"textDocument/didOpen"}`,
		`{"method":"textDocument/didOpen","params":{"textDocument":{"text":"%","text":"later"}}}`,
		`{"method":"textDocument/didSave","params":{"textDocument":{"text":"%"}}}`,
	}
	padding, taken := strings.Repeat("x", 16<<10), 0
	rapid.Check(t, func(t *rapid.T) {
		text := padding + strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 4).Draw(t, "text"), "")
		body := []byte(strings.Replace(rapid.SampledFrom(frames).Draw(t, "frame"), "%", text, 1))
		got := decodeLongOpen(body)
		if got == nil {
			return
		}
		taken++
		var want struct {
			Method string
			Params protocol.DidOpenTextDocumentParams
		}
		if err := json.Unmarshal(body, &want); err != nil || *got != want.Params || want.Method != protocol.MethodTextDocumentDidOpen {
			t.Fatalf("got %q, and the error is %v", strings.TrimPrefix(got.TextDocument.Text, padding), err)
		}
	})
	if taken == 0 {
		t.Error("no body took the short way")
	}
}
