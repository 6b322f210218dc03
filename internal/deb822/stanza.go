// Package deb822 is a lossless, incremental syntax tree of Debian's control format.
// It knows no field name. Parsing never fails: a line that dpkg would refuse
// becomes a [Flaw].
package deb822

import (
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// A Stanza is a run of lines and the blank lines after it. It may have no fields, as
// when it is only a comment. It is immutable, and its spans are relative to its Text.
type Stanza struct {
	Text   string
	Fields []Field
	Flaws  []Flaw
	// ASCII and ValidUTF8 describe Text.
	ASCII, ValidUTF8 bool

	breaks     int
	indexLines sync.Once
	lineStarts []int32
}

// A Field is a "Name: value" line with its continuation lines.
type Field struct {
	Name string
	// Start is where the name starts. End is past the break of the last continuation line.
	Start, Colon, End int
	// HasComments is set if comment lines (or, in a broken field, stray lines) lie between Start and End.
	HasComments bool
	// Broken is set if a stray line is in or right after the field, so its value is in doubt.
	Broken bool
}

// NameSpan returns where the name of f is.
func (f *Field) NameSpan() StanzaSpan { return StanzaSpan{f.Start, f.Start + len(f.Name)} }

// A Flaw is text that is neither a field, a continuation, a comment nor blank.
type Flaw struct {
	Kind FlawKind
	Span StanzaSpan
}

// A FlawKind says what a [Flaw] is.
type FlawKind uint8

// The kinds of flaw. The first three leave in doubt what the stanza says.
const (
	StrayLine     FlawKind = iota // not indented, and not a field
	Orphan                        // indented lines with no field above them
	MergeMarker                   // left by a version control conflict
	Armor                         // the lines of an OpenPGP signature
	ByteOrderMark                 // at the start of the stanza
	OddIndent                     // a non-breaking space where an indent belongs
)

// CastsDoubt reports whether f leaves in doubt what its stanza says.
func (f Flaw) CastsDoubt() bool { return f.Kind <= MergeMarker }

// Broken reports whether s has a line that leaves in doubt what it says.
func (s *Stanza) Broken() bool { return slices.ContainsFunc(s.Flaws, Flaw.CastsDoubt) }

const byteOrderMark = "\ufeff"

// ParseStanza parses one stanza, as cut by [StanzaLen].
func ParseStanza(text string) *Stanza {
	s := &Stanza{Text: text, breaks: countBreaks(text)}
	s.ValidUTF8 = utf8.ValidString(text)
	s.ASCII = s.ValidUTF8 && utf8.RuneCountInString(text) == len(text)
	p := stanzaParser{Stanza: s}
	p.Fields = make([]Field, 0, min(s.breaks+1, 12))
	pos := 0
	if strings.HasPrefix(text, byteOrderMark) {
		pos = len(byteOrderMark)
		p.Flaws = append(p.Flaws, Flaw{ByteOrderMark, StanzaSpan{0, pos}})
	}
	for pos < len(text) {
		pos = p.line(pos, NextLine(text, pos))
	}
	return s
}

type stanzaParser struct{ *Stanza }

// line takes in the line text[start:next], and returns where to go on.
func (p stanzaParser) line(start, next int) int {
	line := trimEnd(p.Text[start:next])
	span := StanzaSpan{start, start + len(line)}
	switch {
	case line == "" || line[0] == '#':
	case isBlank(line[0]):
		p.continuation(span, next)
	case OddSpaceLen(line) > 0 && len(p.Fields) > 0:
		p.Flaws = append(p.Flaws, Flaw{OddIndent, StanzaSpan{start, start + OddSpaceLen(line)}})
		p.continuation(span, next)
	case strings.HasPrefix(line, "-----BEGIN PGP "):
		p.Flaws = append(p.Flaws, Flaw{Armor, span})
		return len(p.Text)
	case line == "-----END PGP SIGNATURE-----":
		p.Fields, p.Flaws = nil, []Flaw{{Armor, span}}
	case isMergeMarker(line):
		p.stray(MergeMarker, span)
	default:
		if name, colon := fieldName(line); name != "" {
			p.Fields = append(p.Fields, Field{Name: name, Start: start, Colon: start + colon, End: next})
		} else {
			p.stray(StrayLine, span)
		}
	}
	return next
}

func (p stanzaParser) continuation(line StanzaSpan, next int) {
	if len(p.Fields) > 0 {
		field := &p.Fields[len(p.Fields)-1]
		field.HasComments = field.HasComments || field.End != line.Start
		field.End = next
		return
	}
	switch last := len(p.Flaws) - 1; {
	case last >= 0 && p.Flaws[last].Kind == Orphan:
		p.Flaws[last].Span.End = line.End
	case last < 0 || p.Flaws[last].Kind == ByteOrderMark:
		p.Flaws = append(p.Flaws, Flaw{Orphan, line})
	}
}

func (p stanzaParser) stray(kind FlawKind, line StanzaSpan) {
	p.Flaws = append(p.Flaws, Flaw{kind, line})
	if len(p.Fields) > 0 {
		p.Fields[len(p.Fields)-1].Broken = true
	}
}

// fieldName returns the name that a line starts with and the place of its colon, or "".
func fieldName(line string) (name string, colon int) {
	end := 0
	for end < len(line) && line[end] != ':' && line[end] > ' ' && line[end] < 0x7f {
		end++
	}
	for colon = end; colon < len(line) && isBlank(line[colon]); {
		colon++
	}
	// dpkg would take an unindented "${misc:Depends}" for a field, which is never what was meant.
	if colon == len(line) || line[colon] != ':' || line[0] == '-' || strings.Contains(line[:end], "${") {
		return "", 0
	}
	return line[:end], colon
}

func isMergeMarker(line string) bool {
	const width = 7
	if len(line) < width || len(line) > width && line[width] != ' ' {
		return false
	}
	switch line[:width] {
	case "<<<<<<<", "=======", ">>>>>>>", "|||||||":
		return true
	}
	return false
}
