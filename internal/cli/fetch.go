package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"text/tabwriter"
	"time"
	"unicode"

	"github.com/deps-lsp/deps-lsp/internal/fetch"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

type fetchCommand struct {
	EachArch   []string `long:"each-arch" value-name:"ARCHES" description:"Names and wildcards, separated by commas (default: the project file's, or this machine's)"`
	Mirror     string   `long:"mirror" value-name:"URL" description:"Where to fetch from (default: the project file's, or the one that this machine's apt uses)"`
	Keyring    string   `long:"keyring" value-name:"FILE" description:"The keys that must have signed the suite (default: those that apt trusts for the mirror)"`
	Components []string `long:"components" value-name:"NAMES" description:"The components, separated by commas (default: main, and universe for Ubuntu)"`
	Sources    bool     `long:"sources" description:"Also get the Sources lists"`
	Contents   bool     `long:"contents" description:"Also get the Contents lists"`
	DryRun     bool     `long:"dry-run" description:"Print the addresses, and fetch nothing"`
	List       bool     `long:"list" description:"List the suites that have been fetched"`
	Remove     bool     `long:"remove" description:"Remove the named suites"`
	configFlags
	outputFlags
	Args struct {
		Suites []string `positional-arg-name:"SUITE" description:"A suite's name or codename, one from the project file's [suites], or auto for the changelog's (default: all that the project file needs)"`
	} `positional-args:"yes"`
}

func (c *fetchCommand) run() (exitCode, error) {
	names := slicesx.Unique(slices.Concat(splitNames(c.Args.Suites)...))
	if err := c.validate(names); err != nil {
		return couldNotRun, err
	}
	root := workspace.FetchedFolder()
	switch {
	case root == "":
		return couldNotRun, errors.New("there is nowhere to keep the lists: set HOME or XDG_DATA_HOME")
	case c.List:
		return clean, listFetched(root, names)
	case c.Remove:
		return clean, errors.Join(slicesx.Map(names, func(name string) error { return fetch.Remove(root, name) })...)
	}

	requests, err := c.requests(names)
	if err != nil {
		return couldNotRun, err
	}
	return c.fetchAll(root, requests)
}

// splitNames takes suites as --each-suite does.
func splitNames(args []string) [][]string {
	return slicesx.Map(args, func(arg string) []string {
		return strings.FieldsFunc(arg, func(r rune) bool { return r == ',' || r == '+' })
	})
}

func (c *fetchCommand) validate(names []string) error {
	switch {
	case c.List && c.Remove, c.DryRun && (c.List || c.Remove):
		return errors.New("only one of --list, --remove and --dry-run can be used")
	case c.Remove && len(names) == 0:
		return errors.New("--remove needs the name of a suite; --list shows them")
	case c.Mirror != "" && (!strings.Contains(c.Mirror, ":") || strings.ContainsFunc(c.Mirror, unicode.IsSpace)):
		return fmt.Errorf("--mirror: %q is not a URL", c.Mirror)
	}
	for _, name := range slices.Concat(names, splitCommas(c.Components)) {
		if !project.IsSuiteName(name) {
			return fmt.Errorf("%q is not the name of a suite or a component", name)
		}
	}

	if c.Keyring != "" {
		if _, err := os.Stat(c.Keyring); err != nil {
			return fileError(c.Keyring, "read", err)
		}
		if c.Keyring = absolute(c.Keyring); strings.ContainsAny(c.Keyring, ", \t\n") {
			return fmt.Errorf("--keyring: apt cannot use a path with a blank or a comma, as %q has", c.Keyring)
		}
	}
	return nil
}

// requests returns one for each name, or with no names for each suite that the project file needs.
func (c *fetchCommand) requests(names []string) (requests []fetch.Request, err error) {
	file, err := c.projectHere()
	if err != nil {
		return nil, err
	}
	r := newResolver(project.Settings{EachArch: splitCommas(c.EachArch), Suite: names})
	if err := r.checkFlags(file.Vendor); err != nil {
		return nil, err
	}

	settings := r.flags.Over(file.Settings)
	if names != nil {
		settings.OldestSuite = nil
	}
	arches := workspace.ChooseTargets(settings, "").ArchTerms()
	for _, name := range suitesToFetch(settings, names == nil) {
		requests = append(requests, fetch.Request{
			Name: name, Definition: file.Suites[name], Project: file.Fetch, Arches: arches,
			Mirror: c.Mirror, Keyring: c.Keyring, Components: splitCommas(c.Components),
			Sources: c.Sources || isTrue(file.Fetch.Sources), Contents: c.Contents || isTrue(file.Fetch.Contents),
		})
		if file.Suites[name] != nil && (c.Mirror != "" || c.Keyring != "" || c.Components != nil) {
			remark("deps-lsp: warning: %s defines %s, so --mirror, --keyring and --components do not apply to it", nearPath(file.Path), name)
		}
	}
	if requests == nil {
		return nil, errors.New("name a suite to fetch: neither a project file nor a changelog here names one")
	}
	return requests, nil
}

