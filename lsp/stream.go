package lsp

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"sync"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"
)

// The limits on the body of a message, in bytes. Only a didOpen or a didChange may pass
// maxRequestSize: the others are decoded into values that take many times their size.
const (
	maxMessageSize = 24 << 20
	maxRequestSize = 2 << 20
)

// A stream frames messages for jsonrpc2. Unlike that package's own codec it has a
// size limit, reads headers in any case, and outlives a message that it cannot decode.
type stream struct {
	in      *bufio.Reader
	out     io.Writer
	writing sync.Mutex
	frame   []byte
	inbox
}

// An inbox takes what a stream does not pass to jsonrpc2.
type inbox interface {
	// take is for a didOpen or a didChange. jsonrpc2 decodes a body four times, which is slow for a whole file.
	take(*task)
	refuse(id json.RawMessage, code int64, message string)
	// skipped tells of a message that was too large, by its first and last bytes.
	skipped(sample, limit string)
	// ended returns once all that was read is answered.
	ended()
}

// An envelope is a message whose members are not yet decoded.
type envelope struct {
	ID     json.RawMessage `json:"id"`
	Method string          `json:"method"`
	Params json.RawMessage `json:"params"`
	Result json.RawMessage `json:"result"`
	Error  json.RawMessage `json:"error"`
}

// ReadObject returns an error only when the input has ended.
func (s *stream) ReadObject(message any) error {
	for {
		body, err := s.readBody()
		if err != nil {
			s.ended()
			return io.EOF
		}
		if s.decode(body, message) {
			return nil
		}
	}
}

func (s *stream) decode(body []byte, message any) bool {
	if t := decodeShortcut(body); t != nil {
		s.take(t)
		return false
	}

	var e envelope
	err := json.Unmarshal(body, &e)
	if _, notJSON := errors.AsType[*json.SyntaxError](err); notJSON {
		s.refuse(nil, jsonrpc2.CodeParseError, "the body is not JSON: "+err.Error())
		return false
	}
	// An id is held until it is sent back, and the queue does not weigh it.
	const maxIDSize = 1 << 10
	if len(e.ID) > maxIDSize {
		s.refuse(nil, jsonrpc2.CodeInvalidRequest, "the id is too long")
		return false
	}

	isResponse := e.Method == "" && (e.Result != nil || e.Error != nil)
	switch {
	case err != nil || e.Method == "" && !isResponse:
		s.refuse(e.ID, jsonrpc2.CodeInvalidRequest, "a message must be an object, with a method that is a string or else a result")
	case e.Method == protocol.MethodTextDocumentDidChange && hasTooManyChanges(e.Params):
		s.skipped(e.Method+string(body[:sampleSize])+string(body[len(body)-sampleSize:]), fmt.Sprintf("%d changes", maxChanges))
	case e.ID == nil && (e.Method == protocol.MethodTextDocumentDidOpen || e.Method == protocol.MethodTextDocumentDidChange):
		s.take(&task{method: e.Method, params: e.Params})
	case len(body) > maxRequestSize && (isResponse || e.ID == nil):
		s.skipped("", mebibytes(maxRequestSize))
	case len(body) > maxRequestSize:
		s.refuseSize(e.ID, int64(len(body)), maxRequestSize)
	case json.Unmarshal(body, message) == nil:
		return true
	case !isResponse:
		s.refuse(e.ID, jsonrpc2.CodeInvalidRequest, "a request must have an id that is an integer or a string, and no result")
	}
	return false
}

func (s *stream) readBody() ([]byte, error) {
	for {
		length, err := s.readHeader()
		switch {
		case err != nil:
			return nil, err
		case length < 0:
			s.refuse(nil, jsonrpc2.CodeParseError, "the header has no valid Content-Length")
		case length > maxMessageSize:
			if err := s.skip(length); err != nil {
				return nil, err
			}
		default:
			body := make([]byte, length)
			_, err = io.ReadFull(s.in, body)
			return body, err
		}
	}
}

