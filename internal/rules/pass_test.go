package rules

import (
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

func TestPanicCostsOnlyItsRule(t *testing.T) {
	faulty := &Rule{Code: "faulty", Stanza: func(p *Pass) {
		p.Report(Span{}, "half done")
		panic("planted")
	}}
	s := control.NewStanza(deb822.ParseStanza("Package: demo\nDepends: aa, aa\n"), control.SourceFile, false)
	c := (&Checked{Stanza: s}).run([]*Rule{faulty, ByCode("redundant-relation")}, control.NewOutline(nil))
	if len(c.Findings) != 1 || c.Findings[0].Rule == faulty || len(c.Failures) != 1 || !strings.Contains(c.Failures[0].Error(), "faulty failed: planted") {
		t.Errorf("got %+v and %v", c.Findings, c.Failures)
	}
}

func TestOnlyReadersOfAChangeAreCheckedAgain(t *testing.T) {
	summary := func(text string) *control.Summary {
		return new(control.NewStanza(deb822.ParseStanza(text), control.SourceFile, true).Summary())
	}
	s := control.NewStanza(deb822.ParseStanza("Package: demo\nSection: doc\n"), control.SourceFile, false)
	outline := control.NewOutline([]*control.Summary{summary("Source: demo\n")})
	c := (&Checked{Stanza: s}).run([]*Rule{ByCode("installable-field-mirrors-source")}, outline)
	if _, changed := outline.Update([]*control.Summary{summary("Source: demo\nBuild-Depends: debhelper\n")}); changed == 0 || c.Reads(changed) {
		t.Errorf("a new build dependency changes %b", changed)
	}
	next, changed := outline.Update([]*control.Summary{summary("Source: demo\nSection: doc\n")})
	if !c.Reads(changed) || len(c.Findings) != 0 || len(c.Recheck(next, changed).Findings) != 1 {
		t.Errorf("a new section changes %b", changed)
	}
}
