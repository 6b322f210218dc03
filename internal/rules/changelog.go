package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/version"
)

var SourceDiffersFromChangelog = &Rule{
	Code:     "source-differs-from-changelog",
	Severity: Error,
	Summary:  "A `Source` that is not the name in the newest entry of the changelog",
	Explanation: "dpkg-source and dpkg-gencontrol stop. Either name may be the wrong one, so only an editor offers the changelog's. " +
		"To rename a source package, add an entry with the new name.",
	Example:      "Source: demo\n",
	ExampleFiles: map[string]string{"changelog": "demo-tools (1.0-1) unstable; urgency=medium\n"},
	YieldsTo:     []*Rule{BadPackageName},
	Roles:        control.Source,
	Stanza:       checkSourceName,
}

func checkSourceName(p *Pass) {
	folder := p.Folder()
	f, logged := literalField(p, "Source"), folder.Changelog.Source
	if f == nil || logged == "" || f.Value == logged || p.Kind.IsTemplate() || folder.Has("changelog.in") {
		return
	}
	p.Report(f.ValueSpan(), "dpkg stops because debian/changelog names the source `%s`", logged).
		EditorFix("Change to "+logged, Edit{Span: f.ValueSpan(), Text: logged})
}

var MissingOwnEpoch = &Rule{
	Code:     "missing-own-epoch",
	Severity: Warning,
	Summary:  "A bound on a package of this source, without the epoch of the changelog",
	Explanation: "Any version with an epoch is later than any without, so such a lower bound is always met, and such a Breaks or Replaces never applies. " +
		"A bound may be older than the epoch, so it is reported only if the changelog shows that the source had the epoch at that version. " +
		"The fix adds the epoch.",
	Example:      "Package: demo\n\nPackage: demo-data\nBreaks: demo (<< 2.0-1~)\n",
	ExampleFiles: map[string]string{"changelog": "demo (1:2.0-1) unstable; urgency=medium\n"},
	Roles:        sourceTreeRoles,
	Stanza:       checkOwnEpochs,
}

func checkOwnEpochs(p *Pass) {
	folder := p.Folder()
	if epochOf(folder.Changelog.Version) == "" || folder.BinaryVersion() == "" {
		return
	}

	isBounded := func(f *control.Field) bool { return !f.Spec.Relation.Options.Exact && !f.Is("Provides") }
	for c := range clausesIn(p, isBounded) {
		for i := range c.Alternatives {
			r := c.alternative(i)
			if !lacksEpoch(r.Relation) || p.Outline().Binary(r.Name) == nil || slices.ContainsFunc(c.Alternatives, hasEpochOn(r.Name)) {
				continue
			}
			epoch := folder.EpochAt(r.Version)
			if epoch == "" {
				continue
			}

			effect := "none of its versions since matches"
			if r.Op == version.GreaterEqual || r.Op == version.Greater {
				effect = "each of its versions since matches"
			}
			span := r.parts(deps.VersionPart)[0]
			finding := p.Report(span, "by debian/changelog, %s had the epoch %s at this version, so %s this bound", r.Name, epoch, effect)
			keepForEditorIf(versionsMayDiffer(p), offerValue(finding, span, epoch+":"+string(r.Version)))
		}
	}
}

func lacksEpoch(r *deps.Relation) bool {
	if r.Op == version.Any || strings.Contains(string(r.Version), ":") || isZero(r.Version) {
		return false
	}
	_, err := version.Parse(string(r.Version))
	return err == nil
}

// hasEpochOn finds the other half of "foo (>= 1:1.0) | foo (<< 2020)", which deals with each side of the epoch.
func hasEpochOn(name string) func(deps.Relation) bool {
	return func(r deps.Relation) bool { return r.Name == name && strings.Contains(string(r.Version), ":") }
}

func epochOf(v version.Version) string {
	epoch, _, _ := v.Split()
	return strings.TrimLeft(epoch, "0")
}
