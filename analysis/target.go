package analysis

import (
	"cmp"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// A Target is one place where a source is to be built and installed.
type Target struct {
	// Suite may be nil.
	Suite *Suite
	// World and BuildArch have the meanings and defaults of [Options.Target] and [Options.BuildArch].
	World     deps.World
	BuildArch string
	// FromWildcard reports that the user did not name the architecture, but a wildcard such as "any".
	FromWildcard bool
}

// targets returns at least one target, the main one first, with the defaults filled in.
func (o *Options) targets() []Target {
	each := o.EachTarget
	if len(each) == 0 {
		each = []Target{{Suite: o.Suite, World: o.Target, BuildArch: o.BuildArch}}
	}
	return slicesx.Map(each, func(t Target) Target {
		t.World.Arch = cmp.Or(t.World.Arch, arch.Host())
		t.BuildArch = cmp.Or(t.BuildArch, t.World.Arch)
		return t
	})
}

// suiteTargetsFor keeps each target of d that the options have too, with the answers that it remembers.
func (d *Document) suiteTargetsFor(o *Options) []*suite.Target {
	targets := o.targets()
	if o.OldestSuite == nil && !slices.ContainsFunc(targets, func(t Target) bool { return t.Suite != nil }) {
		return nil
	}
	return slicesx.Map(targets, func(t Target) *suite.Target {
		target := suite.NewTarget(o.neighbours().Over(t.Suite.contents()), o.OldestSuite.contents(), t.World, t.BuildArch)
		target.FromWildcard = t.FromWildcard
		if i := slices.IndexFunc(d.suiteTargets, target.Equal); i >= 0 {
			return d.suiteTargets[i]
		}
		return target
	})
}

// suiteTarget returns the main target, or nil if no suite is chosen.
func (d *Document) suiteTarget() *suite.Target {
	if len(d.suiteTargets) == 0 {
		return nil
	}
	return d.suiteTargets[0]
}
