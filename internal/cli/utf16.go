package cli

import (
	"bytes"
	"encoding/binary"
	"errors"
	"unicode/utf16"
)

// A utf16Form is one of the ways to store UTF-16, which some Windows programs save by default.
type utf16Form struct {
	order interface {
		binary.ByteOrder
		binary.AppendByteOrder
	}
	mark []byte
}

// utf16FormOf goes by a byte-order mark, or else by the zeros between ASCII letters.
func utf16FormOf(data []byte) *utf16Form {
	switch {
	case bytes.HasPrefix(data, []byte{0xff, 0xfe}):
		return &utf16Form{binary.LittleEndian, []byte{0xff, 0xfe}}
	case bytes.HasPrefix(data, []byte{0xfe, 0xff}):
		return &utf16Form{binary.BigEndian, []byte{0xfe, 0xff}}
	case len(data) < 4:
	case data[0] != 0 && data[1] == 0 && data[2] != 0 && data[3] == 0:
		return &utf16Form{order: binary.LittleEndian}
	case data[0] == 0 && data[1] != 0 && data[2] == 0 && data[3] != 0:
		return &utf16Form{order: binary.BigEndian}
	}
	return nil
}

// decode refuses what encode could not give back byte for byte.
func (f *utf16Form) decode(data []byte) (string, error) {
	units := make([]uint16, (len(data)-len(f.mark))/2)
	for i := range units {
		units[i] = f.order.Uint16(data[len(f.mark)+2*i:])
	}
	text := string(utf16.Decode(units))
	if !bytes.Equal(f.encode(text), data) {
		return "", errors.New("it starts as UTF-16 but is not valid UTF-16")
	}
	return text, nil
}

func (f *utf16Form) encode(text string) []byte {
	data := bytes.Clone(f.mark)
	for _, unit := range utf16.Encode([]rune(text)) {
		data = f.order.AppendUint16(data, unit)
	}
	return data
}
