package lsp

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

const redundantControl = "Source: demo\nBuild-Depends: bb, aa (>= 1), aa (>= 2) [e2k], aa (>= 3) <!noselinux>, bb\n"

// openInProject opens a debian/control in a new folder, which has a project file.
func (c *client) openInProject(toml string) (document object, projectPath string, found published) {
	root := c.TempDir()
	projectPath = filepath.Join(root, "deps-lsp.toml")
	if err := os.WriteFile(projectPath, []byte(toml), 0o666); err != nil {
		c.Fatal(err)
	}
	uri := fileURI(filepath.Join(root, "debian", "control"))
	c.notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "version": 1, "text": redundantControl}})
	return object{"textDocument": object{"uri": uri}}, projectPath, c.diagnosticsOf(uri)
}

func (c *client) diagnosticsOf(uri string) (p published) {
	m := c.await("diagnostics of "+uri, func(m message) bool {
		return m.Method == "textDocument/publishDiagnostics" && strings.Contains(string(m.Params), `"`+uri+`"`)
	})
	c.decode(m.Params, &p)
	return p
}

func uriIn(document object) string { return document["textDocument"].(object)["uri"].(string) }

// severityOf returns 0 if a rule has no finding.
func (p published) severityOf(code string) int {
	if i := slices.Index(p.codes(), code); i >= 0 {
		return p.Diagnostics[i].Severity
	}
	return 0
}

func wantAll(t *testing.T, answer string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(answer, part) {
			t.Errorf("%s lacks %s", answer, part)
		}
	}
}

func TestSettingsWinOverEachProjectFileKeyByKey(t *testing.T) {
	c := start(t, nil, object{"hostArch": "", "suite": "", "buildProfiles": []string{}, "rules": object{"unknown-profile": "hint"}})
	first, path, found := c.openInProject("target = {arch = 'i386', profiles = ['nodoc']}\nrules = {redundant-relation = 'error', unknown-profile = 'off'}")
	if found.severityOf("redundant-relation") != 1 || found.severityOf("unknown-profile") != 4 {
		t.Error(found)
	}
	second, _, found := c.openInProject("target.arch = 's390x'")
	if found.severityOf("redundant-relation") != 2 {
		t.Error(found)
	}
	wantAll(t, c.result("depsLsp/targets", first, nil), `"hostArch":"i386"`, `"buildProfiles":[]`, `"projectFile":"`+path)
	wantAll(t, c.result("depsLsp/targets", second, nil), `"hostArch":"s390x"`)

	c.notify("workspace/didChangeConfiguration", object{"settings": object{"hostArch": "armhf"}})
	c.awaitMethod("depsLsp/targetsChanged")
	wantAll(t, c.result("depsLsp/targets", first, nil), `"hostArch":"armhf"`)
}

func TestFollowsTheProjectFile(t *testing.T) {
	c := start(t, nil, nil)
	document, path, _ := c.openInProject("")
	nearer := filepath.Join(filepath.Dir(path), "debian", "deps-lsp.toml")
	await := func(want int) {
		t.Helper()
		for c.diagnosticsOf(uriIn(document)).severityOf("redundant-relation") != want {
			t.Log("these diagnostics are from before the change")
		}
	}

	write(t, path, "rules.redundant-relation = 'error'") // Only the poll notices this one.
	await(1)
	write(t, nearer, "rules.redundant-relation = 'hint'")
	c.notify("workspace/didChangeWatchedFiles", object{"changes": []object{}})
	await(4)
	if err := os.Remove(nearer); err != nil {
		t.Fatal(err)
	}
	c.notify("workspace/didChangeWatchedFiles", object{"changes": []object{}})
	await(1)
}

func TestBrokenProjectFileStopsFormattingAndFixAll(t *testing.T) {
	literals := object{"codeActionLiteralSupport": object{"codeActionKind": object{"valueSet": []string{kindFixAll}}}}
	c := start(t, object{"textDocument": object{"codeAction": literals}}, nil)
	document, path, _ := c.openInProject("[format]\nwrap-always = true\nshort-indent = true\n")
	fixAll := object{"textDocument": document["textDocument"], "range": between(0, 0, 0, 0), "context": object{"only": []string{kindFixAll}}}
	wantAll(t, c.result("textDocument/formatting", document, nil), `\n bb`)
	wantAll(t, c.result("textDocument/codeAction", fixAll, nil), "Apply all safe fixes")

	// The server is not told of the change.
	write(t, path, "[format]\nwrap-always = yes\n")
	if edits := c.result("textDocument/formatting", document, nil) + c.result("textDocument/codeAction", fixAll, nil); edits != "[][]" {
		t.Error(edits)
	}
	wantAll(t, string(c.awaitMethod("window/showMessage").Params), "deps-lsp.toml:2: invalid TOML")
	if problems := c.diagnosticsOf(fileURI(path)).Diagnostics; len(problems) != 1 || problems[0].Range.Start.Line != 1 {
		t.Error(problems)
	}

	write(t, path, "")
	wantAll(t, c.result("textDocument/codeAction", fixAll, nil), "Apply all safe fixes")
	if problems := c.diagnosticsOf(fileURI(path)).Diagnostics; len(problems) != 0 {
		t.Error(problems)
	}
}

