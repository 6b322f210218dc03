package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

var DuplicateField = &Rule{
	Code:     "duplicate-field",
	Severity: Error,
	Summary:  "A field that occurs twice in a stanza",
	Explanation: "dpkg refuses the file; equivs keeps the last, which is a warning. " +
		"A lone exact repeat is safe to remove, and two lists of relations can be merged. " +
		"A second `Package` or `Tests` usually means that the blank line between two stanzas is lost. " +
		"Nothing else is reported about a repeated field, or about stanzas that run together.",
	Example:    "Package: demo\nDepends: aa\nDepends: bb\n",
	Structural: true,
	Roles:      control.AnyRole,
	Stanza:     checkDuplicateFields,
	File:       checkRepeatsFromAbove,
}

func checkDuplicateFields(p *Pass) {
	// A template may keep one of two fields.
	repeats := check.Repeats(p.Stanza)
	if len(repeats) == 0 || p.Kind.IsTemplate() || slices.ContainsFunc(p.Flaws, func(flaw deb822.Flaw) bool { return flaw.Kind == deb822.MergeMarker }) {
		return
	}

	// Which fields are repeated is known only once the stanzas are apart.
	if starts := check.LostBreaks(p.Stanza, repeats); len(starts) > 0 {
		for _, f := range starts {
			// In a source stanza, misplaced-field reports the first package.
			if p.Role != control.Source || p.Broken() || f != p.Field("Package") {
				reportLostBlankLine(p, f)
			}
		}
		return
	}

	if check.FieldsOfStanzaAbove(p.Stanza, repeats) != nil && !p.Broken() {
		return
	}

	// Several repeats may be a stanza that has lost its name, so only a lone one is safe to remove,
	// and only the repeats of one field are merged in bulk.
	repeated := map[*control.Field]bool{}
	firsts := map[*control.Field]bool{}
	for _, first := range repeats {
		firsts[first] = true
	}
	for i := range p.Fields {
		f := &p.Fields[i]
		if earlier := repeats[f]; earlier != nil {
			finding := reportRepeat(p, earlier, f)
			// Merging only the next one keeps the relations in order.
			offerToUnite(p, finding, earlier, f, !repeated[earlier], len(repeats) == 1)
			keepForEditorIf(len(firsts) > 1, finding)
			repeated[earlier] = true
		}
	}
}

func checkRepeatsFromAbove(p *FilePass) { reportEarlyBlankLines(p, true) }

func reportRepeat(p *Pass, earlier, f *control.Field) *Finding {
	severity, consequence := Error, ""
	if p.Role == control.Equivs {
		severity, consequence = Warning, "; equivs keeps only the last"
	}
	return p.Report(f.NameSpan(), "`%s` is already in this stanza, on line %d%s", usualName(f), check.LineOf(earlier.NameSpan()), consequence).
		As(severity).Relate(earlier.NameSpan(), "the first one")
}

func offerToUnite(p *Pass, finding *Finding, earlier, f *control.Field, mayMerge, isLone bool) {
	switch {
	case len(p.Fields) > maxGuesses || p.Broken():
	case f.Value == earlier.Value:
		finding.Fade().Offer(Fix{Title: "Remove the repeat", Safe: isLone, Edits: p.RemoveField(f)})
	case f.HasComments: // Merging would separate its comments from their relations.
	case f.IsRelation() && mayMerge && len(f.Relations) > 0 && len(f.Errors)+len(earlier.Errors) == 0:
		var clauses []string
		for item := range f.Items() {
			clauses = append(clauses, strings.Join(strings.Fields(item.Text), " "))
		}
		finding.ReviewFix("Merge into the first "+usualName(f), append(p.RemoveField(f), p.AppendClauses(earlier, clauses...))...)
	}
}

// reportLostBlankLine reports a field that is meant to start a stanza.
func reportLostBlankLine(p *Pass, f *control.Field) *Finding {
	finding := p.Report(f.NameSpan(), "`%s` starts a stanza of its own, so it needs a blank line above it", usualName(f))
	if f != &p.Fields[0] {
		finding.ReviewFix("Add a blank line", blankLineAbove(p.Stanza, f))
	}
	return finding
}
