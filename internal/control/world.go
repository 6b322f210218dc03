package control

import (
	"fmt"
	"strings"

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
