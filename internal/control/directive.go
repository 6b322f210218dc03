package control

import "strings"

// HasDirective reports whether some lines of s hold a preprocessor's, which looks like
// a comment but governs the lines after it.
func (s *Stanza) HasDirective(lines string) bool {
	if s.Kind != TemplateFile && s.Kind != TestsFile || !strings.Contains(lines, "#") {
		return false
	}
	for line := range strings.Lines(lines) {
		if line[0] != '#' {
			continue
		}
		word := line[1:]
		if end := strings.IndexAny(word, blanks+"(#"); end >= 0 {
			word = word[:end]
		}
		switch strings.ToLower(word) {
		case "if", "ifdef", "ifndef", "elif", "else", "endif", "include", "for", "endfor":
			return true
		}
	}
	return false
}

// IgnoredCodes returns the codes in a line like "# deps-lsp: ignore[a, b]", and where they end.
func IgnoredCodes(line string) (codes []string, end int) {
	rest := line
	for _, word := range []string{"#", "deps-lsp:", "ignore["} {
		var found bool
		if rest, found = strings.CutPrefix(rest, word); !found {
			return nil, 0
		}
		rest = strings.TrimLeft(rest, " \t")
	}
	list, _, closed := strings.Cut(rest, "]")
	if !closed {
		return nil, 0
	}
	return strings.Fields(strings.ReplaceAll(list, ",", " ")), len(line) - len(rest) + len(list)
}

// Sound reports whether every line of s is understood, and so whether all of them hold together.
func (s *Stanza) Sound() bool { return !s.hasDirective && s.Stanza.Sound() }
