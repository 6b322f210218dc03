// Package scaffold writes new binary packages into a debian/control, in the style of the file,
// with the relations that an upgrade needs. Refactorings and the fixes of rules share it.
package scaffold

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
)

// A Package is a binary stanza to be written.
type Package struct {
	// Model is the package that it belongs with, and takes its layout and build profiles from.
	Model                                  *control.Stanza
	Name, Architecture, MultiArch, Section string
	// Unless is a build profile that leaves the package out.
	Unless  string
	Depends []string
	// HasBinaries says that it may hold compiled programs or libraries.
	HasBinaries bool
	// TakesOver, if not empty, is a relation for both Breaks and Replaces.
	TakesOver             string
	Synopsis, Description string
}

// TextWidth is the longest line of a description, with its indent.
const TextWidth = 79

// fieldsOf returns the fields of a new package, in the order of its model's.
func fieldsOf(file *check.File, n Package) []string {
	source := file.Outline.Source
	values := [][2]string{
		{"Package", n.Name},
		{"Architecture", strings.Join(strings.Fields(n.Architecture), " ")},
		{"Multi-Arch", n.MultiArch},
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
		if f := n.Model.Field(name); f != nil && i > 0 {
			ranks[field], highest = f.Start, max(highest, f.Start)
		}
	}
	slices.SortStableFunc(fields, func(a, b string) int { return ranks[a] - ranks[b] })

	if depends := n.dependsWith(source.NeedsSubstvars); len(depends) > 0 {
		fields = append(fields, ListStyleFor(file, n.Model).Field("Depends", depends...))
	}
	if n.TakesOver != "" {
		style := ListStyleFor(file, n.Model)
		fields = append(fields, style.Field("Breaks", n.TakesOver), style.Field("Replaces", n.TakesOver))
	}
	return append(fields, "Description: "+n.Synopsis+indentedText(n.Description))
}

// sectionIn keeps the model's area of the archive, and returns "" for what the source would pass on.
func (n Package) sectionIn(inherited string) string {
	section := cmp.Or(n.Model.Value("Section"), inherited)
	if n.Section != "" {
		area, _ := path.Split(section)
		section = area + n.Section
	}
	return phrase.If(section != inherited, section)
}

func (n Package) profiles() string {
	formula := strings.Join(strings.Fields(n.Model.Value("Build-Profiles")), " ")
	switch {
	case n.Unless == "" || strings.Contains(formula, n.Unless):
		return formula
	case formula == "":
		return "<!" + n.Unless + ">"
	}
	return strings.ReplaceAll(formula, ">", " !"+n.Unless+">")
}

// dependsWith adds debhelper's substvars if they have to be written or the model writes them, at the same end.
func (n Package) dependsWith(needsSubstvars bool) []string {
	const misc = "${misc:Depends}"
	substvars := []string{misc}
	if n.HasBinaries {
		substvars = append(substvars, "${shlibs:Depends}")
	}
	f := n.Model.Field("Depends")
	switch {
	case !needsSubstvars && ClausesOn(f, misc) == nil:
		return n.Depends
	case f != nil && strings.HasPrefix(f.Value, "$") && slices.ContainsFunc(f.Relations, func(c deps.Clause) bool { return !c.IsOpaque() }):
		return append(substvars, n.Depends...)
	}
	return slices.Concat(n.Depends, substvars)
}

// indentedText wraps a paragraph into the continuation lines of a description.
func indentedText(paragraph string) (text string) {
	column := TextWidth
	for word := range strings.FieldsSeq(paragraph) {
		if column += len(" ") + len(word); column > TextWidth {
			text, column = text+"\n", len(" ")+len(word)
		}
		text += " " + word
	}
	return text
}

// Append puts a package last. It must not be first, since debian/install and the like belong to that one.
func Append(file *check.File, n Package) deb822.Edit {
	text := strings.Join(fieldsOf(file, n), "\n") + "\n"
	switch last := file.Syntax.Breaks(); {
	case file.Syntax.Line(last).Text != "":
		text = "\n\n" + text
	case strings.TrimSpace(file.Syntax.Line(max(0, last-1)).Text) != "":
		text = "\n" + text
	}

	lineBreak := deb822.LineBreak(file.Syntax.Stanzas[0].Text)
	return deb822.Edit{Span: deb822.Span{Start: file.Syntax.Len(), End: file.Syntax.Len()}, Text: strings.ReplaceAll(text, "\n", lineBreak)}
}
