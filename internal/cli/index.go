package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// A batch is some whole stanzas of an index.
type batch struct {
	*analysis.Document
	// done is the share of the file that has been read, or 0 if unknown.
	done float64
}

const batchSize = 128 << 10

// batches cuts an index at blank lines, so that it is never all in memory. It closes the input.
func (in *input) batches(options analysis.Options) iter.Seq2[batch, error] {
	return func(yield func(batch, error) bool) {
		defer in.close()
		options.Kind = in.kind
		var buffer []byte
		for line, ended := 1, false; !ended; {
			kept := len(buffer)
			buffer = slices.Grow(buffer, batchSize)[:kept+batchSize]
			n, err := fill(in, buffer[kept:])
			buffer, ended = buffer[:kept+n], errors.Is(err, io.EOF)
			if err != nil && !ended {
				yield(batch{}, fileError(in.path, fmt.Sprintf("read past line %d", line), err))
				return
			}

			end := len(buffer)
			if !ended {
				end = afterLastBlankLine(buffer, max(0, kept-2))
			}

			var next batch
			options.LinesBefore = line - 1
			if next.Document, err = analysis.Open(string(buffer[:end]), options); len(buffer)-end > analysis.MaxSize {
				err = analysis.ErrTooLarge
			}
			if err != nil {
				yield(batch{}, fmt.Errorf("%s:%d: cannot read past this stanza: %w", in.path, line, err))
				return
			}

			if in.size > 0 {
				next.done = float64(in.consumed.Load()) / float64(in.size)
			}
			if end > 0 && !yield(next, nil) {
				return
			}
			line += bytes.Count(buffer[:end], []byte("\n"))
			buffer = buffer[:copy(buffer, buffer[end:])]
		}
	}
}

// fill differs from io.ReadFull in that the end of the input cannot be taken for a truncated archive.
func fill(r io.Reader, buffer []byte) (n int, err error) {
	for n < len(buffer) && err == nil {
		var more int
		more, err = r.Read(buffer[n:])
		n += more
	}
	return n, err
}

// afterLastBlankLine looks no further back than from, and returns 0 if there is none.
func afterLastBlankLine(text []byte, from int) int {
	for end := bytes.LastIndexByte(text, '\n'); end > from; {
		start := bytes.LastIndexByte(text[:end], '\n')
		if start >= 0 && len(bytes.Trim(text[start:end], " \t\r\n")) == 0 {
			return end + 1
		}
		end = start
	}
	return 0
}
