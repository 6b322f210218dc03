package apt

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
)

// maxLine limits the length of a line, and of a folded field. The longest in Debian are under 100 KiB.
const maxLine = 4 << 20

// maxProvides limits the entries of one Provides. The most in Debian are about 1,500.
const maxProvides = 50_000

// A stanza holds the few fields that matter here. Its buffers are reused for the next one.
type stanza struct {
	// line is where the stanza starts, or 0 until it has a field.
	line                                                       int
	name, version, arch, multiArch, provides, synopsis, status []byte
	depends, preDepends                                        []byte
	// folded is the field that a continuation line adds to, if it is kept.
	folded *[]byte
}

// scan calls visit for each stanza of a list or a status file.
func scan(r io.Reader, visit func(*stanza) error) error {
	lines := bufio.NewScanner(r)
	lines.Buffer(make([]byte, 64<<10), maxLine)
	var s stanza
	number := 1
	for ; lines.Scan(); number++ {
		var err error
		if line := bytes.TrimRight(lines.Bytes(), " \t"); len(line) == 0 {
			err = s.finish(visit)
		} else {
			err = s.add(line, number)
		}
		if err != nil {
			// A failed read truncates the last line, so the read error is the real cause.
			if cause := lines.Err(); cause != nil {
				return cause
			}
			return err
		}
	}

	switch err := lines.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return tooLong(number)
	case err != nil:
		return err
	}
	return s.finish(visit)
}

func tooLong(line int) error { return fmt.Errorf("line %d is longer than %d MiB", line, maxLine>>20) }

// add parses one non-blank line of the stanza.
func (s *stanza) add(line []byte, number int) error {
	if line[0] == '#' {
		return nil
	}
	if (line[0] == ' ' || line[0] == '\t') && s.line != 0 {
		if s.folded == nil {
			return nil
		}
		if *s.folded = append(*s.folded, line...); len(*s.folded) > maxLine {
			return tooLong(number)
		}
		return nil
	}

	colon := bytes.IndexByte(line, ':')
	if colon <= 0 || line[0] <= ' ' {
		return fmt.Errorf("line %d is not a field", number)
	}
	if s.line == 0 {
		s.line = number
	}
	s.folded = nil
	if value := s.field(line[:colon]); value != nil {
		*value = append((*value)[:0], bytes.TrimSpace(line[colon+1:])...)
		if value == &s.provides || value == &s.depends || value == &s.preDepends {
			s.folded = value
		}
	}
	return nil
}

// field returns the buffer for a field's value, or nil if the field is not needed.
func (s *stanza) field(name []byte) *[]byte {
	is := func(known string) bool { return len(name) == len(known) && strings.EqualFold(string(name), known) }
	switch {
	case is("Package"):
		return &s.name
	case is("Version"):
		return &s.version
	case is("Architecture"):
		return &s.arch
	case is("Multi-Arch"):
		return &s.multiArch
	case is("Provides"):
		return &s.provides
	case is("Description"), is("Description-en"):
		return &s.synopsis
	case is("Depends"):
		return &s.depends
	case is("Pre-Depends"):
		return &s.preDepends
	case is("Status"):
		return &s.status
	}
	return nil
}

// finish passes a complete stanza to visit, and resets s for the next one.
func (s *stanza) finish(visit func(*stanza) error) error {
	if s.line == 0 {
		return nil
	}
	if len(s.name) == 0 {
		return fmt.Errorf("the stanza at line %d has no Package field", s.line)
	}
	if bytes.Count(s.provides, []byte(","))+bytes.Count(s.provides, []byte("|")) > maxProvides {
		return fmt.Errorf("the stanza at line %d provides more than %d names", s.line, maxProvides)
	}
	err := visit(s)
	for _, value := range [...]*[]byte{&s.name, &s.version, &s.arch, &s.multiArch, &s.provides, &s.synopsis, &s.status, &s.depends, &s.preDepends} {
		*value = (*value)[:0]
	}
	s.line, s.folded = 0, nil
	return err
}

// provided returns the entries of Provides that dpkg accepts.
func (s *stanza) provided() []deps.Relation {
	if len(s.provides) == 0 {
		return nil
	}
	list, _ := deps.Parse(string(s.provides), deps.Options{Union: true, Exact: true})
	entries := make([]deps.Relation, 0, len(list))
	for _, clause := range list {
		if !clause.Broken {
			entries = append(entries, clause.Alternatives...)
		}
	}
	return entries
}
