package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/deps-lsp/deps-lsp/internal/analysis"
	"github.com/deps-lsp/deps-lsp/internal/apt"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// An input is an open file, decompressed if need be.
type input struct {
	*bufio.Reader
	path string
	kind control.Kind
	// size is 0 if unknown. It and consumed count bytes as they are stored.
	size     int64
	consumed atomic.Int64
	stored   *os.File
	plain    io.Closer
}

// headSize is how much of a file is looked at to tell its kind.
const headSize = 32 << 10

func openInput(path string) (in *input, err error) {
	in = &input{path: path, stored: os.Stdin}
	if path != standardInput {
		if in.stored, err = os.Open(path); err != nil {
			return nil, fileError(path, "read", err)
		}
	}
	if info, err := in.stored.Stat(); err == nil && info.Mode().IsRegular() {
		in.size = info.Size()
	}
	plain, err := apt.Decompress(path, countingReader{in.stored, &in.consumed})
	if err != nil {
		return nil, fileError(path, "read", errors.Join(err, in.stored.Close()))
	}
	in.Reader, in.plain = bufio.NewReaderSize(plain, headSize), plain
	if in.kind = control.KindOfPath(kindPath(path)); in.kind == control.UnknownFile {
		head, err := in.Peek(headSize)
		if err != nil && !errors.Is(err, io.EOF) {
			in.close()
			return nil, fileError(path, "read", err)
		}
		in.kind = control.KindOf("", deb822.Parse(string(head)).Stanzas)
	}
	return in, nil
}

// kindPath returns the path that tells the kind of a file.
func kindPath(path string) string { return apt.PlainName(absolute(path)) }

// close ignores errors, since nothing was written.
func (in *input) close() {
	_ = in.plain.Close()
	if in.path != standardInput {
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

// A textFile is a whole file in memory.
type textFile struct {
	path, text string
	// wide is nil unless the file is stored in UTF-16.
	wide *utf16Form
}

func readFile(path string) (*textFile, error) {
	in, err := openInput(path)
	if err != nil {
		return nil, err
	}
	return in.readAll()
}

// readAll closes the input.
func (in *input) readAll() (*textFile, error) {
	defer in.close()
	data, err := io.ReadAll(io.LimitReader(in, analysis.LargestText+1))
	file := &textFile{path: in.path, wide: utf16FormOf(data)}
	switch {
	case err != nil:
	case len(data) > analysis.LargestText:
		err = analysis.ErrTooLarge
	case file.wide != nil:
		file.text, err = file.wide.decode(data)
	case bytes.Count(data, []byte{0}) > len(data)/1000+1:
		err = errors.New("it is not a text file")
	default:
		file.text = string(data)
	}
	if err == nil {
		err = analysis.CheckSize(file.text)
	}
	if err != nil {
		return nil, fileError(in.path, "read", err)
	}
	return file, nil
}

func (f *textFile) analyse() *analysis.Document { return analysis.Open(kindPath(f.path), f.text) }

// encode returns new text as the file would store it.
func (f *textFile) encode(text string) []byte {
	if f.wide != nil {
		return f.wide.encode(text)
	}
	return []byte(text)
}

// rewrite replaces the file all at once, or not at all. It writes through a symbolic link.
func (f *textFile) rewrite(text string) error {
	if apt.PlainName(f.path) != f.path {
		return fileError(f.path, "write", errors.New("it is compressed"))
	}
	target, err := filepath.EvalSymlinks(f.path)
	if err != nil {
		return fileError(f.path, "write", err)
	}
	info, err := os.Stat(target)
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	if err == nil {
		err = replaceFile(target, f.encode(text), info)
	}
	if err != nil {
		return fmt.Errorf("%w; the file is unchanged", fileError(f.path, "write", err))
	}
	return nil
}
