package cli

import (
	"bufio"
	"errors"
	"io"
	"os"
	"sync/atomic"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/compressed"
)

// An input is an open file, decompressed if need be.
type input struct {
	*bufio.Reader
	source
	kind analysis.Kind
	// size is 0 if unknown. It and consumed count bytes as they are stored.
	size     int64
	consumed atomic.Int64
	stored   *os.File
	plain    io.Closer
}

// headSize is how much of a file is looked at to tell its kind.
const headSize = 32 << 10

func openInput(s source) (in *input, err error) {
	if s.err != nil {
		return nil, s.err
	}
	path := s.path
	in = &input{source: s, stored: os.Stdin}
	if !s.fromStdin {
		if in.stored, err = os.Open(path); err != nil {
			return nil, fileError(path, "read", err)
		}
	}
	if info, err := in.stored.Stat(); err == nil && info.Mode().IsRegular() {
		in.size = info.Size()
	}

	plain, err := compressed.NewReader(path, countingReader{in.stored, &in.consumed})
	if err != nil {
		return nil, fileError(path, "read", errors.Join(err, in.stored.Close()))
	}
	in.Reader, in.plain = bufio.NewReaderSize(plain, headSize), plain

	if in.kind = analysis.KindOfPath(kindPath(path)); in.kind == analysis.UnknownFile {
		head, err := in.Peek(headSize)
		if err != nil && !errors.Is(err, io.EOF) {
			in.close()
			return nil, fileError(path, "read", err)
		}
		if d, err := analysis.Open(string(head), analysis.Options{}); err == nil {
			in.kind = d.Kind()
		}
	}
	// Only a whole file is decoded, so an index in UTF-16 is not streamed.
	if head, _ := in.Peek(4); analysis.IsUTF16(head) {
		in.kind = analysis.UnknownFile
	}
	return in, nil
}

// kindPath returns the path that tells the kind of a file.
func kindPath(path string) string { return compressed.PlainName(absolute(path)) }

// close ignores errors, since nothing was written.
func (in *input) close() {
	_ = in.plain.Close()
	if !in.fromStdin {
		_ = in.stored.Close()
	}
}

type countingReader struct {
	io.Reader
	count *atomic.Int64
}

func (r countingReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	r.count.Add(int64(n))
	return n, err
}
