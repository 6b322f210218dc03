package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

var testMacros = slicesx.Map(control.TestTokens.Values, func(token control.Value) string { return token.Name })

var InvalidTestDependency = &Rule{
	Code:     "invalid-test-dependency",
	Severity: Error,
	Summary:  "A test dependency that dpkg can parse but autopkgtest cannot",
	Explanation: "autopkgtest's grammar is narrower than dpkg's, and one relation outside it stops all the tests. It has no build profiles, " +
		"no capitals in names, and no space just inside the parentheses. `@`, `@builddeps@` and `@recommends@` stand alone between commas.",
	Example:     "Tests: smoke\nDepends: @, @build-deps@\n",
	ExamplePath: testsPath,
	Roles:       control.Test,
	Stanza:      checkTestDepends,
}

func checkTestDepends(p *Pass) {
	for c := range parsedClauses(p.Stanza) {
		text := c.field.RelationText[c.Span.Start:c.Span.End]
		// A substvar has a finding of its own.
		if !belongs(c.field, p.Role) || slices.Contains(testMacros, text) || isTemplated(p, text) || strings.Contains(text, "${") {
			continue
		}
		for i := range c.Alternatives {
			if i == 0 || !reportJoinedMacro(p, c.alternative(i-1), c.alternative(i)) {
				checkTestRelation(p, c.alternative(i))
			}
		}
	}
}

// reportJoinedMacro reports whether r is a macro on a line of its own that the line above runs into,
// and if so marks the end of that line.
func reportJoinedMacro(p *Pass, above, r relationAt) bool {
	end := above.span().End
	gap, _, breaksLine := strings.Cut(p.Text[end:r.span().Start], "\n")
	if !breaksLine || !slices.Contains(testMacros, r.Name) {
		return false
	}
	end += len(strings.TrimRight(gap, control.Blanks))
	p.Report(Span{Start: end - 1, End: end}, "`%s` stands alone between commas, so this line needs to end with one", r.Name)
	return true
}

func checkTestRelation(p *Pass, r relationAt) {
	switch {
	case slices.Contains(testMacros, r.Name):
		p.Report(r.span(), "`%s` stands alone between commas, with no alternative, version or restriction", r.Name)
		return
	case strings.Contains(r.Name, "@"):
		reportNearest(p, r.span(), spelling.Nearest(r.Name, testMacros[1:]), "`%s` is not `@`, `@builddeps@` or `@recommends@`", r.Name)
		return
	}

	field := r.clause.field
	for _, part := range r.Parts(field.RelationText) {
		span, text := field.At(part.Span), field.RelationText[part.Span.Start:part.Span.End]
		switch part.Kind {
		case deps.ProfileGroupPart:
			p.Report(span, "autopkgtest takes no build profiles in a dependency")
			return
		case deps.ConstraintPart:
			if inner := text[1 : len(text)-1]; inner != strings.TrimSpace(inner) {
				finding := p.Report(span, "autopkgtest takes no space just inside the parentheses")
				if !field.HasComments {
					finding.SafeFix("Remove the space", Edit{Span: span, Text: "(" + strings.TrimSpace(inner) + ")"})
				}
			}
		case deps.ArchListPart:
			if strings.Contains(text, "\t") {
				p.Report(span, "autopkgtest takes no tab in an architecture list")
			}
		case deps.NamePart, deps.QualifierPart, deps.ArchPart, deps.VersionPart:
			if lower := strings.ToLower(text); placeholder.In(text) {
				p.Report(span, "nothing expands `%s` here", text)
			} else if lower != text && part.Kind != deps.VersionPart {
				offerValue(p.Report(span, "autopkgtest takes only names in lower case"), span, lower)
			}
		}
	}
}

var CommentInTestField = &Rule{
	Code:     "comment-in-test-field",
	Severity: Warning,
	Summary:  "A `#` inside a line of `Test-Command` or of a test's `Depends`",
	Explanation: "autopkgtest cuts every line at its first `#`, even between quotes, so put such a command in a script. " +
		"dpkg-source does the opposite: it cannot parse a `Depends` with such a comment, and leaves its packages out of `Testsuite-Triggers`. " +
		"A `#` in the first column is a comment to both.",
	Example:     "Test-Command: demo --colour '#fff'\n",
	ExamplePath: testsPath,
	Roles:       control.Test,
	Stanza:      checkInlineComments,
}

func checkInlineComments(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		if !f.HasInlineComments || f.Broken {
			continue
		}
		afterName := Span{Start: f.Colon + 1, End: f.End}
		for found := range control.InlineComments(afterName.Of(p.Text)) {
			comment := found.Within(afterName)
			if f.Is("Depends") {
				p.Report(comment, "dpkg-source cannot parse `Depends` with this comment, so its packages will not trigger the tests; start a line with the `#`")
				break
			}
			if f.Is("Test-Command") && !startsShellComment(p, f, comment.Start) {
				p.Report(comment, "autopkgtest cuts the command at this `#`; put the command in a script, and name that in `Tests`")
				break
			}
		}
	}
}

// startsShellComment reports whether a shell too would take the "#" at an offset for a comment.
func startsShellComment(p *Pass, f *control.Field, offset int) bool {
	var quote byte
	command := f.Value[:max(0, min(offset-f.ValueStart, len(f.Value)))]
	for i := 0; i < len(command); i++ {
		switch c := command[i]; {
		case c == '\\' && quote != '\'':
			i++
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		}
	}
	return quote == 0 && strings.IndexByte(" \t;", p.Text[offset-1]) >= 0
}
