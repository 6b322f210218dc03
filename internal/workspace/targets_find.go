package workspace

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// ErrNoDistribution says why the suite "auto" stands for none.
var ErrNoDistribution = errors.New("auto needs a debian/changelog with an entry that is not UNRELEASED")

// FoundTargets are the lists of a [TargetChoice], found but not yet read.
type FoundTargets struct {
	choice TargetChoice
	finder SuiteFinder
	groups []suiteGroup
}

// FindTargets finds the lists of each suite. The error is a [*MissingSuiteError] if some are not on
// the disk, and may be [ErrNoDistribution].
func (f SuiteFinder) FindTargets(choice TargetChoice) (*FoundTargets, error) {
	s := suiteSearch{SuiteFinder: f, choice: choice, known: sync.OnceValue(f.namedSuites)}
	found := &FoundTargets{choice: choice, finder: f}
	for _, specs := range choice.Suites {
		var group suiteGroup
		s.lacksDistribution = false
		for _, spec := range slicesx.Unique(specs) {
			if s.err == nil || s.missing != nil && mayBeName(spec) {
				group = append(group, s.parts(spec)...)
			}
		}
		isRepeat := slices.ContainsFunc(found.groups, func(g suiteGroup) bool { return slices.Equal(g.lists(packagesList), group.lists(packagesList)) })
		group = slices.DeleteFunc(group, func(part suitePart) bool { return s.err != nil && part.lists == nil })
		if len(group) > 0 && !isRepeat && !s.lacksDistribution {
			found.groups = append(found.groups, group)
		}
	}
	if s.err != nil {
		lacking, _ := found.checkNamedArches()
		return nil, choice.withFetchArgs(s.err, appendNew(s.missing, lacking...))
	}
	if found.groups == nil && choice.HasSuite() {
		return nil, ErrNoDistribution
	}

	found.nameApart()
	lacking, err := found.checkNamedArches()
	return found, choice.withFetchArgs(err, lacking)
}

// A suiteSearch goes on past a missing suite, so that one fetch can get them all.
type suiteSearch struct {
	SuiteFinder
	choice TargetChoice
	known  func() namedSuites
	// err is the first error.
	err     error
	missing []string
	// lacksDistribution says that the current group is left out, since its "auto" stands for nothing.
	lacksDistribution bool
}

func (s *suiteSearch) fail(spec string, err error) {
	if s.err == nil {
		s.err = err
	}
	if _, isMissing := errors.AsType[*MissingSuiteError](err); isMissing {
		s.missing = appendNew(s.missing, spec)
	}
}

func (s *suiteSearch) parts(spec string) []suitePart {
	// A suite or a folder that is called auto keeps its name.
	part, err := s.part(spec)
	if err != nil && spec == project.AutoSuite {
		return s.autoParts()
	}
	if err != nil {
		s.fail(spec, err)
	}
	return []suitePart{part}
}

func (s *suiteSearch) part(spec string) (suitePart, error) {
	if definition := s.choice.settings.Suites[spec]; definition != nil {
		lists := aptLists(FetchedSuiteIn(s.Fetched, spec, definition).Lists())
		if !hasPackages(lists) {
			return suitePart{}, &MissingSuiteError{cause: "there is no list of " + spec + " as the project file defines it"}
		}
		return suitePart{name: spec, lists: lists}, nil
	}

	part, err := s.findPart(spec, s.known)
	// A project file takes a name such as stable/updates for a path.
	if name, notInProject := filepath.Rel(s.choice.settings.Folder, spec); err != nil && notInProject == nil {
		if lists := s.known().lookup(filepath.ToSlash(name)); lists != nil {
			return suitePart{name: filepath.ToSlash(name), lists: lists}, nil
		}
	}
	return part, err
}

// autoParts takes nothing for a path, and no vendor's repository for the distribution.
func (s *suiteSearch) autoParts() (parts []suitePart) {
	if s.choice.Distribution == "" {
		s.lacksDistribution = true
		return nil
	}

	needed, optional := suitesOfDistribution(s.choice.Distribution)
	for _, name := range append(needed, optional) {
		if s.choice.settings.Suites[name] != nil || s.known().distributionPlaces(name) != nil {
			if part, err := s.part(name); err == nil && (name != optional || part.hasAllOf(parts)) {
				parts = append(parts, part)
				continue
			}
		}
		if name != optional {
			s.fail(name, &MissingSuiteError{cause: fmt.Sprintf("the changelog names %s, and there is no list of %s", s.choice.Distribution, name)})
		}
	}
	return parts
}

