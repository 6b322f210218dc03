package check

import (
	"slices"
	"sort"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// ignoreComments lists, for each code, the sorted spans in which comments silence it.
type ignoreComments map[string][]Span

// ignoreCommentsOf finds the comments of a stanza. Each covers the next line that is
// not a comment, and all of the field if that line starts one.
func ignoreCommentsOf(s *control.Stanza) ignoreComments {
	if !strings.Contains(s.Text, "deps-lsp:") {
		return nil
	}

	comments := ignoreComments{}
	var pending []string
	fields := s.Fields
	for start := len(s.Text) - len(strings.TrimPrefix(s.Text, "\ufeff")); start < len(s.Text); start = deb822.NextLine(s.Text, start) {
		covered := Span{Start: start, End: deb822.NextLine(s.Text, start)}
		if s.Text[start] == '#' {
			codes, _ := control.IgnoredCodes(covered.Of(s.Text))
			pending = append(pending, codes...)
			continue
		}
		if len(fields) > 0 && fields[0].Start == start {
			covered.End, fields = fields[0].End, fields[1:]
		}
		comments.add(pending, covered)
		pending = nil
	}
	return comments
}

func (c ignoreComments) add(codes []string, covered Span) {
	for _, code := range codes {
		if spans := c[code]; len(spans) == 0 || spans[len(spans)-1].End < covered.End {
			c[code] = append(spans, covered)
		}
	}
}

// ignoreCommentsInText finds the comments of a file such as rules, where they may be indented. Each covers
// the comments around it and the next other line, with the lines that a backslash joins to that.
func ignoreCommentsInText(text string) ignoreComments {
	comments := ignoreComments{}
	var pending, everywhere []string
	var covered Span
	for line := range strings.Lines(text) {
		covered.End += len(line)
		switch line = strings.TrimSpace(line); {
		case strings.HasPrefix(line, "#"):
			codes, _ := control.IgnoredCodes(line)
			pending, everywhere = append(pending, codes...), append(everywhere, control.CodesIgnoredInFile(line)...)
		case !strings.HasSuffix(line, `\`):
			comments.add(pending, covered)
			pending, covered.Start = nil, covered.End
		}
	}
	comments.add(pending, covered)
	for _, code := range everywhere {
		comments[code] = []Span{{End: len(text) + 1}}
	}
	return comments
}

// codesIgnoredInFile returns the codes that the comments of a stanza silence in the whole file.
func codesIgnoredInFile(s *control.Stanza) (codes []string) {
	// An index is checked in pieces, so a comment in one could not cover the rest.
	if s.Kind.IsIndex() || !strings.Contains(s.Text, "ignore-file[") {
		return nil
	}
	for line := range strings.Lines(strings.TrimPrefix(s.Text, "\ufeff")) {
		codes = append(codes, control.CodesIgnoredInFile(line)...)
	}
	return codes
}

func (c ignoreComments) silence(f *Finding) bool {
	spans := c[f.Rule.Code]
	i := sort.Search(len(spans), func(i int) bool { return spans[i].End > f.Span.Start })
	return i < len(spans) && spans[i].Start <= f.Span.Start
}

// IgnoreEdit returns the edit that silences a finding with a comment, or false if none can.
func IgnoreEdit(s *control.Stanza, f *Finding) (Edit, bool) {
	if !s.Role.Is(control.Source|control.Binary|control.Test|control.Equivs) || f.Span.Start < 0 || s.FieldAt(f.Span.Start) == nil {
		return Edit{}, false
	}
	line := max(deb822.LineStart(s.Text, f.Span.Start), s.Fields[0].Start)
	if s.Text[line] == '#' {
		return Edit{}, false
	}
	above := deb822.LineStart(s.Text, max(0, line-1))
	if codes, end := control.IgnoredCodes(s.Text[above:line]); len(codes) > 0 && !slices.Contains(codes, f.Rule.Code) {
		return deb822.Insert(above+end, ", "+f.Rule.Code), true
	}
	return deb822.Insert(line, "# deps-lsp: ignore["+f.Rule.Code+"]"+deb822.LineBreak(s.Text)), true
}

// IgnoreEditInText is [IgnoreEdit] for a file other than a control file, given its path within debian/.
func IgnoreEditInText(path, text string, f *Finding) (Edit, bool) {
	line := deb822.LineStart(text, min(f.Span.Start, len(text)))
	for strings.HasSuffix(text[:line], "\\\n") {
		line = deb822.LineStart(text, line-1)
	}
	// Not every reader of a changelog skips comments, and a script must keep its first line.
	if path == "changelog" || text == "" || line == 0 && strings.HasPrefix(text, "#!") {
		return Edit{}, false
	}
	return deb822.Insert(line, "# deps-lsp: ignore["+f.Rule.Code+"]"+deb822.LineBreak(text)), true
}
