package archive

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"unsafe"
)

// A List is one file of an archive, or dpkg's status file.
type List struct {
	// Name stands for the list in errors.
	Name string
	// Open returns the decompressed text. It is called at most once.
	Open func() (io.ReadCloser, error)
	// Cache, if not nil, returns what build returned for the same text and format, or else calls it.
	Cache func(format string, build func() ([]byte, error)) ([]byte, error)
}

// formatVersion changes whenever the same list would give other bytes, or the same bytes mean something else.
const formatVersion = "3"

// A sectioned value is made of flat arrays, which it lists in a fixed order.
type sectioned interface{ sections() []section }

// A section is a slice whose elements hold no pointer and need an alignment of at most four bytes.
type section struct {
	get func() []byte
	set func([]byte)
}

func sectionOf[T any](items *[]T) section {
	size := int(unsafe.Sizeof(*new(T)))
	return section{
		get: func() []byte {
			return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(*items))), len(*items)*size)
		},
		set: func(data []byte) {
			if len(data) > 0 {
				*items = unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(data))), len(data)/size)
			}
		},
	}
}

// load points the sections of into at the index of the list, which it builds unless the cache has it.
func (l List) load(kind string, into sectioned, build func(io.Reader) (sectioned, error)) (size int, err error) {
	buildBytes := func() ([]byte, error) {
		text, err := l.Open()
		if err != nil {
			return nil, err
		}
		built, err := build(text)
		// Closing a decompressor repeats the error that it met.
		if err = cmp.Or(err, text.Close()); err != nil {
			return nil, err
		}
		return encode(built.sections()), nil
	}

	var data []byte
	if l.Cache == nil {
		data, err = buildBytes()
	} else {
		data, err = l.Cache(kind+"-"+formatVersion, buildBytes)
	}
	if err == nil {
		err = decode(data, into.sections())
	}
	if err != nil {
		return 0, fmt.Errorf("%s: %w", l.Name, err)
	}
	return len(data), nil
}

func padded(size int) int { return (size + 3) &^ 3 }

// encode writes the size of each section, and then the sections, in this machine's byte order.
func encode(sections []section) []byte {
	sizes, total := make([]uint32, len(sections)), 4*len(sections)
	for i, s := range sections {
		sizes[i] = uint32(len(s.get()))
		total += padded(int(sizes[i]))
	}

	aligned := make([]uint32, total/4)
	data := sectionOf(&aligned).get()
	rest := data[copy(data, sectionOf(&sizes).get()):]
	for _, s := range sections {
		rest = rest[padded(copy(rest, s.get())):]
	}
	return data
}

var errBadIndex = errors.New("the cache returned something other than its index")

func decode(data []byte, sections []section) error {
	if len(data) < 4*len(sections) || uintptr(unsafe.Pointer(unsafe.SliceData(data)))%4 != 0 {
		return errBadIndex
	}
	var sizes []uint32
	sectionOf(&sizes).set(data[:4*len(sections)])

	rest := data[4*len(sections):]
	for i, s := range sections {
		size := int(sizes[i])
		if size < 0 || padded(size) > len(rest) {
			return errBadIndex
		}
		s.set(rest[:size])
		rest = rest[padded(size):]
	}
	if len(rest) > 0 {
		return errBadIndex
	}
	return nil
}
