package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// names is a list without repeats, in the order of first appearance.
type names struct {
	list []string
	seen map[string]bool
}

func (n *names) add(more ...string) {
	for _, name := range more {
		if name != "" && !n.seen[name] {
			if n.seen == nil {
				n.seen = map[string]bool{}
			}
			n.list, n.seen[name] = append(n.list, name), true
		}
	}
}

// Targets are the architectures and build profiles that a user may choose for [Options.Target].
type Targets struct{ Arches, Profiles []Choice }

// A Choice is one of the [Targets].
type Choice struct{ Name, Description string }

// Targets returns those that the file names, followed by the common ones.
func (d *Document) Targets() Targets {
	arches, profiles := d.targetNames()
	return Targets{
		Arches:   mapped(arches, func(name string) Choice { return Choice{name, d.describeArch(name)} }),
		Profiles: mapped(profiles, func(name string) Choice { return Choice{name, d.describeProfile(name)} }),
	}
}

func (d *Document) targetNames() (arches, profiles []string) {
	var ownArches, ownProfiles names
	note := func(terms []string, formula deps.Formula) {
		ownArches.add(mapped(terms, withoutNegation)...)
		ownProfiles.add(mapped(slices.Concat(formula...), withoutNegation)...)
	}
	for _, s := range d.allStanzas() {
		scope := s.Scope()
		note(scope.Arches, scope.Profiles)
		for i := range s.Fields {
			for _, clause := range s.Fields[i].Relations {
				for _, r := range clause.Alternatives {
					if r.IsRestricted() && !clause.Broken {
						note(r.Arches, r.Profiles)
					}
				}
			}
		}
	}
	ownArches.add(d.folder.Vendor.Arches...)
	ownArches.add(mapped(control.CommonArches(), func(a arch.Arch) string { return a.Name })...)
	ownProfiles.add(d.folder.Vendor.Profiles...)
	ownProfiles.add(d.folder.Rules.Profiles...)
	ownProfiles.add(mapped(control.Profiles, func(p control.Value) string { return p.Name })...)
	return slices.DeleteFunc(ownArches.list, func(name string) bool { return control.CheckHost(name) != nil }),
		slices.DeleteFunc(ownProfiles.list, placeholder.In)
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
		message := fmt.Sprintf("%q is not a %s", name, what) + onlyIf(nearest != "", "; did you mean "+nearest+"?")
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
