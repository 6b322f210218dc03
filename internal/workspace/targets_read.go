package workspace

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
)

// Targets are what a [TargetChoice] comes to.
type Targets struct {
	// Notes are doubts and remarks for the user.
	Notes []string

	each []analysis.Target
}

// Each returns the targets, suite by suite and with the main architecture of each first. t may be nil.
func (t *Targets) Each(profiles []string) []analysis.Target {
	if t == nil {
		return nil
	}
	each := slices.Clone(t.each)
	for i := range each {
		each[i].World.Profiles = profiles
	}
	return each
}

// MainSuite returns the suite of the first target. It is nil if there is none, or t is nil.
func (t *Targets) MainSuite() *analysis.Suite {
	if t == nil || len(t.each) == 0 {
		return nil
	}
	return t.each[0].Suite
}

// Apply sets the targets of some options. targets and oldest are nil if they have not been read.
func (c TargetChoice) Apply(options *analysis.Options, targets, oldest *Targets) {
	options.Target, options.BuildArch = c.World, c.BuildArch
	options.Suite, options.OldestSuite, options.EachTarget = targets.MainSuite(), oldest.MainSuite(), nil
	if each := targets.Each(c.World.Profiles); len(each) > 0 {
		options.Target, options.BuildArch, options.EachTarget = each[0].World, each[0].BuildArch, each
	}
}

// A SuiteMemo has the suites that were read, by their names and lists. It is for one goroutine, and
// for no longer than the lists can be taken not to change.
type SuiteMemo map[string]readResult

type readResult struct {
	suite *analysis.Suite
	err   error
}

// A targetReader reads each set of lists once, however many targets it serves.
type targetReader struct {
	*FoundTargets
	ctx      context.Context
	progress func(done float64)
	memo     SuiteMemo
}

// Read reads the lists of every target. It fails, and calls progress, as [Suite.Read] does.
func (t *FoundTargets) Read(ctx context.Context, progress func(done float64)) (*Targets, error) {
	memo := t.finder.Memo
	if memo == nil {
		memo = SuiteMemo{}
	}

	targets := &Targets{}
	for i, group := range t.groups {
		r := targetReader{t, ctx, shareOf(progress, i, len(t.groups)), memo}
		if err := r.readGroup(group, targets); err != nil {
			return nil, err
		}
	}
	return targets, nil
}

// shareOf returns the progress function for one of several equal steps.
func shareOf(progress func(float64), step, steps int) func(float64) {
	return func(done float64) { progress((float64(step) + done) / float64(steps)) }
}

func (r targetReader) readGroup(group suiteGroup, into *Targets) error {
	named := r.namedArches(group)
	hosts, err := r.hosts(group, named)
	if err != nil {
		return err
	}
	for _, name := range r.choice.namedArches() {
		if !slices.Contains(named, name) && !r.choice.isOldest {
			into.Notes = append(into.Notes, fmt.Sprintf("%s is not released for %s, so that is not checked there", group.name(), name))
		}
	}

	for i, host := range hosts {
		found, err := group.suiteFor(r.choice.archPair(host))
		if err != nil {
			return err
		}
		suite, err := r.read(found, shareOf(r.progress, i, len(hosts)))
		if err != nil {
			return err
		}
		into.each = append(into.each, analysis.Target{
			Suite: suite, World: deps.World{Arch: host}, BuildArch: cmp.Or(r.choice.settings.BuildArch, host), FromWildcard: !slices.Contains(named, host),
		})

		into.Notes = appendNew(into.Notes, suite.Notes()...)
		if i == 0 {
			into.Notes = appendNew(into.Notes, ageNotes(r.finder.Fetched, found.lists)...)
			if warning := SuiteWarning(suite); warning != "" {
				into.Notes = appendNew(into.Notes, warning)
			}
		}
	}
	return nil
}

// hosts returns the host architectures of a suite, the main one first.
func (r targetReader) hosts(group suiteGroup, named []string) ([]string, error) {
	hosts, wanted := slices.Clone(named), r.choice.wildcardArches()
	if !wanted.IsEmpty() {
		present := r.presentArches(group)
		for _, name := range present {
			isInAll := !slices.ContainsFunc(group, func(part suitePart) bool { return !part.hasAnyOf([]string{name}) })
			if isInAll && wanted.Contains(name) {
				hosts = appendNew(hosts, name)
			}
		}

		// A suite with nothing but "Architecture: all" serves any architecture.
		if len(hosts) == 0 && len(present) == 0 {
			hosts = []string{r.choice.World.Arch}
		}
		if len(hosts) == 0 && len(group) > 1 {
			return nil, fmt.Errorf("no architecture that matches %s is in each part of %s", strings.Join(r.choice.arches, ", "), group.name())
		} else if len(hosts) == 0 {
			return nil, missingArchError(group.name(), strings.Join(r.choice.arches, ", "), present)
		}
	}
	if len(hosts) == 0 {
		return nil, nil
	}

	main := r.choice.mainOf(hosts)
	if r.choice.isOldest {
		return []string{main}, nil
	}
	return appendNew([]string{main}, hosts...), nil
}

// presentArches has to read a list whose path does not tell its architecture, since it may mix several.
func (r targetReader) presentArches(group suiteGroup) []string {
	lists := group.lists(packagesList)
	present := archesOf(lists)
	if mixed := slices.DeleteFunc(lists, func(l packageList) bool { return !l.mayHoldAnyArch() }); len(mixed) > 0 {
		// An error comes again when the list is read for a target.
		if suite, err := r.read(&Suite{Name: group.name(), lists: mixed}, r.progress); err == nil {
			present = appendNew(present, suite.Arches()...)
		}
	}
	slices.Sort(present)
	return present
}

func (r targetReader) read(found *Suite, progress func(float64)) (*analysis.Suite, error) {
	key := fmt.Sprintf("%q %t %q", found.Name, found.TriesAlternatives, pathsOf(slices.Concat(found.lists, found.sources, found.contents)))
	result, isRead := r.memo[key]
	if !isRead {
		// The result serves other architectures too, so they are checked below.
		unchecked := *found
		unchecked.arches, unchecked.reads = nil, r.finder.Reads
		result.suite, result.err = unchecked.Read(r.ctx, progress)
		r.memo[key] = result
	}
	if result.err != nil {
		return nil, result.err
	}

	for _, name := range found.arches {
		if present := result.suite.Arches(); len(present) > 0 && !slices.Contains(present, name) {
			return nil, missingArchError(found.Name, name, present)
		}
	}
	return result.suite, nil
}
