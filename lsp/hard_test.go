package lsp

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"
)

const (
	parseError     = -32700
	invalidRequest = -32600
	unknownMethod  = -32601
	badParams      = -32602
	internalError  = -32603
)

func (c *client) stillAnswers() {
	c.Helper()
	if text := c.hoverText(2, 27); !strings.HasPrefix(text, "aa: 1 or later") {
		c.Errorf("the hover is %q", text)
	}
}

func TestLifecycle(t *testing.T) {
	c := connect(t, newServer(t.Context(), Options{}))
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "text": sample}})
	c.wantError(c.ask("textDocument/hover", at(0, 0)), -32002)
	c.wantError(c.ask("initialize", nil), badParams)
	c.result("initialize", object{"capabilities": []any{}, "initializationOptions": []any{}}, nil)
	c.wantError(c.ask("initialize", object{}), invalidRequest)
	if answer := c.result("textDocument/hover", at(0, 0), nil); answer != "null" {
		t.Errorf("a file opened too early has the hover %s", answer)
	}
	c.result("shutdown", nil, nil)
	c.wantError(c.ask("textDocument/hover", at(0, 0)), invalidRequest)
	c.notify("exit", nil)
	if err := <-c.exit; err != nil || len(c.passed) > 0 {
		t.Errorf("got %v, after %+v", err, c.passed)
	}
}

func TestExitWithoutShutdown(t *testing.T) {
	c := start(t, nil, nil)
	c.notify("exit", nil)
	if err := <-c.exit; !errors.Is(err, errAbandoned) {
		t.Errorf("got %v", err)
	}
}

func TestAllThatWasSentIsAnsweredBeforeTheEnd(t *testing.T) {
	c := start(t, nil, nil)
	id := c.ask("shutdown", nil)
	c.write("Content-Length: 99\r\n\r\n{")
	_ = c.in.Close()
	if m := c.awaitResponse(id); string(m.Result) != "null" || <-c.exit != nil {
		t.Errorf("got %+v", m)
	}
}

func TestBadMessages(t *testing.T) {
	c := start(t, nil, onlyRelations())
	c.open(sample)
	for _, bad := range []struct {
		body, id string
		code     int
	}{
		{"not JSON", "null", parseError},
		{"", "null", parseError},
		{strings.Repeat("[", 100_000), "null", parseError},
		{"[]", "null", invalidRequest},
		{"null", "null", invalidRequest},
		{`{"id":"a"}`, `"a"`, invalidRequest},
		{`{"id":90,"method":7}`, "90", invalidRequest},
		{`{"id":{},"method":"shutdown"}`, "null", invalidRequest},
		{`{"id":-5,"method":"none"}`, "-5", unknownMethod},
		{`{"id":0,"method":"$/none"}`, "0", unknownMethod},
		{`{"id":91,"method":"textDocument/signatureHelp","params":{}}`, "91", unknownMethod},
		{`{"id":92,"method":"textDocument/hover"}`, "92", badParams},
		{`{"id":93,"method":"textDocument/hover","params":null}`, "93", badParams},
		{`{"id":94,"method":"textDocument/codeAction","params":{"textDocument":3}}`, "94", badParams},
		{`{"id":97,"method":"textDocument/hover","params":{"textDocument":{"uri":"a"}}}`, "97", badParams},
		{`{"id":95,"method":"textDocument/hover","params":{"textDocument":{"uri":"a"},"position":{"line":-1}}}`, "95", badParams},
	} {
		c.sendBody(bad.body)
		c.wantError(bad.id, bad.code)
		c.stillAnswers()
	}
	c.write("Content-Length: many\r\n\r\n{}")
	c.wantError("null", parseError)
	c.sendBody(`{"id":1234,"result":null}`)
	c.notify("textDocument/didChange", nil)
	c.notify("textDocument/didOpen", 3)
	c.notify("textDocument/didClose", nil)
	c.notify("none", nil)
	c.notify("shutdown", nil)
	c.change(2, object{"range": between(-1, 0, 0, 0), "text": "x"})
	c.change(2, object{"range": between(0, 0, 9, 0)})
	body := `{"id":96,"method":"none"}`
	c.write(fmt.Sprintf("content-type: x\r\ncontent-length:%d\r\n\r\n%s", len(body), body))
	c.wantError("96", unknownMethod)
	c.stillAnswers()
	if len(c.passed) > 0 {
		t.Errorf("unasked: %+v", c.passed)
	}
}

func TestHalfValidChangeStopsAllEdits(t *testing.T) {
	c := start(t, nil, onlyRelations())
	c.open(sample)
	c.change(2, object{"range": between(0, 0, 0, 0), "text": "# c\n"}, object{"range": object{}, "text": "x"})
	if found := c.diagnostics().Diagnostics; len(found) != 1 || !strings.Contains(found[0].Message, "open it again") {
		t.Errorf("got %+v", found)
	}
	if actions := c.result("textDocument/codeAction", in(between(2, 27, 2, 27)), nil); actions != "null" {
		t.Errorf("got %s", actions)
	}
}

func TestEndsThoughNobodyReadsItsOutput(t *testing.T) {
	unread, out := io.Pipe()
	defer func() { _ = unread.Close() }()
	if err := newServer(t.Context(), Options{}).serve(strings.NewReader("Content-Length: 1\r\n\r\nx"), out); !errors.Is(err, errAbandoned) {
		t.Errorf("got %v", err)
	}
}

func TestPositionsOutOfRange(t *testing.T) {
	c := start(t, nil, onlyRelations())
	c.open("Package: demo\nDepends: aa, aa, bb")
	c.change(2, object{"range": between(1, 4000, 1, 11), "text": ""}, object{"range": between(70, 0, 4_000_000_000, 9), "text": ", cc, cc"})
	if found := c.diagnostics().Diagnostics; len(found) != 1 || found[0].Range.Start.Character != 17 || !strings.HasPrefix(c.hoverText(99, 99), "cc") {
		t.Errorf("got %+v", found)
	}
}

