package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// A cause is one reason why relations fail in a suite. It makes one finding, however many
// stanzas and targets it shows in.
type cause struct {
	file        *comparedFile
	occurrences []*occurrence
	// targets are the indexes of those where it holds, in order.
	targets []int
}

// An occurrence is a place where a cause shows.
type occurrence struct {
	stanza int
	span   Span
	// clause is nil for a macro of a test, or a failure that no clause is to blame for.
	clause      *comparedClause
	alternative int
	// name tells apart the packages that one cause is about, if there may be several.
	name string
	// checked are the targets where the text counts, and failing those where the cause holds.
	checked, failing []*suite.Reading
	// failure is what the solver found on the first of those.
	failure suite.Failure
}

func (o *occurrence) relation() relationAt { return o.clause.alternative(o.alternative) }

// failingClauses returns the clause on each target where the cause holds.
func (o *occurrence) failingClauses() []*suite.Clause {
	return slices.DeleteFunc(slices.Clone(o.clause.on), func(c *suite.Clause) bool { return !slices.Contains(o.failing, c.Reading) })
}

func occurrenceIn(c *comparedClause, alternative int, span Span) occurrence {
	o := occurrence{stanza: c.stanza, span: span, clause: c, alternative: alternative}
	for _, on := range c.on {
		o.checked = append(o.checked, on.Reading)
	}
	return o
}

// A causeList gathers what fails in a file, by cause.
type causeList struct {
	file   *comparedFile
	causes []*cause
	byKey  map[string]*cause
	places map[causePlace]*occurrence
}

type causePlace struct {
	key           string
	stanza, start int
}

func newCauseList(f *comparedFile) *causeList {
	return &causeList{file: f, byKey: map[string]*cause{}, places: map[causePlace]*occurrence{}}
}

// add notes that a cause, which its key tells from others, holds at a place on one target.
func (l *causeList) add(key string, o occurrence, on *suite.Reading) {
	c := l.byKey[key]
	if c == nil {
		c = &cause{file: l.file}
		l.byKey[key], l.causes = c, append(l.causes, c)
	}
	place := causePlace{key, o.stanza, o.span.Start}
	if l.places[place] == nil {
		l.places[place], c.occurrences = &o, append(c.occurrences, &o)
	}
	l.places[place].failing = append(l.places[place].failing, on)
}

// shown returns the causes that are worth a finding, without the places that a comment silences.
func (l *causeList) shown() []*cause {
	return slices.DeleteFunc(l.causes, func(c *cause) bool {
		// A comment on the first place in a stanza covers the others there.
		type nameInStanza struct {
			name   string
			stanza int
		}
		isHidden := map[nameInStanza]bool{}
		c.occurrences = slices.DeleteFunc(c.occurrences, func(o *occurrence) bool {
			key := nameInStanza{o.name, o.stanza}
			if _, isKnown := isHidden[key]; !isKnown {
				isHidden[key] = l.file.Hides(o.stanza, o.span)
			}
			return isHidden[key]
		})

		// The solver may blame another clause on each target, and their order must not move the finding.
		slices.SortStableFunc(c.occurrences, func(a, b *occurrence) int {
			return cmp.Or(cmp.Compare(a.stanza, b.stanza), cmp.Compare(a.span.Start, b.span.Start))
		})
		for _, o := range c.occurrences {
			for _, r := range o.failing {
				if i, found := slices.BinarySearch(c.targets, r.TargetIndex); !found {
					c.targets = slices.Insert(c.targets, i, r.TargetIndex)
				}
			}
		}
		return !slices.ContainsFunc(c.occurrences, c.matters)
	})
}

// matters leaves out what nobody would act on: on a few architectures that a wildcard brought in, a package
// that is only recommended, and the dependencies of packages that cannot be built there anyway.
func (c *cause) matters(o *occurrence) bool {
	isOptional := o.clause != nil && o.clause.on[0].IsDependency() && !o.clause.on[0].IsRequired()
	return slices.ContainsFunc(o.failing, func(r *suite.Reading) bool {
		switch {
		case c.isAskedFor(o, r):
			return true
		case isOptional:
			return false
		}
		return r.IsBuild() || c.file.IsInSuite(r.Target, true) || c.file.CanBeBuilt(r.TargetIndex)
	})
}

