// Package project parses deps-lsp.toml, and lays flags or an editor's settings over it.
package project

import (
	"cmp"
	"maps"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// Settings come from a project file, from flags or from an editor. A key that is not set has its
// zero value, so an empty list is set and a nil one is not.
type Settings struct {
	Arch, BuildArch    string
	Profiles           []string
	Suite, OldestSuite []string
	// EachArch has names, wildcards and negations. With Arch, they are the host architectures.
	EachArch []string
	// EachSuite has groups of suites that each count as one, as Suite does.
	EachSuite [][]string
	// Folder is that of the project file, and Suites has the apt lines of each suite that it defines.
	Folder string
	Suites map[string][]string

	Rules  map[string]analysis.Severity
	Vendor analysis.Vendor
	Format Format
}

// Format has the options of wrap-and-sort.
type Format struct {
	WrapAlways, ShortIndent, TrailingComma *bool
	SortBinaries, KeepFirst                *bool
	MaxLineLength                          int
}

// Over returns s, with the value from base for each key that s does not set. Arch and EachArch
// are one choice, and so are Suite and EachSuite: to set either is to replace both.
func (s Settings) Over(base Settings) Settings {
	if s.Arch != "" || len(s.EachArch) > 0 {
		base.Arch, base.EachArch = "", nil
	}
	if s.Suite != nil || len(s.EachSuite) > 0 {
		base.Suite, base.EachSuite = nil, nil
	}

	rules := map[string]analysis.Severity{}
	maps.Copy(rules, base.Rules)
	maps.Copy(rules, s.Rules)
	return Settings{
		Arch: cmp.Or(s.Arch, base.Arch), BuildArch: cmp.Or(s.BuildArch, base.BuildArch),
		Profiles: listOr(s.Profiles, base.Profiles),
		Suite:    listOr(s.Suite, base.Suite), OldestSuite: listOr(s.OldestSuite, base.OldestSuite),
		EachArch: listOr(s.EachArch, base.EachArch), EachSuite: listOr(s.EachSuite, base.EachSuite),
		Folder: base.Folder, Suites: base.Suites,
		Rules:  rules,
		Vendor: analysis.Vendor{Arches: listOr(s.Vendor.Arches, base.Vendor.Arches), Profiles: listOr(s.Vendor.Profiles, base.Vendor.Profiles)},
		Format: s.Format.over(base.Format),
	}
}

// AutoSuite stands for the suite that the changelog names.
const AutoSuite = "auto"

// SuiteGroup splits names that are joined as in "bookworm+bookworm-backports". A path stays whole.
func SuiteGroup(text string) []string {
	if isPath(text) {
		return []string{text}
	}
	return strings.FieldsFunc(text, func(r rune) bool { return r == '+' || r == ' ' })
}

func isPath(spec string) bool {
	return strings.Contains(spec, "/") || spec == "." || spec == ".." || strings.Contains(spec, "Packages")
}

// CheckArchTerm says why something cannot be an item of [Settings.EachArch].
func CheckArchTerm(term string) error {
	name := strings.TrimPrefix(term, "!")
	if arch.IsWildcard(name) && checkVendorArch(name) == nil {
		return nil
	}
	_, err := analysis.CheckTarget(deps.World{Arch: name}, analysis.Vendor{})
	return err
}

// NamedArches returns the items of EachArch that are no wildcard, without any "!".
func (s Settings) NamedArches() (names []string) {
	for _, term := range s.EachArch {
		if name := strings.TrimPrefix(term, "!"); !arch.IsWildcard(name) {
			names = append(names, name)
		}
	}
	return names
}

func listOr[T any](list, fallback []T) []T {
	if list == nil {
		return fallback
	}
	return list
}

func (f Format) over(base Format) Format {
	return Format{
		WrapAlways: cmp.Or(f.WrapAlways, base.WrapAlways), ShortIndent: cmp.Or(f.ShortIndent, base.ShortIndent),
		TrailingComma: cmp.Or(f.TrailingComma, base.TrailingComma), SortBinaries: cmp.Or(f.SortBinaries, base.SortBinaries),
		KeepFirst: cmp.Or(f.KeepFirst, base.KeepFirst), MaxLineLength: cmp.Or(f.MaxLineLength, base.MaxLineLength),
	}
}

// Style returns the style for a document. The layout follows the document only if none of its
// three keys is set, since to wrap-and-sort an option left out means "no".
func (f Format) Style(d *analysis.Document) *analysis.Style {
	isTrue := func(value *bool) bool { return value != nil && *value }
	style := analysis.Style{WrapAlways: isTrue(f.WrapAlways), ShortIndent: isTrue(f.ShortIndent), TrailingComma: isTrue(f.TrailingComma)}
	if cmp.Or(f.WrapAlways, f.ShortIndent, f.TrailingComma) == nil {
		style = d.Style()
	}
	style.SortBinaries = isTrue(f.SortBinaries)
	style.KeepFirst = f.KeepFirst == nil || *f.KeepFirst
	style.MaxLineLength = cmp.Or(f.MaxLineLength, style.MaxLineLength)
	return &style
}
