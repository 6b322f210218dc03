package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// Targets are the architectures and build profiles that a user may choose for [Options.Target].
type Targets struct{ Arches, Profiles []Choice }

// A Choice is one of the [Targets].
type Choice struct{ Name, Description string }

// Targets returns those that the file names, followed by the common ones.
func (d *Document) Targets() Targets {
	file := d.view()
	arches, profiles := file.TargetNames()
	return Targets{
		Arches:   slicesx.Map(arches, func(name string) Choice { return Choice{name, file.DescribeArch(name)} }),
		Profiles: slicesx.Map(profiles, func(name string) Choice { return Choice{name, file.DescribeProfile(name)} }),
	}
}

// An UnknownName is an architecture or a build profile that is neither Debian's nor the [Vendor]'s.
// It may be a typo.
type UnknownName struct {
	Message string
	// Nearest is the known name that was probably meant, or empty.
	Nearest string
}

// CheckTarget returns the unknown names in a target. It fails if nothing can be built for
// the architecture, as when that is a wildcard.
func CheckTarget(target deps.World, vendor Vendor) ([]UnknownName, error) {
	if err := control.CheckHost(target.Arch); err != nil {
		return nil, err
	}

	var unknown []UnknownName
	add := func(name, what, nearest string) {
		message := fmt.Sprintf("%q is not a %s", name, what) + phrase.If(nearest != "", "; did you mean "+nearest+"?")
		unknown = append(unknown, UnknownName{message, nearest})
	}
	if _, known := arch.Lookup(target.Arch); !known && !slices.Contains(vendor.Arches, target.Arch) {
		add(target.Arch, "known architecture", cmp.Or(spelling.Nearest(target.Arch, vendor.Arches), control.NearestArch(target.Arch)))
	}
	for _, profile := range target.Profiles {
		if !control.IsKnownProfile(profile) && !slices.Contains(vendor.Profiles, profile) {
			add(profile, "registered build profile", cmp.Or(spelling.Nearest(profile, vendor.Profiles), control.NearestProfile(profile)))
		}
	}
	return unknown, nil
}
