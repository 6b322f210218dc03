package upgrade

import (
	"context"
	"path"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// An Overlap is the files that a package will ship, and that another has in the suite.
// It depends on no relation, so it lasts while those are edited.
type Overlap struct {
	Package, Owner string
	// Path is the first of Count files, and Line is what installs it.
	Path  string
	Line  packaging.Shipped
	Count int
}

// An overlapSearch gathers the overlaps of an upload.
type overlapSearch struct {
	*Upload
	shipped map[string]*packaging.Contents
	// old has the suite's packages of this source, by name.
	old map[string]*archive.Package
	// candidates are what the lists suggest, before the doubts are weighed.
	candidates []Overlap
}

// Overlaps compares what the packages are known to ship with Contents lists. It calls contents only if
// some path is known. The result is incomplete if ctx ends.
func (u *Upload) Overlaps(ctx context.Context, contents func() []*archive.Contents) []Overlap {
	s := &overlapSearch{Upload: u, old: map[string]*archive.Package{}}
	s.shipped = u.Folder.Contents(packaging.Build{Packages: u.Names(), Arch: u.Arch, Compat: u.Folder.CompatLevel(u.outline.Source.Compat)})
	if !slices.ContainsFunc(u.Packages, func(p *Package) bool { return len(s.shipped[p.Name].Paths) > 0 }) {
		return nil
	}

	for _, p := range u.Dropped {
		s.old[p.Name] = p
	}
	for _, p := range u.Packages {
		if p.Old != nil && u.WasCalled(p.Old.Source) {
			s.old[p.Name] = p.Old
		}
	}
	lists := contents()
	s.findExact(lists)
	s.findMoved(ctx, lists)
	return s.gather(lists)
}

// Names returns those of all the binary stanzas, in the order of the file.
func (s *Source) Names() (names []string) {
	for _, stanza := range s.stanzas {
		if name := stanza.Value("Package"); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// findExact looks up the paths that are spelt out.
func (s *overlapSearch) findExact(lists []*archive.Contents) {
	claims := map[string][]Overlap{}
	var paths []string
	for _, p := range s.Packages {
		for _, line := range s.shipped[p.Name].Paths {
			if line.Certainty != packaging.Pattern {
				claims[line.Path], paths = append(claims[line.Path], Overlap{Package: p.Name, Path: line.Path, Line: line}), append(paths, line.Path)
			}
		}
	}
	for _, list := range lists {
		for _, file := range list.Owners(paths) {
			for _, o := range claims[file.Path] {
				// Two new packages that both list a file are another rule's matter.
				if o.Owner = file.Package; o.Owner != o.Package && (s.Package(o.Owner) == nil || !s.lists(o.Owner, o.Path)) {
					s.candidates = append(s.candidates, o)
				}
			}
		}
	}
}

func (s *overlapSearch) lists(name, path string) bool {
	line := s.shipped[name].Find(path)
	return line != nil && line.Path == path
}

// maxMatches bounds the comparisons of an old file with a line. Debian's largest sources need a few million.
const maxMatches = 50_000_000

// findMoved looks for the files of the source's old packages that a pattern or a folder now puts in another.
func (s *overlapSearch) findMoved(ctx context.Context, lists []*archive.Contents) {
	var owners []string
	for name := range s.old {
		if s.Package(name) == nil || s.shipped[name].Complete {
			owners = append(owners, name)
		}
	}
	lines := 0
	for _, p := range s.Packages {
		lines += len(s.shipped[p.Name].Paths)
	}

	matches := 0
	for _, list := range lists {
		list.Files(owners, func(file archive.File) {
			if matches > maxMatches || ctx.Err() != nil {
				return
			}
			if own := s.shipped[file.Package]; s.Package(file.Package) != nil && own.MayShip(file.Path) {
				matches += len(own.Paths)
				return
			}
			matches += lines
			if o, found := s.newHome(file); found {
				s.candidates = append(s.candidates, o)
			}
		})
	}
}

// newHome returns false unless a file that its old package no longer claims is claimed by just one other, and not by its exact path.
func (s *overlapSearch) newHome(file archive.File) (o Overlap, found bool) {
	for _, p := range s.Packages {
		line := s.shipped[p.Name].Find(file.Path)
		if line == nil {
			continue
		}
		if found || line.Path == file.Path || !s.mayTake(line, p.Name, file) {
			return Overlap{}, false
		}
		o, found = Overlap{Package: p.Name, Owner: file.Package, Path: strings.Clone(file.Path), Line: *line}, true
	}
	return o, found
}

// mayTake reports whether a line of a package that matches an old file is likely to install that very file.
func (s *overlapSearch) mayTake(line *packaging.Shipped, name string, file archive.File) bool {
	// "build/* usr/bin" and "tree/usr /" fill a folder with whatever they find.
	if isMoved := !strings.HasSuffix(line.Source, line.Path); isMoved && (strings.HasPrefix(path.Base(line.Path), "*") || strings.Count(line.Path, "/") < 2) {
		return false
	}

	// What the line does not spell out may be named after the old package or the old version, and then has another name now.
	old, matched := s.old[file.Package], file.Path
	for part := range strings.FieldsFuncSeq(line.Path, func(r rune) bool { return strings.ContainsRune("*?[]", r) }) {
		matched = strings.Replace(matched, part, " ", 1)
	}
	_, oldUpstream, _ := old.SourceVersion.Split()
	_, upstream, _ := s.Version.Split()
	switch {
	case strings.HasPrefix(file.Path, "usr/share/doc/"+old.Name+"/"), strings.HasPrefix(file.Path, "usr/lib/debug/"):
		return false
	case strings.HasPrefix(file.Path, "usr/share/") && path.Base(strings.TrimSpace(matched)) == old.Name:
		return false
	case upstream != oldUpstream && strings.Contains(matched, oldUpstream):
		return false
	case isLibrary(old) && (s.Package(old.Name) != nil || hasAbiSuffix(name, old.Name)):
		return true // The soname is the same.
	}

	if _, soversion, isShared := strings.Cut(path.Base(file.Path), ".so."); isShared {
		major, _, _ := strings.Cut(soversion, ".")
		return strings.Contains(line.Path, ".so."+major) || !isLibrary(old) && slices.Contains(numbers().FindAllString(name, -1), major)
	}
	return s.Package(old.Name) != nil || !hasOldNumber(matched, old.Name, name)
}

// hasAbiSuffix reports whether a name is that of a library with a suffix, as libdemo1t64 is of libdemo1.
func hasAbiSuffix(name, library string) bool {
	suffix, found := strings.CutPrefix(name, library)
	return found && !differInNumbers(name, library) && !strings.Contains(suffix, "-")
}

// hasOldNumber reports whether a text has a version that is in the old name of a package, and not in the new one.
func hasOldNumber(text, oldName, name string) bool {
	return slices.ContainsFunc(numbers().FindAllString(oldName, -1), func(number string) bool {
		major, _, _ := strings.Cut(number, ".")
		return !slices.Contains(numbers().FindAllString(name, -1), number) &&
			slices.ContainsFunc(numbers().FindAllString(text, -1), func(n string) bool { return n == major || strings.HasPrefix(n, major+".") })
	})
}

// gather drops the candidates that are in doubt, and joins the rest for each pair of packages.
func (s *overlapSearch) gather(lists []*archive.Contents) (overlaps []Overlap) {
	// If the old version has the file too, the two packages already get along, perhaps by a diversion in the other.
	hadFile := map[archive.File]bool{}
	for _, list := range lists {
		for _, file := range list.Owners(slicesx.Map(s.candidates, func(o Overlap) string { return o.Path })) {
			hadFile[file] = true
		}
	}

	places, counted := map[[2]string]int{}, map[[3]string]bool{}
	for _, o := range s.candidates {
		shipped, key := s.shipped[o.Package], [3]string{o.Package, o.Owner, o.Path}
		if counted[key] || hadFile[archive.File{Path: o.Path, Package: o.Package}] || shipped.MayRemove(o.Path) || shipped.MayDivert(o.Path) {
			continue
		}
		place, isKnown := places[[2]string(key[:2])]
		if !isKnown {
			place, overlaps = len(overlaps), append(overlaps, o)
			places[[2]string(key[:2])] = place
		}
		overlaps[place].Count++
		counted[key] = true
	}
	return overlaps
}
