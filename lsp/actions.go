package lsp

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

const (
	kindQuickFix = "quickfix"
	kindRefactor = "refactor.rewrite"
	kindExtract  = "refactor.extract"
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
	name := ""
	if helper := s.helperFiles[params.TextDocument.URI]; helper != nil {
		snap, name = s.snapshotOf(s.openBeside(helper)[controlName]), helper.name
	}
	if snap == nil {
		return nil, err
	}
	if snap.frozen != "" && params.isFixAllCommand() {
		s.offer(openProjectCommand, snap.open, "Fix All is off: %s", snap.frozen)
	}

	ctx, files, renamings := s.requestContext(snap.open), s.filesOf(snap), s.renamingsIn(snap.open)
	var answer slowAnswer = func() (any, error) {
		// Their edits would be for a text that is gone.
		if actions := s.actionsIn(ctx, files, name, params, renamings); ctx.Err() == nil {
			return actions, nil
		}
		return nil, failure(codeContentModified, "the file has changed")
	}
	if snap.isSlow() {
		return answer, nil
	}
	return answer()
}

// actionsIn takes the path within debian/ of a helper file, or "" for the control file itself.
func (s *server) actionsIn(ctx context.Context, files *sourceFiles, name string, params *actionParams, renamings []analysis.Renaming) []object {
	actions, snap := []object{}, files.main
	add := func(kind string, action analysis.Action) {
		if s.client.takesActionLiterals() {
			if edit := s.editFor(files, name, action.Edits, action.Elsewhere); edit != nil {
				actions = append(actions, s.actionLiteral(files, kind, action, edit))
			}
		} else if s.client.Workspace.ApplyEdit && name == "" && action.Elsewhere == nil {
			actions = append(actions, actionCommand(snap, action))
		}
	}

	span := files.at(name).span(params.Range)
	if params.wants(kindQuickFix) {
		for _, action := range snap.Source().QuickFixes(ctx, name, span) {
			add(kindQuickFix, action)
		}
	}
	if name != "" && params.wants(kindExtract) && s.client.takesActionLiterals() {
		for _, action := range snap.Source().Refactorings(name, span) {
			if edit := s.editFor(files, "", action.Edits, action.Elsewhere); edit != nil {
				actions = append(actions, s.actionLiteral(files, kindExtract, action, edit))
			}
		}
	}
	if name != "" || ctx.Err() != nil {
		return actions
	}
	if params.wants(kindRefactor) {
		for _, action := range snap.Refactorings(span, analysis.RefactorOptions{Renamings: renamings}) {
			add(kindRefactor, action)
		}
	}
	if params.wants(kindFixAll) && snap.frozen == "" {
		// An editor runs this on saving, and would leave any other file unsaved.
		if fixed, _ := snap.Source().FixAll(ctx, analysis.FixOptions{OneFile: true}); len(fixed.Edits) > 0 {
			add(kindFixAll, analysis.Action{Title: "Apply all safe fixes", Edits: fixed.Edits})
		}
	}
	return actions
}

func (s *server) actionLiteral(files *sourceFiles, kind string, action analysis.Action, edit *protocol.WorkspaceEdit) object {
	literal := object{"title": action.Title, "kind": kind, "edit": edit}
	if action.Finding != nil {
		literal["diagnostics"] = []json.RawMessage{s.appendDiagnostic(nil, files, *action.Finding)}
		if s.client.TextDocument.CodeAction.IsPreferredSupport {
			literal["isPreferred"] = action.Preferred
		}
	}
	return literal
}

// editOf names the version if the client allows, so that it refuses the edit once the text has moved on.
func (s *server) editOf(uri string, version protocol.Integer, edits []protocol.TextEdit) *protocol.WorkspaceEdit {
	if !s.client.Workspace.WorkspaceEdit.DocumentChanges {
		return &protocol.WorkspaceEdit{Changes: map[string][]protocol.TextEdit{uri: edits}}
	}
	return &protocol.WorkspaceEdit{DocumentChanges: []any{object{"textDocument": object{"uri": uri, "version": version}, "edits": edits}}}
}
