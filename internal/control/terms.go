package control

import "strings"

// IsNegated reports whether a term of an architecture list or a profile formula starts with "!".
func IsNegated(term string) bool { return strings.HasPrefix(term, "!") }

// WithoutNegation returns the name in such a term.
func WithoutNegation(term string) string { return strings.TrimPrefix(term, "!") }
