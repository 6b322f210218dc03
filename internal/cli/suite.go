package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// suiteFlags choose the targets: the suites, and the builds that are judged in them.
type suiteFlags struct {
	Suites    []string `long:"suite" value-name:"SUITE" description:"A suite's name, auto for the changelog's, a Packages file, or a folder of those; repeat it to take several together"`
	EachSuite []string `long:"each-suite" value-name:"SUITE" description:"One of several suites that are judged apart; A+B takes two together"`
	Arch      []string `long:"arch" value-name:"HOST" description:"The host architecture (default: this machine's)"`
	EachArch  []string `long:"each-arch" value-name:"ARCHES" description:"Several host architectures: names and wildcards, separated by commas; any is all that the suite has"`
	BuildArch []string `long:"build-arch" value-name:"BUILD" description:"For a cross build, the architecture that it runs on (default: the host's)"`
	Profiles  []string `long:"profiles" value-name:"P,Q" description:"The build profiles that are set"`
}

func (f *suiteFlags) settings() project.Settings {
	return project.Settings{
		Arch: lastOf("--arch", f.Arch, "; --each-arch takes several"), EachArch: splitCommas(f.EachArch),
		BuildArch: lastOf("--build-arch", f.BuildArch, ""), Profiles: splitCommas(f.Profiles),
		Suite: suiteSpecs(f.Suites), EachSuite: suiteGroups(f.EachSuite),
	}
}

// lastOf returns the value of a flag that takes only one, and warns if it was given others.
func lastOf(flag string, values []string, advice string) string {
	if len(values) == 0 {
		return ""
	}
	last := values[len(values)-1]
	if slices.ContainsFunc(values, func(value string) bool { return value != last }) {
		remark("deps-lsp: warning: only the last %s counts, which is %s%s", flag, cmp.Or(last, "empty"), advice)
	}
	return last
}

// suiteSpecs drops the empty values, so that an empty flag turns off the project file's suite.
func suiteSpecs(values []string) []string {
	return slices.DeleteFunc(slices.Clone(values), func(spec string) bool { return spec == "" })
}

// suiteGroups splits values such as "bookworm+bookworm-backports,trixie", but not the name of a file.
func suiteGroups(values []string) (groups [][]string) {
	split := func(text, separator string) []string {
		if _, err := os.Stat(text); err == nil {
			return []string{text}
		}
		return suiteSpecs(strings.Split(text, separator))
	}
	if values != nil {
		groups = [][]string{}
	}
	for _, value := range values {
		for _, group := range split(value, ",") {
			groups = append(groups, split(group, "+"))
		}
	}
	return groups
}

// A resolver lays the flags over each project file, and reads each suite once.
type resolver struct {
	flags project.Settings
	memo  workspace.SuiteMemo
	// read has what came of each choice, by its key.
	read map[string]readTargets
	// reported has the messages that the user was given.
	reported map[string]bool
	// hasUnreadList reports that a Sources or Contents list was needed, and could not be read.
	hasUnreadList atomic.Bool
}

type readTargets struct {
	*workspace.Targets
	err error
}

func newResolver(flags project.Settings) *resolver {
	return &resolver{flags: flags, memo: workspace.SuiteMemo{}, read: map[string]readTargets{}, reported: map[string]bool{}}
}

func (r *resolver) remarkOnce(prefix, message string) {
	if !r.reported[message] {
		r.reported[message] = true
		remark("deps-lsp: %s%s", prefix, message)
	}
}

// choose returns the choice for a source. It fails if a flag names no architecture.
func (r *resolver) choose(s source) (workspace.TargetChoice, error) {
	settings, changelog := r.flags.Over(s.project.Settings), ""
	if workspace.NeedsChangelog(settings) {
		changelog = workspace.ReadChangelog(s.path)
	}
	return workspace.ChooseTargets(settings, changelog), r.checkFlags(s.project.Vendor)
}

