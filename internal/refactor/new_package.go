package refactor

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// A newPackage is a binary stanza to be written.
type newPackage struct {
	// model is the package that it belongs with, and takes its layout and build profiles from.
	model                                  *control.Stanza
	name, architecture, multiArch, section string
	// unless is a build profile that leaves the package out.
	unless                string
	depends               []string
	synopsis, description string
}

// textWidth is the longest line of a description, with its indent.
const textWidth = 79

// fieldsOf returns the fields of a new package, in the order of its model's.
func fieldsOf(file *view.File, n newPackage) []string {
	source := file.Outline.Source
	values := [][2]string{
		{"Package", n.name},
		{"Architecture", strings.Join(strings.Fields(n.architecture), " ")},
		{"Multi-Arch", n.multiArch},
		{"Section", n.sectionIn(source.Section)},
		{"Priority", phrase.If(source.Priority != "" && source.Priority != "optional" && source.Priority != "extra", "optional")},
		{"Build-Profiles", n.profiles()},
	}
	var fields []string
	for _, v := range values {
		if v[1] != "" {
			fields = append(fields, v[0]+": "+v[1])
		}
	}

	// Fields that the model lacks follow all that usually come before them.
	ranks, highest := map[string]int{}, 0
	for i, field := range fields {
		name, _, _ := strings.Cut(field, ":")
		ranks[field] = highest
		if f := n.model.Field(name); f != nil && i > 0 {
			ranks[field], highest = f.Start, max(highest, f.Start)
		}
	}
	slices.SortStableFunc(fields, func(a, b string) int { return ranks[a] - ranks[b] })

	if depends := n.dependsWith(source.NeedsSubstvars); len(depends) > 0 {
		fields = append(fields, file.ListStyleFor(n.model).Field("Depends", depends...))
	}
	return append(fields, "Description: "+n.synopsis+indentedText(n.description))
}

// sectionIn keeps the model's area of the archive, and returns "" for what the source would pass on.
func (n newPackage) sectionIn(inherited string) string {
	section := cmp.Or(n.model.Value("Section"), inherited)
	if n.section != "" {
		area, _ := path.Split(section)
		section = area + n.section
	}
	return phrase.If(section != inherited, section)
}

func (n newPackage) profiles() string {
	formula := strings.Join(strings.Fields(n.model.Value("Build-Profiles")), " ")
	switch {
	case n.unless == "" || strings.Contains(formula, n.unless):
		return formula
	case formula == "":
		return "<!" + n.unless + ">"
	}
	return strings.ReplaceAll(formula, ">", " !"+n.unless+">")
}

// dependsWith adds debhelper's substvar if it has to be written or the model writes it, at the same end.
func (n newPackage) dependsWith(needsSubstvars bool) []string {
	const misc = "${misc:Depends}"
	f := n.model.Field("Depends")
	switch {
	case !needsSubstvars && clausesOn(f, misc) == nil:
		return n.depends
	case f != nil && strings.HasPrefix(f.Value, "$") && slices.ContainsFunc(f.Relations, func(c deps.Clause) bool { return !c.IsOpaque() }):
		return append([]string{misc}, n.depends...)
	}
	return append(slices.Clone(n.depends), misc)
}

// indentedText wraps a paragraph into the continuation lines of a description.
func indentedText(paragraph string) (text string) {
	column := textWidth
	for word := range strings.FieldsSeq(paragraph) {
		if column += len(" ") + len(word); column > textWidth {
			text, column = text+"\n", len(" ")+len(word)
		}
		text += " " + word
	}
	return text
}

// appendStanza puts a stanza last. It must not be first, since debian/install and the like belong to that one.
func appendStanza(file *view.File, fields []string) deb822.Edit {
	text := strings.Join(fields, "\n") + "\n"
	switch last := file.Syntax.Breaks(); {
	case file.Syntax.Line(last).Text != "":
		text = "\n\n" + text
	case strings.TrimSpace(file.Syntax.Line(max(0, last-1)).Text) != "":
		text = "\n" + text
	}

	lineBreak := deb822.LineBreak(file.Syntax.Stanzas[0].Text)
	return deb822.Edit{Span: deb822.Span{Start: file.Syntax.Len(), End: file.Syntax.Len()}, Text: strings.ReplaceAll(text, "\n", lineBreak)}
}
