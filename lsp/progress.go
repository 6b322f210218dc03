package lsp

import (
	"context"
	"strconv"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// A progress shows the user how far some work has come. It does nothing if it has no token.
type progress struct {
	server  *server
	token   string
	percent int
}

// beginProgress waits for the client to agree, so the worker must not call it.
func (s *server) beginProgress(title string) *progress {
	p := &progress{server: s}
	if !s.client.Window.WorkDoneProgress {
		return p
	}

	// A client that does not answer must not hold up the work.
	waiting, cancel := context.WithTimeout(s.running, 2*time.Second)
	defer cancel()
	token := "deps-lsp-" + strconv.FormatInt(s.lastProgress.Add(1), 10)
	if s.conn.Call(waiting, protocol.ServerWindowWorkDoneProgressCreate, object{"token": token}, nil) == nil {
		p.token = token
	}
	p.send(object{"kind": "begin", "title": plainText(title), "percentage": 0})
	return p
}

func (p *progress) report(done float64) {
	const step = 5
	if percent := int(100 * done); percent >= p.percent+step {
		p.percent = percent
		p.send(object{"kind": "report", "percentage": percent})
	}
}

func (p *progress) end() { p.send(object{"kind": "end"}) }

func (p *progress) send(value object) {
	if s := p.server; p.token != "" {
		s.check(s.conn.Notify(s.running, protocol.MethodProgress, object{"token": p.token, "value": value}))
	}
}
