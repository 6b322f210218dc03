package archive

import (
	"encoding/binary"
	"fmt"
	"io"
	"strings"

	"github.com/klauspost/compress/zstd"
)

const (
	// blockSize weighs the size of the index against the time to unpack a block for one path.
	blockSize = 24 << 10

	maxContentsText  = 8 << 30
	maxContentsIndex = 256 << 20
	// A real list is about 20 times as large as its index. One that is far larger only repeats
	// itself, and is refused as soon as that shows.
	maxContentsRatio = 150
	minTextForRatio  = 64 << 20
	// maxPath is Linux's PATH_MAX. dpkg cannot unpack a longer path.
	maxPath = 4096
)

// A contentsBuilder fills the index one block at a time.
type contentsBuilder struct {
	Contents
	encoder *zstd.Encoder
	holders []member[uint32]
	// lastBlock has, for each package, the last block with one of its files.
	lastBlock []uint32

	// These are of the block that is being filled.
	lines, previous, least, greatest []byte
	// name and number are those of the last package, which the next line nearly always repeats.
	name   string
	number uint32
}

func buildContents(r io.Reader) (sectioned, error) {
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false))
	if err != nil {
		return nil, err
	}
	b := &contentsBuilder{Contents: Contents{packages: newDictionary(), blocks: newPool(), bounds: newPool()}, encoder: encoder, lastBlock: []uint32{0}}

	textSize := int64(0)
	err = scanChunks(r, maxContentsText, func(text string) (string, error) {
		for line := range strings.Lines(text) {
			b.addLine(line)
		}
		textSize += int64(len(text))
		switch size := b.packages.size() + b.blocks.size() + b.bounds.size() + 12*len(b.holders); {
		case size > maxContentsIndex:
			return "", fmt.Errorf("its index would be larger than the limit of %d MiB", maxContentsIndex>>20)
		case textSize > minTextForRatio && textSize > maxContentsRatio*int64(size):
			return "", fmt.Errorf("it repeats itself: its text is more than the limit of %d times as large as its index", maxContentsRatio)
		}
		return "", nil
	})
	if err != nil {
		return nil, err
	}
	b.endBlock()
	b.Contents.holders = group(b.packages.len(), b.holders)
	return &b.Contents, nil
}

// addLine takes a path, which may hold blanks, and then names such as "utils/demo" with commas between them.
func (b *contentsBuilder) addLine(line string) {
	line = trimEnd(line)
	start := len(line)
	for start > 0 && line[start-1] > ' ' {
		start--
	}
	path := strings.TrimPrefix(strings.TrimPrefix(trimEnd(line[:start]), "./"), "/")
	if path == "" || len(path) > maxPath {
		return
	}
	for name := range strings.SplitSeq(line[start:], ",") {
		if name = name[strings.LastIndexByte(name, '/')+1:]; name != "" {
			b.addFile(path, name)
		}
	}
}

func trimEnd(text string) string {
	for text != "" && text[len(text)-1] <= ' ' {
		text = text[:len(text)-1]
	}
	return text
}

func (b *contentsBuilder) addFile(path, name string) {
	if name != b.name {
		var isNew bool
		if b.number, isNew = b.packages.intern(name); isNew {
			b.lastBlock = append(grown(b.lastBlock, 1), 0)
		}
		b.name = b.packages.at(b.number)
	}
	if block := uint32(b.blocks.len()); b.lastBlock[b.number] != block {
		b.lastBlock[b.number], b.holders = block, append(grown(b.holders, 1), member[uint32]{b.number, block})
	}

	if len(b.lines) == 0 || path < asString(b.least) {
		b.least = append(b.least[:0], path...)
	}
	if path > asString(b.greatest) {
		b.greatest = append(b.greatest[:0], path...)
	}

	shared := sharedLength(asString(b.previous), path)
	for _, n := range [...]int{shared, len(path) - shared, int(b.number)} {
		b.lines = binary.AppendUvarint(b.lines, uint64(n))
	}
	b.lines, b.previous = append(b.lines, path[shared:]...), append(b.previous[:shared], path[shared:]...)
	if len(b.lines) >= blockSize {
		b.endBlock()
	}
}

// sharedLength returns that of the longest prefix that two strings have in common.
func sharedLength(a, b string) (n int) {
	limit := min(len(a), len(b))
	for n+8 <= limit && a[n:n+8] == b[n:n+8] {
		n += 8
	}
	for n < limit && a[n] == b[n] {
		n++
	}
	return n
}

func (b *contentsBuilder) endBlock() {
	if len(b.lines) == 0 {
		return
	}
	b.blocks.text = b.encoder.EncodeAll(b.lines, grown(b.blocks.text, len(b.lines)))
	b.blocks.ends = append(b.blocks.ends, uint32(len(b.blocks.text)))
	b.bounds.add(asString(b.least))
	b.bounds.add(asString(b.greatest))
	b.lines, b.previous, b.greatest = b.lines[:0], b.previous[:0], b.greatest[:0]
}
