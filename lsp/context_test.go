package lsp

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

func fileURI(path string) string { return "file://" + filepath.ToSlash(path) }

func (c *client) openFile(path, text string) published {
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": fileURI(path), "version": 1, "text": text}})
	return c.diagnostics()
}

func TestNoticesChangesToTheRestOfDebian(t *testing.T) {
	for name, client := range map[string]struct{ watches, reports bool }{"watched": {true, true}, "polled": {}, "watched in vain": {watches: true}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			root := t.TempDir()
			compat := filepath.Join(root, "debian", "compat")
			write(t, compat, "9\n")

			c := connect(t, newServer(t.Context(), Options{}))
			capabilities := object{"workspace": object{"didChangeWatchedFiles": object{"dynamicRegistration": client.watches}}}
			c.result("initialize", object{"capabilities": capabilities, "rootUri": fileURI(root)}, nil)
			c.notify("initialized", object{})

			const code = "declares-possibly-conflicting-debhelper-compat-versions"
			found := c.openFile(filepath.Join(root, "debian", "control"), "Source: demo\nBuild-Depends: debhelper-compat (= 13)\n")
			if !slices.Contains(found.codes(), code) {
				t.Fatal(found.codes())
			}

			if err := os.Remove(compat); err != nil {
				t.Fatal(err)
			}
			if client.reports {
				if params := string(c.awaitMethod("client/registerCapability").Params); !strings.Contains(params, "**/debian/*") {
					t.Error(params)
				}
				c.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": fileURI(compat), "type": 3}}})
			}
			if codes := c.diagnostics().codes(); slices.Contains(codes, code) {
				t.Error(codes)
			}
		})
	}
}

func TestTestsFollowTheOpenControlFile(t *testing.T) {
	debian := filepath.Join(t.TempDir(), "debian")
	control, tests := filepath.Join(debian, "control"), filepath.Join(debian, "tests", "control")
	write(t, control, "Source: demo\n\nPackage: demo\n")
	c := start(t, object{}, nil)
	c.openFile(tests, "Tests: smoke\nDepends: demo\n")

	wantLine := func(line protocol.UInteger) {
		t.Helper()
		var found []protocol.Location
		c.result("textDocument/definition", object{"textDocument": object{"uri": fileURI(tests)}, "position": positionAt(1, 10)}, &found)
		if len(found) != 1 || found[0].URI != fileURI(control) || found[0].Range.Start != (protocol.Position{Line: line, Character: 9}) {
			t.Errorf("got %+v, want line %d of debian/control", found, line)
		}
	}

	wantLine(2)
	c.openFile(control, "Source: demo\n\n\nPackage: demo\n")
	wantLine(3)
	id := object{"uri": fileURI(control), "version": 2}
	c.notify("textDocument/didChange", object{"textDocument": id, "contentChanges": []object{{"range": between(1, 0, 1, 0), "text": "\n"}}})
	wantLine(4)
	c.notify("textDocument/didClose", object{"textDocument": id})
	wantLine(2)
}
