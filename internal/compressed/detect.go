package compressed

import (
	"bufio"
	"compress/bzip2"
	"io"
	"strings"
)

// signatures are the first bytes of each format, by its extension.
var signatures = map[string]string{
	".lz4": "\x04\x22\x4d\x18", ".gz": "\x1f\x8b", ".xz": "\xfd7zXZ\x00", ".zst": "\x28\xb5\x2f\xfd", ".bz2": "BZh",
}

// Detect is [NewReader] for a file of any name: its first bytes select the format.
// It also reads bzip2, which older archives use.
func Detect(r io.Reader) (io.ReadCloser, error) {
	buffered := bufio.NewReader(r)
	head, _ := buffered.Peek(len(signatures[".xz"])) // The next read meets the same error.
	for extension, signature := range signatures {
		switch {
		case !strings.HasPrefix(string(head), signature):
		case extension == ".bz2":
			return errorWrapper{io.NopCloser(bzip2.NewReader(buffered)), extension}, nil
		default:
			return NewReader(extension, buffered)
		}
	}
	return io.NopCloser(buffered), nil
}
