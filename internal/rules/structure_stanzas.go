package rules

import (
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// headOf is where a finding about a whole stanza goes.
func headOf(s *control.Stanza) Span { return s.Fields[0].NameSpan() }

// sourceStanzaOf returns the index of the source stanza of a debian/control in which
// nothing can be hidden by a template or a broken line, or -1.
func sourceStanzaOf(p *FilePass) int {
	i := p.Find(func(s *control.Stanza) bool { return s.Role == control.Source })
	if i < 0 || p.Kind != control.SourceFile || p.Outline.Broken {
		return -1
	}
	return i
}

func checkMissingStanzas(p *FilePass) {
	first := p.Find(func(s *control.Stanza) bool { return s.Role != 0 })
	if p.Kind != control.SourceFile || p.Outline.Broken {
		return
	} else if first < 0 {
		p.Report(0, Span{}, "the file has no stanza; it must start with a `Source` field")
		return
	}
	switch s := p.Stanza(first); {
	case p.Outline.Source.Role == 0:
		p.Report(first, headOf(s), "the file must start with a source stanza, which has a `Source` field")
	case !p.Outline.HasArch && !p.Outline.HasIndep && s.Field("Package") == nil:
		p.Report(first, headOf(s), "the source builds no package: a stanza with a `Package` field must follow")
	}
}

func checkMisplacedStanza(p *Pass) {
	switch {
	case p.First || p.Broken():
	case p.Kind == control.SourceFile:
		p.Report(headOf(p.Stanza), "only the first stanza can describe the source")
	case p.Kind == control.BinaryFile, p.Kind == control.DscFile:
		p.Report(headOf(p.Stanza), "this file may have only one stanza, but the blank line above starts another")
	}
}

func checkDuplicatePackages(p *FilePass) {
	if !p.Outline.HasDuplicates {
		return
	}
	first := map[string]int{}
	for i, s := range p.Stanzas() {
		name := s.Value("Package")
		if s.Kind != control.SourceFile || name == "" {
			continue
		}
		if j, seen := first[name]; seen {
			earlier := p.Rebase(p.Stanza(j).Field("Package").ValueSpan(), j, i)
			p.Report(i, s.Field("Package").ValueSpan(), "the package `%s` already has a stanza, on line %d", name, check.LineOf(earlier)).
				Relate(earlier, "the first stanza")
		} else {
			first[name] = i
		}
	}
}
