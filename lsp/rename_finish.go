package lsp

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// A pastRenaming is kept so that a code action can finish it.
type pastRenaming struct {
	// source stands for the source package.
	source string
	names  analysis.Renaming
}

// sourceOf returns the same text for all the control files of one source package.
func sourceOf(d *document) string {
	return strings.TrimSuffix(filepath.Dir(d.path), string(filepath.Separator)+"tests")
}

func (s *server) remember(d *document, r analysis.Renaming) {
	const maxRemembered = 64
	s.renamings = append(s.renamings, pastRenaming{sourceOf(d), analysis.Renaming{Old: r.Old, New: r.New}})
	s.renamings = slices.Delete(s.renamings, 0, max(0, len(s.renamings)-maxRemembered))
}

func (s *server) renamingsIn(d *document) (made []analysis.Renaming) {
	for _, past := range s.renamings {
		if past.source == sourceOf(d) {
			made = append(made, past.names)
		}
	}
	return made
}

// offerToFinish asks whether to add a transitional package, if the suite has the old name.
func (s *server) offerToFinish(snap *snapshot, renaming analysis.Renaming) {
	if renaming.InSuite == "" || !s.client.Workspace.ApplyEdit {
		return
	}
	renamed, err := snap.Apply(renaming.Edits...)
	if err != nil {
		return
	}
	choices := mapped(renaming.Finish(renamed), func(action analysis.Action) protocol.MessageActionItem {
		return protocol.MessageActionItem{Title: action.Title}
	})
	if len(choices) == 0 {
		return
	}
	message := plainText(fmt.Sprintf("deps-lsp: %s has %s %s. Add a transitional package, with Breaks and Replaces, so that its users get %s?",
		snap.Options().Suite.Name(), renaming.Old, renaming.InSuite, renaming.New))

	// The question goes after the answer to the rename.
	s.later(func() {
		go func() {
			var chosen *protocol.MessageActionItem
			params := protocol.ShowMessageRequestParams{Type: protocol.MessageTypeInfo, Message: message, Actions: choices}
			if s.conn.Call(s.running, protocol.ServerWindowShowMessageRequest, params, &chosen) == nil && chosen != nil {
				s.later(func() { s.finishRename(snap.open.uri, renaming, chosen.Title, finishAttempts) })
			}
		}()
	})
}

// A client may report the rename's own edits only after its user has answered.
const finishAttempts, finishDelay = 20, 100 * time.Millisecond

// finishRename works the action out again, for the text as it is now.
func (s *server) finishRename(uri string, renaming analysis.Renaming, title string, attempts int) {
	if snap := s.snapshotOf(s.documents[uri]); snap != nil {
		for _, action := range renaming.Finish(snap.Document) {
			if edit := s.editFor(s.filesOf(snap), "", action.Edits, action.Elsewhere); action.Title == title && edit != nil {
				s.ask(protocol.ServerWorkspaceApplyEdit, object{"label": title, "edit": edit})
				return
			}
		}
	}

	if attempts == 0 {
		s.tell("no transitional package was added, since debian/control is closed or has changed; try the actions on the line of %s", renaming.New)
		return
	}
	go func() {
		if s.wait(finishDelay) {
			s.later(func() { s.finishRename(uri, renaming, title, attempts-1) })
		}
	}()
}
