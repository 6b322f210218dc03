package suite

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/lazy"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/version"
)

// A guess is a question about a name that a suite lacks.
type guess struct {
	name     string
	kind     guessKind
	forBuild bool
}

type guessKind uint8

const (
	misspelling guessKind = iota
	otherVersion
	replacement
)

// A Rename is the two names that a package has in different releases.
type Rename struct {
	Old, New string
	// IsProvided reports that the new package provides the old name on some target. Otherwise the rename is a guess.
	IsProvided bool
}

// IsForTime64 reports whether the new name only adds "t64".
func (r Rename) IsForTime64() bool {
	stem, isT64 := withoutT64(r.New)
	return isT64 && stem == r.Old
}

// RenameOf looks for the name that a package has on the target of a clause, where its own is absent.
func (c *Comparison) RenameOf(clause *Clause, name string) (r Rename, found bool) {
	t := clause.Target
	isThere := func(name string) bool { return HasRealPackage(clause.OffersIn(t.Suite, name)) }
	stem, isT64 := withoutT64(name)

	// Another release may have the package, and tell its old name.
	var former []Rename
	for _, other := range c.Targets {
		for _, p := range other.archive().Packages(name) {
			for _, old := range p.Relations(archive.Provides, archive.Replaces) {
				oldName := old.Alternatives[0].Name
				offers := other.OffersFor(other.Suite, oldName, false)
				if _, isTransitional := TransitionOf(offers); isThere(oldName) && (isTransitional || !HasRealPackage(offers)) {
					former = append(former, Rename{oldName, name, c.provides(name, oldName)})
				}
			}
		}
	}
	if slices.ContainsFunc(former, func(r Rename) bool { return r.IsProvided }) {
		former = slices.DeleteFunc(former, func(r Rename) bool { return !r.IsProvided })
	}

	switch {
	case isT64 && isThere(stem):
		return Rename{stem, name, c.provides(name, stem)}, true
	case !isT64 && isThere(withT64(name)):
		return Rename{name, withT64(name), c.provides(withT64(name), name)}, true
	case len(former) > 0 && !slices.ContainsFunc(former, func(r Rename) bool { return r != former[0] }):
		return former[0], true
	}

	// Only a package that came after the name is its successor. Others take over a file or two.
	successor := t.guesses.get(guess{name, replacement, clause.IsForBuild()}, func() string { return onlyReplacement(clause, name) })
	isKnownElsewhere := slices.ContainsFunc(c.Targets, func(other *Target) bool {
		return len(other.archive().Packages(name)) > 0 && len(other.archive().Packages(successor)) == 0
	})
	r = Rename{name, successor, c.provides(successor, name)}
	return r, successor != "" && (isKnownElsewhere || r.IsProvided)
}

// onlyReplacement returns the package that both replaces and excludes a name, if there is just one.
func onlyReplacement(clause *Clause, name string) string {
	var found []string
	for _, p := range clause.Target.Suite.Archive.Users(name) {
		if replaces(p, name) && len(clause.OffersIn(clause.Target.Suite, p.Name)) > 0 {
			found = append(found, p.Name)
		}
	}
	return only(found)
}

// only returns the one name that a list has, however often, or else "".
func only(names []string) string {
	if len(slices.Compact(names)) != 1 {
		return ""
	}
	return names[0]
}

func replaces(p *archive.Package, name string) bool {
	return slices.ContainsFunc(p.Relations(archive.Replaces), func(c deps.Clause) bool { return c.Alternatives[0].Name == name })
}

// provides reports whether a package provides a name on some target.
func (c *Comparison) provides(provider, name string) bool {
	return slices.ContainsFunc(c.Targets, func(t *Target) bool {
		return slices.ContainsFunc(t.OffersFor(t.Suite, name, false), func(o Offer) bool { return o.Provided && o.Package.Name == provider })
	})
}

// withoutT64 removes the mark that a library got when time_t grew to 64 bits.
func withoutT64(name string) (stem string, found bool) {
	before, after, found := strings.Cut(name, "t64")
	return before + after, found && before != "" && (after == "" || after[0] == '-')
}

func withT64(name string) string { return name + "t64" }

