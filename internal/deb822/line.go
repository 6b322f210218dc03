package deb822

import (
	"slices"
	"strings"
)

func isBlank(c byte) bool { return c == ' ' || c-'\t' <= '\r'-'\t' }

func trimEnd(s string) string {
	for s != "" && isBlank(s[len(s)-1]) {
		s = s[:len(s)-1]
	}
	return s
}

// OddSpaceLen returns the length of the non-breaking space that starts s, or 0.
func OddSpaceLen(s string) int {
	if s == "" || s[0] < 0x80 {
		return 0
	}
	// The last is the Latin-1 spelling of the first.
	for _, space := range [...]string{"\u00a0", "\u202f", "\u2007", "\xa0"} {
		if strings.HasPrefix(s, space) {
			return len(space)
		}
	}
	return 0
}

// LineStart returns where the line that holds pos starts.
func LineStart(text string, pos int) int { return strings.LastIndexByte(text[:pos], '\n') + 1 }

// NextLine returns where the line after the one that holds pos starts, or len(text).
func NextLine(text string, pos int) int {
	if n := strings.IndexByte(text[pos:], '\n'); n >= 0 {
		return pos + n + 1
	}
	return len(text)
}

// LineEnd returns where the line that holds pos ends, before its line break.
func LineEnd(text string, pos int) int {
	return pos + len(trimBreak(text[pos:NextLine(text, pos)]))
}

func trimBreak(line string) string { return strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r") }

// LineBreak returns the line break that text uses first: "\r\n" or "\n".
func LineBreak(text string) string {
	if strings.HasSuffix(text[:NextLine(text, 0)], "\r\n") {
		return "\r\n"
	}
	return "\n"
}

// StanzaLen returns the length of the stanza that starts text.
func StanzaLen(text string) int {
	afterBlank := false
	for pos := 0; pos < len(text); {
		next := NextLine(text, pos)
		blank := isBlank(text[pos]) && trimEnd(text[pos:next]) == ""
		if afterBlank && !blank {
			return pos
		}
		afterBlank, pos = blank, next
	}
	return len(text)
}

func startsBlank(text string) bool { return text != "" && trimEnd(text[:NextLine(text, 0)]) == "" }

func endsBlank(text string) bool {
	return strings.HasSuffix(text, "\n") && trimEnd(text[LineStart(text, len(text)-1):]) == ""
}

// countBreaks counts lines as editors do, for which a lone "\r" ends one too.
func countBreaks(text string) int {
	breaks := strings.Count(text, "\n")
	if returns := strings.Count(text, "\r"); returns > 0 {
		breaks += returns - strings.Count(text, "\r\n")
	}
	return breaks
}

func (s *Stanza) lines() []int32 {
	s.indexLines.Do(func() {
		s.lineStarts = make([]int32, 1, s.breaks+1)
		for i := range len(s.Text) {
			if c := s.Text[i]; c == '\n' || c == '\r' && !strings.HasPrefix(s.Text[i+1:], "\n") {
				s.lineStarts = append(s.lineStarts, int32(i+1))
			}
		}
	})
	return s.lineStarts
}

// A Line is a line as an editor counts them.
type Line struct {
	// Number counts from 0.
	Number int
	Start  int
	// Text has no line break.
	Text string
}

func (s *Stanza) line(number int) Line {
	starts := s.lines()
	start, end := int(starts[number]), len(s.Text)
	if number+1 < len(starts) {
		end = int(starts[number+1])
	}
	return Line{number, start, trimBreak(s.Text[start:end])}
}

func (s *Stanza) lineAt(offset int) Line {
	number, found := slices.BinarySearch(s.lines(), int32(offset))
	if !found {
		number--
	}
	return s.line(number)
}
