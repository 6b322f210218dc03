package lsp

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const twoPackages = "Source: demo\nBuild-Depends: debhelper-compat (= 13)\n\nPackage: demo\nArchitecture: any\n\nPackage: demo-tools\nArchitecture: any\n"

func TestFindingsInAnotherFile(t *testing.T) {
	debian := filepath.Join(t.TempDir(), "debian")
	write(t, filepath.Join(debian, "rules"), "#!/usr/bin/make -f\n%:\n\tdh $@\n")
	write(t, filepath.Join(debian, "demo_tools.install"), "usr/bin/tool\n")
	control, list := uriOf(filepath.Join(debian, "control")), uriOf(filepath.Join(debian, "demo_tools.install"))
	edits := object{"documentChanges": true, "resourceOperations": []string{"rename"}}
	c := start(t, object{"workspace": object{"workspaceEdit": edits}, "textDocument": richClient["textDocument"]}, nil)
	open := func(uri, text string) {
		c.notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "version": 1, "text": text}})
	}
	replace := func(uri, text string, version int) {
		c.notify("textDocument/didChange", object{"textDocument": object{"uri": uri, "version": version}, "contentChanges": []object{{"text": text}}})
	}
	wantCodes := func(when string, want ...string) (p published) {
		t.Helper()
		if p = c.diagnosticsOf(list); !slices.Equal(p.codes(), want) {
			t.Fatalf("%s there are %q, want %q", when, p.codes(), want)
		}
		return p
	}

	const code = "helper-file-for-unknown-package"
	open(control, twoPackages)
	if related := wantCodes("at first", code).Diagnostics[0].RelatedInformation[0].Location; related.URI != control || related.Range.Start.Line != 6 {
		t.Errorf("it points at %v", related)
	}

	// Once the file is open it is plain text, with actions for its findings.
	open(list, "usr/bin/tool\n")
	wantCodes("once it is open", code)
	actions := c.result("textDocument/codeAction", object{"textDocument": object{"uri": list}, "range": between(0, 3, 0, 3)}, nil)
	if !strings.Contains(actions, `"kind":"rename"`) || !strings.Contains(actions, "demo-tools.install") || !strings.Contains(actions, "deps-lsp: ignore[") {
		t.Errorf("the actions are %s", actions)
	}
	if formatted := c.result("textDocument/formatting", object{"textDocument": object{"uri": list}}, nil); formatted != "null" {
		t.Errorf("it is formatted with %s", formatted)
	}

	replace(list, "# deps-lsp: ignore["+code+"]\nusr/bin/tool\n", 2)
	wantCodes("with an unsaved comment")
	c.notify("textDocument/didClose", object{"textDocument": object{"uri": list}})
	wantCodes("once that is discarded", code)
	replace(control, strings.Replace(twoPackages, "demo-tools", "demo_tools", 1), 2)
	wantCodes("with a package of that name")
	replace(control, twoPackages, 3)
	wantCodes("after an undo", code)
	c.notify("textDocument/didClose", object{"textDocument": object{"uri": control}})
	wantCodes("once debian/control is closed")
}