func isTrue(value *bool) bool { return value != nil && *value }

// suitesToFetch replaces "auto" with what the changelogs here name. For a bare fetch it adds the project's
// own suites, and takes "auto" if there is nothing else.
func suitesToFetch(settings project.Settings, isBare bool) (names []string) {
	if isBare && settings.Suite == nil && len(settings.EachSuite) == 0 && len(settings.Suites) == 0 {
		settings.Suite = []string{project.AutoSuite}
	}

	changelogs := []string{""}
	if workspace.NeedsChangelog(settings) {
		changelogs = changelogsHere(settings.Folder != "" || !isBare)
	}
	for _, changelog := range changelogs {
		choice := workspace.ChooseTargets(settings, changelog)
		names = slices.Concat(names, choice.FetchableNames(), choice.Oldest().FetchableNames())
	}

	if isBare {
		names = slices.DeleteFunc(slicesx.Unique(names), workspace.SystemApt().Suites().IsUsersOwn)
		names = append(names, slices.Sorted(maps.Keys(settings.Suites))...)
	}
	return slicesx.Unique(names)
}

// changelogsHere returns the text of this source's changelog, or else, with search, of each one below the working folder.
func changelogsHere(search bool) []string {
	texts := []string{cmp.Or(workspace.ReadChangelog(filepath.Join("debian", "control")), workspace.ReadChangelog("control"))}
	if texts[0] == "" && search {
		sources, _ := projectFlags{}.sources(nil, false) // With no source there is no name, which is reported.
		for _, s := range sources {
			texts = append(texts, workspace.ReadChangelog(s.path))
		}
	}
	return texts
}

// fetchAll prints every address before it opens a connection, and goes on after a suite that fails.
func (c *fetchCommand) fetchAll(root string, requests []fetch.Request) (code exitCode, err error) {
	plans := make([]*fetch.Plan, len(requests))
	for i, request := range requests {
		if plans[i], err = fetch.NewPlan(root, request); err != nil {
			return couldNotRun, fmt.Errorf("cannot fetch %s: %w", request.Name, err)
		}
	}
	for i, plan := range plans {
		for _, address := range plan.Addresses() {
			printf("%s: %s\n", requests[i].Name, printable.Escape(address))
		}
	}
	if err := stdout.Flush(); err != nil || c.DryRun {
		return clean, nil //nolint:nilerr // Main reports the writer's error.
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer stop()
	var progress io.Writer
	if !output.Quiet {
		progress = os.Stderr
	}
	for i := 0; i < len(plans) && ctx.Err() == nil; i++ {
		name := requests[i].Name
		suite, warnings, err := plans[i].Run(ctx, progress)
		for _, warning := range warnings {
			remark("deps-lsp: warning: %s: %s", name, strings.TrimPrefix(warning, "W: "))
		}
		if err != nil {
			complain(fmt.Errorf("cannot fetch %s, and any old lists of it are unchanged: %w", name, err))
			code = couldNotRun
		} else {
			note("Fetched %s for %s.", name, strings.Join(suite.Arches, ", "))
		}
	}
	if ctx.Err() != nil {
		code = couldNotRun
	}
	return code, nil
}

// listFetched lists all the suites if there are no names.
func listFetched(root string, names []string) error {
	suites := slices.DeleteFunc(workspace.FetchedSuites(root), func(s workspace.FetchedSuite) bool { return names != nil && !slices.Contains(names, s.Name) })
	if len(suites) == 0 {
		note("Nothing has been fetched into %s.", root)
		return nil
	}

	table := tabwriter.NewWriter(stdout, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprintln(table, "SUITE\tARCHITECTURES\tLISTS\tFETCHED\tSIZE")
	for _, suite := range suites {
		name, lists := suite.Name, "Packages"
		if suite.Definition != nil {
			name += " (a project's)"
		}
		hasSources, hasContents := suite.HasExtras()
		lists += phrase.If(hasSources, ",Sources") + phrase.If(hasContents, ",Contents")
		_, _ = fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%.0f MB\n", printable.Escape(name), printable.Escape(strings.Join(suite.Arches, ",")),
			lists, suite.Time.Local().Format(time.DateOnly), math.Ceil(float64(fetch.Size(suite))/1e6))
	}
	err := table.Flush()
	note("They are in %s.", root)
	return err
}
