package project

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

func checkPattern(pattern string) error {
	switch {
	case strings.HasPrefix(pattern, "!"):
		return fmt.Errorf("%q: a pattern cannot be negated", pattern)
	case strings.Contains("/"+pattern+"/", "/../"):
		return fmt.Errorf("%q: a pattern cannot lead out of the folder of this file", pattern)
	case !doublestar.ValidatePattern(pattern):
		return fmt.Errorf("%q is not a valid pattern: look for a bracket or a brace that is not closed", pattern)
	}
	return nil
}

// Excludes reports whether f says to skip an absolute path, or a folder above it.
func (f *File) Excludes(full string) bool {
	if len(f.exclude) == 0 {
		return false
	}
	relative, err := filepath.Rel(filepath.Dir(f.Path), full)
	if err != nil || relative == "." || !filepath.IsLocal(relative) {
		return false
	}

	for name := filepath.ToSlash(relative); name != "."; name = path.Dir(name) {
		for _, pattern := range f.exclude {
			subject := name
			if rest, atAnyDepth := strings.CutPrefix(pattern, "**/"); atAnyDepth && !strings.Contains(rest, "/") {
				pattern, subject = rest, path.Base(name)
			}
			if doublestar.MatchUnvalidated(pattern, subject) {
				return true
			}
		}
	}
	return false
}

// maxExcludeSize bounds the text that is written in expanding braces. Each pair can double it.
const maxExcludeSize = 256 << 10

func (f *File) readExclude(value any) error {
	var patterns, plain []string
	if err := readList(&patterns, value, checkPattern); err != nil {
		return err
	}

	room := maxExcludeSize
	for _, written := range patterns {
		// As in .gitignore, a pattern with no slash but at its end matches at any depth.
		pattern := written
		if !strings.Contains(strings.TrimSuffix(pattern, "/"), "/") {
			pattern = "**/" + pattern
		}
		if plain = expandBraces(plain, strings.TrimPrefix(path.Clean(pattern), "/"), &room); room < 0 {
			return fmt.Errorf("%.40q: with their braces written out, the patterns exceed the limit of %d KiB", written, maxExcludeSize>>10)
		}
	}
	f.exclude = slicesx.Unique(plain)
	return nil
}

// expandBraces appends the patterns without braces that a valid pattern stands for. It takes their
// sizes from room, and stops once that is negative.
func expandBraces(plain []string, pattern string, room *int) []string {
	marks := firstBraces(pattern)
	if marks == nil {
		*room -= len(pattern) + 1
		return append(plain, pattern)
	}

	// A step costs less than its result, since only the results are matched again and again.
	before, after := pattern[:marks[0]], pattern[marks[len(marks)-1]+1:]
	for i := 1; i < len(marks) && *room >= 0; i++ {
		choice := before + pattern[marks[i-1]+1:marks[i]] + after
		*room -= len(choice)/8 + 1
		plain = expandBraces(plain, choice, room)
	}
	return plain
}

// firstBraces returns the offsets of the first opening brace, its own commas, and its closing brace.
func firstBraces(pattern string) (marks []int) {
	depth, inClass := 0, false
	for i := 0; i < len(pattern); i++ {
		switch c := pattern[i]; {
		case c == '\\':
			i++
		case inClass || c == '[':
			inClass = c != ']'
		case c == '{':
			if depth++; depth == 1 {
				marks = append(marks, i)
			}
		case c == ',' && depth == 1:
			marks = append(marks, i)
		case c == '}' && depth > 0:
			if depth--; depth == 0 {
				return append(marks, i)
			}
		}
	}
	return nil
}
