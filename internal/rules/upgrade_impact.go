package rules

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/internal/upgrade"
)

var BreaksReverseDependencies = &Rule{
	Code:     "breaks-reverse-dependencies",
	Severity: Warning,
	Summary:  "A change after which other packages of the suite cannot be installed or built",
	Explanation: "The packages of the source are put in the place of their old versions, those no longer built are dropped, and whatever may be affected is solved again. " +
		"It is a hint if the old package can stay installed until its users are rebuilt, as after a soname bump. " +
		"Builds are checked only if the suite has a Sources list. `deps-lsp impact` lists them all, with the reasons." + needsSuite,
	Example:      "Source: demo\n\nPackage: demo\nArchitecture: any\n",
	ExampleFiles: exampleUpload(),
	ExampleSuite: exampleEntry("demo", "1.0-1") + "\n" + exampleEntry("demo-plugin", "0.3-1", "Depends: demo (<< 2)"),
	Source:       checkReverseDependencies,
}

func checkReverseDependencies(p *check.SourcePass) {
	f := uploadsOf(p)
	brokenBy := map[upgrade.Cause][]upgrade.Broken{}
	var partial []int
	causes := func(u targetedUpload) (causes []upgrade.Cause) {
		impact := impactOn(f, u)
		if impact.IsPartial && u.isFirstOfSuite || impact.Undecided > 0 {
			partial = append(partial, u.target)
		}
		for _, g := range impact.Groups {
			if broken := othersBroken(f, u, g); len(broken) > 0 {
				causes, brokenBy[keyOfCause(g.Cause)] = append(causes, g.Cause), append(brokenBy[keyOfCause(g.Cause)], broken...)
			}
		}
		return causes
	}

	found := acrossTargets(f.arriving, causes, keyOfCause)
	for _, r := range found {
		cause, broken := r.first, brokenBy[keyOfCause(r.first)]
		isPartial := slices.ContainsFunc(r.targets, func(t int) bool { return slices.Contains(partial, t) })
		packages, sources := someOf(broken, "binary", isPartial), someOf(broken, "source", isPartial)
		stanza, span := placeOfCause(f, r.Upload, cause)

		var finding *Finding
		if cause.CanWait {
			finding = f.Report(stanza, span, "%s, but is needed %s by %s; the old package can stay installed until that changes",
				cause.Text, f.in(r.targets), joinPresent(packages, sources)).As(Hint)
		} else {
			finding = f.Report(stanza, span, "%s, so %s %s", cause.Text,
				joinPresent(phrase.If(packages != "", packages+" can no longer be installed"), phrase.If(sources != "", sources+" can no longer be built")), f.in(r.targets))
		}
		reasons := broken[0].Reasons()
		chain := reasons[len(reasons)-1]
		for _, line := range chain[:min(len(chain), maxChainShown)] {
			finding.Relate(span, line)
		}
		finding.On(r.targets...)
	}

	if len(found) == 0 && partial != nil {
		stanza, span := placeOfCause(f, f.arriving[0].Upload, upgrade.Cause{})
		f.Report(stanza, span, "this upload may affect more packages %s than are checked here; deps-lsp impact checks them all", f.in(partial)).On(partial...).As(Hint)
	}
}

const (
	// maxSolvedAgain bounds the packages of a suite, and its sources, so that the answer can follow typing.
	// The architectures after its first mostly repeat that answer, so only what is nearest to the change is solved there.
	maxSolvedAgain, maxSolvedElsewhere = 1000, 40
	maxNamesShown                      = 3
)

// impactOn returns what the upload breaks on its target, in a native build.
func impactOn(f *uploadedFile, u targetedUpload) upgrade.Impact {
	// Without its siblings, a single package would seem to break those that need its exact version.
	if !u.IsWhole {
		return upgrade.Impact{}
	}
	limit := maxSolvedElsewhere
	if u.isFirstOfSuite {
		limit = maxSolvedAgain
	}
	return longCheck(f, u, u.Suite.ForImpact, fmt.Sprint(limit, u.Digest()), func(ctx context.Context) upgrade.Impact {
		native := &suite.Target{Suite: u.Suite, World: deps.World{Arch: u.Arch}, BuildArch: u.Arch}
		return upgrade.Question{Target: native, Uploads: []*upgrade.Upload{u.Upload}, Sources: u.Suite.Sources.Get, Limit: limit}.Answer(ctx)
	})
}

// othersBroken leaves out the source's own packages, which other rules report, and the versions that nobody would install.
func othersBroken(f *uploadedFile, u targetedUpload, g *upgrade.Group) []upgrade.Broken {
	return slices.DeleteFunc(slices.Clone(g.Broken), func(b upgrade.Broken) bool {
		return b.IsUploaded || b.IsSuperseded || b.Kind() == "binary" && (isRebuiltNextDoor(f.Targets[u.target], b.Name) || u.IsLeftOver(b.Name))
	})
}

// keyOfCause is equal for the relations of several packages that lack, or shut out, the same thing.
func keyOfCause(c upgrade.Cause) upgrade.Cause {
	if c.Unmet != "" || c.Excluded != "" {
		return upgrade.Cause{Unmet: c.Unmet, Excluded: c.Excluded}
	}
	return c
}

func joinPresent(phrases ...string) string {
	return strings.Join(slices.DeleteFunc(phrases, func(s string) bool { return s == "" }), " and ")
}

// someOf names and counts the broken packages of one kind, as in "12 packages (aa, bb, cc, ...)". It is empty if there are none.
func someOf(broken []upgrade.Broken, kind string, isPartial bool) string {
	broken = slices.DeleteFunc(slices.Clone(broken), func(b upgrade.Broken) bool { return b.Kind() != kind })
	// Those with the shortest chains are the ones to look at first.
	slices.SortStableFunc(broken, func(a, b upgrade.Broken) int { return a.Distance - b.Distance })
	names := slicesx.Unique(slicesx.Map(broken, func(b upgrade.Broken) string { return b.Name }))

	noun := "packages"
	if kind == "source" {
		noun = "sources"
	}
	switch {
	case len(names) == 0:
		return ""
	case len(names) == 1:
		return phrase.If(isPartial, "at least ") + phrase.If(kind == "source", "the source ") + names[0]
	}
	shown := strings.Join(names[:min(len(names), maxNamesShown)], ", ") + phrase.If(len(names) > maxNamesShown, ", ...")
	return fmt.Sprintf("%d%s %s (%s)", len(names), phrase.If(isPartial, " or more"), noun, shown)
}

// placeOfCause returns the line that causes something. For a dropped package that is its stanza if it has one, its successor's, or the source's.
func placeOfCause(f *uploadedFile, u *upgrade.Upload, c upgrade.Cause) (stanza int, span Span) {
	if p := u.Package(c.Package); p != nil {
		return p.Index, clauseSpanOf(p.Stanza, c.Field, c.Clause)
	}
	if i := f.Find(func(s *control.Stanza) bool { return s.Role == control.Binary && s.Name() == c.Package }); i >= 0 {
		return i, clauseSpanOf(f.Stanza(i), "Architecture", -1)
	}
	if p := u.Successor(c.Package); p != nil {
		return p.Index, nameSpanOf(p.Stanza)
	}
	stanza = f.Find(func(s *control.Stanza) bool { return s.Role == control.Source })
	return stanza, nameSpanOf(f.Stanza(stanza))
}
