// Package fetch gets the lists of a suite by running the machine's apt-get in a folder of the
// user's. It is the only package that runs a program, and the server does not import it.
package fetch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/changelog"
	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// A Request asks for one suite. What an earlier fetch of it got is fetched again too.
type Request struct {
	Name string
	// Definition has the suite's apt lines, if the project file gives them, and Project that file's defaults.
	// Both must come from [project.Parse], which refuses what is not safe.
	Definition []string
	Project    project.Fetch
	// Mirror, Keyring and Components come from the user's flags. They are not for a suite with a Definition.
	Mirror, Keyring string
	Components      []string
	// Arches has names, wildcards and negations.
	Arches            []string
	Sources, Contents bool
}

// A Plan is a request whose addresses are known. Making one opens no connection.
type Plan struct {
	request Request
	program string
	// suite is what is there now, with the flags laid over it.
	suite        workspace.FetchedSuite
	repositories []project.Repository
}

// NewPlan takes the folder that holds the fetched suites.
func NewPlan(root string, r Request) (*Plan, error) {
	program, err := findApt()
	if err != nil {
		return nil, err
	}

	suite := workspace.FetchedSuiteIn(root, r.Name, r.Definition)
	suite.Sources, suite.Contents = suite.Sources || r.Sources, suite.Contents || r.Contents
	if r.Definition == nil {
		if r.Mirror != "" && r.Mirror != suite.Mirror {
			suite.Keyring = ""
		}
		suite.Mirror, suite.Keyring = cmp.Or(r.Mirror, suite.Mirror), cmp.Or(r.Keyring, suite.Keyring)
		if len(r.Components) > 0 {
			suite.Components = r.Components
		}
	}

	repositories, err := r.repositories(suite, workspace.SystemRepositories())
	if withoutPassword(suite.Mirror) != suite.Mirror {
		suite.Mirror = "" // A password is not stored.
	}
	return &Plan{r, program, suite, repositories}, err
}

func withoutPassword(address string) string {
	if parsed, err := url.Parse(address); err == nil && parsed.User != nil {
		parsed.User = nil
		return parsed.String()
	}
	return address
}

// Addresses returns the URL, suite and components of each repository that will be asked.
func (p *Plan) Addresses() []string {
	return slicesx.Unique(slicesx.Map(p.repositories, func(r project.Repository) string {
		return strings.Join(append([]string{withoutPassword(r.URI), r.Suite}, r.Components...), " ")
	}))
}

// Run fetches the suite, and returns it with any warnings. If it fails or ctx is done, the old lists
// stay as they were. progress, unless it is nil, gets what apt prints.
func (p *Plan) Run(ctx context.Context, progress io.Writer) (suite workspace.FetchedSuite, warnings []string, err error) {
	staged, err := stage(p.suite)
	if err != nil {
		return suite, nil, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(staged.Folder)) }()

	apt := aptRun{p.program, staged.Folder, progress}
	if staged.Arches, err = p.arches(ctx, apt, staged); err == nil {
		warnings, err = apt.update(ctx, p.stanzas(staged.Arches), false)
	}
	if errors.Is(err, errUnknownKey) {
		return suite, nil, fmt.Errorf("%w. %s", err, p.keyringAdvice())
	} else if err != nil {
		return suite, nil, err
	}

	// The lists serve every project, so one project's mirror must not pass off another suite under this name.
	isConflict := func(warning string) bool { return strings.Contains(warning, "Conflicting distribution") }
	if r := p.request; r.Definition == nil && r.Mirror == "" && r.Project.Mirror != "" && slices.ContainsFunc(warnings, isConflict) {
		return suite, warnings, errors.New("the project file's mirror has another suite under that name")
	}

	gaps, err := p.dropAbsent(&staged)
	if err != nil {
		return suite, nil, errors.Join(append(slicesx.Map(warnings, errors.New), err)...)
	}
	suite, err = commit(staged, p.suite.Folder)
	return suite, append(warnings, gaps...), err
}

func (p *Plan) namedArches() []string {
	return slices.DeleteFunc(slices.Clone(p.request.Arches), func(term string) bool { return strings.HasPrefix(term, "!") || arch.IsWildcard(term) })
}

