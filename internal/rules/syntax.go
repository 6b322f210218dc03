package rules

import (
	"slices"
	"sort"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

var SyntaxError = &Rule{
	Code:     "syntax-error",
	Severity: Error,
	Summary:  "A line that is not a field, a continuation or a comment",
	Explanation: "dpkg stops at such a line. The usual causes are a continuation line that has lost its indent, " +
		"a field that has lost its colon or has a space before it, and a blank line inside a field. A line of only spaces ends a stanza too: " +
		"write ` .` for an empty line in a description. Templates may hold lines for their own tools, so there nothing is reported.",
	Example:    "Package: demo\nDepends: aa,\nbb\n",
	Structural: true,
	Stanza:     checkStrayLines,
	File:       checkOrphanLines,
}

func checkStrayLines(p *Pass) {
	for _, flaw := range p.Flaws {
		switch {
		case flaw.Kind == deb822.Armor && p.Kind != control.DscFile && strings.HasPrefix(flaw.Span.Of(p.Text), "-----BEGIN PGP SIGNED"):
			p.Report(flaw.Span, "only a .dsc file may be signed")
		case flaw.Kind == deb822.Orphan && p.Kind.IsIndex():
			p.Report(firstLine(p.Text, flaw.Span), "this indented line continues no field")
		case flaw.Kind == deb822.StrayLine && !p.Kind.IsTemplate() && !isTokenLine(p, flaw.Span):
			reportStrayLine(p, flaw.Span)
		}
	}
	if p.Role == control.Built {
		checkBlankEnd(p)
	}
	if p.Role.Is(sourceTreeRoles) {
		checkSpaceBeforeColon(p)
	}
}

// isTokenLine reports whether a stray line is for a template tool, which has a finding of its own.
func isTokenLine(p *Pass, line Span) bool {
	return p.HasStrayTokens && placeholder.HasToken(line.Of(p.Text))
}

// checkSpaceBeforeColon is for debhelper. dpkg allows the space.
func checkSpaceBeforeColon(p *Pass) {
	for i := range p.Fields {
		f := &p.Fields[i]
		if gap := (Span{Start: f.NameSpan().End, End: f.Colon}); gap.Start < gap.End && !p.Kind.IsTemplate() {
			finding := p.Report(gap, "debhelper refuses a space between `%s` and its colon", usualName(f))
			// An unknown name may be the first word of a line that has lost its indent.
			finding.Offer(Fix{Title: "Remove the space", Safe: f.Spec != nil, Edits: []Edit{{Span: gap}}})
		}
	}
}

// checkBlankEnd is for dpkg-deb, to which a line of only blanks or a CR is not empty.
func checkBlankEnd(p *Pass) {
	rest := strings.TrimLeft(p.Text[p.Fields[len(p.Fields)-1].End:], "\n")
	if start := len(p.Text) - len(rest); rest != "" && strings.TrimSpace(rest) == "" {
		p.Report(Span{Start: start, End: deb822.LineEnd(p.Text, start)}, "dpkg-deb refuses a line of only blanks, or an empty one that ends in CRLF")
	}
}

func reportStrayLine(p *Pass, span Span) {
	line := span.Of(p.Text)
	word := line[:strings.IndexAny(line+" ", " \t=;")]
	if spec := control.Lookup(word, p.Role); spec != nil && spec.Name == word {
		gap := len(line) - len(strings.TrimLeft(line[len(word):], " \t=;"))
		p.Report(span, "the field name `%s` needs a colon after it", word).
			ReviewFix("Add the colon", Edit{Span: TextSpan{Start: len(word), End: gap}.Within(span), Text: ": "})
		return
	}
	if slices.ContainsFunc(fieldNamesByRole()[p.Role], func(name string) bool { return strings.HasPrefix(name, line) }) {
		p.Report(span, "this field is unfinished: it needs the rest of its name, and a colon")
		return
	}
	if len(p.Fields) == 0 || span.Start < p.Fields[0].Start {
		p.Report(span, "this line is not a field (`Name: value`) or a comment (`#` in the first column)")
		return
	}
	if above := fieldAbove(p, span.Start); isOneLine(above) && above.Value != "" {
		p.Report(span, "this line is not a field (`Name: value`), and `%s` above it takes only one line", usualName(above))
		return
	}
	p.Report(span, "this line is not a field; to continue the field above, it needs an indent").
		ReviewFix("Indent the line", deb822.Insert(span.Start, " "))
}

// fieldAbove returns the last field that starts before an offset. There must be one.
func fieldAbove(p *Pass, offset int) *control.Field {
	return &p.Fields[sort.Search(len(p.Fields), func(i int) bool { return p.Fields[i].Start > offset })-1]
}

func firstLine(text string, span Span) Span {
	return Span{Start: span.Start, End: min(span.End, deb822.LineEnd(text, span.Start))}
}

// checkOrphanLines is a file rule because the cause, a blank line, is in the stanza above.
func checkOrphanLines(p *FilePass) {
	for i, s := range p.Stanzas() {
		for _, flaw := range s.Flaws {
			if flaw.Kind != deb822.Orphan || s.Kind.IsTemplate() {
				continue
			}
			line := firstLine(s.Text, flaw.Span)
			switch text := strings.TrimLeft(line.Of(s.Text), " \t"); {
			case strings.HasPrefix(text, "#"):
				p.Report(i, line, "an indented `#` is not a comment").
					ReviewFix("Move the # to the first column", Edit{Span: Span{Start: line.Start, End: line.End - len(text)}})
			case !check.ContinuesAbove(s.Stanza):
				p.Report(i, line, "this field is indented, so it continues no field and starts none").
					ReviewFix("Remove the indent", Edit{Span: Span{Start: line.Start, End: line.End - len(text)}})
			case i > 0 && len(p.Stanza(i-1).Fields) > 0:
				reportBlankInField(p, i, line)
			default:
				p.Report(i, line, "this indented line continues no field")
			}
		}
	}
}

func reportBlankInField(p *FilePass, i int, line Span) {
	above := p.Stanza(i - 1)
	last := &above.Fields[len(above.Fields)-1]
	blank := p.Rebase(blankLinesOf(above), i-1, i)
	isText := last.Is("Description") || p.Kind == control.EquivsFile && last.Is("File")

	var finding *Finding
	switch {
	case p.Kind != control.EquivsFile:
		// The mark is on the blank line: after Enter, that is the only line that has changed.
		blank, line = blankLinesOf(above), p.Rebase(line, i, i-1)
		finding = p.Report(i-1, firstLine(above.Text, blank), "this blank line ends the stanza, so line %d cannot continue `%s`", check.LineOf(line), last.Name).
			Relate(line, "this line is cut off")
	case isText:
		finding = p.Report(i, line, "equivs drops the blank line %d from `%s`", check.LineOf(blank), last.Name).As(Hint)
	case isOneLine(last):
		finding = p.Report(i, line, "`%s` takes one line, but equivs joins this one to it across the blank line %d", last.Name, check.LineOf(blank))
	case last.IsRelation() && !parsesWhenJoined(last, p.Stanza(i)):
		finding = p.Report(i, line, "equivs joins this line to `%s` across the blank line %d, and the result does not parse", last.Name, check.LineOf(blank))
	default:
		finding = p.Report(i, line, "equivs joins this line to `%s` across the blank line %d, so it is not checked", last.Name, check.LineOf(blank)).As(Warning)
	}
	if isText {
		finding.ReviewFix("Write the empty line as \" .\"", Edit{Span: blank, Text: " ." + deb822.LineBreak(above.Text)})
	}
	finding.ReviewFix("Remove the blank line", Edit{Span: blank})
}

// parsesWhenJoined reports whether a relationship field parses with the indented lines that start the next stanza.
func parsesWhenJoined(f *control.Field, next *control.Stanza) bool {
	_, err := deps.Parse(f.RelationText+"\n"+next.Flaws[0].Span.Of(next.Text), f.Spec.Relation.Options)
	return err == nil
}

var MergeConflictMarker = &Rule{
	Code:        "merge-conflict-marker",
	Severity:    Error,
	Summary:     "A marker left by a version control conflict",
	Explanation: "Until the conflict is resolved, the fields that it touches are not checked.",
	Example:     "Package: demo\n<<<<<<< HEAD\nDepends: aa\n=======\nDepends: bb\n>>>>>>> topic\n",
	Structural:  true,
	Stanza:      checkMergeMarkers,
}

func checkMergeMarkers(p *Pass) {
	for _, flaw := range p.Flaws {
		if flaw.Kind == deb822.MergeMarker {
			p.Report(flaw.Span, "this is the marker of a merge conflict that is not resolved")
		}
	}
}

var CommentInBinaryControl = &Rule{
	Code:     "comment-in-binary-control",
	Severity: Error,
	Summary:  "A comment in `DEBIAN/control`",
	Explanation: "Only the control files of a source tree may have comments, and dpkg-deb refuses this one. " +
		"It takes `#Name: value` for a field with an odd name and puts that in the package, which is a warning.",
	Example:     "# Made by hand.\nPackage: demo\n",
	ExamplePath: "DEBIAN/control",
	Structural:  true,
	Stanza:      checkCommentsInBinaryControl,
}

func checkCommentsInBinaryControl(p *Pass) {
	if p.Kind != control.BinaryFile {
		return
	}
	for pos := 0; pos < len(p.Text); pos = deb822.NextLine(p.Text, pos) {
		if p.Text[pos] != '#' {
			continue
		}
		line := Span{Start: pos, End: deb822.LineEnd(p.Text, pos)}
		var finding *Finding
		if name, _, hasColon := strings.Cut(line.Of(p.Text), ":"); hasColon && !strings.ContainsAny(strings.TrimRight(name, " \t"), " \t") {
			finding = p.Report(line, "this file has no comments, so dpkg-deb takes `%s` for a field", name).As(Warning)
		} else {
			finding = p.Report(line, "dpkg-deb does not allow comments in this file")
		}
		finding.ReviewFix("Remove the comment", Edit{Span: Span{Start: pos, End: deb822.NextLine(p.Text, pos)}})
	}
}
