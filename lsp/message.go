package lsp

import (
	"fmt"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// The commands that a client may declare, to be offered them with a message. Each takes the URI of a document.
const (
	openProjectCommand = "depsLsp.openProjectFile"
	fetchCommand       = "depsLsp.fetch"
)

const maxShownLength = 4000

// plainText makes a message safe to show, whatever it quotes from a file. VS Code has no way to
// escape [label](command:name), which it turns into a link, so the two brackets are separated.
func plainText(message string) string {
	return strings.ReplaceAll(printable.Line(message, maxShownLength), "](", "] (")
}

// tell shows the user a warning.
func (s *server) tell(format string, args ...any) { s.offer("", nil, format, args...) }

// offer shows the user a warning about a document, with a command that helps if the client has it.
func (s *server) offer(command string, d *document, format string, args ...any) {
	message := plainText("deps-lsp: " + fmt.Sprintf(format, args...))
	log.Warningf("%s", message)

	if d != nil && s.client.hasCommand(command) {
		s.check(s.conn.Notify(s.running, "depsLsp/offer", object{"message": message, "command": command, "uri": d.uri}))
		return
	}
	s.check(s.conn.Notify(s.running, protocol.ServerWindowShowMessage, protocol.ShowMessageParams{Type: protocol.MessageTypeWarning, Message: message}))
}
