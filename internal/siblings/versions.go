package siblings

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// Versions is what is known of the version that the packages of a source get.
type Versions struct {
	// Current is the changelog's version, or empty.
	Current version.Version
	// MayDiffer says that debian/rules gives some packages a version of their own.
	MayDiffer bool
}

// A match says whether a version meets a bound.
type match uint8

const (
	undecided match = iota
	meets
	misses
)

const ownVersion version.Version = "${binary:Version}"

// standIns have each shape that a version can have. What holds for all of them is taken to hold for an unknown one.
var standIns = []version.Version{"1.0", "1.0-1", "2:1.0+dfsg-1"}

// compare decides whether a version meets the bound of r, and says whether it took the changelog to tell.
func (v Versions) compare(offered version.Version, r *deps.Relation) (result match, byChangelog bool) {
	switch {
	case r.Op == version.Any:
		return meets, false
	case offered == "":
		return misses, false
	case !placeholder.In(string(offered)) && !placeholder.In(string(r.Version)):
		return compareAt("", offered, r), false
	case v.MayDiffer:
		return undecided, false
	}

	if followsSource(offered) && followsSource(r.Version) {
		result = compareAt(standIns[0], offered, r)
		for _, standIn := range standIns[1:] {
			if compareAt(standIn, offered, r) != result {
				result = undecided
			}
		}
	}
	// A bound with a later epoch than the source's shows a package that is given a version of its own.
	if result != undecided || v.Current == "" || version.Compare(epochOf(r.Version), epochOf(v.Current)) > 0 {
		return result, false
	}
	return compareAt(v.Current, offered, r), true
}

// epochOf returns the epoch of a version as a version, so that it can be compared.
func epochOf(v version.Version) version.Version {
	if epoch, _, found := strings.Cut(string(v), ":"); found && !strings.Contains(epoch, "$") {
		return version.Version(epoch)
	}
	return "0"
}

func compareAt(current, offered version.Version, r *deps.Relation) match {
	offered, bound := placeholder.ExpandVersion(offered, current), placeholder.ExpandVersion(r.Version, current)
	switch {
	case placeholder.In(string(offered)) || placeholder.In(string(bound)):
		return undecided
	case archive.Offer{Version: offered}.Meets(&deps.Relation{Op: r.Op, Version: bound}):
		return meets
	}
	return misses
}

// followsSource reports whether a version starts with a substvar for the source's own.
func followsSource(v version.Version) bool { return placeholder.ExpandVersion(v, "1") != v }
