package scaffold

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
)

// A Change is edits to debian/control, in order, and to the files beside it.
type Change struct {
	Edits     []deb822.Edit
	Elsewhere []check.FileChange
	// NeedsReview says that debian/rules may have to change too, in a way that cannot be worked out.
	NeedsReview bool
}

// Add adds edits to the stanzas that are already in the file.
func (c *Change) Add(edits ...deb822.Edit) {
	// An insertion at the end of the last stanza must come before the new one.
	c.Edits = slices.Concat(edits, c.Edits)
	deb822.SortEdits(c.Edits)
}

// Caveat ends the title of an action that makes c.
func (c *Change) Caveat() string { return phrase.If(c.NeedsReview, " (then review debian/rules)") }

// AddBeside is [Append] for a package that is not to change what its model gets from the upstream build.
// dh_auto_install fills an only package by itself, and as soon as there is a second it installs into debian/tmp.
func AddBeside(file *check.File, n Package) Change {
	change := Change{Edits: []deb822.Edit{Append(file, n)}}
	text, isRead := file.Folder.Text("rules")
	isOther := func(s *check.Checked) bool { return s.Role == control.Binary && s.Stanza != n.Model }
	if !isRead || slices.ContainsFunc(file.Stanzas, isOther) {
		return change
	}

	rules := &file.Folder.Rules
	addOn := removeSingleBinary(file)
	change.Add(addOn...)
	change.NeedsReview = !rules.Plain || slices.Contains(rules.AddOns, "single-binary")

	// From this level, only the add-on fills an only package.
	const firstWithTmp = 15
	if addOn == nil && file.Folder.CompatLevel(file.Outline.Source.Compat) >= firstWithTmp {
		return change
	}
	if edits := setDestination(rules, text, "debian/"+n.Model.Name()); edits != nil {
		change.Elsewhere = []check.FileChange{{Path: "rules", Edits: edits}}
	}
	return change
}

// removeSingleBinary removes the build dependency on an add-on that refuses a second package.
func removeSingleBinary(file *check.File) []deb822.Edit {
	for i, s := range file.Stanzas {
		if f := s.Field("Build-Depends"); s.Role == control.Source {
			if edits := removeClauses(s.Stanza, f, ClausesOn(f, "dh-sequence-single-binary")); edits != nil {
				return deb822.EditsInFile(edits, file.Syntax.Start(i))
			}
		}
	}
	return nil
}

// setDestination gives --destdir to each run of dh_auto_install that has none.
func setDestination(rules *packaging.Rules, text, folder string) (edits []deb822.Edit) {
	insert := func(offset int, text string) {
		edits = append(edits, deb822.Edit{Span: deb822.Span{Start: offset, End: offset}, Text: text})
	}
	option := " --destdir=" + folder
	hasDestination := func(c *packaging.Command) bool {
		return slices.ContainsFunc(c.Options(), func(o packaging.Option) bool { return o.Name == "--destdir" })
	}
	if slices.ContainsFunc(rules.Commands(), func(c *packaging.Command) bool { return c.Name.Text == "dh" && hasDestination(c) }) {
		return nil
	}
	for _, c := range rules.Commands() {
		if c.Name.Text == "dh_auto_install" && !hasDestination(c) {
			insert(c.Name.Span().End, option)
		}
	}

	isOverridden := map[string]bool{}
	for _, hook := range rules.Hooks() {
		if hook.Prefix == "override_" && hook.Helper == "dh_auto_install" {
			isOverridden[hook.Suffix] = true
		}
	}
	if rules.RunsDh && !isOverridden[""] && (!isOverridden["-arch"] || !isOverridden["-indep"]) {
		target := "override_dh_auto_install" + phrase.If(isOverridden["-arch"], "-indep") + phrase.If(isOverridden["-indep"], "-arch")
		insert(len(text), phrase.If(!strings.HasSuffix(text, "\n"), "\n")+phrase.If(!strings.HasSuffix(text, "\n\n"), "\n")+
			"# With several packages, the default is debian/tmp.\n"+target+":\n\tdh_auto_install"+option+"\n")
	}
	return edits
}
