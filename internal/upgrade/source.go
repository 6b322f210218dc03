// Package upgrade judges a source against its own version in a suite: whether its packages
// supersede the old ones, which files they take from other packages, and what they break.
// The rules, the hover on Package and deps-lsp impact all ask it.
package upgrade

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Source is what a debian/control or a DEBIAN/control says of an upload, whatever the target.
type Source struct {
	Name string
	// Version is empty if there is no changelog for this source.
	Version version.Version
	// IsWhole is false for a DEBIAN/control, which says nothing of the other packages of its source.
	IsWhole bool
	Folder  *packaging.Folder

	stanzas []*check.Checked
	outline *check.Outline
}

// Read fails if the packages of a file cannot be known with certainty. One that was missed would seem to be dropped.
func Read(kind control.Kind, stanzas []*check.Checked, outline *check.Outline, folder *packaging.Folder) (*Source, error) {
	if kind != control.SourceFile && kind != control.BinaryFile {
		return nil, errors.New("it is neither a debian/control nor a DEBIAN/control")
	}

	s := &Source{IsWhole: kind == control.SourceFile, Folder: folder, stanzas: stanzas, outline: outline}
	packages := 0
	for _, stanza := range stanzas {
		if len(stanza.Fields) == 0 {
			continue
		}
		required := []string{"Package", "Architecture"}
		switch stanza.Role {
		case control.Source:
			s.Name, required = stanza.Name(), []string{"Source"}
		case control.Built:
			name, _, _ := strings.Cut(stanza.Value("Source"), " ")
			s.Name, required = cmp.Or(name, stanza.Name()), append(required, "Version")
			s.Version, _ = version.Parse(stanza.Value("Version")) // Without one, nothing is concluded from it.
			packages++
		default:
			packages++
		}
		for _, name := range required {
			if value := stanza.Value(name); value == "" || placeholder.In(value) || name != "Architecture" && strings.ContainsAny(value, control.Blanks) {
				return nil, fmt.Errorf("a stanza has no plain %s", name)
			}
		}
	}

	switch {
	case outline.Broken:
		return nil, errors.New("a stanza is damaged; deps-lsp check says where")
	case outline.HasDuplicates:
		return nil, errors.New("two stanzas have one name")
	case s.Name == "" || packages == 0 || !s.IsWhole && packages > 1:
		return nil, errors.New("it does not describe one source and its packages")
	case s.IsWhole && folder.Changelog.Source == s.Name:
		s.Version = folder.Changelog.Version
	}
	return s, nil
}

// WasCalled reports whether the changelog shows that the source once had some name.
func (s *Source) WasCalled(name string) bool {
	return name == s.Name || slices.ContainsFunc(s.Folder.Changelog.Entries, func(e packaging.Entry) bool { return e.Source == name })
}
