package check

import (
	"iter"
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A FilePass is one rule's run on a whole control file. Stanzas are named by their index in the file.
type FilePass struct {
	Kind    control.Kind
	Outline *Outline
	file    *File
	run     *ruleRun
}

// A ruleRun gathers the findings of rules that run one after another.
type ruleRun struct {
	rule     *Rule
	found    []Placed
	failures []error
	budget   findingBudget
}

// do runs one rule, and keeps the findings that no damage or comment hides. It reports whether the rule panicked.
func (r *ruleRun) do(rule *Rule, check func()) (failed bool) {
	before := len(r.found)
	r.rule = rule
	if err := guard(&r.rule, check); err != nil {
		r.found, r.failures = r.found[:before], append(r.failures, err)
		return true
	}

	// The findings of a stanza are vetted together, since their fixes are applied together.
	reported := r.found[before:]
	if len(reported) == 0 {
		return false
	}
	inStanza, kept := map[*Checked][]*Finding{}, map[*Finding]bool{}
	for _, f := range reported {
		if f.File != nil {
			s := f.File.Stanzas[f.Stanza]
			inStanza[s] = append(inStanza[s], f.Finding)
		}
	}
	for s, found := range inStanza {
		for _, f := range s.vet(found) {
			kept[f] = true
		}
	}
	reported = slices.DeleteFunc(reported, func(f Placed) bool { return f.File != nil && !kept[f.Finding] })
	r.found = r.found[:before+len(reported)]
	return false
}

func (r *ruleRun) add(f Placed) *Finding {
	if !r.budget.admit(f.Finding) {
		panic(stopRule{})
	}
	r.found = append(r.found, f)
	return f.Finding
}

func (r *ruleRun) results() ([]Placed, []error) {
	if r.budget.exceeded {
		return r.found, append(r.failures, ErrTooManyFindings)
	}
	return r.found, r.failures
}

func (r *ruleRun) passOn(f *File) *FilePass {
	return &FilePass{Kind: f.Kind, Outline: f.Outline, file: f, run: r}
}

// Stanzas yields the stanzas that the rule's Roles select, each with its index.
func (p *FilePass) Stanzas() iter.Seq2[int, *control.Stanza] {
	return func(yield func(int, *control.Stanza) bool) {
		for i, s := range p.file.Stanzas {
			if p.run.rule.selects(s.Stanza) && !yield(i, s.Stanza) {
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

// File returns the file itself, for work that is shared with hovers and refactorings.
func (p *FilePass) File() *File { return p.file }

// Count returns the number of stanzas, whatever their roles.
func (p *FilePass) Count() int { return len(p.file.Stanzas) }

// Stanza returns the stanza at an index, whatever its role.
func (p *FilePass) Stanza(index int) *control.Stanza { return p.file.Stanzas[index].Stanza }

// Checked returns the stanza at an index with what its own rules found.
func (p *FilePass) Checked(index int) *Checked { return p.file.Stanzas[index] }

// Report is [Pass.Report] for the stanza at an index.
func (p *FilePass) Report(stanza int, span Span, format string, args ...any) *Finding {
	return p.run.add(Placed{Finding: newFinding(p.run.rule, span, format, args...), File: p.file, Stanza: stanza})
}

// Hides reports whether damage or an ignore comment would hide a finding of this rule at a span.
// A rule that makes one finding of several places can then pick one where it shows.
func (p *FilePass) Hides(stanza int, span Span) bool {
	return len(p.file.Stanzas[stanza].vet([]*Finding{{Rule: p.run.rule, Span: span}})) == 0
}

// HasFinding reports whether a stanza rule has reported some of the text at a span.
func (p *FilePass) HasFinding(rule *Rule, stanza int, span Span) bool {
	return slices.ContainsFunc(p.file.Stanzas[stanza].Findings, func(f *Finding) bool { return f.Rule == rule && overlap(f.Span, span) })
}

func overlap(a, b Span) bool { return a.Start < b.End && b.Start < a.End }

// Rebase converts a span of the stanza at index from, for use in a finding of the stanza at index to.
func (p *FilePass) Rebase(span Span, from, to int) Span {
	shift := p.file.Syntax.Start(from) - p.file.Syntax.Start(to)
	return Span{Start: span.Start + shift, End: span.End + shift}
}

// InFile converts a span of the stanza at an index, for use in a finding of another file.
func (p *FilePass) InFile(stanza int, span Span) (start, end int) {
	inFile := span.InFile(p.file.Syntax.Start(stanza))
	return inFile.Start, inFile.End
}

// EditsInFile converts edits of the stanza at an index, for a [FileChange].
func (p *FilePass) EditsInFile(stanza int, edits ...Edit) []deb822.Edit {
	return deb822.EditsInFile(edits, p.file.Syntax.Start(stanza))
}
