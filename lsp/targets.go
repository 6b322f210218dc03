package lsp

import (
	"encoding/json"
	"path/filepath"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// targets answers depsLsp/targets, from which an editor builds its status bar and pickers. The document is optional.
func (s *server) targets(raw json.RawMessage) (any, error) {
	var params struct {
		TextDocument protocol.TextDocumentIdentifier
	}
	if isObject(raw) {
		if err := json.Unmarshal(raw, &params); err != nil {
			return nil, invalidParams(err)
		}
	}

	s.showsTargets = true

	var d *analysis.Document
	var file *project.File
	var config configuration
	if snap, _ := s.snapshot(params.TextDocument); snap != nil {
		d, file, config = snap.Document, &snap.open.project.File, snap.open.config
	} else {
		file = s.rootProject()
		config = s.configurationOf(file, "", "")
		d, _ = analysis.Open("", analysis.Options{Vendor: config.Vendor}) // Only a large text fails.
	}

	choices := d.Targets()
	describe := func(c analysis.Choice) object { return object{"name": c.Name, "description": c.Description} }
	answer := object{
		"hostArch": config.Arch, "eachArch": orEmpty(config.EachArch), "buildProfiles": orEmpty(config.Profiles),
		"architectures": slicesx.Map(choices.Arches, describe), "profiles": slicesx.Map(choices.Profiles, describe),
	}
	if params.TextDocument.URI != "" {
		answer["project"] = config.folder
	}
	describeSuites(answer, config)
	s.describeProjectFile(answer, file, config)
	return answer, nil
}

// orEmpty returns a list that is not null in JSON.
func orEmpty[T any](list []T) []T { return append([]T{}, list...) }

func describeSuites(answer object, c configuration) {
	state, fetchArgs := c.suite.state(), c.suite.fetchArgs()
	answer["suite"], answer["eachSuite"], answer["suiteName"] = orEmpty(c.Suite), orEmpty(c.EachSuite), suiteName(c)
	if c.choice.IsAuto() {
		answer["distribution"] = c.choice.Distribution
	}

	switch problem := plainText(c.suite.problem()); {
	case c.isDefaultSuite && fetchArgs != nil:
		// The user has asked for no suite, so nothing has failed.
		state, answer["suite"], answer["suiteNote"] = "none", []string{}, problem
	case state == "failed":
		answer["suiteError"] = problem
	case problem != "":
		answer["suiteNote"] = problem
	}
	answer["suiteState"] = state

	answer["targets"] = orEmpty(slicesx.Map(c.suite.targets.Each(nil), func(t analysis.Target) object {
		return object{"suite": t.Suite.Name(), "arch": t.World.Arch}
	}))
	if fetchArgs == nil {
		fetchArgs = c.oldestSuite.fetchArgs()
	}
	if fetchArgs != nil {
		answer["fetch"] = fetchArgs
	}
	if updateArgs := c.choice.FetchArgs(c.choice.FetchableNames()); updateArgs != nil {
		answer["fetchAll"] = updateArgs
	}
}

// suiteName returns a short name for all the chosen suites.
func suiteName(c configuration) string {
	if each := c.suite.targets.Each(nil); len(each) > 0 {
		return strings.Join(slices.Compact(slicesx.Map(each, func(t analysis.Target) string { return t.Suite.Name() })), ", ")
	}
	shorten := func(spec string) string {
		if spec == project.AutoSuite && c.choice.Distribution != "" {
			return c.choice.Distribution
		}
		return filepath.Base(spec)
	}
	return strings.Join(slicesx.Map(c.choice.Suites, func(group []string) string { return strings.Join(slicesx.Map(group, shorten), " + ") }), ", ")
}

func (s *server) describeProjectFile(answer object, file *project.File, c configuration) {
	if file.Path == "" {
		return
	}
	answer["projectFile"], answer["frozen"] = file.Path, c.frozen != ""
	answer["overridden"] = overridden(file.Settings, s.settingsOver(file, c.folder))
	if file.Problems != nil {
		worst := worstProblem(file)
		answer["projectProblem"] = object{"line": worst.Line, "message": plainText(worst.Message + consequenceOfProblems(file))}
	}
}

// overridden returns the values of a project file's [target] that are not in effect, by key.
func overridden(file, inEffect project.Settings) map[string][]string {
	values, used := targetValues(file), targetValues(inEffect)
	for key, list := range values {
		if list == nil || slices.Equal(slices.Sorted(slices.Values(list)), slices.Sorted(slices.Values(used[key]))) {
			delete(values, key)
		}
	}
	return values
}

// targetValues has nil for a key that is not set. "arch" includes each-arch, and "suite" each-suite.
func targetValues(s project.Settings) map[string][]string {
	values := map[string][]string{"arch": s.EachArch, "profiles": s.Profiles, "oldest-suite": s.OldestSuite}
	if s.Arch != "" && !slices.Contains(s.EachArch, s.Arch) {
		values["arch"] = append([]string{s.Arch}, s.EachArch...)
	}
	if s.BuildArch != "" {
		values["build-arch"] = []string{s.BuildArch}
	}
	if s.Suite != nil {
		values["suite"] = []string{}
	}
	for _, group := range append([][]string{s.Suite}, s.EachSuite...) {
		if len(group) > 0 {
			values["suite"] = append(values["suite"], strings.Join(group, " + "))
		}
	}
	return values
}

// targetsChanged tells the client to ask for the targets again. One that never has would not know the method.
func (s *server) targetsChanged() {
	if s.showsTargets {
		s.check(s.conn.Notify(s.running, "depsLsp/targetsChanged", object{}))
	}
}
