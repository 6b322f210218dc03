// Package lsp serves the Language Server Protocol. It is the only package that knows
// LSP, JSON-RPC and UTF-16. Its handlers convert positions and call package analysis.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/sourcegraph/jsonrpc2"
	"github.com/tliron/glsp"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// Options are the options of [Serve].
type Options struct {
	// Version is the server's version, as the client is told it.
	Version string
	// Log, if not nil, receives the log. All the servers in a process share one log.
	Log io.Writer
	// Verbosity 0 logs notices and worse, 1 adds information, and 2 adds each message.
	Verbosity int
}

// The error codes that LSP adds to JSON-RPC's.
const (
	codeServerNotInitialized = -32002
	codeRequestCancelled     = -32800
	codeContentModified      = -32801
	codeRequestFailed        = -32803
)

// A server does one task at a time, in order. Only its worker touches the fields from handler on.
type server struct {
	Options
	// findApt is called in the background, since reading apt's configuration would delay the start.
	findApt func() workspace.Apt
	stream  *stream
	conn    *jsonrpc2.Conn
	// running ends with the reason to stop as its cause.
	running context.Context
	stop    context.CancelCauseFunc
	queue   *queue
	// background has the tasks that may wait for the solver.
	background *queue
	// checks has the runs of the rules that may take long, and patience is how long the worker tries one itself.
	checks   *queue
	patience time.Duration
	// suitePeriod is how often a suite's lists are checked for a change.
	suitePeriod  time.Duration
	lastProgress atomic.Int64
	// client and root, the first folder of the workspace, do not change after initialize.
	client clientCapabilities
	root   string

	handler   protocol.Handler
	phase     phase
	settings  settings
	documents map[string]*document
	// helperFiles are the open files of debian/ that are not control files, by URI. Only their text is of use.
	helperFiles map[string]*document
	// folders are those of the workspace. A change replaces the slice.
	folders []string
	// archives has this machine's index for each architecture that a document targets.
	archives       map[string]*archive
	watchedSuites  []*watchedSuite
	neighbourhoods []*neighbourhood
	// projectProblems are those that were last published, by path.
	projectProblems map[string][]project.Problem
	// showsTargets says that the client has asked for the targets, and so wants to hear of a change.
	showsTargets bool
	// renamings are the latest that the client asked for, oldest first.
	renamings []pastRenaming
	// buffer is reused for each notification of diagnostics.
	buffer []byte
}

type phase uint8

const (
	beforeInitialize phase = iota
	serving
	shutDown
)

var (
	errCleanExit = errors.New("exit after shutdown")
	errAbandoned = errors.New("the client left without asking for a shutdown")
)

// Serve runs a language server on a pair of streams, until the client exits, the input ends or
// ctx is done. It returns nil only if the client asked for a shutdown first.
//
// It does not close the streams. A read that is under way ends when the caller closes the input.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) error {
	if options.Log != nil {
		logTo(options.Log, options.Verbosity)
	}
	s := newServer(ctx, options)
	s.findApt = workspace.SystemApt
	return s.serve(in, out)
}

func newServer(ctx context.Context, options Options) *server {
	s := &server{Options: options, queue: newQueue(), background: newQueue(), suitePeriod: time.Second, documents: map[string]*document{}}
	s.running, s.stop = context.WithCancelCause(ctx)
	s.checks, s.patience, s.helperFiles = newQueue(), 5*time.Millisecond, map[string]*document{}
	s.archives = map[string]*archive{}
	s.findApt = func() workspace.Apt { return workspace.Apt{} }
	s.installHandlers()
	return s
}

func (s *server) serve(in io.Reader, out io.Writer) error {
	s.stream = &stream{in: bufio.NewReaderSize(in, 64<<10), out: out, inbox: s}
	s.conn = jsonrpc2.NewConn(s.running, s.stream, s, jsonrpc2.SetLogger(s))
	go func() {
		for t := s.queue.pop(); t != nil && s.running.Err() == nil; t = s.queue.pop() {
			s.perform(t)
		}
	}()
	go s.serveBackground()
	go s.serveChecks()

	<-s.running.Done()
	s.queue.close()
	s.background.close()
	s.checks.close()
	if cause := context.Cause(s.running); !errors.Is(cause, errCleanExit) {
		return cause
	}
	return nil
}

// Printf logs for jsonrpc2.
func (s *server) Printf(format string, args ...any) { log.Warningf(format, args...) }

// Handle takes a message from jsonrpc2.
func (s *server) Handle(_ context.Context, _ *jsonrpc2.Conn, request *jsonrpc2.Request) {
	t := &task{method: request.Method}
	if request.Params != nil {
		t.params = *request.Params
	}
	if !request.Notif {
		t.id = &request.ID
	}
	var cancel struct{ ID *jsonrpc2.ID }
	if t.method == protocol.MethodCancelRequest && json.Unmarshal(t.params, &cancel) == nil && cancel.ID != nil {
		s.queue.cancel(*cancel.ID)
		s.background.cancel(*cancel.ID)
	}
	s.queue.push(t)
	if t.method == protocol.MethodExit {
		s.awaitExit()
	}
}

func (s *server) take(t *task) {
	s.queue.push(t)
	// The worker then runs on this thread at once, rather than on one that must first be woken.
	runtime.Gosched()
}

