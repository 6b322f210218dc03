package lsp

import (
	"slices"
	"testing"
)

const clashingPackages = "Source: demo\n\nPackage: old\nDepends: new\n\nPackage: new\nConflicts: old\n"

// startWithChecksHeld returns the client of a server whose checks of a source wait until release is called.
func startWithChecksHeld(t *testing.T) (c *client, s *server, release func()) {
	s = newServer(t.Context(), Options{})
	s.patience = 0
	held := make(chan struct{})
	s.checks.push(&task{do: func() { <-held }})
	c = connect(t, s)
	c.initialize(richClient, nil)
	return c, s, func() { close(held) }
}

func TestLateFindingsFollowTheOthersAndDoNotFlicker(t *testing.T) {
	c, _, release := startWithChecksHeld(t)
	if first := c.open(clashingPackages).codes(); len(first) == 0 || slices.Contains(first, "uninstallable-package") {
		t.Errorf("at first there are %q", first)
	}
	c.hoverText(0, 1)
	release()
	if late := c.diagnostics().codes(); !slices.Contains(late, "uninstallable-package") {
		t.Errorf("then there are %q", late)
	}

	c.change(2, object{"range": between(0, 0, 0, 0), "text": "# A comment.\n"})
	if next := c.diagnostics().codes(); !slices.Contains(next, "uninstallable-package") {
		t.Errorf("after an edit there are %q", next)
	}
}

func TestEditCancelsWhatItOutdates(t *testing.T) {
	c, s, release := startWithChecksHeld(t)
	c.open(clashingPackages)
	held, pending := make(chan struct{}), make(chan *sourceCheck)
	s.background.push(&task{do: func() { <-held }})
	s.later(func() { pending <- s.documents[uri].slow.pending })
	outdated := <-pending

	actions := c.ask("textDocument/codeAction", with(in(between(3, 10, 3, 10)), "context", object{}))
	c.change(2, object{"range": between(3, 0, 3, 0), "text": "Pre-"})
	c.diagnostics()
	close(held)
	release()

	c.wantError(actions, codeContentModified)
	if late := c.diagnostics(); *late.Version != 2 || !slices.Contains(late.codes(), "uninstallable-package") || outdated.found != nil {
		t.Errorf("got %+v, and the outdated check found %v", late, outdated.found)
	}
}
