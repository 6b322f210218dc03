// Package project parses deps-lsp.toml, and lays flags or an editor's settings over it.
package project

import (
	"cmp"
	"maps"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// Settings come from a project file, from flags or from an editor. A key that is not set has its
// zero value, so an empty list is set and a nil one is not.
type Settings struct {
	Arch, BuildArch    string
	Profiles           []string
	Suite, OldestSuite []string
	Rules              map[string]analysis.Severity
	Vendor             analysis.Vendor
	Format             Format
}

// Format has the options of wrap-and-sort.
type Format struct {
	WrapAlways, ShortIndent, TrailingComma *bool
	SortBinaries, KeepFirst                *bool
	MaxLineLength                          int
}

// Over returns s, with the value from base for each key that s does not set.
func (s Settings) Over(base Settings) Settings {
	rules := map[string]analysis.Severity{}
	maps.Copy(rules, base.Rules)
	maps.Copy(rules, s.Rules)
	return Settings{
		Arch: cmp.Or(s.Arch, base.Arch), BuildArch: cmp.Or(s.BuildArch, base.BuildArch),
		Profiles: listOr(s.Profiles, base.Profiles),
		Suite:    listOr(s.Suite, base.Suite), OldestSuite: listOr(s.OldestSuite, base.OldestSuite),
		Rules:  rules,
		Vendor: analysis.Vendor{Arches: listOr(s.Vendor.Arches, base.Vendor.Arches), Profiles: listOr(s.Vendor.Profiles, base.Vendor.Profiles)},
		Format: s.Format.over(base.Format),
	}
}

func listOr(list, fallback []string) []string {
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
