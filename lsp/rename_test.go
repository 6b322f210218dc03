package lsp

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

const renameSample = "Source: demo\n\nPackage: old\nArchitecture: any\n"

// A renameClient works in a source package on disk.
type renameClient struct {
	*client
	folder string
}

func startRenaming(t *testing.T, edits object) renameClient {
	folder := filepath.Join(t.TempDir(), "my démo", "debian")
	for name, text := range map[string]string{
		"control": renameSample, "tests/control": "Tests: é\nDepends: old\n", "rules": "%:\n\tdh_strip -pold\n\tsort debian/old.docs\n",
		"old.install": "usr/bin/old\n", "old.lintian-overrides": "old: tag\n", "old.docs": "", "new.docs": "", "old.1": "",
		"source/lintian-overrides": "tag old\n",
	} {
		write(t, filepath.Join(folder, name), text)
	}
	capabilities := object{"workspace": object{"workspaceEdit": edits}, "textDocument": richClient["textDocument"]}
	return renameClient{start(t, capabilities, onlyRelations()), folder}
}

func (c renameClient) document(name string) object {
	return object{"uri": uriOf(filepath.Join(c.folder, name))}
}

func (c renameClient) openFile(name, text string) {
	c.notify("textDocument/didOpen", object{"textDocument": with(with(c.document(name), "version", 4), "text", text)})
}

func (c renameClient) renameAt(name string, line, character int) object {
	return object{"textDocument": c.document(name), "position": positionAt(line, character), "newName": "new"}
}

// wantChanges compares a rename with a line for each file: its name, version and edited lines, or its new name.
func (c renameClient) wantChanges(params object, want ...string) {
	c.Helper()
	var edit struct {
		Changes         map[string][]protocol.TextEdit
		DocumentChanges []struct {
			OldURI, NewURI string
			TextDocument   struct {
				URI     string
				Version any
			}
			Edits []protocol.TextEdit
		}
	}
	c.result("textDocument/rename", params, &edit)

	var got []string
	describe := func(uri string, version any, edits []protocol.TextEdit) {
		lines := mapped(edits, func(e protocol.TextEdit) protocol.UInteger { return e.Range.Start.Line })
		got = append(got, fmt.Sprint(strings.TrimPrefix(uri, uriOf(c.folder)+"/"), " ", version, " ", lines))
	}
	for uri, edits := range edit.Changes {
		describe(uri, nil, edits)
	}
	slices.Sort(got)
	for _, change := range edit.DocumentChanges {
		if change.OldURI != "" {
			got = append(got, path.Base(change.OldURI)+" to "+path.Base(change.NewURI))
		} else {
			describe(change.TextDocument.URI, change.TextDocument.Version, change.Edits)
		}
	}
	if !slices.Equal(got, want) {
		c.Errorf("got %q, want %q", got, want)
	}
}

func (c renameClient) wantMessage(parts ...string) {
	c.Helper()
	message := string(c.awaitMethod("window/showMessage").Params)
	for _, part := range parts {
		if !strings.Contains(message, part) {
			c.Errorf("%s lacks %q", message, part)
		}
	}
}

func TestRenameReachesFilesOnDisk(t *testing.T) {
	c := startRenaming(t, object{"documentChanges": true, "resourceOperations": []string{"rename"}})
	c.openFile("control", renameSample)
	c.wantChanges(c.renameAt("control", 2, 10), "control 4 [2]", "tests/control <nil> [1]", "old.lintian-overrides <nil> [0]",
		"old.lintian-overrides to new.lintian-overrides", "rules <nil> [1]", "old.install to new.install")
	c.wantMessage("is taken: old.docs", "old is still mentioned, and may mean the package: debian/rules (line 3), debian/new.install (line 1), debian/source/lintian-overrides (line 1)")
}

func TestRenameTakesUnsavedText(t *testing.T) {
	c := startRenaming(t, object{"documentChanges": true})
	c.openFile("control", renameSample)
	c.openFile("tests/control", "Tests: aa\n\nTests: bb\nDepends: old\n")
	c.wantChanges(c.renameAt("control", 2, 10), "control 4 [2]", "tests/control 4 [3]", "old.lintian-overrides <nil> [0]", "rules <nil> [1]")
	c.wantMessage("yourself: old.install, old.lintian-overrides")

	c.openFile("tests/control", "Tests: aa\nDepends: bb (>= ) old\n")
	c.wantError(c.ask("textDocument/rename", c.renameAt("control", 2, 10)), codeRequestFailed)
}

func TestRenameFromTheTests(t *testing.T) {
	c := startRenaming(t, object{})
	c.openFile("tests/control", "Tests: aa\nDepends: old, other\n")
	c.wantChanges(c.renameAt("tests/control", 1, 10), "control <nil> [2]", "old.lintian-overrides <nil> [0]", "rules <nil> [1]", "tests/control <nil> [1]")
	c.wantError(c.ask("textDocument/prepareRename", c.renameAt("tests/control", 1, 16)), codeRequestFailed)
}

