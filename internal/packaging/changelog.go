package packaging

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/changelog"
	"github.com/deps-lsp/deps-lsp/version"
)

type (
	// A Changelog is the headings of debian/changelog.
	Changelog = changelog.Changelog
	// An Entry is the heading of one upload.
	Entry = changelog.Entry
)

func parseChangelog(text string) Changelog { return changelog.Parse(text) }

// An upstreamRange is the lowest and the highest upstream version that had some epoch.
type upstreamRange struct{ low, high version.Version }

func upstreamOf(v version.Version) version.Version {
	_, upstream, _ := v.Split()
	// The suffix keeps a hyphen in the upstream version from being read as the start of a revision.
	return version.Version(strings.TrimRight(upstream, "~") + "-0")
}

// findEpochs returns nil for a changelog with more epochs than any real one, which would make each look-up slow.
func (f *Folder) findEpochs() map[string]upstreamRange {
	const maxEpochs = 50
	ranges := map[string]upstreamRange{}
	for _, entry := range f.Changelog.Entries {
		epoch, _, _ := entry.Version.Split()
		epoch = strings.TrimLeft(epoch, "0")
		upstream := upstreamOf(entry.Version)
		r, found := ranges[epoch]
		if !found || version.Compare(upstream, r.low) < 0 {
			r.low = upstream
		}
		if !found || version.Compare(upstream, r.high) > 0 {
			r.high = upstream
		}
		if ranges[epoch] = r; len(ranges) > maxEpochs {
			return nil
		}
	}
	return ranges
}

// EpochAt returns the epoch that the source had at the upstream version of a bound, or "" if it had none or that is in doubt.
func (f *Folder) EpochAt(bound version.Version) string {
	if f.epochs == nil {
		return ""
	}
	found, wanted := "", upstreamOf(bound)
	for epoch, r := range f.epochs() {
		// The oldest entries may be missing, so any later version without an epoch leaves room for the bound.
		if version.Compare(r.high, wanted) < 0 || epoch != "" && version.Compare(r.low, wanted) > 0 {
			continue
		}
		if epoch == "" || found != "" {
			return ""
		}
		found = epoch
	}
	return found
}
