package control

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// CheckHost returns the reason why nothing can be built for a name, or nil.
func CheckHost(name string) error {
	switch {
	case name == "all" || arch.IsWildcard(name):
		return fmt.Errorf("%q is not one architecture; name one, such as amd64", name)
	case name == "" || strings.Trim(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyz0123456789-_") != "":
		return fmt.Errorf("%q is not the name of an architecture", name)
	}
	return nil
}

// DoubtsAbout returns a sentence for each name in a world that may be a slip.
func DoubtsAbout(w deps.World) []string {
	var doubts []string
	doubt := func(name, what, nearest string) {
		if nearest != "" {
			nearest = "; did you mean " + nearest + "?"
		}
		doubts = append(doubts, fmt.Sprintf("%q is not a %s%s", name, what, nearest))
	}
	if _, known := arch.Lookup(w.Arch); !known {
		doubt(w.Arch, "known architecture", NearestArch(w.Arch))
	}
	for _, profile := range w.Profiles {
		if !IsKnownProfile(profile) {
			doubt(profile, "registered build profile", NearestProfile(profile))
		}
	}
	return doubts
}

// DescribeWorld returns a phrase such as "amd64, no profiles".
func DescribeWorld(w deps.World) string {
	return w.Arch + ", " + cmp.Or(strings.Join(w.Profiles, " + "), "no profiles")
}
