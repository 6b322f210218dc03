package rules

import (
	"regexp"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/changelog"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/version"
)

// A prerelease is a version such as 1.8.0-rc.1, which dpkg sorts after the release that it leads up to.
type prerelease struct {
	// release is that release, and withTilde the spelling that sorts before it.
	release, withTilde version.Version
	// isSure is false where the mark may mean something else, or no such release may follow.
	isSure bool
}

// prereleasePattern has groups for the release, a word that marks a pre-release, and Python's a1 or b1.
var prereleasePattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^((?:\d+:)?\d+(?:\.\d+)*)(?:[-.+]?((?i:rc|alpha|beta|preview|pre|dev))(?:[^a-zA-Z]|$)|([ab]\d+)(?:[-+~]|$))`)
})

func parsePrerelease(v version.Version) (pre prerelease, found bool) {
	// With "+really", the first part is there only to sort after an earlier upload.
	match := prereleasePattern().FindStringSubmatch(string(v))
	if match == nil || strings.Contains(string(v), "really") {
		return prerelease{}, false
	}
	release, word := match[1], match[2]
	rest := string(v[len(release):])
	if strings.HasPrefix(strings.ToLower(rest), "+dev") {
		return prerelease{}, false // This is the usual mark of a snapshot after a release.
	}
	pre = prerelease{release: version.Version(release), withTilde: version.Version(release + "~" + strings.TrimLeft(rest, "-.+"))}

	switch {
	case word == "" || strings.EqualFold(word, "dev"): // 2.1a15, 1.0-dev
	case rest[0] == '+': // 1.8+rc1 may lead up to the release after 1.8.
	case !strings.Contains(release, "."): // A date has no release to lead up to.
	case strings.Contains(release, ".99"): // 3.99.1rc1 leads up to 4.0.
	case strings.HasPrefix(rest+"-", word+"-"): // 4.5.0beta is how some projects label a release.
	default:
		pre.isSure = !isLaterRevision(v)
	}
	return pre, true
}

const prereleaseMessage = "%s sorts after %s, so that release will not upgrade it; write %s"

// finish gives the finding on a pre-release its severity and its fix.
func (pre prerelease) finish(finding *Finding) {
	// The version may have been published already, and other files may hold it too.
	finding.EditorFix("Change to "+string(pre.withTilde), Edit{Span: finding.Span, Text: string(pre.withTilde)})
	if !pre.isSure {
		finding.As(Hint)
	}
}

var RCVersionGreaterThanExpectedVersion = &Rule{
	Code:     "rc-version-greater-than-expected-version",
	Severity: Warning,
	Summary:  "A pre-release whose version sorts after its release",
	Explanation: "Only `~` sorts before the end of a version, so `1.8.0-rc.1` and `1.8.0rc1` are later than `1.8.0`, and the release never upgrades them. " +
		"The rule reads `Version` in a built package, and the newest entry of `debian/changelog`. There it is reported only while the mistake can be undone: " +
		"on the first upload of an upstream version, if the spelling with `~` still sorts after the upload before. It is a hint where no such release may follow, as after `1.8b2`, `1.8beta`, `1.8-dev`, `1.8+rc1` or `1.99.1rc1`, and for a later revision.",
	Example:     "Package: demo\nVersion: 1.8.0-rc.1\n",
	ExamplePath: "DEBIAN/control",
	Roles:       control.Built | control.Equivs,
	Stanza:      checkPrereleaseField,
	Source:      checkPrereleaseEntry,
}

func checkPrereleaseField(p *Pass) {
	f := literalField(p, "Version")
	if f == nil {
		return
	}
	v, err := version.Parse(f.Value)
	if pre, found := parsePrerelease(v); err == nil && found {
		pre.finish(p.Report(f.ValueSpan(), prereleaseMessage, v, pre.release, pre.withTilde))
	}
}

func checkPrereleaseEntry(p *check.SourcePass) {
	log := p.Folder().Changelog
	pre, found := parsePrerelease(log.Version)
	if !found || !p.Checks(check.ControlPath) || isLaterRevision(log.Version) {
		return
	}
	if previous, found := log.PreviousUpload(); found && version.Compare(pre.withTilde, previous.Version) <= 0 {
		return
	}
	pre.finish(reportNewestVersion(p, prereleaseMessage, log.Version, pre.release, pre.withTilde))
}

// isLaterRevision reports whether the revision shows that the upstream version has been uploaded before.
func isLaterRevision(v version.Version) bool {
	_, _, revision := v.Split()
	rest := strings.TrimLeft(revision, "0123456789")
	number := revision[:len(revision)-len(rest)]
	return number != "" && number != "0" && (number != "1" || strings.HasPrefix(rest, ".") || strings.HasPrefix(rest, "+"))
}

func reportNewestVersion(p *check.SourcePass, format string, args ...any) *Finding {
	log := &p.Folder().Changelog
	return p.ReportIn("changelog", log.VersionStart, log.VersionStart+len(log.Version), format, args...)
}

var ChangelogVersionGoesBack = &Rule{
	Code:     "changelog-version-goes-back",
	Severity: Warning,
	Summary:  "A newest changelog entry that sorts below the upload before it",
	Explanation: "An archive refuses such an upload, and apt does not upgrade to it. The usual causes are a forgotten epoch, and a release after a pre-release without `~`. " +
		"A backport, a renamed source, and an upload to another distribution than the one before are not reported, since a lower version is usual there.",
	Example:      "Source: demo\n",
	ExampleFiles: map[string]string{"changelog": "demo (2.0-1) unstable; urgency=medium\n\ndemo (1:1.0-1) unstable; urgency=medium\n"},
	Source:       checkVersionGoesBack,
}

func checkVersionGoesBack(p *check.SourcePass) {
	log := p.Folder().Changelog
	previous, found := log.PreviousUpload()
	if !found || !p.Checks(check.ControlPath) || version.Compare(log.Version, previous.Version) >= 0 || !isMeantToUpgrade(log.Entry, previous) {
		return
	}

	const message = "%s sorts below %s, the upload before it, and so will not upgrade that"
	withEpoch := version.Version(epochOf(previous.Version) + ":" + string(log.Version))
	switch pre, isPrerelease := parsePrerelease(previous.Version); {
	case epochOf(log.Version) == "" && epochOf(previous.Version) != "" && version.Compare(withEpoch, previous.Version) > 0:
		finding := reportNewestVersion(p, message+"; with the epoch it is %s", log.Version, previous.Version, withEpoch)
		finding.EditorFix("Change to "+string(withEpoch), Edit{Span: finding.Span, Text: string(withEpoch)})
	case isPrerelease && version.Compare(pre.withTilde, log.Version) < 0:
		reportNewestVersion(p, message+", since the pre-release was spelt without `~`", log.Version, previous.Version)
	default:
		reportNewestVersion(p, message, log.Version, previous.Version)
	}
}

// isMeantToUpgrade reports whether an entry is for the users of an earlier one, rather than a backport or another branch.
func isMeantToUpgrade(entry, previous changelog.Entry) bool {
	// What follows experimental may be for unstable, which has older versions.
	isSamePlace := entry.Distribution == previous.Distribution || entry.IsUnreleased() && previous.Distribution != "experimental"
	return entry.Source == previous.Source && isSamePlace && !isBackportOf(entry.Version, previous.Version)
}

// isBackportOf recognises 1.0-1~bpo13+1 after 1.0-1 or 1.0-1~bpo14+1, but not 1.0~rc1-1 after 1.0-1.
func isBackportOf(v, previous version.Version) bool {
	tilde := strings.LastIndexByte(string(v), '~')
	if tilde < 0 || strings.Contains(string(v[tilde:]), "-") {
		return false
	}
	return version.Compare(v[:tilde], previous) >= 0
}
