package lsp

import (
	"encoding/json"
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/project"
)

// targets answers depsLsp/targets, from which an editor builds its picker. The document is optional.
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
		config = s.configurationOf(file, "")
		d, _ = analysis.Open("", analysis.Options{Vendor: config.Vendor}) // Only a large text fails.
	}

	targets := d.Targets()
	describe := func(c analysis.Choice) object { return object{"name": c.Name, "description": c.Description} }
	answer := object{
		"hostArch": config.Arch, "buildProfiles": append([]string{}, config.Profiles...),
		"architectures": mapped(targets.Arches, describe), "profiles": mapped(targets.Profiles, describe),
		"suite": append([]string{}, config.Suite...), "suiteState": config.suite.state(),
	}
	if config.suite.state() == "failed" {
		answer["suiteError"] = plainText(config.suite.problem)
	}
	if params.TextDocument.URI != "" {
		answer["project"] = config.folder
	}
	if file.Path != "" {
		answer["projectFile"], answer["overridden"] = file.Path, overridden(file.Settings, config.Settings)
	}
	if file.Problems != nil {
		worst := worstProblem(file)
		answer["projectProblem"] = object{"line": worst.Line, "message": plainText(worst.Message + consequenceOfProblems(file))}
	}
	if config.frozen != "" {
		answer["frozen"] = true
	}
	return answer, nil
}

// overridden returns the values of a project file's [target] that are not in effect, by key.
func overridden(file, inEffect project.Settings) map[string][]string {
	values := map[string][]string{}
	compare := func(key string, inFile, used []string) {
		if inFile != nil && !slices.Equal(slices.Sorted(slices.Values(inFile)), slices.Sorted(slices.Values(used))) {
			values[key] = inFile
		}
	}
	if file.Arch != "" {
		compare("arch", []string{file.Arch}, []string{inEffect.Arch})
	}
	if file.BuildArch != "" {
		compare("build-arch", []string{file.BuildArch}, []string{inEffect.BuildArch})
	}
	compare("profiles", file.Profiles, inEffect.Profiles)
	compare("suite", file.Suite, inEffect.Suite)
	compare("oldest-suite", file.OldestSuite, inEffect.OldestSuite)
	return values
}

// targetsChanged tells the client to ask for the targets again. One that never has would not know the method.
func (s *server) targetsChanged() {
	if s.showsTargets {
		s.check(s.conn.Notify(s.running, "depsLsp/targetsChanged", object{}))
	}
}
