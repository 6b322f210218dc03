package packaging

import (
	"path"
	"strings"
)

const (
	// maxPattern and maxAlternatives bound what one word of a file stands for. A word past them is unknown.
	maxPattern      = 512
	maxAlternatives = 64
)

func isPattern(text string) bool { return strings.ContainsAny(text, "*?[") }

// literalPrefix returns the part of a pattern before its first wildcard.
func literalPrefix(pattern string) string {
	if i := strings.IndexAny(pattern, "*?["); i >= 0 {
		return pattern[:i]
	}
	return pattern
}

// expandBraces returns the words that a{b,c} stands for, or nil if they are too many or too long.
func expandBraces(word string) (words []string) {
	if len(word) > maxPattern {
		return nil
	}
	for queue := []string{word}; len(queue) > 0; queue = queue[1:] {
		word := queue[0]
		end := strings.IndexByte(word, '}')
		start := strings.LastIndexByte(word[:max(end, 0)], '{')
		if start < 0 {
			words = append(words, word)
			continue
		}
		for part := range strings.SplitSeq(word[start+1:end], ",") {
			queue = append(queue, word[:start]+part+word[end+1:])
		}
		if len(words)+len(queue)-1 > maxAlternatives {
			return nil
		}
	}
	return words
}

// matchGlob reports whether a path matches a pattern of the shell.
func matchGlob(pattern, name string) bool {
	matches, _ := path.Match(strings.ReplaceAll(pattern, "[!", "[^"), name) // A malformed pattern matches nothing.
	return matches
}

// covers reports whether a pattern matches a path, or a folder above it.
func covers(pattern, name string) bool {
	if !strings.HasPrefix(name, literalPrefix(pattern)) {
		return false
	}
	depth := strings.Count(pattern, "/")
	for i := range len(name) {
		if name[i] != '/' {
			continue
		}
		if depth--; depth < 0 {
			return matchGlob(pattern, name[:i])
		}
	}
	return matchGlob(pattern, name)
}

// coversLoosely is like covers, but a wildcard matches slashes too, since it may stand for a variable.
func coversLoosely(pattern, name string) bool {
	literalSuffix := pattern[strings.LastIndexAny(pattern, `*?]\`)+1:]
	if !strings.HasPrefix(name, literalPrefix(pattern)) || !strings.Contains(name, literalSuffix) {
		return false
	}
	pattern, name = strings.ReplaceAll(pattern, "/", "\x00"), strings.ReplaceAll(name, "/", "\x00")
	return matchGlob(pattern, name) || matchGlob(pattern+"\x00*", name)
}

// cleanPath returns a path without its leading, trailing and doubled slashes.
func cleanPath(name string) string { return path.Clean("/" + name)[1:] }
