package analysis

import (
	"slices"
)

// A Vendor has the architectures and build profiles that a derivative adds to Debian's.
// They are not reported as unknown, and are offered in completions and fixes.
type Vendor struct {
	// Arches may hold wildcards. Only its own name and "any" match such an architecture.
	Arches   []string
	Profiles []string
}

func (v Vendor) equal(other Vendor) bool {
	return slices.Equal(v.Arches, other.Arches) && slices.Equal(v.Profiles, other.Profiles)
}
