package check

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// LacksName reports whether a stanza of a binary package or a test has no field that names it,
// not even a misspelt or indented one. Most often a blank line has cut it off from its neighbour.
func LacksName(s *control.Stanza) bool {
	var names []string
	switch {
	case s.Kind == control.SourceFile && s.Role == control.Binary:
		names = []string{"Package"}
	case s.Role == control.Test && !s.Kind.IsTemplate():
		names = []string{"Tests", "Test-Command"}
	default:
		return false
	}
	if slices.ContainsFunc(names, func(name string) bool { return s.Field(name) != nil }) {
		return false
	}

	for _, name := range names {
		if strings.Contains(s.Text, " "+name+":") || strings.Contains(s.Text, "-"+name+":") {
			return false
		}
	}
	return !slices.ContainsFunc(s.Fields, func(f control.Field) bool { return f.Spec == nil && spelling.Nearest(f.Name, names) != "" })
}

// CompletesStanza reports whether all the fields of part could be further fields of s.
func CompletesStanza(part, s *control.Stanza) bool {
	const maxFields = 100
	if len(s.Fields) == 0 || len(part.Fields) > maxFields {
		return false
	}
	return !slices.ContainsFunc(part.Fields, func(f control.Field) bool {
		spec := control.Lookup(f.Name, s.Role)
		return s.Field(f.Name) != nil || spec != nil && !s.Role.Is(spec.Roles)
	})
}