func TestExcludedFileIsLeftAlone(t *testing.T) {
	c := start(t, nil, nil)
	document, _, found := c.openInProject("exclude = ['debian']")
	if edits := c.result("textDocument/formatting", document, nil); edits != "[]" || len(found.Diagnostics) > 0 {
		t.Error(edits, found)
	}
}

func TestVendorNamesAreKnown(t *testing.T) {
	c := start(t, nil, nil)
	document, _, found := c.openInProject("[vendor]\narchitectures = ['e2k', 'sw64']\nprofiles = ['noselinux', 'noselftest']")
	if found.severityOf("unknown-architecture")+found.severityOf("unknown-profile") != 0 {
		t.Error(found)
	}
	for typed, other := range map[string]string{"e2k": "sw64", "noselinux": "noselftest"} {
		column := strings.Index(strings.Split(redundantControl, "\n")[1], typed)
		document["position"] = positionAt(1, column)
		wantAll(t, c.result("textDocument/hover", document, nil), "of the vendor's own")
		wantAll(t, c.result("textDocument/completion", document, nil), other)
	}
}

func TestEachProjectHasItsSuite(t *testing.T) {
	c := startWithSuite(t, nil, object{})
	without, _, _ := c.openInProject("")
	document, _, found := c.openInProject("target.suite = 'nightly'")
	for before := len(found.Diagnostics); len(found.Diagnostics) == before; {
		found = c.diagnosticsOf(uriIn(document))
	}
	wantAll(t, c.result("depsLsp/targets", document, nil), `"suiteState":"ready"`)
	wantAll(t, c.result("depsLsp/targets", without, nil), `"suiteState":"none"`)
}

// Users have stored these settings, so the fixtures never change.
func TestStoredSettings(t *testing.T) {
	for name, want := range map[string][]string{
		"settings-first.json":  {`"hostArch":"arm64"`, `"buildProfiles":["nocheck","nodoc"]`},
		"settings-suites.json": {`"hostArch":"arm64"`, `"suite":["bookworm","bookworm-backports"]`},
	} {
		var stored object
		if err := json.Unmarshal(testenv.Must(os.ReadFile("../testdata/stored/"+name)), &stored); err != nil {
			t.Fatal(err)
		}
		s := settings{initial: sectionOf(testenv.Must(json.Marshal(stored)))}
		if e := s.resolve(nil); e.problems != nil || e.aptIndex {
			t.Errorf("%s gives %+v", name, e)
		}

		c := start(t, nil, stored)
		document, _, found := c.openInProject("")
		wantAll(t, c.result("depsLsp/targets", document, nil), want...)
		if found.severityOf("redundant-relation") != 1 || found.severityOf("unknown-profile") != 0 {
			t.Errorf("%s gives %v", name, found)
		}
	}
}

func TestPickHoldsForItsProject(t *testing.T) {
	c := start(t, nil, object{"buildProfiles": []string{"nodoc"}})
	first, path, _ := c.openInProject("target = {arch = 'i386', profiles = ['nodoc']}")
	second, _, _ := c.openInProject("target = {arch = 's390x', profiles = ['nocheck']}")
	folder := filepath.Dir(path)
	wantAll(t, c.result("depsLsp/targets", first, nil), `"project":"`+folder+`"`, `"overridden":{}`)

	c.notify("workspace/didChangeConfiguration", object{"settings": object{"picks": object{folder: object{"hostArch": "armhf"}}}})
	wantAll(t, c.result("depsLsp/targets", first, nil), `"hostArch":"armhf"`, `"overridden":{"arch":["i386"]}`)
	wantAll(t, c.result("depsLsp/targets", second, nil), `"hostArch":"s390x"`, `"overridden":{"profiles":["nocheck"]}`)
}

func TestFilesOfOneSourceAreOneProject(t *testing.T) {
	c, root := start(t, nil, nil), t.TempDir()
	for _, name := range []string{"debian/control", "debian/tests/control", "DEBIAN/control"} {
		path := filepath.Join(root, name)
		c.openFile(path, "")
		wantAll(t, c.result("depsLsp/targets", object{"textDocument": object{"uri": fileURI(path)}}, nil), `"project":"`+root+`"`)
	}
}

func TestFixAllNamesTheMistakeInTheProjectFile(t *testing.T) {
	c := start(t, object{"experimental": object{"commands": object{"commands": []string{openProjectCommand}}}}, nil)
	document, _, _ := c.openInProject("[target]\nsuite = bookworm\n")
	wantAll(t, string(c.awaitMethod("depsLsp/offer").Params), "deps-lsp.toml:2: invalid TOML", "sets no suite", openProjectCommand, uriIn(document))
	wantAll(t, c.result("depsLsp/targets", document, nil), `"projectProblem":{"line":2,"message":"invalid TOML`, `"frozen":true`)

	fixAll := func(trigger int) {
		context := object{"only": []string{kindFixAll}, "triggerKind": trigger}
		c.result("textDocument/codeAction", object{"textDocument": document["textDocument"], "range": between(0, 0, 0, 0), "context": context}, nil)
	}
	fixAll(automatic)
	if slices.ContainsFunc(c.passed, func(m message) bool { return m.Method == "depsLsp/offer" }) {
		t.Error("a save brought up a message")
	}
	fixAll(1)
	wantAll(t, string(c.awaitMethod("depsLsp/offer").Params), "Fix All is off: ", "deps-lsp.toml:2: invalid TOML")
}
