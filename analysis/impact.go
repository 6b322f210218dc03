package analysis

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/upgrade"
)

// A Breakage is what an upload breaks for one cause.
type Breakage struct {
	// Cause is a clause such as "libdemo1 is no longer built".
	Cause string
	// CanWait reports that all is well for as long as the dropped packages stay installed, as after a soname bump.
	CanWait bool
	// Broken has the packages that can no longer be installed, and then the sources that can no longer be built.
	Broken []Solution
}

// Impact says what would break if some sources were uploaded together, the largest [Breakage] first.
// Each is a debian/control, or else a DEBIAN/control, which replaces one package and drops none.
// The notes say what was assumed or left out.
//
// It fails if the packages of a source are in doubt, if a search runs out of budget, or once ctx is done.
func (s *Suite) Impact(ctx context.Context, sources []*Document, options SolveOptions) (found []Breakage, notes []string, err error) {
	target := s.newSolver(options, 1).Target
	question := upgrade.Question{Target: target, Sources: s.indexed.Sources.Get, ArchOnly: options.ArchOnly}
	builtBy := map[string]string{}
	for _, d := range sources {
		checked := d.checked()
		source, err := upgrade.Read(d.kind, checked.Stanzas, checked.Outline, d.folder)
		if err == nil {
			err = checkRelationsParse(checked.Stanzas)
		}
		if err != nil {
			return nil, nil, fmt.Errorf("%s: %w", d.options.Path, err)
		}
		for _, name := range source.Names() {
			if other, isTaken := builtBy[name]; isTaken {
				return nil, nil, fmt.Errorf("%s and %s both have the package %s, so they cannot be uploaded together", other, d.options.Path, name)
			}
			builtBy[name] = d.options.Path
		}

		for _, arch := range slices.Compact([]string{target.World.Arch, target.BuildArch}) {
			question.Uploads = append(question.Uploads, source.On(s.indexed, arch))
		}
		switch u := question.Uploads[len(question.Uploads)-1]; u.Standing {
		case upgrade.Older:
			notes = append(notes, fmt.Sprintf("%s %s is older than the %s in %s, and is judged as a downgrade", u.Name, u.Version, u.SuiteVersion, s.name))
		case upgrade.Unversioned:
			notes = append(notes, fmt.Sprintf("no changelog gives the version of %s, so it is taken to meet every bound", u.Name))
		case upgrade.New, upgrade.Newer, upgrade.Same:
		}
	}
	if s.indexed.Sources == nil {
		notes = append(notes, s.name+" has no Sources list, so builds were not checked")
	}

	impact := question.Answer(ctx)
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	for _, g := range impact.Groups {
		found = append(found, Breakage{g.Text, g.CanWait, slicesx.Map(g.Broken, func(b upgrade.Broken) Solution {
			reasons := slicesx.Map(b.Reasons(), func(lines []string) string { return strings.Join(lines, "\n") })
			return Solution{Package: b.Name, Version: string(b.Version), Arch: b.Arch, Verdict: Uninstallable, Reasons: reasons}
		})})
	}
	if impact.Undecided > 0 {
		err = fmt.Errorf("for %d packages the search used up its budget of work, so they may break too", impact.Undecided)
	}
	return found, notes, err
}

// checkRelationsParse fails if a mistake hides a relation that decides what can be installed, since the upload would then seem harmless.
func checkRelationsParse(stanzas []*check.Checked) error {
	for _, s := range stanzas {
		for _, name := range []string{"Pre-Depends", "Depends", "Provides", "Conflicts", "Breaks"} {
			if f := s.Field(name); f != nil && (f.Broken || len(f.Errors) > 0) {
				return fmt.Errorf("the %s of %s cannot be read; deps-lsp check says why", name, s.Name())
			}
		}
	}
	return nil
}
