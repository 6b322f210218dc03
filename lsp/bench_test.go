package lsp

import (
	"bufio"
	"encoding/json"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// onLargestFile returns a server without a client, and the text and the didOpen of the corpus's largest file.
func onLargestFile(b *testing.B) (s *server, text string, open *task) {
	for _, path := range testenv.CorpusFiles(b) {
		if data, _ := os.ReadFile(path); len(data) > len(text) {
			text = string(data)
		}
	}
	s = newServer(b.Context(), Options{})
	s.stream, s.phase = &stream{in: bufio.NewReader(strings.NewReader("")), out: io.Discard, inbox: s}, serving
	s.patience = time.Minute
	go s.serveChecks()
	b.Cleanup(s.checks.close)
	params, _ := json.Marshal(object{"textDocument": object{"uri": uri, "version": 1, "text": text}})
	return s, text, &task{method: "textDocument/didOpen", params: params}
}

func BenchmarkOpen(b *testing.B) {
	s, text, open := onLargestFile(b)
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		s.perform(open)
	}
}

// BenchmarkKeystroke types into a relation, and into a package's name, which other stanzas depend on.
func BenchmarkKeystroke(b *testing.B) {
	for _, field := range []string{"Build-Depends", "Package", "Depends"} {
		b.Run(field, func(b *testing.B) {
			s, text, open := onLargestFile(b)
			s.perform(open)
			line, column := strings.Count(text[:strings.Index(text, "\n"+field+": ")+1], "\n"), len(field)+4
			var changes []*task
			for removed, typed := range []string{"x", ""} {
				change := object{"range": between(line, column, line, column+removed), "text": typed}
				params, _ := json.Marshal(object{"textDocument": object{"uri": uri, "version": 2}, "contentChanges": []object{change}})
				changes = append(changes, &task{method: "textDocument/didChange", params: params})
			}
			for i := 0; b.Loop(); i++ {
				s.perform(changes[i%2])
			}
		})
	}
}