// hasAllOf reports whether p has each architecture that some others do.
func (p suitePart) hasAllOf(others suiteGroup) bool {
	return !slices.ContainsFunc(archesOf(others.lists(packagesList)), func(name string) bool { return !p.hasAnyOf([]string{name}) })
}

// nameApart adds folders to the names of paths until no two suites share one, as old/Packages and
// new/Packages would.
func (t *FoundTargets) nameApart() {
	const maxFolders = 8
	for range maxFolders {
		count := map[string]int{}
		for _, group := range t.groups {
			count[group.name()]++
		}
		for _, group := range t.groups {
			if count[group.name()] == 1 {
				continue
			}
			for i, part := range group {
				if above, found := strings.CutSuffix(part.path, "/"+part.name); found && above != "" {
					group[i].name = above[strings.LastIndexByte(above, '/')+1:] + "/" + part.name
				}
			}
		}
	}
}

// checkNamedArches fails if the paths show that a suite lacks an architecture that the user named.
// It also returns the names of those suites.
func (t *FoundTargets) checkNamedArches() (missing []string, first error) {
	for _, group := range t.groups {
		for _, host := range t.namedArches(group) {
			arches := t.choice.archPair(host)
			if _, err := group.suiteFor(arches); err != nil {
				if first == nil {
					first = err
				}
				for _, part := range group {
					if part.path == "" && slices.ContainsFunc(arches, func(name string) bool { return !part.hasAnyOf([]string{name}) }) {
						missing = appendNew(missing, part.name)
					}
				}
			}
		}
	}
	return missing, first
}

// namedArches leaves out an architecture that a suite was never released for, if another suite was.
func (t *FoundTargets) namedArches(group suiteGroup) []string {
	names := t.choice.namedArches()
	if t.choice.isOldest && slices.Contains(names, t.choice.World.Arch) {
		return []string{t.choice.World.Arch}
	} else if t.choice.isOldest {
		return nil
	}
	return slices.DeleteFunc(names, func(name string) bool {
		return len(t.choice.settings.EachArch) > 0 && group.isNotReleasedFor(name) &&
			slices.ContainsFunc(t.groups, func(other suiteGroup) bool { return !other.isNotReleasedFor(name) })
	})
}

// isNotReleasedFor reports whether the Release files of some part all lack an architecture.
func (g suiteGroup) isNotReleasedFor(name string) bool {
	return slices.ContainsFunc(g, func(part suitePart) bool {
		return !part.hasAnyOf([]string{name}) && !slices.ContainsFunc(part.lists, func(l packageList) bool {
			arches := readReleaseHeader(l.release).arches
			return arches == nil || slices.Contains(arches, name)
		})
	})
}

// archPair returns a host architecture, and the build architecture if that differs.
func (c TargetChoice) archPair(host string) []string {
	if c.settings.BuildArch == "" {
		return []string{host}
	}
	return appendNew([]string{host}, c.settings.BuildArch)
}

// withFetchArgs gives an error the command that fetches the missing suites.
func (c TargetChoice) withFetchArgs(err error, names []string) error {
	if missing, isMissing := errors.AsType[*MissingSuiteError](err); isMissing {
		missing.FetchArgs = c.FetchArgs(names)
	}
	return err
}

// FetchArgs returns the arguments of the command that gets some suites for c's architectures, or nil if it cannot.
func (c TargetChoice) FetchArgs(names []string) []string {
	names = slices.DeleteFunc(names, func(name string) bool { return !project.IsSuiteName(name) })
	if len(names) == 0 {
		return nil
	}

	// A shell would expand a negation, and it does no harm to fetch more.
	args := append([]string{"fetch"}, names...)
	if terms := slices.DeleteFunc(c.ArchTerms(), isNegated); !slices.Equal(terms, []string{arch.Host()}) {
		args = append(args, "--each-arch", strings.Join(terms, ","))
	}
	return args
}

// Stamp returns a value that changes when any of the files does.
func (t *FoundTargets) Stamp() Stamp {
	var paths []string
	for _, part := range slices.Concat(t.groups...) {
		paths = append(paths, pathsOf(part.lists)...)
	}
	return stampOf(paths)
}

// Name stands for all the suites in a message of progress.
func (t *FoundTargets) Name() string {
	var names []string
	for _, group := range t.groups {
		names = append(names, group.name())
	}
	return strings.Join(names, ", ")
}
