package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// suiteFlags choose a suite, and the build that is judged in it.
type suiteFlags struct {
	Suites    []string `long:"suite" value-name:"SUITE" description:"A suite in apt's lists or ~/.chdist, a Packages file, or a folder of those; may be repeated"`
	Arch      string   `long:"arch" value-name:"HOST" description:"The host architecture (default: this machine's)"`
	BuildArch string   `long:"build-arch" value-name:"BUILD" description:"For a cross build, the architecture that it runs on (default: the host's)"`
	Profiles  []string `long:"profiles" value-name:"P,Q" description:"The build profiles that are set"`
}

func (f *suiteFlags) settings() project.Settings {
	return project.Settings{Arch: f.Arch, BuildArch: f.BuildArch, Profiles: splitCommas(f.Profiles), Suite: suiteSpecs(f.Suites)}
}

// suiteSpecs drops the empty values, so that an empty flag turns off the project file's suite.
func suiteSpecs(values []string) []string {
	return slices.DeleteFunc(slices.Clone(values), func(spec string) bool { return spec == "" })
}

// A resolver lays the flags over each project file, and reads each suite once.
type resolver struct {
	flags  project.Settings
	suites map[string]*analysis.Suite
	// reported has the unknown names that the user was told of.
	reported map[analysis.UnknownName]bool
}

func newResolver(flags project.Settings) *resolver {
	return &resolver{flags, map[string]*analysis.Suite{}, map[analysis.UnknownName]bool{}}
}

// target returns the host architecture with the profiles, and the build architecture.
func (r *resolver) target(file *project.File) (world deps.World, buildArch string, err error) {
	if err := r.checkFlags("--arch", r.flags.Arch, r.flags.Profiles, file.Vendor); err != nil {
		return world, "", err
	}
	if err := r.checkFlags("--build-arch", r.flags.BuildArch, nil, file.Vendor); err != nil {
		return world, "", err
	}
	settings := r.flags.Over(file.Settings)
	world = deps.World{Arch: cmp.Or(settings.Arch, arch.Host()), Profiles: settings.Profiles}
	return world, cmp.Or(settings.BuildArch, world.Arch), nil
}

// checkFlags takes the flag that gave the name of the architecture.
func (r *resolver) checkFlags(flag, name string, profiles []string, vendor analysis.Vendor) error {
	unknown, err := analysis.CheckTarget(deps.World{Arch: cmp.Or(name, arch.Host()), Profiles: profiles}, vendor)
	if err != nil {
		return fmt.Errorf("%s: %w", flag, err)
	}
	// A vendor's port or profile is as good as any, so an unknown name is not an error.
	for _, name := range unknown {
		if !r.reported[name] {
			r.reported[name] = true
			remark("deps-lsp: %s", name.Message)
		}
	}
	return nil
}

// suite returns the suite that a flag names, or else the project file's key of the same name.
// It is nil if neither names one.
func (r *resolver) suite(name string, inFlag, inFile []string, file *project.File, arches ...string) (*analysis.Suite, error) {
	specs, origin := inFlag, "--"+name
	if inFlag == nil {
		specs, origin = inFile, nearPath(file.Path)+": target."+name
	}
	arches = slices.Compact(arches)
	key := fmt.Sprintf("%q %q", specs, arches)
	if len(specs) == 0 || r.suites[key] != nil {
		return r.suites[key], nil
	}

	finder := workspace.SystemApt().Suites()
	finder.Pipes = inFlag != nil
	suite, err := readSuite(finder, origin, specs, arches)
	if err != nil && inFlag == nil {
		err = fmt.Errorf("%w\n--%s names another, and --%[2]s= none", err, name)
	}
	r.suites[key] = suite
	return suite, err
}

// readSuite finds and reads a suite, with progress on a terminal. It fails unless the suite has
// packages for each of arches. origin is the flag or the key that names it.
func readSuite(finder workspace.SuiteFinder, origin string, specs, arches []string) (*analysis.Suite, error) {
	found, err := finder.Find(specs, arches)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", origin, err)
	}

	line, shownPercent := newProgress(), 0
	suite, err := found.Read(context.Background(), func(done float64) {
		if percent := int(100 * done); percent != shownPercent {
			shownPercent = percent
			line.hide()
			line.show(found.Name, done)
		}
	})
	line.hide()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", origin, err)
	}

	if warning := workspace.SuiteWarning(suite); warning != "" {
		remark("deps-lsp: %s: %s", origin, warning)
	}
	return suite, nil
}
