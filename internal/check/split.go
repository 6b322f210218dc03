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

// CompletesStanza reports whether some fields could all be further fields of s.
func CompletesStanza(fields []control.Field, s *control.Stanza) bool {
	const maxFields = 100
	if len(s.Fields) == 0 || len(fields) > maxFields {
		return false
	}
	return !slices.ContainsFunc(fields, func(f control.Field) bool {
		spec := control.Lookup(f.Name, s.Role)
		return s.Field(f.Name) != nil || spec != nil && !s.Role.Is(spec.Roles)
	})
}

// FieldsOfStanzaAbove returns the fields above the name of a package or a test, if they seem to be the
// end of the stanza above, cut off by a blank line that belongs below them. The sign is that there
// are several and one is only for the source stanza, or that they come again below the name.
func FieldsOfStanzaAbove(s *control.Stanza, repeats map[*control.Field]*control.Field) []control.Field {
	if s.Role != control.Test && (s.Role != control.Binary || s.Kind != control.SourceFile) || namesStanza(s, &s.Fields[0]) {
		return nil
	}
	n := slices.IndexFunc(s.Fields, func(f control.Field) bool { return namesStanza(s, &f) })
	if n < 0 || len(LostBreaks(s, repeats)) > 0 {
		return nil
	}
	above, nameStart := s.Fields[:n], s.Fields[n].Start

	repeated := 0
	for repeat, first := range repeats {
		if first.Start > nameStart || repeat.Start < nameStart {
			return nil
		}
		repeated++
	}
	isForSource := func(f control.Field) bool {
		return s.Role == control.Binary && f.Spec != nil && control.Source.Is(f.Spec.Roles) && !s.Role.Is(f.Spec.Roles)
	}
	if n > 1 && (repeated > 1 || slices.ContainsFunc(above, isForSource)) {
		return above
	}
	return nil
}
