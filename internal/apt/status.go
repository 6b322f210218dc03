package apt

import (
	"bytes"
	"fmt"
	"io"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/version"
)

// maxStatusBytes bounds the memory of what is kept of a status file. It is enough for 200,000 names.
const maxStatusBytes, bytesPerName = 128 << 20, 500

// ReadStatus reads dpkg's status file, and returns what dpkg-checkbuilddeps treats as
// installed and provided. The caller sets the architectures of the result.
func ReadStatus(r io.Reader) (*deps.Facts, error) {
	facts := &deps.Facts{}
	size := 0
	err := scanInstalled(r, func(s *stanza) error {
		provided := s.provided()
		size += bytesPerName*(1+len(provided)) + len(s.name) + len(s.version) + len(s.arch) + len(s.multiArch) + len(s.provides)
		if size > maxStatusBytes {
			return fmt.Errorf("it has too many packages, by line %d", s.line)
		}

		name := string(s.name)
		facts.AddInstalled(deps.Package{
			Name: name, Version: version.Version(s.version), Arch: string(s.arch), MultiArch: string(s.multiArch),
		})
		for _, entry := range provided {
			facts.AddProvided(entry, name)
		}
		return nil
	})
	if err != nil {
		return nil, fmt.Errorf("cannot be read as a dpkg status file: %w", err)
	}
	return facts, nil
}

// scanInstalled is [scan] for the packages of a status file that are fully installed.
func scanInstalled(r io.Reader, visit func(*stanza) error) error {
	return scan(r, func(s *stanza) error {
		switch {
		case len(s.status) == 0:
			return fmt.Errorf("the stanza at line %d has no Status field", s.line)
		case bytes.HasSuffix(s.status, []byte(" ok installed")):
			return visit(s)
		}
		return nil
	})
}
