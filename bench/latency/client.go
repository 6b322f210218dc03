package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"os/exec"
	"strconv"
)

// A client is a minimal LSP client. It keeps its first error, and does nothing after that.
type client struct {
	process *exec.Cmd
	in      io.Writer
	out     *textproto.Reader
	uri     string
	err     error
}

type message struct {
	ID     json.RawMessage
	Method string
	Params struct {
		URI         string
		Version     *int
		Diagnostics []struct{}
		Items       []any
	}
	Result struct {
		Capabilities struct{ TextDocumentSync any }
	}
}

func start(command []string, uri string) (*client, error) {
	process := exec.Command(command[0], command[1:]...)
	in, errIn := process.StdinPipe()
	out, errOut := process.StdoutPipe()
	return &client{process: process, in: in, out: textproto.NewReader(bufio.NewReader(out)), uri: uri}, errors.Join(errIn, errOut, process.Start())
}

func (c *client) stop() { _, _ = c.process.Process.Kill(), c.process.Wait() }

func (c *client) send(m object) {
	m["jsonrpc"] = "2.0"
	body, err := json.Marshal(m)
	if c.err = cmp.Or(c.err, err); c.err == nil {
		_, c.err = fmt.Fprintf(c.in, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
}

// await reads messages until one matches. It answers the server's requests with null.
func (c *client) await(wanted func(message) bool) message {
	for c.err == nil {
		header, err := c.out.ReadMIMEHeader()
		length, _ := strconv.Atoi(header.Get("Content-Length"))
		body := make([]byte, max(length, 0))
		if _, errBody := io.ReadFull(c.out.R, body); cmp.Or(err, errBody) != nil {
			c.err = fmt.Errorf("reading from the server: %w", cmp.Or(err, errBody))
		}
		var m message
		// Ignore type errors: they come from messages that the benchmark does not use.
		_ = json.Unmarshal(body, &m)
		if wanted(m) {
			return m
		} else if m.ID != nil && m.Method == "workspace/configuration" {
			c.send(object{"id": m.ID, "result": make([]any, len(m.Params.Items))})
		} else if m.ID != nil && m.Method != "" {
			c.send(object{"id": m.ID, "result": nil})
		}
	}
	return message{}
}

// initialize reports whether the server accepts incremental changes.
func (c *client) initialize(options json.RawMessage) bool {
	capabilities := object{"textDocument": object{"publishDiagnostics": object{"versionSupport": true, "relatedInformation": true}}}
	c.send(object{"id": 1, "method": "initialize", "params": object{"processId": nil, "rootUri": nil, "capabilities": capabilities, "initializationOptions": options}})
	sync := c.await(func(m message) bool { return m.Method == "" }).Result.Capabilities.TextDocumentSync
	c.send(object{"method": "initialized", "params": object{}})
	if details, ok := sync.(object); ok {
		sync = details["change"]
	}
	return sync == 2.0
}

// sync sends a text and returns the number of its diagnostics.
func (c *client) sync(method string, params object, version int) int {
	c.send(object{"method": "textDocument/" + method, "params": params})
	return len(c.await(func(m message) bool {
		return m.Method == "textDocument/publishDiagnostics" && (m.Params.Version == nil || *m.Params.Version == version)
	}).Params.Diagnostics)
}