func TestRenameCanBeFinished(t *testing.T) {
	c := startRenaming(t, object{})
	c.openFile("control", renameSample)
	isOffered := func() bool {
		params := object{"textDocument": c.document("control"), "range": between(2, 0, 2, 0)}
		return strings.Contains(c.result("textDocument/codeAction", params, nil), "Finish renaming old to new")
	}

	c.result("textDocument/rename", c.renameAt("control", 2, 10), nil)
	if isOffered() {
		t.Error("the action is offered before the rename is applied")
	}
	c.openFile("control", strings.Replace(renameSample, "old", "new", 1))
	if !isOffered() {
		t.Error("the action is not offered")
	}
}

func TestRenameLeavesLinksWhole(t *testing.T) {
	c := startRenaming(t, object{"resourceOperations": []string{"rename"}})
	for link, target := range map[string]string{"control.in": "control", "other.lintian-overrides": "old.lintian-overrides"} {
		if err := os.Symlink(target, filepath.Join(c.folder, link)); err != nil {
			t.Skip("skipped: needs symbolic links")
		}
	}
	c.openFile("control", renameSample)
	c.wantChanges(c.renameAt("control", 2, 10), "control 4 [2]", "tests/control <nil> [1]", "old.lintian-overrides <nil> [0]", "rules <nil> [1]",
		"old.install to new.install")
	c.wantMessage("a link leads there: old.lintian-overrides", "links or cannot be read: other.lintian-overrides")
}

func TestRenameOffersATransitionalPackage(t *testing.T) {
	suite := startWithSuite(t, object{"workspace": object{"applyEdit": true}}, object{"suite": "nightly"})
	suite.setPackages("old")
	c := renameClient{suite.client, filepath.Join(t.TempDir(), "debian")}
	text := strings.Replace(renameSample, "\n", "\nBuild-Depends: absent\n", 1)
	write(t, filepath.Join(c.folder, "control"), text)
	write(t, filepath.Join(c.folder, "rules"), "%:\n\tdh $@\n")
	c.openFile("control", text)
	for !strings.Contains(c.result("textDocument/hover", c.renameAt("control", 1, 16), nil), "nightly") {
		c.diagnostics()
	}

	c.result("textDocument/rename", c.renameAt("control", 3, 10), nil)
	question := c.awaitMethod("window/showMessageRequest")
	var params protocol.ShowMessageRequestParams
	if c.decode(question.Params, &params); !strings.Contains(params.Message, "nightly has old 2") {
		t.Errorf("the question is %q", params.Message)
	}

	// The answer may come before the text that the rename left.
	c.send(object{"id": question.ID, "result": params.Actions[0]})
	c.openFile("control", strings.Replace(text, "old", "new", 1))
	edit := string(c.awaitMethod("workspace/applyEdit").Params)
	for _, part := range []string{"Replaces: old", "Package: old", "--destdir=debian/new"} {
		if !strings.Contains(edit, part) {
			t.Errorf("%s lacks %q", edit, part)
		}
	}
}

func TestSplitIsOfferedInAnInstallFile(t *testing.T) {
	for operation, isOffered := range map[string]bool{"create": true, "rename": false} {
		c := startRenaming(t, object{"documentChanges": true, "resourceOperations": []string{operation}})
		c.openFile("control", renameSample)
		c.openFile("rules", "%:\n\tdh $@\n")
		c.openFile("old.install", "usr/bin/old\nusr/share/unsaved\n")
		actions := c.result("textDocument/codeAction", object{"textDocument": c.document("old.install"), "range": between(1, 0, 2, 0)}, nil)
		for _, part := range []string{"Split off the package old-data", `"kind":"create"`, `"newText":"usr/share/unsaved\n"`} {
			if strings.Contains(actions, part) != isOffered {
				t.Errorf("with %s, %q in %s", operation, part, actions)
			}
		}
	}
}

func TestRenameReachesNeighbours(t *testing.T) {
	root := t.TempDir()
	for name, text := range map[string]string{
		"deps-lsp.toml": "", "demo/debian/control": renameSample,
		"user/debian/control":       "Source: user\nBuild-Depends: old\n\nPackage: user\nProvides: old\n",
		"user/debian/control.in":    "Source: user\n\nPackage: user\nDepends: old\n",
		"user/debian/tests/control": "Tests: aa\nDepends: old\n",
		"fork/debian/control":       "Source: fork\n\nPackage: old\n",
		"fork/debian/tests/control": "Tests: aa\nDepends: old\n",
	} {
		write(t, filepath.Join(root, name), text)
	}
	c := renameClient{start(t, richClient, onlyRelations()), root}
	c.openFile("demo/debian/control", renameSample)
	c.wantChanges(c.renameAt("demo/debian/control", 2, 10),
		"demo/debian/control 4 [2]", "user/debian/control <nil> [1]", "user/debian/control.in <nil> [3]", "user/debian/tests/control <nil> [1]")
	c.wantMessage("user/debian/control (line 5)")
}
