package packaging

import "slices"

// A Vendor has the architectures and build profiles that a derivative adds to Debian's.
// Arches may hold wildcards.
type Vendor struct{ Arches, Profiles []string }

// DefinesProfile reports whether a build profile is the vendor's, or one that debian/rules looks for.
func (f *Folder) DefinesProfile(name string) bool {
	return slices.Contains(f.Vendor.Profiles, name) || f.Rules.hasProfile[name]
}
