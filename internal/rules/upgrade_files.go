package rules

import (
	"context"
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/scaffold"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/upgrade"
	"github.com/deps-lsp/deps-lsp/version"
)

var UndeclaredFileConflict = &Rule{
	Code:     "undeclared-file-conflict",
	Severity: Warning,
	Summary:  "A file that another package has in the suite, with no Replaces for it",
	Explanation: "The package installs on a clean system, but for those who have the other one dpkg stops with \"trying to overwrite\". " +
		"The paths come from debhelper's files, such as `*.install`. A pattern or a folder counts only for a file that an old package of this source no longer claims. " +
		"Nothing is reported where `debian/rules` may remove the file, a maintainer script diverts it, or the two packages exclude each other. " +
		"The fix adds or raises Breaks and Replaces. For a package of another source, an editor offers that and Conflicts." + needsSuite + " The suite must have a Contents list.",
	Example:         "Source: demo\n\nPackage: demo\nArchitecture: any\n\nPackage: demo-gui\nArchitecture: any\n",
	ExampleFiles:    exampleUpload("demo-gui.install", "usr/bin/demo-gui\n", "rules", "%:\n\tdh $@\n"),
	ExampleSuite:    exampleEntry("demo", "1.0-1"),
	ExampleContents: "usr/bin/demo-gui utils/demo\n",
	Source:          checkFileConflicts,
}

func checkFileConflicts(p *check.SourcePass) {
	f := uploadsOf(p)
	// One bound must cover the owner in every suite.
	newest := map[string]version.Version{}
	collisions := func(u targetedUpload) []upgrade.Collision {
		found := u.Collisions(overlapsOn(f, u))
		for _, c := range found {
			if newest[c.Owner] == "" || version.Compare(c.Old.Version, newest[c.Owner]) > 0 {
				newest[c.Owner] = c.Old.Version
			}
		}
		return found
	}

	for _, r := range acrossTargets(f.arriving, collisions, func(c upgrade.Collision) [2]string { return [2]string{c.Package, c.Owner} }) {
		c, s := r.first, r.first.New.Stanza
		span, verb := nameSpanOf(s), "add Breaks and Replaces"
		for _, field := range []string{"Breaks", "Replaces"} {
			if on := scaffold.ClausesOn(s.Field(field), c.Owner); on != nil {
				span, verb = clauseSpanOf(s, field, on[0]), "it needs Breaks and Replaces"
			}
		}

		takeOver, hasBound := deps.Relation{Name: c.Owner, Op: version.LessEqual, Version: newest[c.Owner]}, true
		advice := "so dpkg refuses to install both; rename the file, or add Conflicts, or Breaks and Replaces"
		if c.IsOwn {
			var upload scaffold.Upload
			upload, hasBound = uploadAfter(r.Upload, newest[c.Owner])
			takeOver, hasBound = upload.Before(c.Owner), hasBound && !upgrade.HasOwnVersion(c.Old)
			advice = "so the upgrade stops; " + verb + phrase.If(hasBound, ": "+takeOver.String())
		}

		paths := c.Path + " is"
		if c.Count > 1 {
			paths = fmt.Sprintf("%s and %d more %s are", c.Path, c.Count-1, "file"+phrase.If(c.Count > 2, "s"))
		}
		versions := r.versionsIn(f, func(c upgrade.Collision) version.Version { return c.Old.Version })
		finding := f.Report(c.New.Index, span, "%s in %s %s, %s", paths, c.Owner, versions, advice).On(r.targets...)
		finding.RelateIn(c.Line.File, c.Line.Span.Start, c.Line.Span.End, "this puts it in "+c.Package)

		if edits, possible := scaffold.TakeOver(f.File(), c.New.Index, takeOver); possible && hasBound {
			// A bound that the author wrote may cover a range that this one does not.
			hasOtherBound := slices.ContainsFunc([]string{"Breaks", "Replaces", "Conflicts"}, func(name string) bool {
				return slices.ContainsFunc(scaffold.ClausesOn(s.Field(name), c.Owner), func(i int) bool {
					op := s.Field(name).Relations[i].Alternatives[0].Op
					return op != version.Less && op != version.LessEqual
				})
			})
			finding.Offer(Fix{Title: "Break and replace " + takeOver.String(), EditorOnly: !c.IsOwn || hasOtherBound, Edits: f.inStanza(c.New.Index, edits)})
		}
		if !c.IsOwn {
			finding.EditorFix("Conflict with "+c.Owner, s.AddClause("Conflicts", c.Owner, scaffold.ListStyleFor(f.File(), s)))
		}
	}
}

func overlapsOn(f *uploadedFile, u targetedUpload) []upgrade.Overlap {
	if !u.IsWhole || u.Suite.Contents == nil {
		return nil
	}
	type inputs struct {
		folder   *packaging.Folder
		packages string
	}
	built := slicesx.Map(u.Packages, func(p *upgrade.Package) string { return p.Name })
	key := inputs{u.Folder, fmt.Sprint(u.Name, f.Outline.Source.Compat, u.Names(), built)}
	return longCheck(f, u, u.Suite.ForFiles, key, func(ctx context.Context) []upgrade.Overlap { return u.Overlaps(ctx, u.Suite.Contents.Get) })
}
