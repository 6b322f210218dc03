package lsp

import (
	"encoding/json"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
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

	d, err := analysis.Open("", analysis.Options{})
	if err != nil {
		return nil, err
	}
	if snap, _ := s.snapshot(params.TextDocument); snap != nil {
		d = snap.Document
	}

	targets := d.Targets()
	describe := func(c analysis.Choice) object { return object{"name": c.Name, "description": c.Description} }
	answer := object{
		"hostArch": s.settings.target.Arch, "buildProfiles": append([]string{}, s.settings.target.Profiles...),
		"architectures": mapped(targets.Arches, describe), "profiles": mapped(targets.Profiles, describe),
		"suite": append([]string{}, s.settings.suite...), "suiteState": s.suite.state(),
	}
	if s.suite.state() == "failed" {
		answer["suiteError"] = s.suite.problem
	}
	return answer, nil
}
