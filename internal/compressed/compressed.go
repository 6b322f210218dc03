// Package compressed reads files in the compression formats that apt uses.
package compressed

import (
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/pierrec/lz4/v4"
)

// maxWindow limits how much earlier text a decompressor keeps. It is what xz -9 uses.
const maxWindow = 64 << 20

var errWindowTooLarge = fmt.Errorf("it takes more than the limit of %d MiB to decompress; decompress it first", maxWindow>>20)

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

func openZstd(r io.Reader) (io.ReadCloser, error) {
	content, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow), zstd.WithDecoderMaxMemory(maxWindow))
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
	if errors.Is(cause, zstd.ErrWindowSizeExceeded) || errors.Is(cause, zstd.ErrDecoderSizeExceeded) {
		cause = errWindowTooLarge
	}
	return fmt.Errorf("cannot read %s data: %w", extension, cause)
}
