package compressed

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

func openXZ(r io.Reader) (io.ReadCloser, error) {
	content, err := xz.NewReader(bufio.NewReader(&xzInput{source: bufio.NewReaderSize(r, 32<<10)}))
	return io.NopCloser(content), err
}

// xzInput makes two checks that the xz library lacks. That would accept data that is truncated
// between two blocks as complete, and allocate whatever dictionary a block asks for.
type xzInput struct {
	source *bufio.Reader
	offset int64
	// last is the last two bytes read that are not padding.
	last [2]byte
}

// The header of a block starts at a multiple of xzAlignment.
const xzAlignment, maxBlockHeader = 4, 1024

func (x *xzInput) Read(buffer []byte) (int, error) {
	buffer = buffer[:min(len(buffer), x.source.Size()-maxBlockHeader)]
	ahead, err := x.source.Peek(len(buffer) + maxBlockHeader)
	if len(ahead) == 0 {
		if errors.Is(err, io.EOF) && string(x.last[:]) != "YZ" {
			err = io.ErrUnexpectedEOF
		}
		return 0, err
	}

	n := copy(buffer, ahead)
	for i := int(-x.offset & (xzAlignment - 1)); i < n; i += xzAlignment {
		if dictionarySize(ahead[i:]) > maxWindow {
			return 0, errWindowTooLarge
		}
	}

	data := bytes.TrimRight(buffer[:n], "\x00")
	for _, c := range data[max(0, len(data)-2):] {
		x.last = [2]byte{x.last[1], c}
	}
	x.offset += int64(n)
	return x.source.Discard(n)
}

// dictionarySize returns 0 unless data starts with the header of an LZMA2 block. The checksum
// tells one from compressed data.
func dictionarySize(data []byte) int64 {
	const hasCompressedSize, hasPlainSize, lzma2Filter = 0x40, 0x80, 0x21
	end := int(data[0]) * xzAlignment
	if end == 0 || end+crc32.Size > len(data) || data[1]&^(hasCompressedSize|hasPlainSize) != 0 ||
		crc32.ChecksumIEEE(data[:end]) != binary.LittleEndian.Uint32(data[end:]) {
		return 0
	}

	fields := bytes.NewReader(data[2:end])
	for _, flag := range []byte{hasCompressedSize, hasPlainSize} {
		if data[1]&flag != 0 {
			_, _ = binary.ReadUvarint(fields) // The library reports a bad header.
		}
	}
	filter, _ := binary.ReadUvarint(fields)
	_, _ = fields.ReadByte() // The size of the properties.
	code, _ := fields.ReadByte()
	size, err := lzma.DecodeDictCap(code)
	if filter != lzma2Filter || err != nil {
		return 0
	}
	return size
}
