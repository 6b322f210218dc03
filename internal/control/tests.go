package control

import (
	"cmp"
	"path"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// TestsDirectory returns the folder with the programs of a test stanza, as a path within debian/.
// It returns false if the folder is elsewhere, or unknown.
func (s *Stanza) TestsDirectory() (directory string, isInDebian bool) {
	written := cmp.Or(s.Value("Tests-Directory"), "debian/tests")
	directory, isInDebian = strings.CutPrefix(path.Clean(written), "debian/")
	return directory, isInDebian && !placeholder.In(written)
}
