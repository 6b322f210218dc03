package lsp

import (
	"encoding/json"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

const (
	kindQuickFix = "quickfix"
	kindRefactor = "refactor.rewrite"
	kindFixAll   = "source.fixAll"
)

// actionParams leaves out the diagnostics that a client sends back. Fixes are found from the range.
type actionParams struct {
	TextDocument protocol.TextDocumentIdentifier
	Range        protocol.Range
	Context      struct {
		Only        []string
		TriggerKind int
	}
}

// automatic is the kind of trigger of a request that the user did not make.
const automatic = 2

// isFixAllCommand reports whether the user has asked for fix-all in particular.
func (p *actionParams) isFixAllCommand() bool {
	return len(p.Context.Only) > 0 && p.wants(kindFixAll) && p.Context.TriggerKind != automatic
}

func (p *actionParams) wants(kind string) bool {
	// An editor that asks on each move of the cursor does not show fix-all, which can be costly.
	if len(p.Context.Only) == 0 {
		return kind != kindFixAll || p.Context.TriggerKind != automatic
	}
	return slices.ContainsFunc(p.Context.Only, func(only string) bool { return only == "" || strings.HasPrefix(kind+".", only+".") })
}

func (s *server) codeActions(params *actionParams) (any, error) {
	if params.wants(kindFixAll) {
		s.rereadProjects()
	}
	snap, err := s.snapshot(params.TextDocument)
	if snap == nil {
		return nil, err
	}
	if snap.frozen != "" && params.isFixAllCommand() {
		s.offer(openProjectCommand, snap.open, "Fix All is off: %s", snap.frozen)
	}
	renamings := s.renamingsIn(snap.open)
	return snap.answer(func() (any, error) { return s.actionsIn(snap, params, renamings), nil })
}

func (s *server) actionsIn(snap *snapshot, params *actionParams, renamings []analysis.Renaming) []object {
	actions := []object{}
	add := func(kind string, action analysis.Action) {
		if s.client.takesActionLiterals() {
			actions = append(actions, s.actionLiteral(snap, kind, action))
		} else if s.client.Workspace.ApplyEdit {
			actions = append(actions, actionCommand(snap, action))
		}
	}

	span := snap.span(params.Range)
	if params.wants(kindQuickFix) {
		for _, action := range snap.QuickFixes(span) {
			add(kindQuickFix, action)
		}
	}
	if params.wants(kindRefactor) {
		for _, action := range snap.Refactorings(span, analysis.RefactorOptions{Renamings: renamings}) {
			add(kindRefactor, action)
		}
	}
	if params.wants(kindFixAll) && snap.frozen == "" {
		if fixed := snap.FixAll(analysis.FixOptions{}); len(fixed.Edits) > 0 {
			add(kindFixAll, analysis.Action{Title: "Apply all safe fixes", Edits: fixed.Edits})
		}
	}
	return actions
}

func (s *server) actionLiteral(snap *snapshot, kind string, action analysis.Action) object {
	literal := object{"title": action.Title, "kind": kind, "edit": s.workspaceEdit(snap, action.Edits)}
	if action.Finding != nil {
		literal["diagnostics"] = []json.RawMessage{s.appendDiagnostic(nil, snap, *action.Finding)}
		if s.client.TextDocument.CodeAction.IsPreferredSupport {
			literal["isPreferred"] = action.Preferred
		}
	}
	return literal
}

func (s *server) workspaceEdit(snap *snapshot, edits []analysis.Edit) *protocol.WorkspaceEdit {
	return s.editOf(snap.open.uri, snap.version, mapped(edits, snap.textEdit))
}

// editOf names the version if the client allows, so that it refuses the edit once the text has moved on.
func (s *server) editOf(uri string, version protocol.Integer, edits []protocol.TextEdit) *protocol.WorkspaceEdit {
	if !s.client.Workspace.WorkspaceEdit.DocumentChanges {
		return &protocol.WorkspaceEdit{Changes: map[string][]protocol.TextEdit{uri: edits}}
	}
	return &protocol.WorkspaceEdit{DocumentChanges: []any{object{"textDocument": object{"uri": uri, "version": version}, "edits": edits}}}
}
