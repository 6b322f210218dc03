package rules

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

func offerValue(finding *Finding, span Span, value string) *Finding {
	return finding.ReviewFix("Change to "+value, Edit{Span: span, Text: value})
}

// offerRename adds no fix that would give the stanza a field twice.
func offerRename(p *Pass, finding *Finding, f *control.Field, name string) {
	if len(p.Fields) <= maxGuesses && p.Field(name) == nil {
		offerValue(finding, f.NameSpan(), name)
	}
}

func offerRemoval(p *Pass, finding *Finding, f *control.Field) {
	// Without its only field a stanza would be gone, and a stray line would join the field above.
	if len(p.Fields) > 1 && len(p.Fields) <= maxGuesses && !p.Broken() {
		finding.ReviewFix("Remove "+usualName(f), p.RemoveField(f)...)
	}
}

func reportNearest(p *Pass, span Span, nearest, format, name string) {
	if nearest == "" {
		p.Report(span, format, name)
		return
	}
	offerValue(p.Report(span, format+"; did you mean `%s`?", name, nearest), span, nearest)
}

func reportNeedlessField(p *Pass, f *control.Field, format string, args ...any) {
	offerRemoval(p, p.Report(Span{Start: f.Start, End: max(f.Colon+1, f.ValueSpan().End)}, format, args...).Fade(), f)
}

// blanksItsLine reports whether an edit leaves a line of only spaces, odd ones included, which would end the stanza.
func blanksItsLine(text string, edit Edit) bool {
	isSpace := func(r rune) bool { return r != '\n' && (unicode.IsSpace(r) || r == utf8.RuneError) }
	before, after := strings.TrimRightFunc(text[:edit.Span.Start], isSpace), strings.TrimLeftFunc(text[edit.Span.End:], isSpace)
	return strings.TrimSpace(edit.Text) == "" && strings.HasSuffix(before, "\n") && (after == "" || after[0] == '\n')
}

func currentValues(values []control.Value) []string {
	var names []string
	for _, value := range values {
		if value.Obsolete == "" {
			names = append(names, value.Name)
		}
	}
	return names
}

// otherValueNames are words that mean a known value without looking like it.
var otherValueNames = map[string]string{
	"true": "yes", "false": "no", "none": "no", "normal": "optional", "low": "optional", "medium": "optional",
	"utilities": "utils", "utility": "utils", "tools": "utils", "library": "libs", "libraries": "libs", "development": "devel", "dev": "devel",
	"network": "net", "networking": "net", "documentation": "doc", "audio": "sound", "go": "golang", "python3": "python",
	"meta": "metapackages", "system": "admin",
}

func nearestValue(word string, known []string) string {
	if name := otherValueNames[strings.ToLower(word)]; slices.Contains(known, name) {
		return name
	}
	return spelling.Nearest(word, known)
}
