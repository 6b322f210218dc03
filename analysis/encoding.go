package analysis

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"unicode/utf16"
)

// Decode is like [Open] for the bytes of a stored file. It refuses binary data, and converts
// UTF-16, which is then a finding since dpkg cannot read it. Offsets refer to the converted text.
func Decode(data []byte, options Options) (*Document, error) {
	if len(data) > MaxSize {
		return nil, ErrTooLarge
	}

	form := utf16FormOf(data)
	if form == nil {
		// A few NUL bytes are damage for the rules to report.
		if bytes.Count(data, []byte{0}) > len(data)/1000+1 {
			return nil, errors.New("it is not a text file")
		}
		return Open(string(data), options)
	}

	text, err := form.decode(data)
	if err != nil {
		return nil, err
	}
	d, err := Open(text, options)
	if err != nil {
		return nil, err
	}
	d.utf16 = form
	return d, nil
}

// Encode returns the text in the encoding that [Decode] found.
func (d *Document) Encode() []byte {
	if d.utf16 != nil {
		return d.utf16.encode(d.Text())
	}
	return []byte(d.Text())
}

// IsUTF16 reports whether [Decode] converts a file that starts with the given bytes. Four are enough.
func IsUTF16(head []byte) bool { return utf16FormOf(head) != nil }

// utf16Finding returns the finding for a file in UTF-16. No rule can, since rules see the converted text.
func (d *Document) utf16Finding() (Finding, bool) {
	const code = "file-encoding"
	severity := cmp.Or(d.options.Severities[code], Error)
	return Finding{
		Code: code, Severity: severity,
		Message: "the file is saved as UTF-16, which dpkg cannot read; save it as UTF-8",
	}, d.utf16 != nil && severity != Off
}

// A utf16Form is one of the ways to store UTF-16, which some Windows programs save by default.
type utf16Form struct {
	order interface {
		binary.ByteOrder
		binary.AppendByteOrder
	}
	mark []byte
}

// utf16FormOf looks for a byte-order mark, or else for zeros between ASCII letters.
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

// decode refuses data that encode could not reproduce byte for byte.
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
