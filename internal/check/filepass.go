package check

import (
	"iter"
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/siblings"
)

// A FilePass is one rule's run on a whole file. Stanzas are named by their index in the file.
type FilePass struct {
	Kind    control.Kind
	Outline *Outline
	file    *deb822.File
	stanzas []*Checked
	rule    *Rule
	found   []Placed
	budget  *findingBudget
	// parsed lists the stanzas, once for all the rules.
	parsed func() []*control.Stanza
}

// Placed is a finding and the index of its stanza.
type Placed struct {
	*Finding
	Stanza int
}

// File runs the File function of each rule. It returns the findings, and the panics of any rules.
func File(rules []*Rule, file *deb822.File, stanzas []*Checked, outline *Outline) (found []Placed, failures []error) {
	var budget findingBudget
	parsed := sync.OnceValue(func() []*control.Stanza {
		list := make([]*control.Stanza, len(stanzas))
		for i, s := range stanzas {
			list[i] = s.Stanza
		}
		return list
	})

	for _, rule := range rules {
		if rule.File == nil || !slices.ContainsFunc(stanzas, func(s *Checked) bool { return rule.selects(s.Stanza) }) {
			continue
		}

		p := &FilePass{Kind: stanzas[0].Kind, Outline: outline, file: file, stanzas: stanzas, rule: rule, budget: &budget, parsed: parsed}
		if err := guard(rule, func() { rule.File(p) }); err != nil {
			failures = append(failures, err)
			continue
		}

		for _, f := range p.found {
			if s := stanzas[f.Stanza]; s.doubt.admits(f.Finding) && !ignoreCommentsOf(s.Stanza).silence(f.Finding) {
				found = append(found, f)
			}
		}
	}
	if budget.exceeded {
		failures = append(failures, ErrTooManyFindings)
	}
	return found, failures
}

// Stanzas yields the stanzas that the rule's Roles select, each with its index.
func (p *FilePass) Stanzas() iter.Seq2[int, *control.Stanza] {
	return func(yield func(int, *control.Stanza) bool) {
		for i, s := range p.stanzas {
			if p.rule.selects(s.Stanza) && !yield(i, s.Stanza) {
				return
			}
		}
	}
}

// Find returns the index of the first of [FilePass.Stanzas] that matches, or -1.
func (p *FilePass) Find(matches func(*control.Stanza) bool) int {
	for i, s := range p.Stanzas() {
		if matches(s) {
			return i
		}
	}
	return -1
}

// Count returns the number of stanzas, whatever their roles.
func (p *FilePass) Count() int { return len(p.stanzas) }

// Stanza returns the stanza at an index, whatever its role.
func (p *FilePass) Stanza(index int) *control.Stanza { return p.stanzas[index].Stanza }

// Report is [Pass.Report] for the stanza at an index.
func (p *FilePass) Report(stanza int, span Span, format string, args ...any) *Finding {
	finding := newFinding(p.rule, span, format, args...)
	if !p.budget.admit(finding) {
		panic(stopRule{})
	}
	p.found = append(p.found, Placed{finding, stanza})
	return finding
}

// Siblings passes to use what is wrong between the packages of the file. While a stanza
// is broken it does nothing, since that stanza may hold what the others lack.
func (p *FilePass) Siblings(use func(*siblings.Result)) {
	if p.Outline.Broken {
		return
	}

	folder := p.Folder()
	versions := siblings.Versions{MayDiffer: folder.Rules.SetsVersions}
	// Rules that bring in other files may set versions there.
	if folder.Rules.Plain || !folder.Has("rules") {
		versions.Current = folder.Changelog.Version
	}
	p.Outline.checker.Check(p.parsed(), siblings.Settings{Versions: versions, SourceSection: p.Outline.Source.Section}, use)
}

// HasFinding reports whether a stanza rule has reported some of the text at a span.
func (p *FilePass) HasFinding(rule *Rule, stanza int, span Span) bool {
	return slices.ContainsFunc(p.stanzas[stanza].Findings, func(f *Finding) bool {
		return f.Rule == rule && f.Span.Start < span.End && span.Start < f.Span.End
	})
}

// Rebase converts a span of the stanza at index from, for use in a finding of the stanza at index to.
func (p *FilePass) Rebase(span Span, from, to int) Span {
	shift := p.file.Start(from) - p.file.Start(to)
	return Span{Start: span.Start + shift, End: span.End + shift}
}
