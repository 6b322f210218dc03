package suite

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/changelog"
)

// Builders says what is known of the machines that build an upload.
type Builders uint8

// The kinds of builder.
const (
	UnknownBuilders  Builders = iota
	FirstAlternative          // they try only the first alternative of a build dependency
	AnyAlternative            // they try every alternative, or the upload goes to another suite
)

// BuildersOn tells how the source is built for a target, from its changelog and from the suite.
func (c *Comparison) BuildersOn(t *Target) Builders {
	distribution, upload := c.folder.Changelog.TargetDistribution(), string(c.folder.Changelog.Version)
	isNamed := func(t *Target) bool { return t.Suite != nil && t.Suite.Name == distribution }
	isMarked := func(mark string) bool { return strings.Contains(upload, mark) }
	switch {
	case triesAlternatives(distribution) || slices.ContainsFunc([]string{"~bpo", "ubuntu", "~ppa"}, isMarked):
		return AnyAlternative
	case !isNamed(t) && slices.ContainsFunc(c.Targets, isNamed):
		return AnyAlternative
	case t.Suite.TriesAlternatives || triesAlternatives(t.Suite.Name):
		return UnknownBuilders
	case c.IsInSuite(t, false) && (distribution == "" || changelog.VendorOf(distribution) == changelog.Debian):
		return FirstAlternative
	}
	return UnknownBuilders
}

func triesAlternatives(distribution string) bool {
	return strings.Contains(distribution, "-backports") || strings.Contains(distribution, "experimental") ||
		distribution == "rc-buggy" || changelog.VendorOf(distribution) == changelog.Ubuntu
}
