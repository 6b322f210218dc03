package lsp

import (
	"errors"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// applyCommand carries a code action for a client that takes no code action literals.
const applyCommand = "depsLsp.applyAction"

// applyArgument is the one argument of [applyCommand].
type applyArgument struct {
	Title   string              `json:"title"`
	URI     string              `json:"uri"`
	Version protocol.Integer    `json:"version"`
	Edits   []protocol.TextEdit `json:"edits"`
}

type commandParams struct {
	Command   string
	Arguments []applyArgument
}

func actionCommand(snap *snapshot, action analysis.Action) object {
	argument := applyArgument{action.Title, snap.open.uri, snap.version, mapped(action.Edits, snap.textEdit)}
	return object{"title": action.Title, "command": applyCommand, "arguments": []applyArgument{argument}}
}

func (s *server) executeCommand(params *commandParams) (any, error) {
	if params.Command != applyCommand || len(params.Arguments) != 1 || !s.client.Workspace.ApplyEdit {
		return nil, invalidParams("the command is not one that the server has offered")
	}
	argument := params.Arguments[0]
	d := s.documents[argument.URI]
	if d == nil || d.version != argument.Version {
		return nil, errors.New("the file has changed since this action was offered")
	}
	s.ask(protocol.ServerWorkspaceApplyEdit, object{"label": argument.Title, "edit": s.editOf(d.uri, d.version, argument.Edits)})
	return nil, nil
}
