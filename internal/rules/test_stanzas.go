package rules

import (
	"iter"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

func checkNoTests(p *Pass) {
	if p.Value("Tests") == "" && p.Value("Test-Command") == "" && showsEverything(p) {
		p.Report(headOf(p.Stanza), "this stanza names nothing to run: it needs Tests or Test-Command")
	}
}

func checkConflictingTestFields(p *Pass) {
	if p.Broken() || p.Value("Tests") == "" || p.Value("Test-Command") == "" {
		return
	}
	first, second := p.Field("Tests"), p.Field("Test-Command")
	if second.Start < first.Start {
		first, second = second, first
	}
	p.Report(second.NameSpan(), "a stanza has Tests or Test-Command, not both; %s is on line %d", first.Spec.Name, check.LineOf(first.NameSpan())).
		Relate(first.NameSpan(), "the other field")
}

// testRestrictions yields each restriction with its entry in the table, or nil.
// To autopkgtest, a "#" starts a comment anywhere in a line.
func testRestrictions(p *Pass) iter.Seq2[control.Item, *control.Value] {
	return func(yield func(control.Item, *control.Value) bool) {
		f := p.Field("Restrictions")
		if f == nil || f.Broken {
			return
		}
		commentEnd := 0
		for word := range f.Words() {
			if word.Span.Start < commentEnd {
				continue
			}
			if hash := strings.IndexByte(word.Text, '#'); hash >= 0 {
				commentEnd = deb822.LineEnd(p.Text, word.Span.Start)
				word.Text, word.Span.End = word.Text[:hash], word.Span.Start+hash
			}
			if word.Text != "" && !yield(word, f.Spec.Value(word.Text)) {
				return
			}
		}
	}
}

func checkUnknownRestrictions(p *Pass) {
	for word, known := range testRestrictions(p) {
		if known != nil || strings.HasPrefix(word.Text, "x-") || placeholder.In(word.Text) {
			continue
		}
		var names []string
		for _, value := range p.Field("Restrictions").Spec.Values {
			names = append(names, value.Name)
		}
		reportNearest(p, word.Span, spelling.Nearest(word.Text, names), "`%s` is not a known restriction, so the test is skipped", word.Text)
	}
}

func checkObsoleteRestrictions(p *Pass) {
	for word, known := range testRestrictions(p) {
		if known != nil && known.Obsolete != "" {
			p.Report(word.Span, "`%s` is deprecated: %s", word.Text, known.Obsolete).Strike()
		}
	}
}