// arches returns the names to ask for. For a wildcard it first gets the Release files alone.
func (p *Plan) arches(ctx context.Context, apt aptRun, staged workspace.FetchedSuite) ([]string, error) {
	names := slices.Concat(p.namedArches(), p.suite.Arches)
	if wanted := workspace.WildcardArches(p.request.Arches); !wanted.IsEmpty() {
		var stanzas strings.Builder
		for _, r := range p.repositories {
			// Languages is "none", so this target stands for no file.
			stanzas.WriteString(sourceStanza(r, "deb", nil, []string{"Translations"}))
		}
		if _, err := apt.update(ctx, stanzas.String(), true); err != nil {
			return nil, err
		}

		released := staged.ReleasedArches()
		if len(released) == 0 {
			released = []string{arch.Host()}
		}
		for _, name := range released {
			if wanted.Contains(name) && project.CheckArchTerm(name) == nil {
				names = append(names, name)
			}
		}
	}
	if len(names) == 0 {
		return nil, p.noArchError(staged)
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

func (p *Plan) stanzas(arches []string) string {
	targets := []string{"Packages"}
	if p.suite.Contents {
		targets = append(targets, "Contents-deb", "Contents-deb-legacy")
	}

	var stanzas []string
	for _, r := range p.repositories {
		own := arches
		if only := strings.Split(r.Options["arch"], ","); only[0] != "" && !slices.Equal(only, []string{"all"}) {
			own = slices.DeleteFunc(slices.Clone(arches), func(name string) bool { return !slices.Contains(only, name) })
		}
		if r.Type == "deb" && len(own) > 0 {
			stanzas = append(stanzas, sourceStanza(r, "deb", own, targets))
		}
		if r.Type == "deb-src" || p.suite.Sources {
			stanzas = append(stanzas, sourceStanza(r, "deb-src", nil, []string{"Sources"}))
		}
	}
	return strings.Join(slicesx.Unique(stanzas), "")
}

// dropAbsent tells of the lists that apt passed over because the suite does not have them. It fails
// if that leaves none of the architectures that were asked for.
func (p *Plan) dropAbsent(staged *workspace.FetchedSuite) (gaps []string, err error) {
	staged.Arches = slices.DeleteFunc(staged.Arches, func(name string) bool { return !staged.HasPackagesFor(name) })
	named, wanted := p.namedArches(), workspace.WildcardArches(p.request.Arches)
	if !slices.ContainsFunc(staged.Arches, func(name string) bool { return slices.Contains(named, name) || wanted.Contains(name) }) {
		return nil, p.noArchError(*staged)
	}

	for _, name := range named {
		if !slices.Contains(staged.Arches, name) {
			gaps = append(gaps, "it has no packages for "+name)
		}
	}
	hasSources, hasContents := staged.HasExtras()
	if staged.Sources && !hasSources {
		gaps = append(gaps, "it has no Sources")
	}
	if staged.Contents && !hasContents {
		gaps = append(gaps, "it has no Contents")
	}
	return gaps, nil
}

func (p *Plan) noArchError(staged workspace.FetchedSuite) error {
	cause := "it has no packages for " + strings.Join(p.request.Arches, ", ")
	if released := staged.ReleasedArches(); len(released) > 0 {
		cause += "; it is released for " + strings.Join(released, ", ")
	}
	return errors.New(cause)
}

func (p *Plan) keyringAdvice() string {
	switch distribution := changelog.VendorOf(p.request.Name); {
	case p.request.Definition != nil:
		return "Put the repository's keyring in /etc/apt/keyrings, and name it with signed-by in the project file"
	case distribution == changelog.Debian:
		return "Install or upgrade the package debian-archive-keyring, and pass --keyring /usr/share/keyrings/debian-archive-keyring.gpg"
	case distribution == changelog.Ubuntu:
		return "Install or upgrade the package ubuntu-keyring, and pass --keyring /usr/share/keyrings/ubuntu-archive-keyring.gpg"
	}
	return "Get the repository's keyring from its makers, and pass it with --keyring FILE"
}
