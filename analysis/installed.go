package analysis

import (
	"errors"
	"io"
	"slices"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// Requirements are what must be installed, and what must not.
type Requirements struct {
	Depends, Conflicts deps.List
}

// BuildRequirements returns what a full build of the source package needs: build-essential,
// and the Build-Depends and Build-Conflicts fields with their -Arch and -Indep forms.
//
// If the source stanza has syntax errors, the error is a [deps.SyntaxErrors] in file offsets.
func (d *Document) BuildRequirements() (Requirements, error) {
	for origin, s := range d.allStanzas() {
		if roleOf(s) != SourceStanza {
			continue
		}
		if errs := syntaxErrors(s, origin); errs != nil {
			return Requirements{}, deps.SyntaxErrors(errs)
		}

		r := Requirements{Depends: deps.List{deps.Relation{Name: "build-essential", Qualifier: "native"}.Clause()}}
		for i := range s.Fields {
			switch f := &s.Fields[i]; {
			case !f.IsRelation():
			case f.Spec.Relation.Family == control.BuildNeeds:
				r.Depends = append(r.Depends, relationsInFile(f, origin)...)
			case f.Spec.Relation.Family == control.BuildClashes:
				r.Conflicts = append(r.Conflicts, relationsInFile(f, origin)...)
			}
		}
		return r, nil
	}
	return Requirements{}, errors.New("there is no source stanza, so there are no build dependencies")
}

// Unmet is the result of [Requirements.Check].
type Unmet struct {
	// Depends are the dependencies that nothing meets, and Conflicts the conflicts that are installed.
	Depends, Conflicts deps.List
	// Undecided are the clauses that depend on a placeholder, or on a fact that is missing.
	Undecided deps.List
}

// Check compares the requirements that apply in a world with what is installed, as
// dpkg-checkbuilddeps does.
func (r Requirements) Check(world deps.World, installed *deps.Facts) Unmet {
	clausesThatAre := func(truth deps.Truth, list deps.List) deps.List {
		return slices.DeleteFunc(list.Reduce(world), func(clause deps.Clause) bool { return clause.Evaluate(installed) != truth })
	}
	return Unmet{
		Depends:   clausesThatAre(deps.False, r.Depends).Simplify(nil),
		Conflicts: clausesThatAre(deps.True, r.Conflicts),
		Undecided: slices.Concat(clausesThatAre(deps.Unknown, r.Depends), clausesThatAre(deps.Unknown, r.Conflicts)),
	}
}

// ReadStatus reads the installed packages from a dpkg status file. Both architectures of
// the result are those of the file's machine; set HostArch for a cross build.
func ReadStatus(status io.Reader) (*deps.Facts, error) {
	facts, err := archive.ReadStatus(status)
	if err != nil {
		return nil, err
	}

	// The file may come from another machine, whose architecture is that of its dpkg.
	facts.BuildArch = arch.Host()
	if dpkg := facts.Installed("dpkg"); len(dpkg) == 1 && dpkg[0].Arch != "" {
		facts.BuildArch = dpkg[0].Arch
	}
	facts.HostArch = facts.BuildArch
	return facts, nil
}
