package lsp

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

const (
	appControl  = "Source: app\nBuild-Depends: libwire-dev (>= 1), codec, absent\n\nPackage: app\nArchitecture: any\n"
	wireControl = "Source: wire\n\nPackage: libwire-dev\nArchitecture: any\nProvides: codec\nDescription: headers of wire\n"
)

// A repository is a workspace with a few sources, and a client of its server.
type repository struct {
	*suiteClient
	root string
}

func openRepository(t *testing.T, settings object) repository {
	r := repository{root: t.TempDir()}
	for name, text := range map[string]string{
		"app/debian/control": appControl, "wire/debian/control": wireControl, "wire/debian/changelog": "wire (1.4-1) unstable; urgency=low\n",
		"tool/debian/control": "Source: tool\n\nPackage: tool\n", "tool/debian/tests/control": "Tests: é\nDepends: é, libwire-dev\n",
	} {
		write(t, filepath.Join(r.root, name), text)
	}
	r.suiteClient = startWithSuite(t, nil, settings)
	r.notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": []object{{"uri": uriOf(r.root)}}}})
	return r
}

func (r repository) document(name string) object {
	return object{"uri": uriOf(filepath.Join(r.root, name))}
}

func (r repository) openFile(name, text string) {
	r.notify("textDocument/didOpen", object{"textDocument": with(with(r.document(name), "text", text), "version", 1)})
}

func (r repository) inApp(line, character int) object {
	return with(at(line, character), "textDocument", r.document("app/debian/control"))
}

func (r repository) describe(l protocol.Location) string {
	return fmt.Sprintf("%s:%d:%d-%d", strings.TrimPrefix(l.URI, uriOf(r.root)+"/"), l.Range.Start.Line, l.Range.Start.Character, l.Range.End.Character)
}

func (r repository) wantLocations(method string, params object, want ...string) {
	r.Helper()
	var found []protocol.Location
	r.result(method, params, &found)
	if got := mapped(found, r.describe); !slices.Equal(got, want) {
		r.Errorf("%s gives %q, want %q", method, got, want)
	}
}

func TestQuestionsReachNeighbours(t *testing.T) {
	r := openRepository(t, object{})
	r.openFile("app/debian/control", appControl)
	r.wantLocations("textDocument/definition", r.inApp(1, 17), "wire/debian/control:2:9-20")
	r.wantLocations("textDocument/definition", r.inApp(1, 37), "wire/debian/control:4:10-15")
	r.wantLocations("textDocument/references", with(r.inApp(1, 17), "context", object{}), "app/debian/control:1:15-26", "tool/debian/tests/control:1:12-23")

	if hover := r.result("textDocument/hover", r.inApp(1, 17), nil); !strings.Contains(hover, "headers of wire") || !strings.Contains(hover, "source wire, at version 1.4-1") {
		t.Errorf("the hover is %s", hover)
	}
	for column, want := range map[int]string{20: `"libwire-dev"`, 31: `"1.4`} {
		if items := r.result("textDocument/completion", r.inApp(1, column), nil); !strings.Contains(items, want) {
			t.Errorf("the completions at %d lack %s: %s", column, want, items)
		}
	}

	// An open file counts as the client has it.
	r.openFile("wire/debian/control", "# A comment.\n"+wireControl)
	r.wantLocations("textDocument/definition", r.inApp(1, 17), "wire/debian/control:3:9-20")
}

func TestWorkspaceSymbolsNeedNoOpenFile(t *testing.T) {
	r := openRepository(t, object{})
	for query, want := range map[string][]string{"": {"app in app", "tool in tool", "libwire-dev in wire"}, "WDev": {"libwire-dev in wire"}, "zz": {}} {
		var symbols []protocol.SymbolInformation
		r.result("workspace/symbol", object{"query": query}, &symbols)
		if got := mapped(symbols, func(s protocol.SymbolInformation) string { return s.Name + " in " + *s.ContainerName }); !slices.Equal(got, want) {
			t.Errorf("%q gives %q, want %q", query, got, want)
		}
	}
}

func TestNeighboursCountBesideTheSuite(t *testing.T) {
	r := openRepository(t, object{"suite": "nightly"})
	r.openFile("app/debian/control", appControl)
	// No earlier notification may have missed them.
	if found := fmt.Sprint(r.awaitCode("unknown-package", true)); strings.Count(found, "unknown-package") != 1 || !strings.Contains(found, "absent is") {
		t.Errorf("got %s", found)
	}

	write(t, filepath.Join(r.root, "new/debian/control"), "Source: new\n\nPackage: absent\nArchitecture: all\n")
	r.notify("workspace/didChangeWatchedFiles", object{})
	r.awaitCode("unknown-package", false)
}