func TestCancellationAndPanic(t *testing.T) {
	s := newServer(t.Context(), Options{})
	gate := make(chan struct{})
	s.handler.TextDocumentFoldingRange = func(*glsp.Context, *protocol.FoldingRangeParams) ([]protocol.FoldingRange, error) {
		<-gate
		panic("planted")
	}
	c := connect(t, s)
	c.initialize(nil, onlyRelations())
	c.open(sample)
	slow, waiting := c.ask("textDocument/foldingRange", at(0, 0)), c.ask("textDocument/hover", at(0, 0))
	c.notify("$/cancelRequest", object{"id": c.lastID})
	// A pipe hands over one write at a time, so once this is written the cancellation has been read.
	c.notify("$/cancelRequest", object{"id": "unknown"})
	close(gate)
	c.wantError(slow, internalError)
	c.wantError(waiting, -32800)
	c.stillAnswers()
}

func TestClosingClearsTheDiagnostics(t *testing.T) {
	c := start(t, nil, onlyRelations())
	c.open(sample)
	c.notify("textDocument/didClose", at(0, 0))
	if found := c.diagnostics(); found.URI != uri || found.Diagnostics == nil || len(found.Diagnostics) > 0 {
		t.Errorf("got %+v", found)
	}
}

func TestBurstOfEdits(t *testing.T) {
	c := start(t, nil, nil)
	c.open(sample)
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"", "", "a", ", aa", "\n", "\n\n", "\r\n", " ", "(", "[i386]", "Depends: ", "Package: p\n"}
	text, last := sample, 10_001
	positionOf := func(offset int) object {
		return positionAt(strings.Count(text[:offset], "\n"), offset-strings.LastIndexByte(text[:offset], '\n')-1)
	}
	var requests []string
	for version := 2; version <= last; version++ {
		start := random.IntN(len(text) + 1)
		end := min(len(text), start+random.IntN(len(text)/40+1))
		// No position lies inside a line break.
		start, end = len(strings.TrimSuffix(text[:start], "\r")), len(strings.TrimSuffix(text[:end], "\r"))
		piece := pieces[random.IntN(len(pieces))]
		change := object{"range": object{"start": positionOf(start), "end": positionOf(end)}, "text": piece}
		if text = text[:start] + piece + text[end:]; version%500 == 0 {
			change = object{"text": text}
		}
		c.change(version, change)
		if version%20 == 0 {
			method := []string{"hover", "completion", "documentSymbol", "semanticTokens/full", "codeAction"}[version/20%5]
			requests = append(requests, c.ask("textDocument/"+method, with(in(between(0, 0, 1, 0)), "position", positionOf(start))))
		}
	}
	for _, id := range requests {
		if m := c.awaitResponse(id); m.Error != nil {
			t.Fatalf("%+v", m.Error)
		}
	}
	got := published{Version: new(0)}
	for *got.Version < last {
		previous := *got.Version
		if got = c.diagnostics(); *got.Version <= previous {
			t.Fatalf("version %d is published after %d", *got.Version, previous)
		}
	}
	tokens := c.result("textDocument/semanticTokens/full", at(0, 0), nil)
	fresh := start(t, nil, nil)
	if difference := cmp.Diff(fresh.open(text).Diagnostics, got.Diagnostics); difference != "" || tokens != fresh.result("textDocument/semanticTokens/full", at(0, 0), nil) {
		t.Errorf("the end is not as for %q:\n%s", text, difference)
	}
}

func TestTooManyDiagnostics(t *testing.T) {
	c := start(t, nil, onlyRelations())
	found := c.open("Package: demo\nDepends: aa" + strings.Repeat(", aa", 1500) + ", bb (=> 1)\n").Diagnostics
	if len(found) != 1000 || found[0].Code != "relation-syntax" || !strings.HasPrefix(found[999].Message, "502 more") {
		t.Errorf("got %d, from %+v to %+v", len(found), found[0], found[len(found)-1])
	}
}

func TestOversizeDocumentComesBack(t *testing.T) {
	c := start(t, nil, onlyRelations())
	c.open(sample)
	c.change(2, object{"range": between(1, 0, 1, 0), "text": "#" + strings.Repeat("x", 16<<20) + "\r\n"})
	if found := c.diagnostics().Diagnostics; len(found) != 1 || !strings.Contains(found[0].Message, "limit of 16 MiB") || c.hoverText(0, 0) != "" {
		t.Errorf("got %+v", found)
	}
	c.change(3, object{"range": between(1, 0, 2, 0), "text": ""})
	if found := c.diagnostics(); !slices.Equal(found.codes(), []string{"redundant-relation"}) {
		t.Errorf("got %+v", found)
	}
	c.stillAnswers()
}

func TestOversizeMessage(t *testing.T) {
	c := start(t, nil, onlyRelations())
	c.open(sample)
	padding := strings.Repeat("x", maxMessageSize)
	c.sendBody(`{"jsonrpc":"2.0","id":77,"method":"none","params":"` + padding + `"}`)
	c.wantError("77", invalidRequest)
	c.stillAnswers()
	c.sendBody(`{"method":"textDocument/didChange","params":{"contentChanges":[{"text":"` + padding + `"}],"textDocument":{"uri":"` + uri + `"}}}`)
	if found := c.diagnostics().Diagnostics; len(found) != 1 || !strings.Contains(found[0].Message, "open it again") {
		t.Errorf("got %+v", found)
	}
	c.change(3, object{"text": sample})
	c.stillAnswers()
}
