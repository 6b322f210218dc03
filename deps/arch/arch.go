// Package arch knows Debian's architectures and wildcards, and works with sets
// of them. It needs no dpkg on the machine.
//
// A name that dpkg does not know, such as a vendor's port, is an architecture of
// its own: only that name and "any" match it.
package arch

import (
	"runtime"
	"slices"
	"strings"
)

// An Arch is an architecture that dpkg knows or once knew.
type Arch struct {
	Name string
	// ABI, Libc, OS and CPU form the tuple that wildcards are matched against.
	ABI, Libc, OS, CPU string
	// Bits is the width of a pointer.
	Bits      int
	BigEndian bool
	Status    Status
}

// A Status says how far Debian supports an architecture.
type Status uint8

// The statuses, from most to least supported.
const (
	Release Status = iota // part of a current or coming Debian release
	Port                  // built by Debian Ports
	Defined               // only defined by dpkg
	Retired               // dropped from dpkg, but still named by old files
)

// Known returns every known architecture, the best supported first.
func Known() []Arch { return slices.Clone(table().arches) }

// Lookup finds an architecture by name. As in dpkg, "linux-amd64" is "amd64".
func Lookup(name string) (Arch, bool) {
	if i, ok := table().index[canonical(name)]; ok {
		return table().arches[i], true
	}
	return Arch{}, false
}

func canonical(name string) string {
	if rest, ok := strings.CutPrefix(name, "linux-"); ok {
		if _, known := table().index[rest]; known && !strings.Contains(rest, "-") {
			return rest
		}
	}
	return name
}

// IsWildcard reports whether term has the form of a wildcard, like "linux-any".
func IsWildcard(term string) bool {
	for part := range strings.SplitSeq(term, "-") {
		if part == "any" {
			return true
		}
	}
	return false
}

// IsKnown reports whether term is a known architecture, or a wildcard that matches one.
func IsKnown(term string) bool { return Match(term).known != bitset{} }

var debianNames = map[string]string{
	"386": "i386", "arm": "armhf", "ppc64le": "ppc64el", "mipsle": "mipsel", "mips64le": "mips64el",
}

// Host returns the Debian Linux architecture for the processor this program was built for.
func Host() string {
	if name, ok := debianNames[runtime.GOARCH]; ok {
		return name
	}
	return runtime.GOARCH
}
