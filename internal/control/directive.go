package control

import "strings"

// HasDirective reports whether some lines of s hold a preprocessor directive, which looks like
// a comment but governs the lines after it.
func (s *Stanza) HasDirective(lines string) bool {
	if !s.Kind.IsTemplate() && s.Kind != TestsFile || !strings.Contains(lines, "#") {
		return false
	}
	for line := range strings.Lines(lines) {
		if line[0] != '#' {
			continue
		}
		word := line[1:]
		if end := strings.IndexAny(word, Blanks+"(#"); end >= 0 {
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
func IgnoredCodes(line string) (codes []string, end int) { return codesAfter("ignore[", line) }

// CodesIgnoredInFile returns the codes in a line like "# deps-lsp: ignore-file[a, b]".
func CodesIgnoredInFile(line string) []string {
	codes, _ := codesAfter("ignore-file[", line)
	return codes
}

func codesAfter(opening, line string) (codes []string, end int) {
	rest := line
	for _, word := range []string{"#", "deps-lsp:", opening} {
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

// Broken reports whether s has a line that is not deb822: a flaw, or a preprocessor directive.
// Fields may then be missing from s, or may not hold all at once.
func (s *Stanza) Broken() bool { return s.hasDirective || s.Stanza.Broken() }
