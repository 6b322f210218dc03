package control

import (
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// CommonArches returns the architectures that Debian builds, the released ones first.
var CommonArches = sync.OnceValue(func() []arch.Arch {
	return slices.DeleteFunc(arch.Known(), func(a arch.Arch) bool { return a.Status > arch.Port })
})

// CommonWildcards returns the wildcards for the systems and processors of [CommonArches].
var CommonWildcards = sync.OnceValue(func() []string {
	wildcards := []string{"linux-any", "hurd-any"}
	for _, a := range CommonArches() {
		if wildcard := "any-" + a.CPU; !slices.Contains(wildcards, wildcard) {
			wildcards = append(wildcards, wildcard)
		}
	}
	return wildcards
})

// otherArchNames are what kernels and compilers call Debian's architectures.
var otherArchNames = map[string]string{
	"x86_64": "amd64", "x86-64": "amd64", "x64": "amd64", "aarch64": "arm64", "armv7l": "armhf", "armv7": "armhf",
	"i486": "i386", "i586": "i386", "i686": "i386", "x86": "i386", "ppc64le": "ppc64el", "loongarch64": "loong64",
	"linux": "linux-any", "hurd": "hurd-any", "kfreebsd": "kfreebsd-any", "any-linux": "linux-any", "any-hurd": "hurd-any",
}

var archSpellings = sync.OnceValue(func() []string {
	names := []string{"any", "all", "kfreebsd-any", "kfreebsd-amd64", "kfreebsd-i386"}
	for _, a := range CommonArches() {
		names = append(names, a.Name)
	}
	return append(names, CommonWildcards()...)
})

// NearestArch returns the architecture or wildcard that an unknown one was meant to be, or "".
func NearestArch(name string) string {
	if debian, ok := otherArchNames[strings.ToLower(name)]; ok {
		return debian
	}
	// A wildcard names a processor, which is not always the name of the architecture.
	if a, ok := arch.Lookup(strings.TrimPrefix(name, "any-")); ok {
		return a.Name
	}
	// The 32-bit sibling of a known processor is another one, not a typo.
	if nearest := spelling.Nearest(name, archSpellings()); nearest != strings.Replace(name, "32", "64", 1) {
		return nearest
	}
	return ""
}

// NearestQualifier is [NearestArch] for what follows the colon in a relation.
func NearestQualifier(name string) string {
	if name == "all" {
		return "any"
	}
	if nearest := spelling.Nearest(name, []string{"any", "native"}); nearest != "" {
		return nearest
	}
	a, _ := arch.Lookup(NearestArch(name))
	return a.Name
}

// LookupProfile finds a registered build profile, or returns nil.
func LookupProfile(name string) *Value { return (&Spec{Values: Profiles}).Value(name) }

// IsKnownProfile reports whether a profile is registered, or has the form pkg.SOURCE.NAME.
func IsKnownProfile(name string) bool {
	if rest, own := strings.CutPrefix(name, "pkg."); own {
		dot := strings.LastIndexByte(rest, '.')
		return dot > 0 && dot < len(rest)-1
	}
	return LookupProfile(name) != nil
}

// NearestProfile returns the registered profile that an unknown one was meant to be, or "".
func NearestProfile(name string) string {
	if name == "notest" || name == "notests" {
		return "nocheck"
	}
	if strings.TrimRight(name, "0123456789") == "stage" {
		return ""
	}
	names := make([]string, len(Profiles))
	for i, profile := range Profiles {
		names[i] = profile.Name
	}
	// Short names that share the prefix "no" are all alike, so allow those only one typo.
	nearest := spelling.Nearest(name, names)
	if len(name) < 8 && spelling.Distance(strings.ToLower(name), nearest) > 1 {
		return ""
	}
	return nearest
}

// ProfileTerms returns the terms of a field that holds a valid formula.
func (f *Field) ProfileTerms() []Item {
	if _, err := deps.ParseFormula(f.Value); err != nil {
		return nil
	}
	return slices.Collect(f.split(Blanks + "<>"))
}
