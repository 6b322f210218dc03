package compressed

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
	"testing"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

// xzWithDictionary returns a stream whose block asks for a dictionary of some size.
func xzWithDictionary(t *testing.T, size int64) []byte {
	var stream bytes.Buffer
	w, err := xz.NewWriter(&stream)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := w.Write([]byte("text")); errors.Join(err, w.Close()) != nil {
		t.Fatal("cannot compress")
	}

	header := stream.Bytes()[12:24]
	header[4] = lzma.EncodeDictCap(size)
	binary.LittleEndian.PutUint32(header[8:], crc32.ChecksumIEEE(header[:8]))
	return stream.Bytes()
}

func TestWindowLimit(t *testing.T) {
	allowed, huge := xzWithDictionary(t, maxWindow), xzWithDictionary(t, 1<<30)
	for name, c := range map[string]struct {
		data []byte
		want error
	}{
		"allowed.xz": {allowed, nil},
		"huge.xz":    {huge, errWindowTooLarge},
		"later.xz":   {slices.Concat(allowed, make([]byte, 40<<10), huge), errWindowTooLarge},
		// An empty frame with a window of 1 GiB.
		"huge.zst": {[]byte{0x28, 0xb5, 0x2f, 0xfd, 0, 20 << 3, 1, 0, 0}, errWindowTooLarge},
	} {
		r, err := NewReader(name, bytes.NewReader(c.data))
		if err == nil {
			_, err = io.ReadAll(r)
		}
		if !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}
