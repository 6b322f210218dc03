package rules

import "github.com/deps-lsp/deps-lsp/internal/control"

var UnexpandedTemplate = &Rule{
	Code:     "unexpanded-template",
	Severity: Warning,
	Summary:  "A template under the name of a finished file",
	Explanation: "No Debian tool fills in `@TOKEN@` or `{{token}}`, so the file cannot be used as it stands. It is reported once, " +
		"and the text around each token is not judged. Name a template `control.in`, and write the real file from it.",
	Example:    "Source: demo\nMaintainer: {{name}} <{{mail}}>\n",
	Structural: true,
	File:       checkStrayTokens,
}

func checkStrayTokens(p *FilePass) {
	i := p.Find(func(s *control.Stanza) bool { return s.HasStrayTokens })
	if i < 0 {
		return
	}
	s := p.Stanza(i)
	first := Span{Start: len(s.Text)}
	for token := range s.StrayTokens() {
		if token.Start < first.Start {
			first = token
		}
	}
	advice := "fill in its tokens, or name it `control.in`"
	if p.Kind == control.EquivsFile {
		advice = "fill in its tokens first"
	}
	p.Report(i, first, "this file is a template, and no Debian tool expands `%s`: %s", first.Of(s.Text), advice)
}