// isAskedFor reports whether the user named the target of a reading, or the cause holds on all the others in its suite too.
func (c *cause) isAskedFor(o *occurrence, r *suite.Reading) bool {
	return !r.Target.FromWildcard || !slices.ContainsFunc(o.checked, func(other *suite.Reading) bool {
		return other.Target.IsInSuiteOf(r.Target) && !slices.Contains(c.targets, other.TargetIndex)
	})
}

// isMinor reports whether c holds only on architectures that a wildcard brought in, and that
// the suite has no packages of this source for. Nothing that works today is then lost.
func (c *cause) isMinor() bool {
	return !slices.ContainsFunc(c.occurrences, func(o *occurrence) bool {
		return slices.ContainsFunc(o.failing, func(r *suite.Reading) bool { return c.isAskedFor(o, r) || c.file.IsInSuite(r.Target, true) })
	})
}

func (c *cause) first() *occurrence { return c.occurrences[0] }

// maxPlacesShown bounds the related places of a cause. Its fixes cover them all.
const maxPlacesShown = 100

// report puts the finding on the first occurrence, and points at the others.
func (c *cause) report(label, format string, args ...any) *Finding {
	first := c.first()
	finding := c.file.Report(first.stanza, first.span, format, args...).On(c.targets...)
	for _, o := range c.occurrences[1:min(len(c.occurrences), maxPlacesShown)] {
		finding.Relate(c.file.Rebase(o.span, o.stanza, first.stanza), label)
	}
	if c.isMinor() {
		finding.As(Hint)
	}
	return finding
}

// offer adds a fix that makes some edits at each occurrence. There is none if one has no edits.
func (c *cause) offer(finding *Finding, fix Fix, editsAt func(*occurrence) []Edit) {
	for _, o := range c.occurrences {
		edits := editsAt(o)
		if edits == nil {
			return
		}
		for _, edit := range edits {
			edit.Span = c.file.Rebase(edit.Span, o.stanza, c.first().stanza)
			fix.Edits = append(fix.Edits, edit)
		}
	}
	finding.Offer(fix)
}

func (c *cause) where() string { return c.file.where(c.targets) }

// where names some targets, given their indexes, as in "on arm64 and riscv64 in trixie".
// A suite stands alone if they are all of its targets.
func (f *comparedFile) where(targets []int) string {
	var arches []string
	suitesOn := map[string][]string{}
	for _, name := range f.suiteNames(targets) {
		var listed []string
		isWhole := f.canOmitArches()
		for i, t := range f.Targets {
			switch {
			case t.Suite == nil || t.Suite.Name != name:
			case slices.Contains(targets, i):
				listed = append(listed, t.World.Arch)
			default:
				isWhole = false
			}
		}
		on := phrase.If(!isWhole, "on "+phrase.List(listed, "and")+" ")
		if suitesOn[on] == nil {
			arches = append(arches, on)
		}
		suitesOn[on] = append(suitesOn[on], name)
	}

	parts := make([]string, len(arches))
	for i, on := range arches {
		parts[i] = on + "in " + phrase.List(suitesOn[on], "and")
	}
	return strings.Join(parts, ", and ")
}

// canOmitArches reports whether what holds on all the targets in a suite can be said of the suite.
// That takes amd64, which has many packages that the other architectures lack.
func (f *comparedFile) canOmitArches() bool {
	return len(f.Targets) > 1 && slices.ContainsFunc(f.Targets, func(t *suite.Target) bool { return t.World.Arch == "amd64" })
}

// suiteNames returns the suites of some targets, each once.
func (f *comparedFile) suiteNames(targets []int) (names []string) {
	for _, i := range targets {
		if name := f.Targets[i].Suite.Name; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
