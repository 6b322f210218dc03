package analysis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/solve"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

// SolveOptions say where a package is to be built or installed.
type SolveOptions struct {
	// Target is the host architecture, which defaults to this machine's, and the build profiles.
	Target deps.World
	// BuildArch is the architecture of the machine itself. It defaults to that of Target.
	BuildArch string
	// ArchOnly leaves out Build-Depends-Indep and Build-Conflicts-Indep, as a cross build always does.
	ArchOnly bool
	// Autobuilder keeps only the first alternatives of build dependencies, and adds to a cross build what sbuild adds.
	Autobuilder bool
	// Bootstrap takes the packages of a source out of the suite before it is built, as on a new architecture.
	Bootstrap bool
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
	OtherArchitecture // a source that builds nothing for the target, or an entry of an index that is not for it
)

// A Solution is the verdict on one package.
type Solution struct {
	// Version is that of the changelog for debian/control, or empty without one. Arch is "source" for a source package.
	Package, Version, Arch string
	Verdict                Verdict
	// Reasons say why the verdict is Uninstallable or Undecided. Each is enough alone,
	// and has a line for each chain of dependencies and each conflict in it.
	Reasons []string
	// Remedy says what would break the cycle, if only [SolveOptions.Bootstrap] keeps a source from being built.
	Remedy string
}

// maxReasons limits the separate causes that are looked for in one control file.
const maxReasons = 20

// Solve decides whether the build dependencies of a source package can be installed from the
// suite or, given a DEBIAN/control, whether that package can.
//
// If the stanza has syntax errors, the error is a [deps.SyntaxErrors] in file offsets. For a binary
// package of another architecture there is an error too, beside the verdict [OtherArchitecture].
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
	for _, name := range []string{stanza.NameField, "Version", "Architecture"} {
		if strings.Contains(stanza.value(name), "\n") && (isBinary || name != "Architecture") {
			return Solution{}, fmt.Errorf("%s has more than one line", name)
		}
	}
	if isBinary {
		return s.newSolver(options, maxReasons).solveBinary(stanza)
	}

	architectures, binaries := strings.Fields(stanza.value("Architecture")), suite.BinaryNames(stanza.value("Binary"))
	if d.Kind() != DscFile {
		architectures, binaries = nil, nil
		for _, binary := range stanzas {
			if binary.Role == BinaryStanza {
				architectures, binaries = append(architectures, binary.value("Architecture")), append(binaries, binary.Name)
			}
		}
	}
	solution := Solution{Package: stanza.Name, Version: stanza.value("Version"), Arch: "source"}
	s.newSolver(options, maxReasons).solveBuild(&solution, architectures, binaries, stanza.relations)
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

func (s Stanza) relations(name string) deps.List {
	f, _ := s.Field(name)
	return f.Relations
}

// A solver answers requests on one target.
type solver struct {
	*suite.Target
	options SolveOptions
	limits  suite.Limits
}

// newSolver returns a solver that looks for some number of separate reasons for each failure.
func (s *Suite) newSolver(options SolveOptions, reasons int) solver {
	internal := options.internal()
	return solver{&suite.Target{Suite: s.indexed, World: internal.World, BuildArch: internal.BuildArch}, options, suite.Limits{Failures: reasons}}
}

// solveBuild takes the Architecture values and the names of the packages of a source, and the relations of its stanza.
func (s solver) solveBuild(solution *Solution, architectures, binaries []string, relations suite.Relations) {
	build, isBuilt := s.BuildOf(architectures)
	if !isBuilt {
		solution.Verdict = OtherArchitecture
		return
	}
	build.Indep = build.Indep && !s.options.ArchOnly
	requestOn := func(t *suite.Target) suite.Request {
		if s.options.Autobuilder {
			return suite.BuildRequest(build, relations).ForAutobuilder(t)
		}
		return suite.BuildRequest(build, relations)
	}

	request := requestOn(s.Target)
	if !s.options.Bootstrap {
		s.conclude(solution, request, s.Solve(request, s.limits))
		return
	}
	outcome, remedy := s.SolveBootstrap(request, suite.Bootstrap{Source: solution.Package, Binaries: binaries, RequestOn: requestOn}, s.limits)
	s.conclude(solution, request, outcome)
	solution.Remedy = remedy
}

func (s solver) solveBinary(stanza Stanza) (Solution, error) {
	solution := Solution{Package: stanza.Name, Version: stanza.value("Version"), Arch: cmp.Or(stanza.value("Architecture"), "all")}
	if solution.Arch == "any" {
		solution.Arch = s.World.Arch // as equivs-build has it
	}
	if solution.Arch != "all" && solution.Arch != s.World.Arch && solution.Arch != s.BuildArch {
		solution.Verdict = OtherArchitecture
		return solution, fmt.Errorf("%s is for %s, but the architecture to check is %s", solution.Package, solution.Arch, s.World.Arch)
	}
	request := suite.InstallRequest(solution.Arch, stanza.value, stanza.relations)
	s.conclude(&solution, request, s.Solve(request, s.limits))
	return solution, nil
}

func (s solver) conclude(solution *Solution, request suite.Request, outcome suite.Outcome) {
	solution.record(outcome)
	if outcome.Verdict != solve.Installable {
		return
	}
	if c := request.Placeholder(s.World); c != nil {
		solution.Verdict, solution.Reasons = Undecided, []string{c.String() + " has a placeholder, so the answer is unknown"}
	}
}

func (s *Solution) record(outcome suite.Outcome) {
	switch outcome.Verdict {
	case solve.Installable:
		s.Verdict = Installable
	case solve.Uninstallable:
		s.Verdict = Uninstallable
		s.Reasons = slicesx.Unique(slicesx.Map(outcome.Failures, suite.Failure.Text))
	case solve.Unknown:
		s.Reasons = []string{"the search used up its budget of work, so the answer is unknown"}
	}
}
