package analysis

import (
	"slices"

	"github.com/deps-lsp/deps-lsp/deps/arch"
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

// describeArch is the function of that name, with the vendor's architectures too.
func (d *Document) describeArch(term string) string {
	switch {
	case arch.IsKnown(term) || !slices.Contains(d.options.Vendor.Arches, term):
		return describeArch(term)
	case arch.IsWildcard(term):
		return "a wildcard of the vendor's own"
	}
	return "an architecture of the vendor's own"
}