// readHeader returns -1 for a header without a length. It finds the name anywhere in
// a line, and so gets back in step after a body that was longer than it claimed.
func (s *stream) readHeader() (length int64, err error) {
	const name = "content-length:"
	length = -1
	for started := false; ; {
		line, err := s.in.ReadSlice('\n')
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return 0, err
		}
		if line = bytes.TrimSpace(line); len(line) == 0 && started {
			return length, nil
		}
		started = started || len(line) > 0
		lower := strings.ToLower(string(line))
		if at := strings.LastIndex(lower, name); at >= 0 {
			if length, err = strconv.ParseInt(strings.TrimSpace(lower[at+len(name):]), 10, 64); err != nil {
				length = -1
			}
		}
	}
}

func (s *stream) refuseSize(id json.RawMessage, length int64, limit int) {
	s.refuse(id, jsonrpc2.CodeInvalidRequest, fmt.Sprintf("a message of %d bytes is larger than the limit of %s", length, mebibytes(limit)))
}

func mebibytes(size int) string { return strconv.Itoa(size>>20) + " MiB" }

// sampleSize is how much is kept of each end of a message that is skipped.
const sampleSize = 4 << 10

// skip refuses a body at once, and then reads past it without holding it.
func (s *stream) skip(length int64) error {
	arrived, _ := s.in.Peek(s.in.Buffered())
	s.refuseSize(leadingID(arrived), length, maxMessageSize)
	sample := make([]byte, 2*sampleSize)
	_, errHead := io.ReadFull(s.in, sample[:sampleSize])
	_, errMiddle := io.CopyN(io.Discard, s.in, length-int64(len(sample)))
	_, errTail := io.ReadFull(s.in, sample[sampleSize:])
	s.skipped(string(sample), mebibytes(maxMessageSize))
	return errors.Join(errHead, errMiddle, errTail)
}

// leadingID returns the id in the first bytes of a message, or nil.
func leadingID(head []byte) json.RawMessage {
	decoder := json.NewDecoder(bytes.NewReader(head))
	for token, err := decoder.Token(); err == nil; token, err = decoder.Token() {
		var value json.RawMessage
		if token != json.Delim('{') && decoder.Decode(&value) == nil && token == "id" {
			return value
		}
	}
	return nil
}

// WriteObject uses an encoder, which unlike json.Marshal does not copy the body.
func (s *stream) WriteObject(message any) error {
	return json.NewEncoder(bodyWriter{s}).Encode(message)
}

// A bodyWriter sends each line that an encoder writes as a message.
type bodyWriter struct{ *stream }

func (w bodyWriter) Write(line []byte) (int, error) {
	return len(line), w.write(bytes.TrimSuffix(line, []byte("\n")))
}

// maxReusedBuffer is the size past which a message is too unusual to keep a buffer for.
const maxReusedBuffer = 1 << 20

// write sends a header and a body in one piece, so that the client wakes once. Only a body
// that is too large to copy goes by itself.
func (s *stream) write(body []byte) error {
	s.writing.Lock()
	defer s.writing.Unlock()
	s.frame = fmt.Appendf(s.frame[:0], "Content-Length: %d\r\n\r\n", len(body))
	if len(body) > maxReusedBuffer {
		_, errHeader := s.out.Write(s.frame)
		_, errBody := s.out.Write(body)
		return cmp.Or(errHeader, errBody)
	}

	s.frame = append(s.frame, body...)
	_, err := s.out.Write(s.frame)
	s.frame = keptForReuse(s.frame)
	return err
}

func (s *stream) isWriting() bool {
	if s.writing.TryLock() {
		s.writing.Unlock()
		return false
	}
	return true
}

// keptForReuse lets go of a buffer that one unusual message made large.
func keptForReuse(buffer []byte) []byte {
	if cap(buffer) > maxReusedBuffer {
		return nil
	}
	return buffer[:0]
}

func (*stream) Close() error { return nil }
