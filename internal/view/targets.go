package view

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// TargetNames returns the architectures and profiles that the file names, followed by the common ones.
func (file *File) TargetNames() (arches, profiles []string) {
	note := func(terms []string, formula deps.Formula) {
		arches = append(arches, slicesx.Map(terms, control.WithoutNegation)...)
		profiles = append(profiles, slicesx.Map(slices.Concat(formula...), control.WithoutNegation)...)
	}
	for _, s := range file.All() {
		scope := s.Scope()
		note(scope.Arches, scope.Profiles)
		for i := range s.Fields {
			for _, clause := range s.Fields[i].Relations {
				for _, r := range clause.Alternatives {
					if r.IsRestricted() && !clause.Broken {
						note(r.Arches, r.Profiles)
					}
				}
			}
		}
	}
	arches = append(arches, file.Folder.Vendor.Arches...)
	arches = append(arches, slicesx.Map(control.CommonArches(), func(a arch.Arch) string { return a.Name })...)
	profiles = append(profiles, file.Folder.Vendor.Profiles...)
	profiles = append(profiles, file.Folder.Rules.Profiles...)
	profiles = append(profiles, slicesx.Map(control.Profiles, func(p control.Value) string { return p.Name })...)
	return slices.DeleteFunc(slicesx.Unique(arches), func(name string) bool { return name == "" || control.CheckHost(name) != nil }),
		slices.DeleteFunc(slicesx.Unique(profiles), func(name string) bool { return name == "" || placeholder.In(name) })
}

// DescribeProfile returns a sentence that reads on from the name of a build profile.
func (file *File) DescribeProfile(name string) string {
	if known := control.LookupProfile(name); known != nil {
		return known.Doc
	} else if control.IsKnownProfile(name) {
		return "is a profile of one source package's own."
	} else if slices.Contains(file.Folder.Vendor.Profiles, name) {
		return "is a profile of the vendor's own."
	} else if slices.Contains(file.Folder.Rules.Profiles, name) {
		return "is not registered, but debian/rules reads it."
	}
	return "is not a registered build profile."
}

// DescribeArch is [phrase.Arch], with the vendor's architectures too.
func (file *File) DescribeArch(term string) string {
	switch {
	case arch.IsKnown(term) || !slices.Contains(file.Folder.Vendor.Arches, term):
		return phrase.Arch(term)
	case arch.IsWildcard(term):
		return "a wildcard of the vendor's own"
	}
	return "an architecture of the vendor's own"
}
