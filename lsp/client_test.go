package lsp

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"strconv"
	"testing"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

const uri = "file:///nowhere/my%20d%C3%A9mo/debian/control"

type message struct {
	ID     json.RawMessage
	Method string
	Params json.RawMessage
	Result json.RawMessage
	Error  *struct {
		Code    int
		Message string
	}
}

type published struct {
	URI         string
	Version     *int
	Diagnostics []struct {
		Range              protocol.Range
		Severity           int
		Code, Message      string
		Tags               []int
		RelatedInformation []protocol.DiagnosticRelatedInformation
	}
}

func (p published) codes() (codes []string) {
	for _, d := range p.Diagnostics {
		codes = append(codes, d.Code)
	}
	return codes
}

// A client talks to a server in this process, over pipes.
type client struct {
	testing.TB
	in       *io.PipeWriter
	messages chan message
	// passed holds the messages that went by while another was awaited.
	passed []message
	exit   chan error
	lastID int
}

func connect(t testing.TB, s *server) *client {
	// On a busy machine, any check could otherwise be late, and publish twice.
	if s.patience > 0 {
		s.patience = time.Minute
	}
	serverIn, in := io.Pipe()
	out, serverOut := io.Pipe()
	c := &client{TB: t, in: in, messages: make(chan message, 1<<16), exit: make(chan error, 1)}
	go func() { c.exit <- s.serve(serverIn, serverOut) }()
	go func() {
		for reader := textproto.NewReader(bufio.NewReader(out)); ; {
			header, err := reader.ReadMIMEHeader()
			if err != nil {
				return
			}
			length, _ := strconv.Atoi(header.Get("Content-Length"))
			var m message
			body := make([]byte, length)
			if _, err := io.ReadFull(reader.R, body); err != nil {
				return
			} else if err := json.Unmarshal(body, &m); err != nil {
				m.Method = "not JSON: " + string(body)
			}
			c.messages <- m
		}
	}()
	t.Cleanup(func() { _, _ = in.Close(), out.Close() })
	return c
}

// start returns a client of an initialized server.
func start(t *testing.T, capabilities, options object) *client {
	c := connect(t, newServer(t.Context(), Options{Version: "test"}))
	c.initialize(capabilities, options)
	return c
}

func (c *client) initialize(capabilities, options object) {
	c.result("initialize", object{"capabilities": capabilities, "initializationOptions": options}, nil)
	c.notify("initialized", object{})
}

func (c *client) write(text string) {
	if _, err := io.WriteString(c.in, text); err != nil {
		c.Fatal(err)
	}
}

func (c *client) sendBody(body string) {
	c.write(fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body))
}

func (c *client) send(m object) {
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	if err != nil {
		c.Fatal(err)
	}
	c.sendBody(string(body))
}

func (c *client) notify(method string, params any) {
	c.send(object{"method": method, "params": params})
}

func (c *client) await(what string, wanted func(message) bool) message {
	c.Helper()
	for i, m := range c.passed {
		if wanted(m) {
			c.passed = append(c.passed[:i], c.passed[i+1:]...)
			return m
		}
	}
	for {
		select {
		case m := <-c.messages:
			if wanted(m) {
				return m
			}
			c.passed = append(c.passed, m)
		case <-time.After(2 * time.Minute):
			c.Fatalf("no %s came", what)
		}
	}
}

func (c *client) awaitMethod(method string) message {
	return c.await(method, func(m message) bool { return m.Method == method })
}

func (c *client) awaitResponse(id string) message {
	return c.await("response "+id, func(m message) bool { return m.Method == "" && string(m.ID) == id })
}

func (c *client) ask(method string, params any) string {
	c.lastID++
	c.send(object{"id": c.lastID, "method": method, "params": params})
	return strconv.Itoa(c.lastID)
}

func (c *client) result(method string, params, into any) string {
	c.Helper()
	m := c.awaitResponse(c.ask(method, params))
	if m.Error != nil {
		c.Fatalf("%s: %+v", method, m.Error)
	}
	if into != nil {
		c.decode(m.Result, into)
	}
	return string(m.Result)
}

func (c *client) decode(raw json.RawMessage, into any) {
	if err := json.Unmarshal(raw, into); err != nil {
		c.Fatalf("%v in %s", err, raw)
	}
}

func (c *client) wantError(id string, code int) {
	c.Helper()
	if m := c.awaitResponse(id); m.Error == nil || m.Error.Code != code {
		c.Errorf("got %s %+v, want the error %d", m.Result, m.Error, code)
	}
}

func (c *client) diagnostics() (p published) {
	c.decode(c.awaitMethod("textDocument/publishDiagnostics").Params, &p)
	return p
}

func (c *client) open(text string) published {
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "languageId": "debcontrol", "version": 1, "text": text}})
	return c.diagnostics()
}

func (c *client) change(version int, changes ...object) {
	c.notify("textDocument/didChange", object{"textDocument": object{"uri": uri, "version": version}, "contentChanges": changes})
}

func positionAt(line, character int) object { return object{"line": line, "character": character} }

func between(startLine, start, endLine, end int) object {
	return object{"start": positionAt(startLine, start), "end": positionAt(endLine, end)}
}

func at(line, character int) object {
	return object{"textDocument": object{"uri": uri}, "position": positionAt(line, character)}
}

func in(r object) object { return object{"textDocument": object{"uri": uri}, "range": r} }

func with(params object, name string, value any) object {
	params[name] = value
	return params
}

func (c *client) hoverText(line, character int) string {
	var hover struct{ Contents protocol.MarkupContent }
	c.result("textDocument/hover", at(line, character), &hover)
	return hover.Contents.Value
}
