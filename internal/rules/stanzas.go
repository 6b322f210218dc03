package rules

import "github.com/deps-lsp/deps-lsp/internal/control"

// sourceStanzaOf returns the index of the source stanza of a debian/control in which
// nothing can be hidden by a template or a broken line, or -1.
func sourceStanzaOf(p *FilePass) int {
	i := p.Find(func(s *control.Stanza) bool { return s.Role == control.Source })
	if i < 0 || p.Kind != control.SourceFile || p.Outline.Broken {
		return -1
	}
	return i
}

var MissingStanza = &Rule{
	Code:        "missing-stanza",
	Severity:    Error,
	Summary:     "A `debian/control` without a source stanza or without a binary one",
	Explanation: "The file starts with a stanza for the source package. After a blank line comes one for each binary package.",
	Example:     "Package: demo\nArchitecture: any\n",
	File:        checkMissingStanzas,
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

var MisplacedStanza = &Rule{
	Code:     "misplaced-stanza",
	Severity: Error,
	Summary:  "A source stanza that is not the first, or a second stanza where only one may be",
	Explanation: "dpkg takes the first stanza of `debian/control` for the source and all the others for binary packages. " +
		"`DEBIAN/control` and a `.dsc` hold one stanza.",
	Example: "Package: demo\n\nSource: demo\n",
	Roles:   control.Source | control.Built | control.SourceEntry,
	Stanza:  checkMisplacedStanza,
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
