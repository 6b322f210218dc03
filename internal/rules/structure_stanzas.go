package rules

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/internal/control"
)

// headOf is where a finding about a whole stanza goes.
func headOf(s *control.Stanza) Span { return s.Fields[0].NameSpan() }

// sourceStanzaOf returns the index of the source stanza of a debian/control in which
// nothing can be hidden by a template or a broken line, or -1.
func sourceStanzaOf(p *FilePass) int {
	i := slices.IndexFunc(p.Stanzas, func(s *Checked) bool { return s.Role == control.Source })
	if i < 0 || p.Stanzas[i].Kind != control.SourceFile || !p.Outline.Sound {
		return -1
	}
	return i
}

func checkMissingStanzas(p *FilePass) {
	first := slices.IndexFunc(p.Stanzas, func(s *Checked) bool { return s.Role != 0 })
	if p.Stanzas[0].Kind != control.SourceFile || !p.Outline.Sound {
		return
	} else if first < 0 {
		p.Report(0, Span{}, "the file has no stanza; it must start with a `Source` field")
		return
	}
	switch s := p.Stanzas[first]; {
	case p.Outline.Source.Role == 0:
		p.Report(first, headOf(s.Stanza), "the file must start with a source stanza, which has a `Source` field")
	case !p.Outline.HasArch && !p.Outline.HasIndep && s.Field("Package") == nil:
		p.Report(first, headOf(s.Stanza), "the source builds no package: a stanza with a `Package` field must follow")
	}
}

func checkMisplacedStanza(p *Pass) {
	switch {
	case p.First || !p.Sound():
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
	for i, s := range p.Stanzas {
		name := s.Value("Package")
		if s.Kind != control.SourceFile || s.Role != control.Binary || name == "" {
			continue
		}
		if j, seen := first[name]; seen {
			p.Report(i, s.Field("Package").ValueSpan(), "the package `%s` already has a stanza, on line {line}", name).
				Relate(p.Seen(p.Stanzas[j].Field("Package").ValueSpan(), j, i), "the first stanza")
		} else {
			first[name] = i
		}
	}
}
