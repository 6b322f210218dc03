package upgrade

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/suite"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Standing says how the version of a source compares with the one in a suite.
type Standing uint8

// The standings.
const (
	Unversioned Standing = iota // the source has no version to compare
	New                         // the suite does not have the source
	Newer
	Same
	Older
)

// An Upload is a source as it would arrive in one suite, on one architecture.
type Upload struct {
	*Source
	Suite *suite.Suite
	Arch  string

	Standing Standing
	// SuiteVersion is the newest version of the source that the suite has packages of.
	SuiteVersion version.Version
	// Packages are those that are built for the architecture, in the order of the file.
	Packages []*Package
	// Dropped are the packages of SuiteVersion that are no longer built. What the suite
	// still holds of earlier versions is no concern of this upload.
	Dropped []*archive.Package

	byName map[string]*Package
	// replacing has the packages with a name in Replaces.
	replacing map[string][]*Package
}

// A Package is a binary package of an upload. Its version is empty if that is unknown.
type Package struct {
	*archive.Package
	Stanza *control.Stanza
	// Index is that of the stanza in its file.
	Index int
	// Old is the newest package of that name in the suite, from whatever source, or nil.
	Old *archive.Package

	spec archive.Spec
}

// On returns the upload of s to a suite. Build profiles play no part, since an archive builds with none.
func (s *Source) On(to *suite.Suite, arch string) *Upload {
	u := &Upload{Source: s, Suite: to, Arch: arch, byName: map[string]*Package{}, replacing: map[string][]*Package{}}
	old := slices.DeleteFunc(to.Archive.BuiltFrom(s.Name), u.isForOtherArch)
	u.compareVersions(old)

	isKept := map[string]bool{}
	for i, stanza := range s.stanzas {
		if !stanza.Role.Is(control.Binary|control.Built) || !u.builds(stanza.Stanza) {
			continue
		}
		isKept[stanza.Name()] = true
		p := &Package{Stanza: stanza.Stanza, Index: i, Old: u.newest(stanza.Name())}

		// If the suite has this very version, a package that it has from another source is not built here, or was taken over since.
		isYielded := u.Standing == Same && p.Old != nil && p.Old.Source != s.Name
		if !isYielded && !stanza.IsUdeb(s.outline.Source.Section) {
			p.spec = u.specOf(p)
			p.Package = archive.NewPackage(u.world(), p.spec)
			u.Packages, u.byName[p.Name] = append(u.Packages, p), p
			for _, c := range p.Relations(archive.Replaces) {
				u.replacing[c.Alternatives[0].Name] = append(u.replacing[c.Alternatives[0].Name], p)
			}
		}
	}

	for _, p := range old {
		isCurrent := s.IsWhole && p.SourceVersion == u.SuiteVersion && u.newest(p.Name) == p
		if isCurrent && !isKept[p.Name] && !isDebugSymbols(p) {
			u.Dropped = append(u.Dropped, p)
		}
	}
	return u
}

// isDebugSymbols reports whether a package is one that debhelper makes without a stanza.
func isDebugSymbols(p *archive.Package) bool { return strings.HasSuffix(p.Name, "-dbgsym") }

// Package returns the package of u that has a name, or nil.
func (u *Upload) Package(name string) *Package { return u.byName[name] }

// IsLeftOver reports whether the suite's package of some name is from a version of this source that it has since replaced.
func (u *Upload) IsLeftOver(name string) bool {
	p := u.newest(name)
	return p != nil && p.Source == u.Name && p.SourceVersion != u.SuiteVersion
}

// Digest is equal for two uploads to one target that have the same effect on its packages.
func (u *Upload) Digest() string {
	digest := sha256.New()
	fmt.Fprintln(digest, u.Name, slicesx.Map(u.Dropped, func(p *archive.Package) archive.ID { return p.ID }))
	for _, p := range u.Packages {
		fmt.Fprintln(digest, p.spec)
	}
	return string(digest.Sum(nil))
}

func (u *Upload) world() deps.World { return deps.World{Arch: u.Arch} }

func (u *Upload) builds(s *control.Stanza) bool {
	if s.Role == control.Built {
		return slices.Contains([]string{"all", u.Arch}, s.Value("Architecture"))
	}
	return s.ExistsIn(u.world())
}

func (u *Upload) isForOtherArch(p *archive.Package) bool { return p.Arch != u.Arch && p.Arch != "all" }

// inSuite returns the packages of a name for the architecture, newest first.
func (u *Upload) inSuite(name string) []*archive.Package {
	return slices.DeleteFunc(slices.Clone(u.Suite.Archive.Packages(name)), u.isForOtherArch)
}

func (u *Upload) newest(name string) *archive.Package {
	for _, p := range u.Suite.Archive.Packages(name) {
		if !u.isForOtherArch(p) {
			return p
		}
	}
	return nil
}

func (u *Upload) compareVersions(old []*archive.Package) {
	// The version of a single package may not be that of its source, so it is compared with its namesake alone.
	if !u.IsWhole {
		old = nil
	}
	for _, p := range old {
		if u.SuiteVersion == "" || version.Compare(p.SourceVersion, u.SuiteVersion) > 0 {
			u.SuiteVersion = p.SourceVersion
		}
	}

	switch order := version.Compare(u.Version, u.SuiteVersion); {
	case u.Version == "":
		u.Standing = Unversioned
	case u.SuiteVersion == "":
		u.Standing = New
	case order > 0:
		u.Standing = Newer
	case order == 0:
		u.Standing = Same
	default:
		u.Standing = Older
	}
}

