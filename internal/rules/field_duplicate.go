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
	Explanation: "dpkg refuses the file. An exact repeat is safe to remove, and two lists of relations can be merged. " +
		"A second `Package` usually means that the blank line between two stanzas is lost.",
	Example: "Package: demo\nDepends: aa\nDepends: bb\n",
	Roles:   control.AnyRole,
	Stanza:  checkDuplicateFields,
}

func checkDuplicateFields(p *Pass) {
	if !mayRepeatAField(p.Fields) || slices.ContainsFunc(p.Flaws, func(flaw deb822.Flaw) bool { return flaw.Kind == deb822.MergeMarker }) {
		return
	}

	// A template may keep one of two fields.
	if p.Kind == control.TemplateFile {
		return
	}

	first := map[string]*control.Field{}
	repeated := map[*control.Field]bool{}
	for i := range p.Fields {
		f := &p.Fields[i]
		key := strings.ToLower(f.Name)
		switch earlier := first[key]; {
		case earlier == nil, p.Role == control.Equivs && f.Is("File"):
			first[key] = f
		case f.Is("Package") && f.Value != earlier.Value:
			reportLostBlankLine(p, f)
			first = map[string]*control.Field{key: f}
		default:
			finding := p.Report(f.NameSpan(), "`%s` is already in this stanza, on line %d", usualName(f), check.LineOf(earlier.NameSpan())).
				Relate(earlier.NameSpan(), "the first one")
			// Merging only the next one keeps the relations in order.
			offerToUnite(p, finding, earlier, f, !repeated[earlier])
			repeated[earlier] = true
		}
	}
}

// mayRepeatAField is a quick test that avoids building a map for a stanza of ordinary size.
func mayRepeatAField(fields []control.Field) bool {
	const ordinary = 48
	if len(fields) > ordinary {
		return true
	}
	for i := range fields {
		for j := range i {
			if a, b := &fields[i], &fields[j]; a.Spec == b.Spec && (a.Spec != nil || strings.EqualFold(a.Name, b.Name)) {
				return true
			}
		}
	}
	return false
}

func offerToUnite(p *Pass, finding *Finding, earlier, f *control.Field, mayMerge bool) {
	switch {
	case len(p.Fields) > maxGuesses || p.Broken():
	case f.Value == earlier.Value:
		finding.Fade().SafeFix("Remove the repeat", p.RemoveField(f)...)
	case f.HasComments: // Merging would separate its comments from their relations.
	case f.IsRelation() && mayMerge && len(f.Relations) > 0 && len(f.Errors)+len(earlier.Errors) == 0:
		var clauses []string
		for item := range f.Items() {
			clauses = append(clauses, strings.Join(strings.Fields(item.Text), " "))
		}
		finding.ReviewFix("Merge into the first "+usualName(f), append(p.RemoveField(f), p.AppendClauses(earlier, clauses...))...)
	}
}

// reportLostBlankLine reports a Package field that is meant to start a stanza.
func reportLostBlankLine(p *Pass, f *control.Field) *Finding {
	start := f.Start
	// The comments right above a stanza are about it.
	for start > 0 && p.Text[deb822.LineStart(p.Text, start-1)] == '#' {
		start = deb822.LineStart(p.Text, start-1)
	}
	finding := p.Report(f.NameSpan(), "`Package` starts a stanza of its own, so it needs a blank line above it")
	if f != &p.Fields[0] {
		finding.ReviewFix("Add a blank line", deb822.Insert(start, deb822.LineBreak(p.Text)))
	}
	return finding
}
