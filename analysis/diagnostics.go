package analysis

import (
	"cmp"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// A Filter chooses the findings that are shown and fixed. The zero Filter keeps all.
type Filter struct {
	// Severities overrides those of some rules, by code.
	Severities map[string]check.Severity
	// Overridden, if not nil, reports whether a package silences a code. The name is
	// empty for a stanza that is not a binary package's.
	Overridden func(code, binary string) bool
}

// A Diagnostic is a finding at its place in one version of a file.
type Diagnostic struct {
	Span     Span
	Severity check.Severity
	// Finding has spans relative to Origin.
	Finding *check.Finding
	Origin  int
	// Fixes are those of the finding, or none if the file is not one to edit.
	Fixes  []check.Fix
	stanza int
}

// Diagnostics returns the findings in text order, and the panics of any rules.
func (d *Document) Diagnostics(filter Filter) (found []Diagnostic, failures []error) {
	// Tools write these, and a change would break a signature or a checksum.
	generated := d.kind.IsIndex() || d.kind == control.DscFile
	add := func(stanza int, f *check.Finding) {
		severity := cmp.Or(filter.Severities[f.Rule.Code], f.Severity)
		if severity != check.Off && (filter.Overridden == nil || !filter.Overridden(f.Rule.Code, d.stanzas[stanza].Value("Package"))) {
			diagnostic := Diagnostic{f.Span.InFile(d.Start(stanza)), severity, f, d.Start(stanza), f.Fixes, stanza}
			if generated {
				diagnostic.Fixes = nil
			}
			found = append(found, diagnostic)
		}
	}
	var placed []check.Placed
	if !d.kind.IsIndex() {
		placed, failures = check.File(rules.All(), d.File, d.stanzas, d.outline)
	}
	count := len(placed)
	for _, s := range d.stanzas {
		count += len(s.Findings)
	}
	found = make([]Diagnostic, 0, count)
	for _, f := range placed {
		add(f.Stanza, f.Finding)
	}
	for i, s := range d.stanzas {
		failures = append(failures, s.Failures...)
		for _, f := range s.Findings {
			add(i, f)
		}
	}
	slices.SortStableFunc(found, func(a, b Diagnostic) int {
		if a.Span.Start != b.Span.Start {
			return a.Span.Start - b.Span.Start
		}
		return cmp.Or(cmp.Compare(a.Severity, b.Severity), cmp.Compare(a.Finding.Rule.Code, b.Finding.Rule.Code))
	})
	return found, failures
}

// Message returns the text of a diagnostic. firstLine is the number that the first line of d goes by.
func (d *Document) Message(diagnostic Diagnostic, firstLine int) string {
	return diagnostic.Finding.Message(func(offset int) int { return d.LineAt(diagnostic.Origin+offset).Number + firstLine })
}