func (r *resolver) checkFlags(vendor analysis.Vendor) error {
	check := func(flag, name string, profiles []string) error {
		unknown, err := analysis.CheckTarget(deps.World{Arch: cmp.Or(name, arch.Host()), Profiles: profiles}, vendor)
		if err != nil {
			return fmt.Errorf("%s: %w", flag, err)
		}
		// A vendor's port or profile is as good as any, so an unknown name is not an error.
		for _, name := range unknown {
			r.remarkOnce("", name.Message)
		}
		return nil
	}

	errs := []error{check("--arch", r.flags.Arch, r.flags.Profiles), check("--build-arch", r.flags.BuildArch, nil)}
	for _, term := range r.flags.EachArch {
		if err := project.CheckArchTerm(term); err != nil {
			errs = append(errs, fmt.Errorf("--each-arch: %w", err))
		}
	}
	for _, name := range r.flags.NamedArches() {
		errs = append(errs, check("--each-arch", name, nil))
	}
	return cmp.Or(errs...)
}

// targets reads the suites of a choice. The result is nil if it has none.
func (r *resolver) targets(choice workspace.TargetChoice, file *project.File) (*workspace.Targets, error) {
	key := "suite"
	if len(r.flags.Over(file.Settings).EachSuite) > 0 {
		key = "each-suite"
	}
	return r.readChoice(choice, key, r.flags.Suite != nil || len(r.flags.EachSuite) > 0, file)
}

// oldest reads the oldest suite of a choice.
func (r *resolver) oldest(choice workspace.TargetChoice, file *project.File) (*workspace.Targets, error) {
	return r.readChoice(choice.Oldest(), "oldest-suite", r.flags.OldestSuite != nil, file)
}

// readChoice takes the name of the flag, or of the project file's key, that made the choice.
func (r *resolver) readChoice(choice workspace.TargetChoice, key string, isFlag bool, file *project.File) (*workspace.Targets, error) {
	if !choice.HasSuite() {
		return nil, nil
	}
	origin := "--" + key
	if !isFlag {
		origin = nearPath(file.Path) + ": target." + key
	}

	result, isRead := r.read[choice.Key()]
	if !isRead {
		finder := workspace.SystemApt().Suites()
		finder.Pipes, finder.Memo, finder.Reads = isFlag, r.memo, r.deferredReads()
		result.Targets, result.err = readWithProgress(finder, choice)
		r.read[choice.Key()] = result
	}

	switch {
	case result.err == nil:
		for _, text := range result.Notes {
			r.remarkOnce(origin+": ", text)
		}
		return result.Targets, nil
	case isFlag || choice.IsAuto():
		return nil, fmt.Errorf("%s: %w", origin, result.err)
	}
	return nil, fmt.Errorf("%s: %w\n--%s names another, and --%[3]s= none", origin, result.err, key)
}

func readWithProgress(finder workspace.SuiteFinder, choice workspace.TargetChoice) (*workspace.Targets, error) {
	found, err := finder.FindTargets(choice)
	if err != nil {
		return nil, err
	}

	line, shownPercent := newProgress(), 0
	defer line.hide()
	return found.Read(context.Background(), func(done float64) {
		if percent := int(100 * done); percent != shownPercent {
			shownPercent = percent
			line.hide()
			line.show(found.Name(), done)
		}
	})
}

// requiredChoice is [resolver.choose] for a command that cannot do without a suite.
func (r *resolver) requiredChoice(command string, s source) (workspace.TargetChoice, error) {
	choice, err := r.choose(s)
	if !choice.HasSuite() {
		err = errors.New(command + " needs --suite, or a suite in deps-lsp.toml: a suite's name, auto for the changelog's, a Packages file, or a folder of those")
	}
	return choice, err
}

// concernsOneSource reports whether a failure comes from a source's changelog, so that the other
// sources can still be handled.
func concernsOneSource(choice workspace.TargetChoice, err error) bool {
	_, isMissing := errors.AsType[*workspace.MissingSuiteError](err)
	return isMissing && choice.Distribution != "" || errors.Is(err, workspace.ErrNoDistribution)
}

// describeTargets returns a phrase such as "bookworm (amd64) and trixie (amd64, arm64)".
func describeTargets(targets []analysis.Target) string {
	var suites []string
	arches := map[string][]string{}
	for _, target := range targets {
		suite, name := target.Suite.Name(), describeArches(target)
		if arches[suite] == nil {
			suites = append(suites, suite)
		}
		if !slices.Contains(arches[suite], name) {
			arches[suite] = append(arches[suite], name)
		}
	}
	for i, suite := range suites {
		suites[i] += " (" + strings.Join(arches[suite], ", ") + ")"
	}
	return phrase.List(suites, "and")
}
