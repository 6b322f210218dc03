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

// keepForEditor keeps the fixes of a finding from being applied in bulk. That is for a fix that
// guesses at another name, picks one of two repairs, or makes a claim that nothing here can check.
func keepForEditor(finding *Finding) {
	for i := range finding.Fixes {
		finding.Fixes[i].EditorOnly = true
	}
}

// keepForEditorIf is [keepForEditor] under a condition.
func keepForEditorIf(condition bool, finding *Finding) {
	if condition {
		keepForEditor(finding)
	}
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

func reportNearest(p *Pass, span Span, nearest, format, name string) *Finding {
	if nearest == "" {
		return p.Report(span, format, name)
	}
	return offerValue(p.Report(span, format+"; did you mean `%s`?", name, nearest), span, nearest)
}

// reportGuess is [reportNearest] where anyone may add names, such as a vendor's port. A name that is
// only near a known one may be right as it stands, so only a plain typo is corrected in bulk.
func reportGuess(p *Pass, span Span, nearest, format, name string) {
	isNearMiss := nearest != "" && spelling.Nearest(name, []string{nearest}) != ""
	keepForEditorIf(isNearMiss && !isTypoFor(name, nearest), reportNearest(p, span, nearest, format, name))
}

// isTypoFor reports whether a name is a known one with other case or separators, two neighbours swapped or a letter
// doubled, or, if it is long, with one letter dropped. Other near misses are words of their own, such as nodocs and sw64.
func isTypoFor(name, known string) bool {
	const shortestWithDrop = len("nocheck")
	separators := strings.NewReplacer("_", "-", "/", "-")
	name, known = separators.Replace(strings.ToLower(name)), separators.Replace(known)
	for i := 1; i < len(known); i++ {
		swapped := known[:i-1] + known[i:i+1] + known[i-1:i] + known[i+1:]
		isDoubled := name == known[:i+1]+known[i:]
		isDropped := name == known[:i]+known[i+1:] && len(known) >= shortestWithDrop
		if name == swapped || unicode.IsLetter(rune(known[i])) && (isDoubled || isDropped) {
			return true
		}
	}
	return name == known
}

func reportNeedlessField(p *Pass, f *control.Field, format string, args ...any) *Finding {
	finding := p.Report(Span{Start: f.Start, End: max(f.Colon+1, f.ValueSpan().End)}, format, args...).Fade()
	offerRemoval(p, finding, f)
	return finding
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
