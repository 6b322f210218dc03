package phrase

import (
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// maxObscure bounds the names in a phrase that few readers would know.
const maxObscure = 3

// BestSupported returns those of some names that Debian supports best, which come first.
func BestSupported(names []string) []string {
	statusOf := func(name string) arch.Status {
		if a, known := arch.Lookup(name); known {
			return a.Status
		}
		return arch.Retired + 1
	}
	n := 0
	for n < len(names) && statusOf(names[n]) == statusOf(names[0]) && (statusOf(names[0]) <= arch.Port || n < maxObscure) {
		n++
	}
	return slices.Clone(names[:n])
}

var (
	statusWords = [...]string{
		arch.Release: "a release architecture", arch.Port: "built by Debian Ports",
		arch.Defined: "defined by dpkg, but not built by Debian", arch.Retired: "retired from dpkg",
	}
	systemWords = map[string]string{"linux": "Linux", "hurd": "the Hurd", "kfreebsd": "kFreeBSD"}
)

// Arch returns a phrase on an architecture or a wildcard, in plain text.
func Arch(term string) string {
	a, known := arch.Lookup(term)
	switch {
	case term == "any":
		return "every architecture"
	case arch.IsWildcard(term) && arch.IsKnown(term):
		members := arch.Match(term).Names()
		shown := BestSupported(members)
		if len(shown) < maxObscure {
			shown = members[:min(len(members), maxObscure)]
		}
		if rest := len(members) - len(shown); rest > 0 {
			shown = append(shown, fmt.Sprintf("%d more that dpkg knows", rest))
		}
		return "a wildcard for " + List(shown, "and")
	case arch.IsWildcard(term):
		return "a wildcard that matches no known architecture"
	case !known:
		return "not known to dpkg, so it matches only a port of this very name"
	}
	system, order := a.OS, "little"
	if name, ok := systemWords[a.OS]; ok {
		system = name
	}
	if a.BigEndian {
		order = "big"
	}
	return fmt.Sprintf("%s on %s processors, %d-bit %s-endian; %s", system, a.CPU, a.Bits, order, statusWords[a.Status])
}
