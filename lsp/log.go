package lsp

import (
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/tliron/commonlog"

	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// logTo sends the log of every server to a writer. At verbosity 0 it has notices and worse.
func logTo(destination io.Writer, verbosity int) {
	backend := &logBackend{commonlog.NewNameHierarchy(), destination}
	backend.Configure(verbosity, nil)
	commonlog.SetBackend(backend)
}

var log = commonlog.GetLogger("deps-lsp")

// A logBackend writes each message at once, so that none is lost at exit, and as plain text.
type logBackend struct {
	*commonlog.NameHierarchy
	destination io.Writer
}

// Configure takes no path, since logTo has chosen the destination.
func (b *logBackend) Configure(verbosity int, _ *string) {
	b.SetMaxLevel(commonlog.VerbosityToMaxLevel(verbosity))
}

func (b *logBackend) GetWriter() io.Writer { return b.destination }

func (b *logBackend) NewMessage(level commonlog.Level, _ int, name ...string) commonlog.Message {
	if !b.AllowLevel(level, name...) {
		return nil
	}
	return commonlog.NewUnstructuredMessage(func(message *commonlog.UnstructuredMessage) {
		lines := mapped(strings.Split(message.String(), "\n"), printable.Escape)
		_, _ = fmt.Fprintf(b.destination, "%s %s: %s\n", time.Now().Format(time.DateTime), strings.ToLower(level.String()), strings.Join(lines, "\n\t"))
	})
}
