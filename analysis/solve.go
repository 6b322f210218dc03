package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/version"
)

// SolveOptions say where a package is to be built or installed.
type SolveOptions struct {
	// Target is the host architecture, which defaults to this machine's, and the build profiles.
	Target deps.World
	// BuildArch is the architecture of the machine itself. It defaults to that of Target.
	BuildArch string
	// ArchOnly leaves out Build-Depends-Indep and Build-Conflicts-Indep.
	ArchOnly bool
}

func (o SolveOptions) internal() solve.Options {
	o.Target.Arch = cmp.Or(o.Target.Arch, arch.Host())
	return solve.Options{World: o.Target, BuildArch: cmp.Or(o.BuildArch, o.Target.Arch)}
}

// A Verdict says whether a binary package, or the build dependencies of a source package, can be installed.
type Verdict uint8

// The verdicts.
const (
	Undecided Verdict = iota
	Installable
	Uninstallable
	OtherArchitecture // an entry of an index that is not for the target
)

// A Solution is the verdict on one package.
type Solution struct {
	// Version is that of the changelog for debian/control, or empty without one. Arch is "source" for a source package.
	Package, Version, Arch string
	Verdict                Verdict
	// Reasons say why the verdict is Uninstallable or Undecided. Each is enough alone,
	// and has a line for each chain of dependencies and each conflict in it.
	Reasons []string
}

// maxReasons limits the separate causes that are looked for in one control file.
const maxReasons = 20

// Solve decides whether the build dependencies of a source package can be installed from the
// suite or, given a DEBIAN/control, whether that package can.
//
// If the stanza has syntax errors, the error is a [deps.SyntaxErrors] in file offsets.
func (s *Suite) Solve(d *Document, options SolveOptions) (Solution, error) {
	stanzas := d.Stanzas()
	source := slices.IndexFunc(stanzas, func(s Stanza) bool { return s.Role == SourceStanza })
	isBinary := d.Kind() == BinaryFile || d.Kind() == EquivsFile
	switch {
	case d.Kind().IsIndex():
		return Solution{}, errors.New("an index must be in UTF-8, and be read as a list")
	case isBinary && len(stanzas) != 1:
		return Solution{}, fmt.Errorf("the control file of a binary package has one stanza, but this has %d", len(stanzas))
	case !isBinary && source < 0:
		return Solution{}, errors.New("there is no source stanza, so there are no build dependencies")
	}

	stanza := stanzas[max(source, 0)]
	if errs := slices.Concat(stanza.Errors, repeatedRelations(stanza)); errs != nil {
		return Solution{}, deps.SyntaxErrors(errs)
	}
	if stanza.Name == "" {
		return Solution{}, errors.New("the stanza does not name its package")
	}
	if isBinary {
		return s.solveBinary(stanza, options.internal())
	}

	solution := s.solveSource(stanza, options)
	if changelog := d.folder.Changelog; solution.Version == "" && changelog.Source == stanza.Name {
		solution.Version = string(changelog.Version)
	}
	return solution, nil
}

func repeatedRelations(stanza Stanza) (errs []deps.SyntaxError) {
	for _, f := range stanza.Fields {
		if first, _ := stanza.Field(f.Name); f.IsRelationship && first.Span != f.Span {
			errs = append(errs, deps.SyntaxError{Span: deps.Span(f.NameSpan), Message: f.Name + " is repeated"})
		}
	}
	return errs
}

func (s Stanza) value(name string) string {
	f, _ := s.Field(name)
	return f.Value
}

func (s Stanza) relations(names ...string) (list deps.List) {
	for _, name := range names {
		f, _ := s.Field(name)
		list = append(list, f.Relations...)
	}
	return list
}

