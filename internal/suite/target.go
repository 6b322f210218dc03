package suite

import (
	"slices"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/solve"
)

// A Target is where packages are to be built and installed. It is safe for concurrent use,
// and remembers answers, so keep one for as long as it is [Target.Equal] to what is wanted.
type Target struct {
	// Suite is the release to build for, and Oldest the oldest one to support. Either may be nil.
	Suite, Oldest *Suite
	World         deps.World
	BuildArch     string
	// FromWildcard reports that the user did not name the architecture, but a wildcard such as "any".
	FromWildcard bool

	outcomes memo[searchKey, Outcome]
	guesses  memo[guess, string]
}

// NewTarget leaves out a suite that has no list for an architecture that it is needed for,
// since every package would seem to be missing.
func NewTarget(suite, oldest *Suite, world deps.World, buildArch string) *Target {
	t := &Target{World: world, BuildArch: buildArch}
	if suite != nil && suite.Covers(world.Arch) && suite.Covers(buildArch) {
		t.Suite = suite
	}
	if oldest != nil && oldest.Covers(world.Arch) {
		t.Oldest = oldest
	}
	return t
}

// Equal reports whether the same findings hold for both targets.
func (t *Target) Equal(other *Target) bool {
	return t.Suite == other.Suite && t.Oldest == other.Oldest && t.BuildArch == other.BuildArch && t.FromWildcard == other.FromWildcard &&
		t.World.Arch == other.World.Arch && slices.Equal(t.World.Profiles, other.World.Profiles)
}

// IsInSuiteOf reports whether two targets differ in no more than their architectures.
func (t *Target) IsInSuiteOf(other *Target) bool {
	return t.suiteName() == other.suiteName() && slices.Equal(t.World.Profiles, other.World.Profiles)
}

func (t *Target) suiteName() string {
	if t.Suite == nil {
		return ""
	}
	return t.Suite.Name
}

var noPackages = sync.OnceValue(solve.Open)

func (t *Target) archive() *solve.Archive {
	if t.Suite == nil {
		return noPackages()
	}
	return t.Suite.Archive
}

// IsCross reports whether the machine that builds has another architecture than the packages.
func (t *Target) IsCross() bool { return t.BuildArch != t.World.Arch }

// OffersFor returns what a suite, which may be nil, has under a name, for a build or for an installation.
// It leaves out the architectures that play no part, but does not apply the rules of Multi-Arch.
func (t *Target) OffersFor(suite *Suite, name string, forBuild bool) []Offer {
	if suite == nil {
		return nil
	}
	return slices.DeleteFunc(suite.offers(name), func(o Offer) bool {
		arch := o.Package.Arch
		return arch != "all" && arch != t.World.Arch && (arch != t.BuildArch || !forBuild)
	})
}