// HasOwnVersion reports whether the version of a package is neither that of its source nor a binNMU of that.
func HasOwnVersion(p *archive.Package) bool {
	rest, found := strings.CutPrefix(string(p.Version), string(p.SourceVersion))
	return !found || rest != "" && strings.TrimRight(rest, "0123456789") != "+b"
}

func (u *Upload) versionOf(p *Package) version.Version {
	switch {
	case !u.IsWhole:
		return u.Version
	case u.Standing == Same && p.Old != nil:
		return p.Old.Version
	case u.Folder.BinaryVersion() == "" || p.Old != nil && u.WasCalled(p.Old.Source) && HasOwnVersion(p.Old):
		return ""
	}
	return u.Version
}

func (u *Upload) specOf(p *Package) archive.Spec {
	arch, own := u.Arch, u.versionOf(p)
	if p.Stanza.Value("Architecture") == "all" {
		arch = "all"
	}

	// The next version of a source that the suite already has is unknown, and so are the substvars for it.
	isKnown := own != "" && u.Standing != Same && u.Folder.Rules.Substvar("source:Version") == nil
	relations := func(name string) deps.List {
		switch f := p.Stanza.Field(name); {
		case f == nil || f.Broken:
			return nil
		case isKnown && strings.Contains(f.Value, "Version}"):
			return withVersion(f.Relations, own)
		default:
			return f.Relations
		}
	}

	request := suite.InstallRequest(arch, p.Stanza.Value, relations)
	spec := request.Spec()
	spec.Version, spec.Source, spec.Replaces = own, u.Name, relations("Replaces")
	if u.mayHaveMore(p, "Provides") {
		spec.Provides = slices.Concat(spec.Provides, u.providedBefore(p, spec.Replaces))
	}
	return spec
}

// providedBefore returns what a substvar in Provides is taken to stand for: what the old package provided.
// In a renamed package that includes the old name, as with ${t64:Provides}.
func (u *Upload) providedBefore(p *Package, replaces deps.List) (list deps.List) {
	if p.Old != nil {
		return p.Old.Relations(archive.Provides)
	}
	for _, c := range replaces {
		if c.IsOpaque() || !placeholder.In(p.Stanza.Value("Provides")) {
			continue
		}
		if old := u.newest(c.Alternatives[0].Name); old != nil && old.Source == u.Name && u.outline.Binary(old.Name) == nil {
			list = append(list, deps.Relation{Name: old.Name, Op: version.Equal, Version: cmp.Or(u.versionOf(p), "${binary:Version}")}.Clause())
			list = append(list, old.Relations(archive.Provides)...)
		}
	}
	return list
}

// mayHaveMore reports whether the build may add clauses to a field of a package, or a mistake may hide some.
func (u *Upload) mayHaveMore(p *Package, field string) bool {
	if f := p.Stanza.Field(field); f != nil && (f.Broken || len(f.Errors) > 0 || slices.ContainsFunc(f.Relations, deps.Clause.IsOpaque)) {
		return true
	}
	// From some compat level debhelper applies substvars that are not written out. Of these fields, tools only fill Provides.
	appliesSubstvars := u.outline.Source.Compat >= control.FirstCompatWithSubstvars && field == "Provides"
	return u.IsWhole && (appliesSubstvars || u.Folder.Rules.Mentions("-D"+field))
}

// withVersion returns a copy of a list with substvars such as ${binary:Version} filled in.
func withVersion(list deps.List, current version.Version) deps.List {
	list = slices.Clone(list)
	for i := range list {
		alternatives := slices.Clone(list[i].Alternatives)
		for j := range alternatives {
			alternatives[j].Version = placeholder.ExpandVersion(alternatives[j].Version, current)
		}
		list[i].Alternatives = alternatives
	}
	return list
}

// Loses reports whether the suite's package of the same name is known to be as new as p, or newer, so that apt keeps that one.
func (u *Upload) Loses(p *Package) bool {
	if p.Old == nil || p.Version == "" || u.Standing == Same {
		return false
	}
	// One file cannot tell a copy of the suite's package from another of the same version.
	isCopy := !u.IsWhole && (p.Version == p.Old.Version || p.Version == p.Old.SourceVersion)
	return !isCopy && version.Compare(p.Version, p.Old.Version) <= 0
}

// IsBehind reports whether the suite has a newer version of the source, or of one of its packages.
// The upload would then not arrive as it is, and nothing else is worth saying about it.
func (u *Upload) IsBehind() bool {
	return u.Standing == Older || slices.ContainsFunc(u.Packages, u.Loses)
}

// covers reports whether a relation in some field is on a package. Only Replaces does not go by provided names.
func covers(r *deps.Relation, field archive.Field, p *archive.Package) bool {
	if r.Name == p.Name {
		return p.Offer().Meets(r)
	}
	return field != archive.Replaces && slices.ContainsFunc(p.Relations(archive.Provides), func(c deps.Clause) bool {
		provided := c.Alternatives[0]
		return provided.Name == r.Name && archive.Offer{Version: provided.Version, AnyVersion: placeholder.In(string(provided.Version))}.Meets(r)
	})
}

// has reports whether some clause in a field of p may cover another package.
func has(p *archive.Package, field archive.Field, other *archive.Package) bool {
	for i := p.Start(field); i < p.Start(field+1); i++ {
		if slices.ContainsFunc(p.Clause(i, nil), func(r deps.Relation) bool { return covers(&r, field, other) }) {
			return true
		}
	}
	return false
}
