// Package neighbours knows the packages of the other sources in a repository, and lays them over a suite.
package neighbours

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Source is a debian/ or a DEBIAN/ folder. It is immutable.
type Source struct {
	// Folder is its path, and Files has the contents of some files by their paths within it.
	Folder string
	Files  map[string]string
	// Name is that of the source package.
	Name     string
	Packages []*Package
}

// A Package is a binary package as its source builds it with no profiles.
type Package struct {
	Source   *Source
	Name     string
	Synopsis string
	// Version is empty if it is unknown.
	Version version.Version
	// Span is that of its name in the control file, and Line the line where that starts.
	Span deb822.Span
	Line deb822.Line

	// where has the restrictions of the stanza.
	where           deps.Relation
	isIndep, isUdeb bool
	multiArch       archive.MultiArch
	provides        deps.List
}

// Parse reads the packages of a source. It leaves out those whose names are not known.
func Parse(folder string, files map[string]string) *Source {
	s := &Source{Folder: folder, Files: files}
	syntax, kind := deb822.Parse(files["control"]), s.KindOf("control")
	sourceVersion := packaging.Parse(files, nil).BinaryVersion()

	isFirst, section := true, ""
	for i, text := range syntax.Stanzas {
		if len(text.Fields) == 0 {
			continue
		}
		stanza := control.NewStanza(text, kind, isFirst)
		if isFirst {
			s.Name, _, _ = strings.Cut(stanza.Value("Source"), " ")
			isFirst, section = false, stanza.Value("Section")
		}
		name := stanza.Value("Package")
		if !stanza.Role.Is(control.Binary|control.Built) || name == "" || placeholder.In(name) || strings.ContainsAny(name, control.Blanks) {
			continue
		}

		p := newPackage(stanza, sourceVersion)
		p.Source, p.isUdeb, p.Span = s, stanza.IsUdeb(section), stanza.Field("Package").ValueSpan().InFile(syntax.Start(i))
		p.Line = syntax.LineAt(p.Span.Start)
		if s.Packages = append(s.Packages, p); s.Name == "" {
			s.Name = name
		}
	}
	return s
}

func newPackage(s *control.Stanza, sourceVersion version.Version) *Package {
	scope := s.Scope()
	synopsis, _, _ := strings.Cut(s.Value("Description"), "\n")
	p := &Package{
		Name: s.Value("Package"), Synopsis: strings.TrimSpace(synopsis), Version: sourceVersion,
		where:   deps.Relation{Arches: scope.Arches, Profiles: scope.Profiles},
		isIndep: s.Value("Architecture") == "all", multiArch: archive.ParseMultiArch(s.Value("Multi-Arch")),
	}
	if s.Role == control.Built {
		p.Version = version.Version(s.Value("Version"))
	}
	if _, err := version.Parse(string(p.Version)); err != nil {
		p.Version = ""
	}
	if f := s.Field("Provides"); f != nil {
		p.provides = f.Relations
	}
	return p
}

// KindOf returns the kind of one of the control files of s.
func (s *Source) KindOf(name string) control.Kind {
	switch {
	case filepath.Base(s.Folder) == "DEBIAN":
		return control.BinaryFile
	case name == "control":
		return control.SourceFile
	}
	return control.TestsFile
}

// identity is equal for two versions of a source that add the same to a suite.
func (s *Source) identity() string {
	text := fmt.Appendln(nil, s.Folder, s.Name)
	for _, p := range s.Packages {
		text = fmt.Appendln(text, p.Name, p.Version, p.where, p.isIndep, p.isUdeb, p.multiArch, p.provides)
	}
	return string(text)
}
