package archive

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

// scanChunks reads a list of at most maxSize bytes, and passes its text to take, in whole lines.
// take returns what it cannot use without more text, and then gets that again. The text lasts only for the call.
// A blank line is added at the end.
func scanChunks(r io.Reader, maxSize int64, take func(text string) (rest string, err error)) error {
	buffer, size := make([]byte, 0, 128<<10), int64(0)
	for {
		// Unlike io.ReadFull, this tells the end of the text from a decompressor's io.ErrUnexpectedEOF.
		var err error
		for len(buffer) < cap(buffer) && err == nil {
			var n int
			n, err = r.Read(buffer[len(buffer):cap(buffer)])
			buffer, size = buffer[:len(buffer)+n], size+int64(n)
		}
		switch {
		case size > maxSize:
			return fmt.Errorf("its text is larger than the limit of %d GiB", maxSize>>30)
		case errors.Is(err, io.EOF):
			_, err = take(asString(append(buffer, "\n\n"...)))
			return err
		case err != nil:
			return err
		}

		text := asString(buffer)
		end := strings.LastIndexByte(text, '\n') + 1
		rest, err := take(text[:end])
		if err != nil {
			return err
		}
		switch rest = text[end-len(rest):]; {
		case len(rest) >= maxStanzaSize:
			return fmt.Errorf("it has an entry larger than the limit of %d MiB", maxStanzaSize>>20)
		case len(rest) > cap(buffer)/2:
			buffer = make([]byte, 0, 2*cap(buffer))
		}
		buffer = append(buffer[:0], rest...)
	}
}

// A scanner picks some fields out of each stanza of a list, without copying them. It is as
// lenient as apt: of two fields with one name the last counts, and a stray line is passed over.
type scanner struct {
	// names starts with "Package".
	names []string
	// byShape finds the names that have a first letter and a length.
	byShape [32][32][]int

	// values are those of names in the current stanza. They last until the next stanza.
	values []string
	// line is where the current stanza starts, and linesRead is how many lines come before its end.
	line, linesRead int
	// strayLine is the number of a line that is not a field, if no field follows it in the stanza.
	strayLine int

	// read and skipped count stanzas, and firstSkipped says what is wrong with the first of those.
	read, skipped int
	firstSkipped  error
	// complete counts the stanzas that have the late field, and lastIncomplete is the line of
	// the last stanza if that lacks it.
	complete, lastIncomplete int
}

func newScanner(names []string) *scanner {
	s := &scanner{names: names, values: make([]string, len(names))}
	for i, name := range names {
		shape := &s.byShape[name[0]%32][len(name)%32]
		*shape = append(*shape, i)
	}
	return s
}

// An unusableError makes the scanner skip a stanza. Any other error refuses the list.
type unusableError struct{ error }

func (s *scanner) unusable(format string, args ...any) error {
	return unusableError{fmt.Errorf("the stanza at line %d %s", s.line, fmt.Sprintf(format, args...))}
}

// scan calls visit for each stanza, and returns notes on what is amiss. A list in which no stanza
// is of use is refused, since it is some other kind of file.
//
// lateField is one that an archive puts near the end of each stanza. If only the last stanza
// lacks it, the list was probably cut.
func (s *scanner) scan(r io.Reader, lateField int, visit func() error) (notes []string, err error) {
	err = scanChunks(r, maxListText, func(text string) (string, error) {
		for size := s.next(text); size > 0; size = s.next(text) {
			if text = text[size:]; s.line == 0 {
				continue
			}
			if err := s.visit(lateField, visit); err != nil {
				return "", err
			}
		}
		return text, nil
	})

	switch {
	case err != nil:
		return nil, err
	case s.skipped > 0 && s.read == 0:
		return nil, s.firstSkipped
	case s.skipped == 1:
		notes = append(notes, fmt.Sprintf("%v, so it is skipped", s.firstSkipped))
	case s.skipped > 1:
		notes = append(notes, fmt.Sprintf("%d stanzas cannot be used, and are skipped; %v", s.skipped, s.firstSkipped))
	}
	if s.complete > 1 && s.complete == s.read+s.skipped-1 && s.lastIncomplete > 0 {
		notes = append(notes, fmt.Sprintf("the list looks truncated: its last stanza, at line %d, has no %s field", s.lastIncomplete, s.names[lateField]))
	}
	return notes, nil
}

func (s *scanner) visit(lateField int, visit func() error) (err error) {
	if s.lastIncomplete = s.line; s.values[lateField] != "" {
		s.complete, s.lastIncomplete = s.complete+1, 0
	}
	if s.strayLine > 0 {
		err = unusableError{fmt.Errorf("line %d is not a field", s.strayLine)}
	} else {
		err = visit()
	}

	switch _, isUnusable := errors.AsType[unusableError](err); {
	case err == nil:
		s.read++
	case !isUnusable:
		return err
	default:
		if s.skipped++; s.skipped == 1 {
			s.firstSkipped = err
		}
	}
	return nil
}

// next reads a stanza, and returns its size, or 0 if text does not have all of it.
// It leaves s.line at 0 if there was only a blank line.
func (s *scanner) next(text string) (size int) {
	clear(s.values)
	s.line, s.strayLine = 0, 0
	field, valueStart, afterBlanks := -1, 0, false
	for start, number := 0, s.linesRead+1; ; number++ {
		length := strings.IndexByte(text[start:], '\n')
		if length < 0 {
			return 0
		}
		line, end := text[start:start+length], start+length
		isBlank := length == 0 || line[0] <= ' ' && strings.TrimSpace(line) == ""

		switch {
		case isBlank && (length == 0 || line == "\r" || s.line == 0):
			s.linesRead = number
			return end + 1
		case line[0] == '#':
		case (line[0] == ' ' || line[0] == '\t') && s.line > 0:
			if field >= 0 {
				s.values[field] = text[valueStart:end]
			}
		default:
			if s.line == 0 {
				s.line = number
			}
			colon := strings.IndexByte(line, ':')
			if colon <= 0 {
				field, s.strayLine = -1, number
				break
			}

			field, s.strayLine = s.find(line[:colon]), 0
			// For apt a line of blanks goes on with the value. Before a second package it was meant to separate.
			if field == packageField && afterBlanks && s.values[packageField] != "" {
				s.linesRead = number - 1
				return start
			}
			if field >= 0 {
				valueStart = start + colon + 1
				s.values[field] = text[valueStart:end]
			}
		}
		start, afterBlanks = end+1, isBlank
	}
}

func (s *scanner) find(name string) int {
	if name[len(name)-1] <= ' ' {
		name = strings.TrimRight(name, " \t")
	}
	if name != "" {
		for _, i := range s.byShape[name[0]%32][len(name)%32] {
			if name == s.names[i] || strings.EqualFold(name, s.names[i]) {
				return i
			}
		}
	}
	return -1
}

func (s *scanner) value(field int) string { return strings.TrimSpace(s.values[field]) }

// firstLine returns that of a value, which for Description is the synopsis.
func (s *scanner) firstLine(field int) string {
	line, _, _ := strings.Cut(s.values[field], "\n")
	return strings.TrimSpace(line)
}

// require fails unless the stanza has each of the fields, on one line.
func (s *scanner) require(fields ...int) error {
	for _, field := range fields {
		switch value := s.value(field); {
		case value == "":
			return s.unusable("has no %s field", s.names[field])
		case strings.IndexByte(value, '\n') >= 0:
			return s.unusable("has several lines in its %s field", s.names[field])
		}
	}
	return nil
}