// later has the worker do something, after all that is already waiting.
func (s *server) later(do func()) { s.queue.push(&task{do: do}) }

func (s *server) refuse(id json.RawMessage, code int64, message string) {
	var parsed jsonrpc2.ID
	if id == nil || json.Unmarshal(id, &parsed) != nil {
		id = json.RawMessage("null")
	}
	s.later(func() {
		log.Warningf("refused a message: %s", message)
		s.check(s.stream.WriteObject(object{"jsonrpc": "2.0", "id": id, "error": jsonrpc2.Error{Code: code, Message: message}}))
	})
}

func (s *server) ended() {
	s.later(s.exit)
	s.awaitExit()
}

// awaitExit gives up on a worker that is stuck because nobody reads what it writes.
func (s *server) awaitExit() {
	const gracePeriod = 3 * time.Second
	for waiting := s.queue.length(); s.wait(gracePeriod); {
		before := waiting
		if waiting = s.queue.length(); waiting == before && s.stream.isWriting() {
			s.stop(errAbandoned)
		}
	}
}

func (s *server) exit() {
	s.awaitBackground()
	if s.phase == shutDown {
		s.stop(errCleanExit)
	}
	s.stop(errAbandoned)
}

// check logs a failure to send. The input ends soon after, and that stops the server.
func (s *server) check(err error) {
	if err != nil && s.running.Err() == nil {
		log.Errorf("cannot write to the client: %v", err)
	}
}

func (s *server) perform(t *task) {
	if t.size > 0 && t.method == protocol.MethodTextDocumentDidOpen {
		defer relaxCollector(t.size)()
	}

	var result any
	err := s.guard(t.method, func() (err error) {
		result, err = s.dispatch(t)
		return err
	})
	if answer, isSlow := result.(slowAnswer); isSlow && t.id != nil {
		s.replyInBackground(t, answer)
	} else if t.id != nil {
		s.reply(*t.id, result, err)
	} else if failure, ok := errors.AsType[*jsonrpc2.Error](err); ok && failure.Code == jsonrpc2.CodeInvalidParams {
		log.Warningf("ignored %s: %s", t.method, failure.Message)
	}
	// Diagnostics for a version that is already replaced would only be thrown away.
	if !s.queue.nextIs(protocol.MethodTextDocumentDidChange) {
		s.publishChanged()
	}
}

// guard makes a panic cost only one result.
func (s *server) guard(what string, work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			log.Errorf("%s failed: %v\n%s", what, cause, debug.Stack())
			err = failure(jsonrpc2.CodeInternalError, "internal error in %s: %v", what, cause)
		}
	}()
	return work()
}

func failure(code int64, format string, args ...any) error {
	return &jsonrpc2.Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

func invalidParams(cause any) error {
	return failure(jsonrpc2.CodeInvalidParams, "invalid params: %v", cause)
}

func (s *server) dispatch(t *task) (any, error) {
	if t.do != nil {
		t.do()
		return nil, nil
	}
	log.Debugf("received %s", t.method)
	switch {
	case t.method == protocol.MethodExit:
		s.exit()
		return nil, nil
	case t.id == nil && (t.method == protocol.MethodInitialize || t.method == protocol.MethodShutdown):
		return nil, nil
	case t.cancelled:
		return nil, failure(codeRequestCancelled, "cancelled")
	case t.method == protocol.MethodInitialize && s.phase == beforeInitialize:
		return s.initialize(t.params)
	case s.phase == beforeInitialize:
		return nil, failure(codeServerNotInitialized, "the first request must be initialize")
	case s.phase == shutDown:
		return nil, failure(jsonrpc2.CodeInvalidRequest, "the server is shut down")
	case t.method == protocol.MethodInitialize:
		return nil, failure(jsonrpc2.CodeInvalidRequest, "the server is already initialized")
	}
	if t.handle != nil {
		return t.handle(s)
	}
	if err := checkRequired(t.method, t.params); err != nil {
		return nil, err
	}
	if handle := ownHandlers[t.method]; handle != nil {
		return handle(s, t.params)
	}
	result, knownMethod, validParams, err := s.handler.Handle(&glsp.Context{Method: t.method, Params: t.params})
	switch {
	case !knownMethod:
		return nil, failure(jsonrpc2.CodeMethodNotFound, "unknown method %q", t.method)
	case !validParams:
		return nil, invalidParams(err)
	}
	return result, err
}

func (s *server) reply(id jsonrpc2.ID, result any, err error) {
	refusal, isProtocol := errors.AsType[*jsonrpc2.Error](err)
	if err != nil && !isProtocol {
		refusal = &jsonrpc2.Error{Code: codeRequestFailed, Message: err.Error()}
	}

	// jsonrpc2 would copy a large result several times, and send a negative id back as a large positive one.
	response := object{"jsonrpc": "2.0", "id": int64(id.Num)} //nolint:gosec // It was read from a signed number.
	if id.IsString {
		response["id"] = id.Str
	}
	if err != nil {
		// An editor shows some errors, such as that of a rename, as it shows a message.
		response["error"] = jsonrpc2.Error{Code: refusal.Code, Message: plainText(refusal.Message)}
	} else {
		response["result"] = result
	}
	s.check(s.stream.WriteObject(response))
}

// An object is JSON for which glsp has no type, or none that is right for LSP 3.17.
type object = map[string]any
