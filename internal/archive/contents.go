package archive

import (
	"encoding/binary"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"
)

// Contents is the index of a Contents list, which says what files each package has. It is immutable.
//
// Debian's list has millions of lines and a check needs a few, so they are kept in compressed blocks.
// A line of a block is three numbers and some text: how much its path shares with the one before,
// the length of the rest, the package, and that rest.
type Contents struct {
	packages dictionary
	blocks   pool
	// bounds has the least and the greatest path of each block. They overlap if the list is not sorted.
	bounds pool
	// holders gives the blocks that have a file of each package.
	holders grouping[uint32]
}

// A File is a path, without a leading slash, and a package that has it.
type File struct{ Path, Package string }

func (x *Contents) sections() []section {
	return slices.Concat(x.packages.sections(), x.blocks.sections(), x.bounds.sections(), x.holders.sections())
}

// ReadContents reads a Contents list.
func ReadContents(list List) (*Contents, error) {
	x := &Contents{}
	if _, err := list.load("contents", x, buildContents); err != nil {
		return nil, err
	}
	return x, nil
}

// Owners returns the files that have one of some paths, in the order of the list.
func (x *Contents) Owners(paths []string) (files []File) {
	paths = slices.Sorted(slices.Values(paths))
	var reader blockReader
	for block := uint32(1); block < uint32(x.blocks.len()); block++ {
		first, _ := slices.BinarySearch(paths, x.bounds.at(2*block-1))
		if first == len(paths) || paths[first] > x.bounds.at(2*block) {
			continue
		}
		reader.read(x.blocks.at(block), func(path string, pkg uint32) {
			if i, found := slices.BinarySearch(paths, path); found {
				files = append(files, File{paths[i], x.packages.at(pkg)})
			}
		})
	}
	return files
}

// Files calls visit for each file of some packages, in the order of the list. The path lasts only for the call.
func (x *Contents) Files(packages []string, visit func(File)) {
	var numbers, blocks []uint32
	for _, name := range packages {
		n := x.packages.find(name)
		numbers, blocks = append(numbers, n), append(blocks, x.holders.of(n)...)
	}
	slices.Sort(numbers)
	slices.Sort(blocks)

	var reader blockReader
	for _, block := range slices.Compact(blocks) {
		reader.read(x.blocks.at(block), func(path string, pkg uint32) {
			if _, found := slices.BinarySearch(numbers, pkg); found {
				visit(File{path, x.packages.at(pkg)})
			}
		})
	}
}

var blockDecoder = sync.OnceValue(func() *zstd.Decoder {
	decoder, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(0)) // The option is valid.
	return decoder
})

// A blockReader keeps its buffers from one block to the next.
type blockReader struct{ packed, lines, path []byte }

// read calls visit for each line of a block. The path lasts only for the call.
func (r *blockReader) read(block string, visit func(path string, pkg uint32)) {
	r.packed = append(r.packed[:0], block...)
	var err error
	if r.lines, err = blockDecoder().DecodeAll(r.packed, r.lines[:0]); err != nil {
		panic(errBadIndex)
	}

	rest := r.lines
	number := func() uint64 {
		n, size := binary.Uvarint(rest)
		rest = rest[size:]
		return n
	}
	for len(rest) > 0 {
		shared, length, pkg := number(), number(), number()
		r.path, rest = append(r.path[:shared], rest[:length]...), rest[length:]
		visit(asString(r.path), uint32(pkg))
	}
}
