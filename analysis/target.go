package analysis

import (
	"cmp"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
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
	return mapped(each, func(t Target) Target {
		t.World.Arch = cmp.Or(t.World.Arch, arch.Host())
		t.BuildArch = cmp.Or(t.BuildArch, t.World.Arch)
		return t
	})
}

// A FileChange is a change to a file of debian/.
type FileChange struct {
	// Path is within debian/. The edits of a file that does not exist create it.
	Path  string
	Edits []Edit
	// NewPath, if not empty, is the name that the file gets after the edits.
	NewPath string
}
