// Package placeholder finds text that is filled in later: substitution
// variables, ${name}, and template tokens, @name@.
package placeholder

import (
	"iter"
	"strings"
)

// maxLen limits the search for the end of a placeholder, which keeps scanning linear.
const maxLen = 200

// Len returns the length of the placeholder that starts s, or 0.
func Len(s string) int {
	if len(s) < 3 {
		return 0
	}
	s = s[:min(len(s), maxLen)]
	switch {
	case s[0] == '$' && s[1] == '{':
		return substvarLen(s)
	case s[0] == '@':
		return tokenLen(s)
	}
	return 0
}

// Substitution variables nest: ${lib${flavour}:Depends}.
func substvarLen(s string) int {
	depth := 0
	for i := 1; i < len(s); i++ {
		switch c := s[i]; {
		case c == '{':
			depth++
		case c == '}':
			if depth--; depth == 0 {
				return i + 1
			}
		case c <= ' ' || strings.IndexByte(",|()[]<>", c) >= 0:
			return 0
		}
	}
	return 0
}

func tokenLen(s string) int {
	for i := 1; i < len(s); i++ {
		switch c := s[i]; {
		case c == '@' && i > 1:
			return i + 1
		case c-'0' < 10, (c|0x20)-'a' < 26, strings.IndexByte("_:.+-", c) >= 0:
		default:
			return 0
		}
	}
	return 0
}

// All yields the start and end of each placeholder in s.
func All(s string) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i := 0; i < len(s); i++ {
			if s[i] != '$' && s[i] != '@' {
				continue
			}
			if n := Len(s[i:]); n > 0 {
				if !yield(i, i+n) {
					return
				}
				i += n - 1
			}
		}
	}
}

// In reports whether s holds a placeholder.
func In(s string) bool {
	for range All(s) {
		return true
	}
	return false
}

// Is reports whether s is one placeholder and nothing else.
func Is(s string) bool { return s != "" && Len(s) == len(s) }
