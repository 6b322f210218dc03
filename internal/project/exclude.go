package project

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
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

	for _, pattern := range f.exclude {
		// As in .gitignore, a pattern with no slash but at its end matches at any depth.
		if !strings.Contains(strings.TrimSuffix(pattern, "/"), "/") {
			pattern = "**/" + pattern
		}
		pattern = strings.TrimPrefix(path.Clean(pattern), "/")
		for name := filepath.ToSlash(relative); name != "."; name = path.Dir(name) {
			if doublestar.MatchUnvalidated(pattern, name) {
				return true
			}
		}
	}
	return false
}
