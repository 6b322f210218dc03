package changelog

import (
	"slices"
	"strings"
)

// The vendors whose releases are known, as their Release files name them.
const (
	Debian = "Debian"
	Ubuntu = "Ubuntu"
)

const (
	debianReleases = "unstable sid experimental testing stable oldstable oldoldstable jessie stretch buster bullseye bookworm trixie forky duke"
	ubuntuReleases = "devel precise trusty xenial bionic cosmic disco eoan focal groovy hirsute impish jammy kinetic lunar mantic " +
		"noble oracular plucky questing resolute"
)

// VendorOf returns [Debian] or [Ubuntu] for a distribution such as "bookworm" or "noble-security", or else "".
func VendorOf(distribution string) string {
	switch release, _, _ := strings.Cut(distribution, "-"); {
	case distribution == "rc-buggy" || slices.Contains(strings.Fields(debianReleases), release):
		return Debian
	case slices.Contains(strings.Fields(ubuntuReleases), release):
		return Ubuntu
	}
	return ""
}
