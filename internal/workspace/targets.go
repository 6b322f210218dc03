package workspace

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/changelog"
	"github.com/deps-lsp/deps-lsp/internal/project"
)

// A TargetChoice is the suites and architectures that some settings ask for. The commands and the
// server all get their targets in the same three steps:
//
//	choice := ChooseTargets(settings, changelog)  // opens no file
//	found, err := finder.FindTargets(choice)      // reads no list
//	targets, err := found.Read(ctx, progress)
type TargetChoice struct {
	// World and BuildArch are the main target, as far as it is known without the lists.
	World     deps.World
	BuildArch string
	// Suites has a group of names and paths for each suite.
	Suites [][]string
	// Distribution is the one in the changelog, if a suite is "auto". It is empty if that is unknown.
	Distribution string

	settings project.Settings
	// arches has names, wildcards and negations.
	arches []string
	// isOldest limits the targets to the main architecture.
	isOldest bool
}

// ChooseTargets takes the flags or an editor's settings, laid over the project file, and the text of
// debian/changelog. That is needed only if [NeedsChangelog] says so.
func ChooseTargets(settings project.Settings, changelogText string) TargetChoice {
	c := TargetChoice{settings: settings, arches: slices.Clone(settings.EachArch)}
	for _, group := range append([][]string{settings.Suite}, settings.EachSuite...) {
		if len(group) > 0 {
			c.Suites = append(c.Suites, group)
		}
	}
	if NeedsChangelog(settings) {
		c.Distribution = changelog.Parse(changelogText).TargetDistribution()
	}

	if len(c.arches) > 0 && !slices.ContainsFunc(c.arches, func(term string) bool { return !isNegated(term) }) {
		c.arches = append(c.arches, "any")
	}
	if settings.Arch != "" || len(c.arches) == 0 {
		c.arches = slices.Insert(c.arches, 0, cmp.Or(settings.Arch, arch.Host()))
	}

	likely := slices.Concat(c.namedArches(), c.wildcardArches().Names())
	c.World = deps.World{Arch: c.mainOf(likely), Profiles: settings.Profiles}
	c.BuildArch = cmp.Or(settings.BuildArch, c.World.Arch)
	return c
}

// NeedsChangelog reports whether a suite in some settings is "auto".
func NeedsChangelog(s project.Settings) bool {
	return slices.Contains(slices.Concat(s.Suite, s.OldestSuite, slices.Concat(s.EachSuite...)), project.AutoSuite)
}

// ReadChangelog returns the start of the changelog that goes with a control file, or "".
func ReadChangelog(controlPath string) string {
	folder := debianFolder(controlPath)
	if folder == "" {
		return ""
	}
	text, _ := readLines(filepath.Join(folder, "changelog"), maxChangelogSize)
	return text
}

// HasSuite reports whether any suite is chosen.
func (c TargetChoice) HasSuite() bool { return len(c.Suites) > 0 }

// IsAuto reports whether a suite comes from the changelog.
func (c TargetChoice) IsAuto() bool {
	return slices.Contains(slices.Concat(c.Suites...), project.AutoSuite)
}

// Oldest returns the choice of the oldest suite that is supported. It has one target at most.
func (c TargetChoice) Oldest() TargetChoice {
	c.Suites, c.isOldest, c.settings.BuildArch = nil, true, ""
	if len(c.settings.OldestSuite) > 0 {
		c.Suites = [][]string{c.settings.OldestSuite}
	}
	return c
}

// Key is equal for choices that find the same lists. The build profiles play no part in that.
func (c TargetChoice) Key() string {
	if !c.HasSuite() {
		return ""
	}
	var definitions [][]string
	for _, name := range c.specs() {
		definitions = append(definitions, c.settings.Suites[name])
	}
	isNarrowed := c.isOldest && len(c.settings.EachArch) > 0
	return fmt.Sprintf("%q %q %q %q %q %q %t", c.Suites, c.specs(), definitions, c.arches, c.World.Arch, c.settings.BuildArch, isNarrowed)
}

// FetchableNames returns the suites that are chosen by name, with "auto" replaced.
func (c TargetChoice) FetchableNames() []string {
	return slices.DeleteFunc(c.specs(), func(spec string) bool { return !project.IsSuiteName(spec) })
}

// specs returns each name and path once, with "auto" replaced.
func (c TargetChoice) specs() (specs []string) {
	for _, spec := range slices.Concat(c.Suites...) {
		more := []string{spec}
		if spec == project.AutoSuite {
			more, _ = suitesOfDistribution(c.Distribution)
		}
		specs = appendNew(specs, more...)
	}
	return specs
}

// ArchTerms returns the names, wildcards and negations of all the architectures whose lists are needed.
func (c TargetChoice) ArchTerms() []string {
	if c.settings.BuildArch == "" {
		return appendNew(nil, c.arches...)
	}
	return appendNew(appendNew(nil, c.arches...), c.settings.BuildArch)
}

// suitesOfDistribution returns the suites that an upload is built in, the base first. The optional
// one only has newer versions of a few packages.
func suitesOfDistribution(name string) (needed []string, optional string) {
	for _, suffix := range []string{"-security", "-proposed-updates", "-updates", "-proposed"} {
		if base, found := strings.CutSuffix(name, suffix); found {
			return []string{base}, name
		}
	}
	switch base, rest, isBackport := strings.Cut(name, "-backports"); {
	case name == "":
		return nil, ""
	case name == "experimental" || name == "rc-buggy":
		return []string{"unstable", name}, ""
	case isBackport && rest != "":
		return []string{base, base + "-backports", name}, ""
	case isBackport:
		return []string{base, name}, ""
	}
	return []string{name}, ""
}

func isNegated(term string) bool { return strings.HasPrefix(term, "!") }

func (c TargetChoice) namedArches() (names []string) {
	for _, term := range c.arches {
		if !isNegated(term) && !arch.IsWildcard(term) {
			names = appendNew(names, term)
		}
	}
	return names
}

func (c TargetChoice) wildcardArches() arch.Set { return WildcardArches(c.arches) }

// WildcardArches returns what the wildcards among some terms match, less what the negations do.
func WildcardArches(terms []string) arch.Set {
	var included, excluded arch.Set
	for _, term := range terms {
		if isNegated(term) {
			excluded = excluded.Union(arch.Match(term[1:]))
		} else if arch.IsWildcard(term) {
			included = included.Union(arch.Match(term))
		}
	}
	return included.Minus(excluded)
}

// mainOf returns the main one of some architectures. Unless the user says otherwise that is amd64,
// where Debian and Ubuntu build "Architecture: all" packages.
func (c TargetChoice) mainOf(arches []string) string {
	for _, name := range []string{c.settings.Arch, "amd64", arch.Host()} {
		if slices.Contains(arches, name) {
			return name
		}
	}
	if len(arches) == 0 {
		return arch.Host()
	}
	return arches[0]
}

// appendNew appends the items that a list does not have yet.
func appendNew[T comparable](list []T, items ...T) []T {
	for _, item := range items {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}
