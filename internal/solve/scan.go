package solve

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

// maxStanza limits the size of a stanza. The largest in Debian are under 200 KiB.
const maxStanza = 16 << 20

// A scanner picks some fields out of each stanza of an index, without copying them.
// Reading is much of the cost of a check, so it builds no syntax tree.
type scanner struct {
	names []string
	// byShape finds the names that have a first letter and a length.
	byShape [32][32][]int

	// values are those of names in the current stanza, or nil. They last until the next stanza.
	values [][]byte
	// line is where the current stanza starts, and linesRead is how many lines come before its end.
	line, linesRead int
}

func newScanner(names []string) *scanner {
	s := &scanner{names: names, values: make([][]byte, len(names))}
	for i, name := range names {
		shape := &s.byShape[name[0]%32][len(name)%32]
		*shape = append(*shape, i)
	}
	return s
}

// scanList calls visit for each stanza. Its errors name the list.
//
// lateField is one that an archive puts near the end of each stanza. If only the last stanza
// lacks it, the list was cut between two lines.
func (s *scanner) scanList(list List, lateField int, visit func() error) error {
	stanzas, complete, lastIncomplete := 0, 0, 0
	r, err := list.Open()
	if err == nil {
		err = s.scan(r, func() error {
			stanzas, lastIncomplete = stanzas+1, s.line
			if s.values[lateField] != nil {
				complete, lastIncomplete = complete+1, 0
			}
			return visit()
		})
		err = errors.Join(err, r.Close())
	}

	if err == nil && complete > 1 && complete == stanzas-1 && lastIncomplete > 0 {
		err = fmt.Errorf("the list is truncated: its last stanza, at line %d, has no %s field", lastIncomplete, s.names[lateField])
	}
	if err != nil {
		return fmt.Errorf("%s: %w", list.Name, err)
	}
	return nil
}

func (s *scanner) scan(r io.Reader, visit func() error) error {
	s.linesRead = 0
	buffer := make([]byte, 0, 256<<10)
	for {
		rest, err := fill(r, buffer)
		atEnd := errors.Is(err, io.EOF)
		switch {
		case err != nil && !atEnd:
			return err
		case atEnd && len(rest) > 0 && rest[len(rest)-1] != '\n':
			line := s.linesRead + bytes.Count(rest, []byte("\n")) + 1
			return fmt.Errorf("the list is truncated or damaged: it ends in the middle of line %d", line)
		case atEnd:
			rest = append(rest, '\n')
		}

		for {
			size, err := s.next(rest)
			if err == nil && size > 0 && s.line > 0 {
				err = visit()
			}
			if err != nil {
				return err
			}
			if rest = rest[size:]; size == 0 {
				break
			}
		}

		switch {
		case atEnd:
			return nil
		case len(rest) >= maxStanza:
			return fmt.Errorf("the stanza at line %d is larger than %d MiB", s.linesRead+1, maxStanza>>20)
		case len(rest) == cap(buffer):
			buffer = make([]byte, 0, 2*len(rest))
		}
		buffer = append(buffer[:0], rest...)
	}
}

// fill reads until the buffer is full. Unlike io.ReadFull, it tells the end of the text
// from a decompressor's io.ErrUnexpectedEOF.
func fill(r io.Reader, buffer []byte) ([]byte, error) {
	for len(buffer) < cap(buffer) {
		n, err := r.Read(buffer[len(buffer):cap(buffer)])
		if buffer = buffer[:len(buffer)+n]; err != nil {
			return buffer, err
		}
	}
	return buffer, nil
}

// next reads up to the first blank line, and returns the size of that, or 0 if text has none.
// It leaves s.line at 0 if there was no field.
func (s *scanner) next(text []byte) (size int, err error) {
	clear(s.values)
	s.line = 0
	field, valueStart := -1, 0
	for start, number := 0, s.linesRead+1; ; number++ {
		length := bytes.IndexByte(text[start:], '\n')
		if length < 0 {
			return 0, nil
		}
		line, end := text[start:start+length], start+length

		switch {
		case length == 0 || line[0] <= ' ' && len(bytes.TrimSpace(line)) == 0:
			s.linesRead = number
			return end + 1, nil
		case line[0] == '#':
		case (line[0] == ' ' || line[0] == '\t') && s.line > 0:
			if field >= 0 {
				s.values[field] = text[valueStart:end]
			}
		default:
			colon := bytes.IndexByte(line, ':')
			if colon <= 0 || line[0] <= ' ' {
				return 0, fmt.Errorf("line %d is not a field", number)
			}
			if s.line == 0 {
				s.line = number
			}
			if field = s.find(line[:colon]); field >= 0 {
				if s.values[field] != nil {
					return 0, fmt.Errorf("line %d repeats the field %s", number, s.names[field])
				}
				valueStart = start + colon + 1
				s.values[field] = text[valueStart:end]
			}
		}
		start = end + 1
	}
}

func (s *scanner) find(name []byte) int {
	for _, i := range s.byShape[name[0]%32][len(name)%32] {
		if string(name) == s.names[i] || strings.EqualFold(string(name), s.names[i]) {
			return i
		}
	}
	return -1
}

func (s *scanner) value(field int) []byte { return bytes.TrimSpace(s.values[field]) }

// require fails if the stanza lacks one of the fields.
func (s *scanner) require(fields ...int) error {
	for _, field := range fields {
		if len(s.value(field)) == 0 {
			return fmt.Errorf("the stanza at line %d has no %s field", s.line, s.names[field])
		}
	}
	return nil
}

func (s *scanner) invalid(field int, cause error) error {
	return fmt.Errorf("the stanza at line %d has an invalid %s field: %w", s.line, s.names[field], cause)
}