func (s *Suite) solveSource(stanza Stanza, options SolveOptions) Solution {
	depends := stanza.relations("Build-Depends", "Build-Depends-Arch")
	conflicts := stanza.relations("Build-Conflicts", "Build-Conflicts-Arch")
	if !options.ArchOnly {
		depends = append(depends, stanza.relations("Build-Depends-Indep")...)
		conflicts = append(conflicts, stanza.relations("Build-Conflicts-Indep")...)
	}

	solution, internal := Solution{Package: stanza.Name, Version: stanza.value("Version"), Arch: "source"}, options.internal()
	s.findReasons(&solution, depends, conflicts, func() solve.Result { return s.archive.CheckBuild(depends, conflicts, internal) })
	solution.doubtPlaceholders(internal.World, depends, conflicts)
	return solution
}

func (s *Suite) solveBinary(stanza Stanza, options solve.Options) (Solution, error) {
	depends, conflicts := stanza.relations("Pre-Depends", "Depends"), stanza.relations("Conflicts", "Breaks")
	preDependsEnd, conflictsEnd := len(stanza.relations("Pre-Depends")), len(stanza.relations("Conflicts"))
	spec := solve.Spec{
		Name: stanza.Name, Version: version.Version(stanza.value("Version")), Arch: cmp.Or(stanza.value("Architecture"), "all"),
		MultiArch: archive.ParseMultiArch(stanza.value("Multi-Arch")), Essential: strings.EqualFold(stanza.value("Essential"), "yes"),
		PreDepends: depends[:preDependsEnd], Depends: depends[preDependsEnd:],
		Conflicts: conflicts[:conflictsEnd], Breaks: conflicts[conflictsEnd:], Provides: stanza.relations("Provides"),
	}
	if spec.Arch == "any" {
		spec.Arch = options.World.Arch // as equivs-build has it
	}
	if spec.Arch != "all" && spec.Arch != options.World.Arch && spec.Arch != options.BuildArch {
		return Solution{}, fmt.Errorf("%s is for %s, but the architecture to check is %s", spec.Name, spec.Arch, options.World.Arch)
	}

	solution := Solution{Package: spec.Name, Version: string(spec.Version), Arch: spec.Arch}
	s.findReasons(&solution, depends, conflicts, func() solve.Result {
		archive := s.archive.With(options.World, []solve.Spec{spec})
		return archive.CheckInstall(archive.Added()[0], options)
	})
	solution.doubtPlaceholders(options.World, depends, conflicts)
	return solution, nil
}

// findReasons runs a check again after each failure, with the clauses at fault blanked out.
func (s *Suite) findReasons(solution *Solution, depends, conflicts deps.List, check func() solve.Result) {
	result := check()
	s.record(solution, result)
	for result.Explanation != nil && len(solution.Reasons) < maxReasons {
		e := result.Explanation
		switch {
		case len(e.Conflicts) > 0:
			conflicts[e.Conflicts[0]] = deps.Clause{}
		case len(e.Depends) > 0:
			for _, i := range e.Depends {
				depends[i] = deps.Clause{}
			}
		default:
			return
		}
		if result = check(); result.Explanation != nil {
			s.record(solution, result)
		}
	}
}

func (s *Suite) record(solution *Solution, result solve.Result) {
	switch result.Verdict {
	case solve.Installable:
		solution.Verdict = Installable
	case solve.Uninstallable:
		solution.Verdict = Uninstallable
		if reason := strings.Join(result.Explanation.Lines(s.name), "\n"); !slices.Contains(solution.Reasons, reason) {
			solution.Reasons = append(solution.Reasons, reason)
		}
	case solve.Unknown:
		solution.Reasons = []string{"the search used up its budget of work, so the answer is unknown"}
	}
}

// doubtPlaceholders withdraws a success that rests on a clause that could not be judged.
func (s *Solution) doubtPlaceholders(world deps.World, lists ...deps.List) {
	hasUnknownBound := func(r deps.Relation) bool { return placeholder.In(string(r.Version)) }
	for _, list := range lists {
		for i, c := range list {
			if s.Verdict == Installable && (c.IsOpaque() || slices.ContainsFunc(c.Alternatives, hasUnknownBound)) && len(list[i:i+1].Reduce(world)) > 0 {
				s.Verdict, s.Reasons = Undecided, []string{c.String() + " has a placeholder, so the answer is unknown"}
			}
		}
	}
}
