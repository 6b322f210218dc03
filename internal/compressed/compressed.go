// Package compressed reads files in the compression formats that apt uses.
package compressed

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
	"github.com/ulikunitz/xz"
)

// NewReader returns the content of r. The extension of name selects the format:
// .lz4, .gz, .xz, .zst, or otherwise plain. Closing the result does not close r.
func NewReader(name string, r io.Reader) (io.ReadCloser, error) {
	extension := filepath.Ext(name)
	open := decompressor(extension)
	if open == nil {
		return io.NopCloser(r), nil
	}
	content, err := open(bufio.NewReader(r))
	if err != nil {
		return nil, decompressError(extension, err)
	}
	return errorWrapper{content, extension}, nil
}

// PlainName returns a name without the extension that [NewReader] acts on.
func PlainName(name string) string {
	if extension := filepath.Ext(name); decompressor(extension) != nil {
		return strings.TrimSuffix(name, extension)
	}
	return name
}

func decompressor(extension string) func(io.Reader) (io.ReadCloser, error) {
	switch extension {
	case ".lz4":
		return func(r io.Reader) (io.ReadCloser, error) { return io.NopCloser(lz4.NewReader(r)), nil }
	case ".gz":
		return func(r io.Reader) (io.ReadCloser, error) { return gzip.NewReader(r) }
	case ".xz":
		return openXZ
	case ".zst":
		return openZstd
	}
	return nil
}

func openXZ(r io.Reader) (io.ReadCloser, error) {
	content, err := xz.NewReader(bufio.NewReader(&xzInput{Reader: r}))
	return io.NopCloser(content), err
}

// xzInput fails unless its data ends in an xz footer. The xz library would accept
// data that is truncated between two blocks as complete.
type xzInput struct {
	io.Reader
	// last is the last two bytes read that are not padding.
	last [2]byte
}

func (x *xzInput) Read(buffer []byte) (int, error) {
	n, err := x.Reader.Read(buffer)
	data := bytes.TrimRight(buffer[:n], "\x00")
	for _, c := range data[max(0, len(data)-2):] {
		x.last = [2]byte{x.last[1], c}
	}
	if errors.Is(err, io.EOF) && string(x.last[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

func openZstd(r io.Reader) (io.ReadCloser, error) {
	content, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1))
	if err != nil {
		return nil, err
	}
	return content.IOReadCloser(), nil
}

// errorWrapper adds the format to read errors, since the libraries say only "unexpected EOF".
type errorWrapper struct {
	io.ReadCloser
	extension string
}

func (e errorWrapper) Read(buffer []byte) (int, error) {
	n, err := e.ReadCloser.Read(buffer)
	if err != nil && err != io.EOF { //nolint:errorlint // Only a bare EOF is the end of the data.
		err = decompressError(e.extension, err)
	}
	return n, err
}

func decompressError(extension string, cause error) error {
	return fmt.Errorf("cannot read %s data: %w", extension, cause)
}