// SuccessorOf returns the package that a virtual name stands for, where several provide it. That
// is the one which had the name before it was renamed. It returns "" if there is none.
func SuccessorOf(a Alternative) string {
	var providers, successors []string
	for _, o := range a.Offers {
		if !o.Provided {
			return ""
		}
		if !o.Meets(a.Relation) {
			continue
		}
		providers = append(providers, o.Package.Name)
		// The providers of a name such as mail-transport-agent replace it too, but with no version.
		if (Rename{Old: a.Name, New: o.Package.Name}).IsForTime64() || o.Version == o.Package.Version && replacesEarlier(o.Package, a.Name) {
			successors = append(successors, o.Package.Name)
		}
	}
	if len(slices.Compact(providers)) < 2 {
		return ""
	}
	return only(successors)
}

func replacesEarlier(p *archive.Package, name string) bool {
	return slices.ContainsFunc(p.Relations(archive.Replaces), func(c deps.Clause) bool {
		r := c.Alternatives[0]
		return r.Name == name && (r.Op == version.Less || r.Op == version.LessEqual)
	})
}

// versionInName matches a version at the end of a word, as in libicu72, libssl3t64, python3.11-dev and libgtk-4-dev.
var versionInName = lazy.Regexp(`-?[0-9][0-9.]*(t64|v5)?([+-]|$)|t64$`)

func withoutVersions(name string) string {
	// One match may end where the next starts, as in libpng16-16.
	for range 2 {
		name = versionInName().ReplaceAllString(name, "$2")
	}
	return name
}

// OtherVersionOf returns a package whose name differs from an absent one only in a version, or "".
// Of several, that is the one with the most words in common, and then the one that most packages depend on.
func OtherVersionOf(clause *Clause, name string) string {
	t := clause.Target
	isThere := func(name string) bool { return len(clause.OffersIn(t.Suite, name)) > 0 }
	if module, found := strings.CutPrefix(name, "python-"); found && isThere("python3-"+module) {
		return "python3-" + module
	}

	// The number in these prefixes is part of a convention.
	const minStem = 3
	rest := strings.TrimPrefix(strings.TrimPrefix(name, "python3-"), "gir1.2-")
	prefix := name[:len(name)-len(rest)+strings.IndexAny(rest+"-", "0123456789-")]
	if !strings.ContainsAny(rest, "0123456789") || len(prefix) < minStem {
		return ""
	}

	return t.guesses.get(guess{name, otherVersion, clause.IsForBuild()}, func() (best string) {
		stem, words, bestRank := withoutVersions(name), strings.Split(name, "-"), []int(nil)
		for other := range t.Suite.Archive.NamesWithPrefix(prefix) {
			if !sameLetters(other, name) || withoutVersions(other) != stem || !isThere(other) {
				continue
			}
			shared := slices.DeleteFunc(strings.Split(other, "-"), func(word string) bool { return !slices.Contains(words, word) })
			if rank := []int{len(shared), t.Suite.Archive.Dependents(other)}; cmp.Or(slices.Compare(rank, bestRank), strings.Compare(other, best)) > 0 {
				best, bestRank = other, rank
			}
		}
		return best
	})
}

// sameLetters is a quick test that two names may differ in no more than their versions.
func sameLetters(a, b string) bool {
	skipVersion := func(name string) string {
		for name != "" && (name[0] < 'a' || name[0] == 't' || name[0] == 'v') {
			name = name[1:]
		}
		return name
	}
	for {
		if a, b = skipVersion(a), skipVersion(b); a == "" || b == "" || a[0] != b[0] {
			return a == b
		}
		a, b = a[1:], b[1:]
	}
}

// SubstitutesFor returns the packages that conflict, in a failure, with the one that a clause names,
// and that may do its job: the two provide the same name, or one replaces the other, or they differ only in a version.
func SubstitutesFor(clause *Clause, f Failure) (names []string) {
	a := clause.Alternatives[0]
	for _, pair := range f.Conflicting {
		i := slices.Index(pair[:], a.Name)
		if i < 0 || !HasRealPackage(a.Offers) {
			continue
		}
		name := pair[1-i]
		if others := clause.OffersIn(clause.Target.Suite, name); HasRealPackage(others) && areAlike(a.Offers[0].Package, others[0].Package) {
			names = append(names, name)
		}
	}
	return slicesx.Unique(names)
}

func areAlike(a, b *archive.Package) bool {
	namesOf := func(p *archive.Package) []string {
		return append(slicesx.Map(p.Relations(archive.Provides, archive.Replaces), func(c deps.Clause) string { return c.Alternatives[0].Name }), p.Name)
	}
	names := namesOf(a)
	return withoutVersions(a.Name) == withoutVersions(b.Name) || slices.ContainsFunc(namesOf(b), func(name string) bool { return slices.Contains(names, name) })
}
