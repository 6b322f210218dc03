package lsp

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"unicode/utf8"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// decodeShortcut returns nil unless a body is one of the two notifications whose decoding would be felt.
func decodeShortcut(body []byte) *task {
	if params := decodeKeystroke(body); params != nil {
		return &task{method: protocol.MethodTextDocumentDidChange, size: len(body), handle: func(s *server) (any, error) { return s.didChange(params) }}
	}
	if params := decodeLongOpen(body); params != nil {
		return &task{method: protocol.MethodTextDocumentDidOpen, size: len(body), handle: func(s *server) (any, error) { return s.didOpen(params) }}
	}
	return nil
}

// decodeKeystroke returns nil unless a body is a short didChange with no member of the wrong type. It decodes all its levels at once.
func decodeKeystroke(body []byte) *changeParams {
	const maxSize = 1 << 10
	if len(body) > maxSize || !bytes.Contains(body, []byte(protocol.MethodTextDocumentDidChange)) {
		return nil
	}
	var message struct {
		ID     json.RawMessage
		Method string
		Params struct {
			TextDocument   protocol.VersionedTextDocumentIdentifier
			ContentChanges []changeMembers
		}
	}
	if json.Unmarshal(body, &message) != nil || message.ID != nil || message.Method != protocol.MethodTextDocumentDidChange {
		return nil
	}
	return &changeParams{message.Params.TextDocument, mapped(message.Params.ContentChanges, changeMembers.change)}
}

// decodeLongOpen returns nil unless a body is a plain didOpen of a large file. It takes out the text
// by hand, since encoding/json would scan that four times, which is a seventh of opening the file.
func decodeLongOpen(body []byte) *protocol.DidOpenTextDocumentParams {
	const minSize, marker = 16 << 10, "\x00"
	if len(body) < minSize {
		return nil
	}
	before, after, _ := bytes.Cut(body, []byte(`"text":`))
	text, rest, isString := cutString(bytes.TrimLeft(after, " "))
	if !isString || len(before)+len(rest) > minSize || bytes.Contains(before, []byte(`\u0000`)) || bytes.Contains(rest, []byte(`\u0000`)) {
		return nil
	}

	// The marker shows that the string was the document's text, and no other member of that name.
	var message struct {
		ID     json.RawMessage
		Method string
		Params protocol.DidOpenTextDocumentParams
	}
	if json.Unmarshal(slices.Concat(before, []byte(`"text":"\u0000"`), rest), &message) != nil ||
		message.ID != nil || message.Method != protocol.MethodTextDocumentDidOpen || message.Params.TextDocument.Text != marker {
		return nil
	}
	message.Params.TextDocument.Text = text
	return &message.Params
}

// cutString decodes the JSON string at the start of data. Unlike JSON, it lets control characters stand as they are.
func cutString(data []byte) (text string, rest []byte, isString bool) {
	rest, isString = bytes.CutPrefix(data, []byte(`"`))
	var decoded strings.Builder
	decoded.Grow(len(rest))
	for isString {
		plain, escaped, _ := bytes.Cut(rest, []byte(`\`))
		if end := bytes.IndexByte(plain, '"'); end >= 0 {
			decoded.Write(plain[:end])
			return decoded.String(), rest[end+1:], utf8.ValidString(decoded.String())
		}
		if decoded.Write(plain); len(escaped) == 0 {
			break
		}
		if i := strings.IndexByte(`"\/bfnrt`, escaped[0]); i >= 0 {
			decoded.WriteByte("\"\\/\b\f\n\r\t"[i])
			rest = escaped[1:]
			continue
		}

		// A character may take two of these escapes, so a run of them is decoded together.
		const size = len(`\u0000`)
		run, end := rest[len(plain):], 0
		for end+size <= len(run) && run[end] == '\\' && run[end+1] == 'u' {
			end += size
		}
		var characters string
		isString = end > 0 && json.Unmarshal(slices.Concat(data[:1], run[:end], data[:1]), &characters) == nil
		decoded.WriteString(characters)
		rest = run[end:]
	}
	return "", nil, false
}
