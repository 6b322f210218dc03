package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// suiteFlags choose a suite, and the build that is judged in it.
type suiteFlags struct {
	Suites    []string `long:"suite" value-name:"SUITE" description:"A suite in apt's lists or ~/.chdist, a Packages file, or a folder of those; may be repeated"`
	Arch      string   `long:"arch" value-name:"HOST" description:"The host architecture (default: this machine's)"`
	BuildArch string   `long:"build-arch" value-name:"BUILD" description:"For a cross build, the architecture that it runs on (default: the host's)"`
	Profiles  []string `long:"profiles" value-name:"P,Q" description:"The build profiles that are set"`
}

// target returns the host architecture with the profiles, and the build architecture.
func (f *suiteFlags) target() (world deps.World, buildArch string, err error) {
	if world, err = worldOf("--arch", f.Arch, f.Profiles); err != nil || f.BuildArch == "" {
		return world, world.Arch, err
	}
	_, err = worldOf("--build-arch", f.BuildArch, nil)
	return world, f.BuildArch, err
}

// worldOf fills in the default architecture. flag is the one that gave the name.
func worldOf(flag, name string, profiles []string) (deps.World, error) {
	world := deps.World{Arch: cmp.Or(name, arch.Host()), Profiles: splitCommas(profiles)}
	unknown, err := analysis.CheckTarget(world, analysis.Vendor{})
	if err != nil {
		return world, fmt.Errorf("%s: %w", flag, err)
	}
	// A vendor's port or profile is as good as any, so an unknown name is not an error.
	for _, name := range unknown {
		remark("deps-lsp: %s", name.Message)
	}
	return world, nil
}

// readSuite finds and reads the suite that a flag names, with progress on a terminal. It fails
// unless the suite has packages for each of arches. With no arches, it reads the lists of all.
func readSuite(flag string, specs []string, arches ...string) (*analysis.Suite, error) {
	finder := workspace.SystemApt().Suites()
	finder.Pipes = true
	found, err := finder.Find(specs, arches)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", flag, err)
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
		return nil, fmt.Errorf("%s: %w", flag, err)
	}

	if warning := workspace.SuiteWarning(suite); warning != "" {
		remark("deps-lsp: %s: %s", flag, warning)
	}
	return suite, nil
}
